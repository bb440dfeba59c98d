"""Which sheets a scenario's workbook has, and whether it is small enough to be live."""

import io

import xlsxwriter

from peatdash.formats.printable import printable
from peatdash.model.estate.check import EstateCheck
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook import (
    bands,
    blocks,
    canals,
    cells,
    classes,
    cropland,
    dams,
    extras,
    factors,
    fires,
    held,
    inputs,
    ledger,
    levels,
    oxidation,
    plan,
    profile,
    summary,
    target_met,
)
from peatdash.reports.workbook.book import Book
from peatdash.reports.workbook.dam_values import stratum_dams
from peatdash.reports.workbook.formula import factors_in
from peatdash.reports.workbook.grid import Sheet
from peatdash.reports.workbook.names import CROP_NAMES, CROPS
from peatdash.reports.workbook.rules import number_range
from peatdash.reports.workbook.water import stratum_water
from peatdash.text import Say

MAX_LIVE_STRATA = 100
MAX_LIVE_BANDS = 5_000
WORKING_ROWS = 2_000  # years beyond the scenario's own are added only up to this many rows


def workbook(outcome: Outcome, say: Say) -> bytes:
    scenario = outcome.scenario
    live = _can_be_live(scenario)
    horizon = _horizon(scenario)
    if live:
        sheets = _live_sheets(outcome, say, horizon)
    else:
        sheets = _fixed_sheets(outcome, say, horizon)
    limits = say(
        "audit.limits.live" if live else "audit.limits.fixed",
        strata=MAX_LIVE_STRATA,
        bands=float(MAX_LIVE_BANDS),
        horizon=horizon,
    )
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as file:
        file.set_properties({"title": printable(scenario.name)})
        book = Book(file, say, sheets, live=live)
        summary.write(book, outcome, limits)
        for sheet in sheets:
            if sheet.key not in target_met.SHEETS:
                book.write(sheet)
        if live:
            book.define(CROP_NAMES, CROPS.column("crop"))
        extras.write(book, outcome)
        if not scenario.has_no_known_lift:  # or the JSON has no such totals to check
            target_met.write(book, outcome)
    return out.getvalue()


def _can_be_live(scenario: Scenario) -> bool:
    band_count = sum(len(stratum.distance_bands) for stratum in scenario.strata)
    return len(scenario.strata) <= MAX_LIVE_STRATA and band_count <= MAX_LIVE_BANDS


def _horizon(scenario: Scenario) -> int:
    """The number of years that the live sheets have rows for."""
    affordable = WORKING_ROWS // len(scenario.strata)
    _, longest = number_range(Scenario, "years")
    return min(int(longest), max(scenario.years, affordable))


def _plan_sheet(scenario: Scenario, say: Say) -> list[Sheet]:
    if not scenario.listed_canals:
        return []
    return [plan.sheet(scenario.listed_canals, scenario.dam_costs, say)]


def _fixed_sheets(outcome: Outcome, say: Say, horizon: int) -> list[Sheet]:
    scenario = outcome.scenario
    return [
        inputs.settings(scenario, say, horizon),
        inputs.strata(scenario, say),
        fires.sheet(outcome, live=False),
        bands.fixed_sheet(scenario),
        factors.sheet(scenario, say, used=set()),
        oxidation.sheet(outcome, say),
        ledger.sheet(outcome),
        levels.sheet(outcome, say),
        dams.sheet(outcome, say),
        *_plan_sheet(scenario, say),
        target_met.by_stratum(outcome, None, say),
    ]


def _live_sheets(outcome: Outcome, say: Say, horizon: int) -> list[Sheet]:
    scenario = outcome.scenario
    waters = [stratum_water(scenario, stratum) for stratum in scenario.strata]
    working = held.sheet(scenario, waters, horizon)
    strata = [stratum_dams(outcome.dams, water) for water in waters]
    given = [
        inputs.settings(scenario, say, horizon),
        inputs.strata(scenario, say),
        fires.sheet(outcome, live=True),
        bands.live_sheet(scenario, strata),
    ]
    derived = [
        oxidation.sheet(outcome, say),
        ledger.sheet(outcome),
        levels.sheet(outcome, say),
        dams.sheet(outcome, say),
        *_plan_sheet(scenario, say),
        cropland.sheet(waters, working),
        canals.sheet(outcome, strata, working),
        cells.sheet(strata),
        classes.sheet(scenario),
        classes.crops(scenario.factors, say),
        profile.sheet(scenario, waters, say),
        working,
        target_met.by_stratum(outcome, working, say),
        target_met.by_year(outcome, horizon),
    ]
    if scenario.estate is not None:
        derived.append(blocks.sheet(EstateCheck(scenario, scenario.estate), say))
    used: set[str] = set()
    for sheet in [*given, *derived]:
        for formula in sheet.formulas():
            used.update(factors_in(formula))
    return [*given, factors.sheet(scenario, say, used), *derived]
