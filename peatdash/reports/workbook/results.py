"""The results by year and by stratum: `held` as formulas, and all four levels as exported."""

from dataclasses import replace

from peatdash.model.blocking.projection import Lines
from peatdash.model.outcome import Outcome
from peatdash.reports.workbook.formula import DASH, IF, MIN, SUMIFS, Formula, as_co2, here
from peatdash.reports.workbook.grid import NAME, NUMBER, TEXT, WHOLE, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.names import START_YEAR, STRATUM_NUMBER, WORKING, YEARS
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say
from peatdash.text.species import CO2_PER_C

_LINES = ("reference", "project")
_PARTS = ("oxidation", "fire")
_AVOIDED = here("reference") - here("project")


def held_years(outcome: Outcome, horizon: int) -> Sheet:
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


def levels(outcome: Outcome, say: Say) -> Sheet:
    projection = outcome.projection
    with_gases = (*_LINES, "avoided") if projection.all_gases else ()
    columns = [
        SheetColumn("level", style=TEXT, label="word.level", width=30),
        SheetColumn("year", label="word.year", width=8),
        *(column for column, _ in _yearly_columns()),
        *(_yearly(f"{key}_gases", key, "audit.all_gases", "t CO2e") for key in with_gases),
    ]
    rows = []
    for level in LEVELS:
        for elapsed, year in enumerate(projection.years):
            row: SheetRow = {"level": say(f"level.{level}"), "year": year}
            row.update(_tonnes_in_year(projection.levels[level], elapsed))
            gases = _tonnes_in_year(projection.gas_levels[level], elapsed)
            for key in with_gases:
                row[f"{key}_gases"] = gases[key] * CO2_PER_C
            rows.append(row)
    return Sheet("levels", "fixed", columns, rows)


def _yearly(key: str, line: str, label: str, unit: str = "t C") -> SheetColumn:
    return SheetColumn(key, f"{unit}/yr", WHOLE, label=label, group=f"word.{line}", width=16)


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


def held_strata(outcome: Outcome, working: Sheet | None) -> Sheet:
    """There is no `working` in a workbook that holds values alone."""

    def over_years(key: str) -> Formula:
        return SUMIFS(WORKING.column(key), WORKING.column("number"), STRATUM_NUMBER)

    def tonnes(key: str, formula: Formula) -> SheetColumn:
        return SheetColumn(key, "t C", WHOLE, formula, label=f"word.{key}", width=18)

    columns = [NUMBER, NAME]
    for line in _LINES:
        columns.append(tonnes(line, over_years(f"{line}_oxidation") + over_years(f"{line}_fire")))
    columns.append(tonnes("avoided", _AVOIDED))
    departing = set()
    if working is not None:
        columns.append(SheetColumn("departs", formula=MIN(1, over_years("departs")), width=24))
        departing = {row["number"] for row in working.rows if row["departs"]}

    strata_tc = outcome.projection.levels["held"].strata_tc
    rows = []
    for number, stratum in enumerate(outcome.scenario.strata, 1):
        reference, project = strata_tc[number - 1].tolist()
        row: SheetRow = {
            "number": number,
            "name": stratum.name,
            "reference": reference,
            "project": project,
            "avoided": reference - project,
            "departs": 1 if number in departing else 0,
        }
        rows.append(row)
    return Sheet("held_strata", "live", columns, rows)
