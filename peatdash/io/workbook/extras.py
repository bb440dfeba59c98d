"""The estate, the pathways and the costs, as values, where the scenario has them."""

from collections.abc import Iterator
from dataclasses import replace

from peatdash.io.workbook.book import Book
from peatdash.io.workbook.page import Page
from peatdash.messages import InputError
from peatdash.model.estate.check import EstateCheck
from peatdash.model.outcome import Outcome
from peatdash.present import costs, estate, pathways
from peatdash.present.exhibits import Chart, Exhibit
from peatdash.present.headline import Headline
from peatdash.text import Say

Items = Iterator[Exhibit | Headline | str]


def write(book: Book, outcome: Outcome) -> None:
    for key, source in (("estate", _estate), ("pathways", _pathways), ("costs", _costs)):
        if items := list(source(outcome, book.say)):
            page = Page(book, key)
            page.say(book.say("audit.status.fixed"), look="strong")
            for item in items:
                page.add(item)


def _estate(outcome: Outcome, say: Say) -> Items:
    scenario = outcome.scenario
    if scenario.estate:
        check = EstateCheck(scenario, scenario.estate)
        yield f"{estate.name(check, say)} · {estate.subtitle(check, say)}"
        yield estate.headline(check, say)
        yield from (each for each in estate.exhibits(scenario, say) if not isinstance(each, Chart))


def _pathways(outcome: Outcome, say: Say) -> Items:
    try:
        by_stratum = pathways.by_stratum(outcome.pathways)
    except InputError as error:
        yield from error.reasons(say)
        return
    for name, courses in by_stratum.items():
        table = pathways.table(outcome.scenario, courses, say)
        yield replace(table, title=f"{table.title} · {name}")
        yield from pathways.caveats(courses, say)
        for course in courses:
            yield pathways.chart([course], say, cumulative=False)


def _costs(outcome: Outcome, say: Say) -> Items:
    if outcome.scenario.costs:
        yield from costs.report(outcome, say)
