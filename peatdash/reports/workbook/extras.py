"""The estate, the pathways and the costs, as values, where the scenario has them."""

from collections.abc import Iterator
from dataclasses import replace

from peatdash.messages import InputError
from peatdash.model.estate.check import EstateCheck
from peatdash.model.outcome import Outcome
from peatdash.present.blocking import costs
from peatdash.present.estate import overview
from peatdash.present.exhibits import Chart
from peatdash.present.pathways import side_by_side
from peatdash.present.plan import listing
from peatdash.reports.workbook.book import Book
from peatdash.reports.workbook.page import Page, PageItem
from peatdash.text import Say


def write(book: Book, outcome: Outcome) -> None:
    for key, source in (("estate", _estate), ("pathways", _pathways), ("costs", _costs)):
        items = list(source(outcome, book.say))
        if items:
            page = Page(book, key)
            page.say(book.say("audit.status.fixed"), look="strong")
            for item in items:
                page.add(item)


def _estate(outcome: Outcome, say: Say) -> Iterator[PageItem]:
    scenario = outcome.scenario
    if scenario.estate is None:
        return
    check = EstateCheck(scenario, scenario.estate)
    yield f"{overview.name(check, say)} · {overview.subtitle(check, say)}"
    yield overview.headline(check, say)
    for exhibit in overview.exhibits(scenario, say):
        if not isinstance(exhibit, Chart):
            yield exhibit


def _pathways(outcome: Outcome, say: Say) -> Iterator[PageItem]:
    try:
        by_stratum = side_by_side.by_stratum(outcome.pathways)
    except InputError as error:
        yield from error.reasons(say)
        return
    for name, courses in by_stratum.items():
        table = side_by_side.table(outcome.scenario, courses, say)
        yield replace(table, title=f"{table.title} · {name}")
        yield from side_by_side.caveats(courses, say)
        for course in courses:
            yield side_by_side.yearly_chart([course], say)


def _costs(outcome: Outcome, say: Say) -> Iterator[PageItem]:
    if listed := listing.table(outcome, say):
        yield listed
    if outcome.scenario.is_costed or listed:
        yield from costs.report(outcome, say)
