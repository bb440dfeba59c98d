"""Each stratum's loss since drainage: `science.ledger` in formulas."""

from peatdash.model.outcome import Outcome
from peatdash.model.tier2 import Assessment
from peatdash.reports.workbook.classes import in_class, of_class
from peatdash.reports.workbook.fires import OWN_FIRES, one_fire
from peatdash.reports.workbook.formula import AND, IF, ISNUMBER, MAX, MIN, SUMIFS, Formula, here
from peatdash.reports.workbook.grid import (
    NAME,
    NUMBER,
    PER_HA,
    TWO,
    WHOLE,
    Sheet,
    SheetColumn,
    SheetRow,
)
from peatdash.reports.workbook.names import (
    FIRES,
    OXIDATION,
    PEAK_YEARS,
    PROFILE,
    START_YEAR,
    STRATA,
)

_DRAINED = STRATA["drained_year"]


def sheet(outcome: Outcome) -> Sheet:
    drained_years = IF(ISNUMBER(_DRAINED), START_YEAR - _DRAINED, 0)
    tier1_fires = SUMIFS(FIRES.column("ipcc_fire"), *OWN_FIRES)
    tier1 = here("drained_years") * OXIDATION["ipcc"] + tier1_fires
    next_fire = one_fire(PROFILE["burnt"] + 1, in_peak=PROFILE["peak_left"] > 0)
    columns = [
        NUMBER,
        NAME,
        SheetColumn("drained_years", "yr", formula=drained_years),
        SheetColumn("peak_years", "yr", formula=MIN(here("drained_years"), PEAK_YEARS)),
        SheetColumn("forest_years", "yr", formula=_forest_years()),
        SheetColumn("oxidised", PER_HA, TWO, _oxidised(), label="word.oxidation"),
        SheetColumn("added", PER_HA, TWO, SUMIFS(FIRES.column("added"), *OWN_FIRES)),
        SheetColumn("kfcp_total", PER_HA, TWO, here("oxidised") + here("added")),
        SheetColumn("ipcc_total", PER_HA, TWO, tier1),
        SheetColumn("whole", "t C", WHOLE, here("kfcp_total") * STRATA["area_ha"], width=16),
        SheetColumn("next_fire", PER_HA, TWO, next_fire),
    ]
    start_year = outcome.scenario.start_year
    rows = [_row(number, each, start_year) for number, each in enumerate(outcome.strata, 1)]
    return Sheet("ledger", "live", columns, rows)


def _forest_years() -> Formula:
    """Class D counts as C up to its first fire."""
    first_fire = SUMIFS(FIRES.column("year"), *OWN_FIRES, FIRES.column("fire_number"), 1)
    applies = AND(STRATA["land_cover"].equals("D"), here("drained_years") > 0)
    return IF(applies, MAX(0, first_fire - _DRAINED + 1), 0)


def _oxidised() -> Formula:
    """The years as forest and the years of the peak both count from drainage."""
    forest = here("forest_years")
    peak = here("peak_years")
    both = MIN(forest, peak)
    neither = here("drained_years") - MAX(forest, peak)
    return (
        both * in_class("C", "peak")
        + (forest - both) * in_class("C", "later")
        + (peak - both) * of_class("peak")
        + neither * of_class("later")
    )


def _row(number: int, assessed: Assessment, start_year: int) -> SheetRow:
    stratum = assessed.stratum
    totals = assessed.history_tc_ha
    since = stratum.drained_year or start_year
    years = [entry for entry in assessed.history if entry.year >= since]
    return {
        "number": number,
        "name": stratum.name,
        "drained_years": len(years),
        "peak_years": sum(1 for entry in years if entry.peak),
        "forest_years": sum(1 for entry in years if entry.cover != stratum.land_cover),
        "oxidised": sum(entry.oxidation for entry in years),
        "added": sum(entry.fire_added for entry in assessed.fires),
        "kfcp_total": totals["kfcp"],
        "ipcc_total": totals["ipcc"],
        "whole": totals["kfcp"] * stratum.area_ha,
        "next_fire": assessed.next_fire_tc_ha,
    }
