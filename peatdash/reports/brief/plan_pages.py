"""What the brief says of a plan after its first page."""

from collections.abc import Iterator
from dataclasses import replace

from peatdash.present.plan import curve, listing
from peatdash.reports.brief.blocks import Heading, Item, LongTable
from peatdash.text import Say
from peatdash.work.work import Work

_ROWS_FOR_A_BUDGET = 400
_ROWS_OTHERWISE = 30


def section(work: Work, say: Say) -> Iterator[Item]:
    outcome = work.outcome
    table = listing.table(outcome, say)
    if table is None:
        return
    yield Heading(say("plan.heading"), 0)
    most = _ROWS_OTHERWISE if work.scenario.budget is None else _ROWS_FOR_A_BUDGET
    total, *rows = table.rows
    notes = list(table.notes)
    if len(rows) > most:
        cut = say("brief.first_rows", shown=most, count=len(rows))
        notes.insert(0, f"{cut} {say('plan.all_in_files')}")
    yield LongTable(replace(table, rows=[total, *rows[:most]], notes=notes))
    candidates = work.mapped.candidates if work.mapped else None
    if candidates and (chart := curve.chart(outcome, candidates.curve, say)):
        yield chart
