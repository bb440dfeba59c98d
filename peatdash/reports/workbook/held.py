"""The `held` reference level, stratum by stratum and year by year: `science.rewetting` in formulas.

Loss is linear in depth, so the mean depth and the mean lift stand for a whole profile. Class E's
floor and the peat's running out are not, so the project follows the land that the blocked canals
serve apart from the rest. `deep` follows the deepest place, to tell when a mean no longer does.

The project line here has the target met. The dams' sheets read only the reference line's `PERIOD`
columns, which add up to a straight line in depth and lift.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from peatdash.model.scenario import Scenario
from peatdash.reports.workbook.classes import fire_factor, floored, loss_in_class, of_class
from peatdash.reports.workbook.formula import (
    AND,
    DASH,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    OR,
    SUMIFS,
    Formula,
    N,
    above,
    added,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import (
    FOUR,
    NAME,
    NUMBER,
    PER_HA,
    PER_YEAR,
    TWO,
    WHOLE,
    Sheet,
    SheetColumn,
)
from peatdash.reports.workbook.held_values import ROUNDING_M, yearly_rows
from peatdash.reports.workbook.names import (
    FIRE_REDUCTION,
    IS_CROPPED,
    PROFILE,
    RAMP_YEARS,
    START_YEAR,
    STRATA,
    STRATUM_NUMBER,
    WORKING,
    YEARS,
)
from peatdash.reports.workbook.water import StratumWater

_STOCK = PROFILE["stock"]
_IS_WET_CROP = ISNUMBER(PROFILE["wet_crop"])
_UNITS_AND_STYLES = {
    "chance": ("fraction", FOUR),
    "unburnt": ("fraction", FOUR),
    "once": ("fraction", FOUR),
    "depth": ("m", FOUR),
    "a": (f"{PER_YEAR}/m", TWO),
    "b": (PER_YEAR, TWO),
    "rate": (PER_YEAR, TWO),
    "burnt_line": (PER_YEAR, TWO),
    "base": (PER_YEAR, TWO),
    "per_depth": (f"{PER_YEAR}/m", TWO),
    "per_lift": (f"{PER_YEAR}/m", TWO),
    "expected": (PER_YEAR, TWO),
    "sum": (PER_HA, TWO),
    "deep": (PER_HA, TWO),
    "oxidation": ("t C", WHOLE),
    "fire": ("t C", WHOLE),
}


@dataclass(frozen=True)
class ColumnGroup:
    """Columns that share a heading. `REFERENCE["rate"]` is this row's cell in one of them."""

    key: str
    heading: str  # a key of the catalogue

    def __getitem__(self, key: str) -> Formula:
        return here(f"{self.key}_{key}")

    def last_year(self, key: str) -> Formula:
        return above(f"{self.key}_{key}")

    def column(
        self, key: str, formula: Formula, opening: Formula | float | None = None
    ) -> SheetColumn:
        unit, style = _UNITS_AND_STYLES[key]
        return SheetColumn(
            f"{self.key}_{key}",
            unit,
            style,
            formula,
            opening=opening,
            label=f"audit.held.{key}",
            group=self.heading,
            width=16,
        )

    def running_total(self, key: str, *yearly: Formula) -> SheetColumn:
        return self.column(key, added([self.last_year(key), *yearly]), opening=added(yearly))


REFERENCE = ColumnGroup("reference", "audit.no_action")
PERIOD = ColumnGroup("period", "audit.land.period")
PROJECT = ColumnGroup("project", "audit.target_met")
SERVED = ColumnGroup("served", "audit.land.served")  # these two share the project's fires
REST = ColumnGroup("rest", "audit.land.rest")


def sheet(scenario: Scenario, waters: Sequence[StratumWater], horizon: int) -> Sheet:
    """A row for each stratum in each of `horizon` years, so that the period can be lengthened."""
    elapsed = here("elapsed")
    is_c_d_or_e = PROFILE["place"] > 2
    in_peak = AND(is_c_d_or_e, elapsed < PROFILE["peak_left"])
    columns = [
        NUMBER,
        NAME,
        SheetColumn("year", formula=START_YEAR + elapsed, label="word.year", width=8),
        SheetColumn("elapsed", "yr"),
        SheetColumn("counted", formula=IF(elapsed < YEARS, 1, 0)),
        SheetColumn("in_peak", formula=IF(in_peak, 1, 0)),
        SheetColumn("ramp", "fraction", FOUR, MIN(1, (elapsed + 1) / MAX(1, N(RAMP_YEARS)))),
        *_reference_columns(),
        *_period_columns(),
        *_project_columns(),
        SheetColumn("departs", formula=_departs(), width=18),
    ]
    rows = []
    for number, water in enumerate(waters, 1):
        rows += yearly_rows(scenario, number, water, horizon)
    return Sheet("working", "live", columns, rows, frozen=3)


def period_total(key: str) -> Formula:
    """One of the sheet's columns, added up over the period for this row's stratum."""
    own_rows = (WORKING.column("number"), STRATUM_NUMBER, WORKING.column("counted"), 1)
    return SUMIFS(WORKING.column(key), *own_rows)


def period_totals(working: Sheet, key: str) -> dict[int, float]:
    """The results of `period_total`, by the stratum's number."""
    totals: dict[int, float] = defaultdict(float)
    for row in working.rows:
        number, value = row["number"], row.get(key)
        if row["counted"] and isinstance(number, int) and isinstance(value, float):
            totals[number] += value
    return totals


def _reference_columns() -> list[SheetColumn]:
    line = REFERENCE
    at_deepest = _rate_at(PROFILE["deepest"], line, land=line)
    return [
        *_fire_columns(line, _fire_chance()),
        *_land_columns(line, land=line, depth=PROFILE["depth"]),
        _burnt_line(line),
        line.running_total("deep", at_deepest, line["expected"]),
        line.column("oxidation", _tonnes(_oxidised(line, land=line))),
        line.column("fire", _tonnes(_burnt(line, land=line))),
    ]


def _period_columns() -> list[SheetColumn]:
    """In classes C and D, a place loses `base` + `per_depth` × depth − `per_lift` × lift."""
    at_surface = IF(here("in_peak").equals(1), of_class("peak"), REFERENCE["b"])
    return [
        PERIOD.column("base", here("counted") * (at_surface + REFERENCE["expected"])),
        PERIOD.column("per_depth", here("counted") * (1 - here("in_peak")) * REFERENCE["a"]),
        PERIOD.column("per_lift", PERIOD["per_depth"] * here("ramp")),
    ]


def _burnt_line(land: ColumnGroup) -> SheetColumn:
    """Class E's oxidation by burnt land's line in place of Couwenberg's."""
    on_no_line = OR(here("in_peak").equals(1), _IS_WET_CROP)
    rate = IF(on_no_line, land["rate"], loss_in_class("D", land["depth"]))
    return land.column("burnt_line", IF(IS_CROPPED, rate, DASH))


def _project_columns() -> list[SheetColumn]:
    line = PROJECT
    lifted = PROFILE["served_depth"] - here("ramp") * PROFILE["lift"]
    oxidised = _over_both(_oxidised(line, land=SERVED), _oxidised(line, land=REST))
    burnt = _over_both(_burnt(line, land=SERVED), _burnt(line, land=REST))
    return [
        *_fire_columns(line, _fire_chance() * (1 - N(FIRE_REDUCTION))),
        *_land_columns(line, land=SERVED, depth=lifted),
        _burnt_line(SERVED),
        *_land_columns(line, land=REST, depth=PROFILE["rest_depth"]),
        line.running_total("deep", _project_rate_at_deepest(), line["expected"]),
        line.column("oxidation", _tonnes(oxidised)),
        line.column("fire", _tonnes(burnt)),
    ]


def _over_both(on_served: Formula, on_rest: Formula) -> Formula:
    return PROFILE["served"] * on_served + (1 - PROFILE["served"]) * on_rest


def _project_rate_at_deepest() -> Formula:
    """Where any land is not served, the deepest place is taken to be on it."""
    deepest = PROFILE["deepest"]
    lift = IF(ISNUMBER(PROFILE["ceiling"]), MAX(0, deepest - PROFILE["ceiling"]), 0)
    return IF(
        PROFILE["served"] < 1,
        _rate_at(deepest, PROJECT, land=REST),
        _rate_at(deepest - here("ramp") * lift, PROJECT, land=SERVED),
    )


def _fire_chance() -> Formula:
    is_class_a = PROFILE["place"].equals(1)
    return IF(is_class_a, 0, N(STRATA["fire_probability"]))


def _fire_columns(line: ColumnGroup, chance: Formula) -> list[SheetColumn]:
    """The yearly chance of fire, and all that follows from it whatever the depth."""
    escapes = 1 - line["chance"]
    unburnt = line.last_year("unburnt") * escapes
    once = line.last_year("once") * escapes + line.last_year("unburnt") * line["chance"]
    return [
        line.column("chance", chance),
        line.column("unburnt", unburnt, opening=1),
        line.column("once", once, opening=0),
        line.column("expected", _expected_fire(line)),
        line.column("a", IF(_IS_WET_CROP, 0, _mixed(line, "a"))),
        line.column("b", IF(_IS_WET_CROP, PROFILE["wet_crop"], _mixed(line, "b"))),
    ]


def _land_columns(line: ColumnGroup, land: ColumnGroup, depth: Formula) -> list[SheetColumn]:
    """The loss per hectare of `land`, under the fires of `line`."""
    rate = first_of(
        (here("in_peak").equals(1), of_class("peak")),
        (_IS_WET_CROP, line["b"]),
        otherwise=floored(line["a"] * land["depth"] + line["b"], land["depth"]),
    )
    return [
        land.column("depth", depth),
        land.column("rate", rate),
        land.running_total("sum", land["rate"], line["expected"]),
    ]


def _mixed(line: ColumnGroup, key: str) -> Formula:
    """`a` or `b`, weighted by the chance that the land has burnt again."""
    return line["unburnt"] * of_class(key) + (1 - line["unburnt"]) * of_class(f"burnt_{key}")


def _expected_fire(line: ColumnGroup) -> Formula:
    oftener = 1 - line["unburnt"] - line["once"]
    next_fire = (
        line["unburnt"] * fire_factor(PROFILE["burnt"] + 1)
        + line["once"] * fire_factor(PROFILE["burnt"] + 2)
        + oftener * fire_factor(PROFILE["burnt"] + 3)
    )
    return (1 - here("in_peak")) * line["chance"] * next_fire


def _rate_at(depth: Formula, line: ColumnGroup, land: ColumnGroup) -> Formula:
    """Oxidation at one place of `land`, from that at its mean depth."""
    return land["rate"] + (1 - here("in_peak")) * line["a"] * (depth - land["depth"])


def _oxidised(line: ColumnGroup, land: ColumnGroup) -> Formula:
    """Per hectare. Oxidation takes from the peat that is left before fire does."""
    return _within_stock(land["rate"], lost_before=land["sum"] - land["rate"] - line["expected"])


def _burnt(line: ColumnGroup, land: ColumnGroup) -> Formula:
    return _within_stock(line["expected"], lost_before=land["sum"] - line["expected"])


def _within_stock(loss: Formula, lost_before: Formula) -> Formula:
    return IF(ISNUMBER(_STOCK), MIN(loss, MAX(0, _STOCK - lost_before)), loss)


def _tonnes(per_hectare: Formula) -> Formula:
    return here("counted") * STRATA["area_ha"] * per_hectare


def _departs() -> Formula:
    uneven = PROFILE["deepest"] - PROFILE["depth"] > ROUNDING_M
    runs_out = MAX(REFERENCE["deep"], PROJECT["deep"]) > _STOCK
    return IF(ISNUMBER(_STOCK), IF(AND(uneven, runs_out), here("counted"), 0), 0)
