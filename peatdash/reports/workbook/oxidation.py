"""Oxidation by each route: `model.tier2` in formulas."""

from peatdash.model.outcome import Outcome
from peatdash.model.tier2 import Assessment
from peatdash.reports.workbook.classes import crop_factor, floored, of_class
from peatdash.reports.workbook.depths import bands_mean, depth_at, spacing_mean
from peatdash.reports.workbook.formula import (
    AND,
    BLANK,
    DASH,
    IF,
    ISNUMBER,
    MAX,
    NOT,
    OR,
    Formula,
    Worded,
    factor,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import NAME, NUMBER, PER_YEAR, TWO, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.names import HAS_BANDS, IS_GRID, PROFILE, STRATA, UNIFORM
from peatdash.science import kfcp
from peatdash.science.factors import Factors
from peatdash.text import Say

_GIVEN_DEPTH = STRATA["water_table_depth_m"]
_IN_PEAK = PROFILE["peak_left"] > 0


def sheet(outcome: Outcome, say: Say) -> Sheet:
    def route(key: str, formula: Formula, label: str = "") -> SheetColumn:
        return SheetColumn(key, PER_YEAR, TWO, formula, label=label or f"route.{key}")

    distance = STRATA["canal_distance_m"]
    has_spacing = ISNUMBER(STRATA["canal_spacing_m"])
    typical = of_class("typical")
    by_class_mean = OR(_drives("mean_depth"), AND(_drives("ipcc"), NOT(ISNUMBER(_GIVEN_DEPTH))))
    columns = [
        NUMBER,
        NAME,
        route("class_factor", IF(_IN_PEAK, of_class("peak"), of_class("later"))),
        route("water_table", _by_water_table()),
        route("canal_distance", _by_canal(ISNUMBER(distance), depth_at(distance))),
        route(
            "parallel", _by_canal(has_spacing, spacing_mean(is_grid=False)), "audit.column.parallel"
        ),
        route("grid", _by_canal(has_spacing, spacing_mean(is_grid=True)), "audit.column.grid"),
        route("distance_bands", _by_canal(HAS_BANDS, bands_mean("natural"))),
        route("mean_depth", IF(by_class_mean, floored(_loss(typical), typical), DASH)),
        route("ipcc", _tier1()),
        SheetColumn("driver", formula=_driver(), width=36),
        SheetColumn("present", PER_YEAR, TWO, _present()),
    ]
    f = outcome.scenario.factors
    rows = [_row(f, number, each, say) for number, each in enumerate(outcome.strata, 1)]
    return Sheet("oxidation", "live", columns, rows)


def _loss(depth: Formula) -> Formula:
    return of_class("a") * depth + of_class("b")


def _by_water_table() -> Formula:
    depth = MAX(_GIVEN_DEPTH, 0)
    is_c_d_or_e = PROFILE["place"] > 2
    return IF(AND(is_c_d_or_e, ISNUMBER(_GIVEN_DEPTH)), floored(_loss(depth), depth), DASH)


def _by_canal(is_given: Formula, depth: Formula) -> Formula:
    inputs_are_sound = PROFILE["place"] > 0  # or else it is #N/A
    return IF(AND(inputs_are_sound, ISNUMBER(PROFILE["k"]), is_given), _loss(depth), DASH)


def _tier1() -> Formula:
    crop = STRATA["crop"]
    is_class_a = PROFILE["place"].equals(1)
    return first_of(
        (is_class_a, 0),
        (STRATA["land_cover"].differs_from("E"), factor("ipcc.co2.forest")),
        (crop.equals(BLANK), factor("ipcc.co2.plantation")),
        otherwise=crop_factor(),
    )


def _driver() -> Formula:
    is_a_or_b = PROFILE["place"] <= 2
    return first_of(
        (OR(_IN_PEAK, is_a_or_b), Worded("route.class_factor")),
        (ISNUMBER(PROFILE["wet_crop"]), Worded("route.ipcc")),
        (ISNUMBER(_GIVEN_DEPTH), Worded("route.water_table")),
        (PROFILE["geometry"].equals(UNIFORM), Worded("route.mean_depth")),
        otherwise=PROFILE["geometry"],
    )


def _drives(route: str) -> Formula:
    return here("driver").equals(Worded(f"route.{route}"))


def _present() -> Formula:
    return first_of(
        (_drives("canal_spacing"), IF(IS_GRID, here("grid"), here("parallel"))),
        (_drives("class_factor"), here("class_factor")),
        (_drives("ipcc"), here("ipcc")),
        (_drives("water_table"), here("water_table")),
        (_drives("distance_bands"), here("distance_bands")),
        (_drives("canal_distance"), here("canal_distance")),
        otherwise=here("mean_depth"),
    )


def _row(f: Factors, number: int, assessed: Assessment, say: Say) -> SheetRow:
    stratum = assessed.stratum
    row: SheetRow = {
        "number": number,
        "name": stratum.name,
        **assessed.routes,
        "driver": say(f"route.{assessed.driver}"),
        "present": assessed.present_tc_ha_yr,
    }
    cover = stratum.land_cover
    spacing_m = stratum.canal_spacing_m
    if cover in kfcp.CANAL_CLASSES and spacing_m is not None:
        row["parallel"] = float(kfcp.loss_from_spacing(f, cover, spacing_m, grid=False))
        row["grid"] = float(kfcp.loss_from_spacing(f, cover, spacing_m, grid=True))
    return row
