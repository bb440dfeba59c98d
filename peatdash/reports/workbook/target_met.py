"""The sheets for checking `references` in the JSON, which takes the target as met on all land.

That includes class E, any reach and any fire prevention, so it is not what the dams avoid.
"""

from dataclasses import replace

from peatdash.model.blocking.projection import Lines
from peatdash.model.outcome import Outcome
from peatdash.reports.workbook import checks, unmapped
from peatdash.reports.workbook.book import Book
from peatdash.reports.workbook.checks import LiveTotal
from peatdash.reports.workbook.formula import (
    DASH,
    IF,
    MIN,
    SUM,
    SUMIFS,
    Formula,
    Worded,
    as_co2,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import (
    NAME,
    NUMBER,
    WHOLE,
    FormulaCell,
    Sheet,
    SheetColumn,
    SheetRow,
)
from peatdash.reports.workbook.names import (
    HELD_STRATA,
    HELD_YEARS,
    INPUT_FAULTS,
    START_YEAR,
    STRATUM_NUMBER,
    TARGET_MET_CHECK,
    WORKING,
    YEARS,
)
from peatdash.reports.workbook.page import Page, PageRow
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say
from peatdash.text.species import CO2_PER_C

SHEETS = ("held_strata", "held")
_TOLERANCE = 1e-4  # the engine integrates numerically, and these formulas exactly
_TOTALS = ("reference", "project", "avoided_oxidation", "avoided_fire", "avoided")
_HEADINGS = {
    "reference": "audit.no_action",
    "project": "audit.target_met",
    "avoided": "audit.less_if_met",
}
_LINES = ("reference", "project")
_PARTS = ("oxidation", "fire")
_AVOIDED = here("reference") - here("project")


def write(book: Book, outcome: Outcome) -> None:
    """A page of totals, and then the sheets behind it."""
    say = book.say
    page = Page(book, "target_met", "live" if book.live else "fixed")
    page.say(say("audit.not_the_answer"), look="strong")
    page.say(say("audit.note.target_met"))
    page.heading(say("audit.four_levels"))
    rows: list[PageRow] = []
    for level in LEVELS:
        lines = outcome.projection.levels[level]
        rows.append([say(f"level.{level}"), *(_total_tc(lines, key) for key in _TOTALS)])
    head = [f"{say(f'audit.total.{key}')} (t C)" for key in _TOTALS]
    page.table([say("word.level"), *head], rows, WHOLE)
    if book.live:
        page.heading(say("audit.live_totals"))
        _check(page, outcome)
    for key in SHEETS:
        if key in book.sheets:
            book.write(book.sheets[key])


def _total_tc(lines: Lines, key: str) -> float:
    return float(getattr(lines, f"{key}_tc"))


def _check(page: Page, outcome: Outcome) -> None:
    say = page.book.say
    held = outcome.projection.levels["held"]
    totals = [LiveTotal(key, SUM(HELD_YEARS.column(key)), _total_tc(held, key)) for key in _TOTALS]
    agree = checks.write(page, totals, _TOLERANCE)
    verdict = first_of(
        (INPUT_FAULTS > 0, Worded("audit.check.faults")),
        (SUM(HELD_STRATA.column("departs")) > 0, Worded("audit.check.departs")),
        (agree, Worded("audit.check.agrees")),
        otherwise=Worded("audit.check.differs"),
    )
    agrees = say("audit.check.agrees")
    departs = any(row["departs"] for row in page.book.sheets["held_strata"].rows)
    as_exported = say("audit.check.departs") if departs else agrees
    page.name_next(TARGET_MET_CHECK, column=0)
    page.banner(FormulaCell(verdict, as_exported), calm=agrees)


def by_year(outcome: Outcome, horizon: int) -> Sheet:
    def in_period(formula: Formula) -> Formula:
        return IF(here("elapsed") < YEARS, formula, DASH)

    year = in_period(START_YEAR + here("elapsed"))
    columns = [
        SheetColumn("year", formula=year, label="word.year", width=8),
        SheetColumn("elapsed", "yr"),
        *(replace(column, formula=in_period(formula)) for column, formula in _yearly_columns()),
    ]
    projection = outcome.projection
    rows: list[SheetRow] = [{"elapsed": elapsed} for elapsed in range(horizon)]
    for elapsed, year_number in enumerate(projection.years):
        rows[elapsed]["year"] = year_number
        rows[elapsed].update(_tonnes_in_year(projection.levels["held"], elapsed))
    return Sheet("held", "live", columns, rows, frozen=1)


def _yearly(key: str, line: str, label: str, unit: str = "t C") -> SheetColumn:
    return SheetColumn(key, f"{unit}/yr", WHOLE, label=label, group=_HEADINGS[line], width=16)


def _yearly_columns() -> list[tuple[SheetColumn, Formula]]:
    """Each with the formula that it has where it is live."""
    columns = []
    for line in _LINES:
        for part in _PARTS:
            key = f"{line}_{part}"
            in_year = SUMIFS(WORKING.column(key), WORKING.column("year"), here("year"))
            columns.append((_yearly(key, line, f"word.{part}"), in_year))
        total = here(f"{line}_oxidation") + here(f"{line}_fire")
        columns.append((_yearly(line, line, "word.total"), total))
    for part in _PARTS:
        avoided = here(f"reference_{part}") - here(f"project_{part}")
        columns.append((_yearly(f"avoided_{part}", "avoided", f"word.{part}"), avoided))
    columns.append((_yearly("avoided", "avoided", "word.total"), _AVOIDED))
    in_co2 = _yearly("avoided_co2", "avoided", "word.total", "t CO2")
    columns.append((in_co2, as_co2(here("avoided"))))
    return columns


def _tonnes_in_year(lines: Lines, elapsed: int) -> dict[str, float]:
    by_suffix = {"_oxidation": lines.oxidation_tc, "_fire": lines.fire_tc, "": lines.yearly_tc}
    tonnes = {}
    for suffix, yearly_tc in by_suffix.items():
        reference, project = yearly_tc[elapsed].tolist()
        tonnes[f"reference{suffix}"] = reference
        tonnes[f"project{suffix}"] = project
        tonnes[f"avoided{suffix}"] = reference - project
    tonnes["avoided_co2"] = tonnes["avoided"] * CO2_PER_C
    return tonnes


def by_stratum(outcome: Outcome, working: Sheet | None, say: Say) -> Sheet:
    """There is no `working` in a workbook that holds values alone."""

    def over_years(key: str) -> Formula:
        return SUMIFS(WORKING.column(key), WORKING.column("number"), STRATUM_NUMBER)

    def tonnes(key: str, formula: Formula) -> SheetColumn:
        return SheetColumn(key, "t C", WHOLE, formula, label=_HEADINGS[key], width=18)

    reference, project = (over_years(f"{n}_oxidation") + over_years(f"{n}_fire") for n in _LINES)
    columns = [
        NUMBER,
        NAME,
        tonnes("reference", reference),
        tonnes("project", unmapped.where_known(outcome.scenario, project)),
        tonnes("avoided", unmapped.where_known(outcome.scenario, _AVOIDED)),
    ]
    departing = set()
    if working is not None:
        columns.append(SheetColumn("departs", formula=MIN(1, over_years("departs")), width=24))
        departing = {row["number"] for row in working.rows if row["departs"]}
    columns += unmapped.columns(outcome.scenario)

    strata_tc = outcome.projection.levels["held"].strata_tc
    rows = []
    for number, stratum in enumerate(outcome.scenario.strata, 1):
        reference_tc, project_tc = strata_tc[number - 1].tolist()
        row: SheetRow = {
            "number": number,
            "name": stratum.name,
            "reference": reference_tc,
            "project": project_tc,
            "avoided": reference_tc - project_tc,
            "departs": 1 if number in departing else 0,
            **unmapped.cells(stratum),
        }
        if stratum.lacks_mapped_canals:
            row |= dict.fromkeys(("project", "avoided"), say(unmapped.NOT_KNOWN.key))
        rows.append(row)
    return Sheet("held_strata", "live", columns, rows)
