"""Which sheets a scenario's workbook has, and whether it is small enough to be live."""

import io

import xlsxwriter

from peatdash.model.estate.check import EstateCheck
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook import (
    extras,
    factors,
    held,
    inputs,
    profile,
    results,
    summary,
    tier2,
)
from peatdash.reports.workbook.blocks import blocks
from peatdash.reports.workbook.book import Book, factors_read
from peatdash.reports.workbook.grid import Sheet
from peatdash.text import Say

MAX_LIVE_STRATA = 100
MAX_LIVE_BANDS = 5_000
WORKING_ROWS = 2_000  # years beyond the scenario's own are added only up to this many rows


def workbook(outcome: Outcome, say: Say) -> bytes:
    scenario = outcome.scenario
    count, bands = len(scenario.strata), sum(len(s.distance_bands) for s in scenario.strata)
    live = count <= MAX_LIVE_STRATA and bands <= MAX_LIVE_BANDS
    longest = inputs.bounds(Scenario, "years")["maximum"]
    horizon = min(longest, max(scenario.years, WORKING_ROWS // count))
    grids = _grids(outcome, say, horizon, live=live)
    limits = say(
        "audit.limits.live" if live else "audit.limits.fixed",
        strata=MAX_LIVE_STRATA,
        bands=float(MAX_LIVE_BANDS),
        horizon=horizon,
    )
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as file:
        file.set_properties({"title": scenario.name})
        book = Book(file, say, grids, live=live)
        summary.write(book, outcome, limits)
        for grid in grids:
            book.write(grid)
        if live:
            book.name_column("crop_names", "crops", "crop")
        extras.write(book, outcome)
    return out.getvalue()


def _grids(outcome: Outcome, say: Say, horizon: int, *, live: bool) -> list[Sheet]:
    scenario = outcome.scenario
    water = profile.profiles(scenario, say) if live else None
    working = water and held.working(scenario, water, horizon)
    given = [
        inputs.settings(scenario, say, horizon),
        inputs.strata(scenario, say),
        tier2.fires(outcome, live=live),
        profile.bands(scenario, water),
    ]
    found = [
        tier2.oxidation(outcome, say),
        tier2.ledger(outcome),
        results.levels(outcome, say),
        results.held_strata(outcome, working),
    ]
    if water and working:
        found += [results.held_years(outcome, horizon), factors.classes(scenario)]
        found += [factors.crops(scenario.factors, say), water, working]
        if scenario.estate:
            found.append(blocks(EstateCheck(scenario, scenario.estate), say))
    used = factors_read([*given, *found]) if live else set()
    return [*given, factors.factors(scenario, say, used), *found]
