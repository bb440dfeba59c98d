"""Each dated fire, its factor, and what it adds to the ledger: `science.ledger` in formulas."""

from peatdash.model.outcome import Outcome
from peatdash.reports.workbook import lists
from peatdash.reports.workbook.classes import fire_factor, in_class, of_class, place_of
from peatdash.reports.workbook.formula import (
    AND,
    COUNTIFS,
    DASH,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    SUMIFS,
    Formula,
    N,
    Worded,
    at_most,
    factor,
    here,
)
from peatdash.reports.workbook.grid import PER_HA, PLAIN, TWO, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.names import (
    FIRES,
    PEAK_YEARS,
    PROFILE,
    START_YEAR,
    STRATA,
    STRATUM_NUMBER,
)
from peatdash.reports.workbook.rules import Between

_KG_PER_T = 1000
_IN_PEAK = here("in_peak").equals(1)
# Criteria of SUMIFS and COUNTIFS.
OWN_FIRES = (FIRES.column("number"), STRATUM_NUMBER)
_SO_FAR = (*OWN_FIRES, FIRES.column("year"), at_most(here("year")))


def one_fire(fire_number: Formula, in_peak: Formula) -> Formula:
    """In class E, the fire that clears the forest is a first fire like any other."""
    clears_forest = AND(
        STRATA["land_cover"].equals("E"),
        fire_number.equals(1),
        in_peak,
        STRATA["converted_from"].differs_from(Worded("converted_from.cleared")),
    )
    return IF(clears_forest, in_class("C", "fire_1"), fire_factor(fire_number))


def sheet(outcome: Outcome, *, live: bool) -> Sheet:
    def derived(key: str, formula: Formula, unit: str = "") -> SheetColumn:
        style = TWO if unit else PLAIN
        return SheetColumn(key, unit, style, IF(lists.IS_USED, formula, DASH))

    tier1 = factor("ipcc.fuel.wildfire") * factor("ipcc.smoke.co2_c") / _KG_PER_T
    repeated = COUNTIFS(*OWN_FIRES, FIRES.column("year"), here("year")) > 1
    columns = [
        *lists.stratum_columns(outcome.scenario),
        SheetColumn("year", label="word.year", rule=Between(1800, START_YEAR - 1, whole=True)),
        derived("fire_number", N(STRATA["earlier_fires"]) + COUNTIFS(*_SO_FAR)),
        derived("cover_then", _cover_then()),
        derived("in_peak", _in_peak()),
        derived("event", one_fire(here("fire_number"), _IN_PEAK), PER_HA),
        derived("added", _added(), PER_HA),
        derived("ipcc_fire", tier1, PER_HA),
        SheetColumn(
            "faults", formula=lists.row_faults(["year"], [here("year") >= START_YEAR, repeated])
        ),
    ]
    rows = _rows(outcome)
    if live:
        rows += [{"faults": 0}] * lists.SPARE_ROWS
    return Sheet("fires", "inputs", columns, rows, is_list=True)


def _cover_then() -> Formula:
    """Class D was forest until its first fire."""
    cover = STRATA["land_cover"]
    return IF(AND(cover.equals("D"), here("fire_number").equals(1)), "C", cover)


def _in_peak() -> Formula:
    drained = STRATA["drained_year"]
    year = here("year")
    within = AND(year >= drained, year < drained + PEAK_YEARS)
    return IF(ISNUMBER(drained), IF(within, 1, 0), 0)


def _added() -> Formula:
    """The first years' factor includes fire, so a fire then adds only what passes it."""
    allowance = PEAK_YEARS * of_class("peak", place_of(here("cover_then")))
    burnt_in_peak = SUMIFS(FIRES.column("event"), *_SO_FAR, FIRES.column("in_peak"), 1)
    excess = MIN(here("event"), MAX(0, burnt_in_peak - allowance))
    is_c_d_or_e = PROFILE["place"] > 2
    return IF(AND(_IN_PEAK, is_c_d_or_e), excess, here("event"))


def _rows(outcome: Outcome) -> list[SheetRow]:
    return [
        {
            "number": number,
            "name": assessed.stratum.name,
            "year": fire.year,
            "fire_number": fire.fire_number,
            "cover_then": fire.cover,
            "in_peak": int(fire.peak),
            "event": fire.fire,
            "added": fire.fire_added,
            "ipcc_fire": fire.ipcc_fire,
            "faults": 0,
        }
        for number, assessed in enumerate(outcome.strata, 1)
        for fire in assessed.fires
    ]
