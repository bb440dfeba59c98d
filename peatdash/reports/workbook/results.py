"""The results by year and by stratum: `held` as formulas, and all four levels as exported."""

from dataclasses import replace

from peatdash.model.blocking.projection import Lines
from peatdash.model.outcome import Outcome
from peatdash.reports.workbook.grid import NAME, NUMBER, TEXT, WHOLE, Row, Sheet, SheetColumn
from peatdash.reports.workbook.held import LINES
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say
from peatdash.text.say import CO2_PER_C

_PARTS = ("oxidation", "fire")


def _columns(within: str = "{}") -> list[SheetColumn]:
    """`within` wraps each formula."""

    def tonnes(
        key: str, formula: str, label: str, group: str = "", unit: str = "t C"
    ) -> SheetColumn:
        text = within.replace("{}", formula)
        return SheetColumn(key, f"{unit}/yr", WHOLE, text, label=label, group=group, width=16)

    columns = []
    for line in LINES:
        for part in _PARTS:
            total = f"SUMIFS([working.{line}_{part}:],[working.year:],[year])"
            columns.append(tonnes(f"{line}_{part}", total, f"word.{part}", f"word.{line}"))
        total = f"[{line}_oxidation]+[{line}_fire]"
        columns.append(tonnes(line, total, "word.total", f"word.{line}"))
    for part in _PARTS:
        gap = f"[reference_{part}]-[project_{part}]"
        columns.append(tonnes(f"avoided_{part}", gap, f"word.{part}", "word.avoided"))
    return [
        *columns,
        tonnes("avoided", "[reference]-[project]", "word.total", "word.avoided"),
        tonnes("avoided_co2", "[avoided]*44/12", "word.total", "word.avoided", "t CO2"),
    ]


def _years(lines: Lines, years: range) -> list[Row]:
    rows = []
    for at, year in enumerate(years):
        row: Row = {"year": year, "elapsed": at}
        parts = {"_oxidation": lines.oxidation_tc[at], "_fire": lines.fire_tc[at]}
        for part, pair in (parts | {"": lines.yearly_tc[at]}).items():
            before, after = map(float, pair)
            row |= {f"reference{part}": before, f"project{part}": after}
            row[f"avoided{part}"] = before - after
        rows.append(row | {"avoided_co2": row["avoided"] * CO2_PER_C})
    return rows


def held_years(outcome: Outcome, horizon: int) -> Sheet:
    rows = _years(outcome.projection.levels["held"], outcome.projection.years)
    rows += [{"elapsed": at} for at in range(len(rows), horizon)]
    within = "IF([elapsed]<in_years,{},'')"
    year = within.replace("{}", "in_start_year+[elapsed]")
    columns = [
        SheetColumn("year", formula=year, label="word.year", width=8),
        SheetColumn("elapsed", "yr"),
        *_columns(within),
    ]
    return Sheet("held", "live", columns, rows, frozen=1)


def held_strata(outcome: Outcome, working: Sheet | None) -> Sheet:
    def total(key: str) -> str:
        return f"SUMIFS([working.{key}:],[working.number:],[number])"

    columns = [NUMBER, NAME]
    for line in LINES:
        formula = "+".join(total(f"{line}_{part}") for part in _PARTS)
        columns.append(SheetColumn(line, "t C", WHOLE, formula, label=f"word.{line}", width=18))
    gap = "[reference]-[project]"
    columns.append(SheetColumn("avoided", "t C", WHOLE, gap, label="word.avoided", width=18))
    departing = set()
    if working:
        columns.append(SheetColumn("departs", formula=f"MIN(1,{total('departs')})", width=24))
        departing = {row["number"] for row in working.rows if row["departs"]}
    pairs = zip(outcome.scenario.strata, outcome.projection.levels["held"].strata_tc, strict=True)
    rows: list[Row] = [
        {
            "number": number,
            "name": stratum.name,
            "reference": float(before),
            "project": float(after),
            "avoided": float(before - after),
            "departs": int(number in departing),
        }
        for number, (stratum, (before, after)) in enumerate(pairs, 1)
    ]
    return Sheet("held_strata", "live", columns, rows)


def levels(outcome: Outcome, say: Say) -> Sheet:
    projection = outcome.projection
    columns = [
        SheetColumn("level", style=TEXT, label="word.level", width=30),
        SheetColumn("year", label="word.year", width=8),
        *(replace(column, formula="") for column in _columns()),
    ]
    gases = (*LINES, "avoided") if projection.all_gases else ()
    for key in gases:
        label, group = "audit.all_gases", f"word.{key}"
        columns.append(
            SheetColumn(f"{key}_gases", "t CO2e/yr", WHOLE, label=label, group=group, width=16)
        )
    rows: list[Row] = []
    for level in LEVELS:
        carbon, co2e = (
            _years(each[level], projection.years)
            for each in (projection.levels, projection.gas_levels)
        )
        for row, counted in zip(carbon, co2e, strict=True):
            row |= {f"{key}_gases": counted[key] * CO2_PER_C for key in gases}
            rows.append(row | {"level": say(f"level.{level}")})
    return Sheet("levels", "fixed", columns, rows)
