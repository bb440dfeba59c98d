"""A table of live totals beside the exported ones, and the test that they agree."""

from collections.abc import Sequence
from typing import NamedTuple

from peatdash.reports.workbook.formula import MAX, MIN, Formula, PageCell, as_co2, cells_between
from peatdash.reports.workbook.grid import WHOLE, FormulaCell
from peatdash.reports.workbook.names import result_name
from peatdash.reports.workbook.page import Page, PageRow
from peatdash.reports.workbook.unmapped import NOT_KNOWN
from peatdash.text.species import CO2_PER_C

LIVE, EXPORTED, _GAP = 1, 2, 3  # the table's columns


class LiveTotal(NamedTuple):
    key: str  # of its label, under `audit.total`
    formula: Formula
    exported_tc: float | None  # None where it is not known


def write(page: Page, totals: Sequence[LiveTotal], tolerance: float) -> Formula:
    """Returns the test that they all agree, to within `tolerance` of the first."""
    say = page.book.say
    head = [say(f"audit.total.{key}") for key in ("live", "exported", "gap", "live_co2")]
    page.table([say("level.held"), *head], [])
    first_row = page.row
    for total in totals:
        page.name_next(result_name(total.key), column=LIVE)
        page.line([say(f"audit.total.{total.key}"), *_cells(page, total)], WHOLE)
    gaps = cells_between(PageCell(first_row, _GAP), PageCell(page.row - 1, _GAP))
    return MAX(MAX(gaps), -MIN(gaps)) <= tolerance * MAX(1, PageCell(first_row, EXPORTED))


def _cells(page: Page, total: LiveTotal) -> PageRow:
    if total.exported_tc is None:
        not_known = page.book.say(NOT_KNOWN.key)
        return [FormulaCell(total.formula, not_known), not_known]
    live = PageCell(page.row, LIVE)
    return [
        FormulaCell(total.formula, total.exported_tc),
        total.exported_tc,
        FormulaCell(live - PageCell(page.row, EXPORTED), 0),
        FormulaCell(as_co2(live), total.exported_tc * CO2_PER_C),
    ]
