"""The depth of the water across each stratum, and the project's lift, in formulas.

They follow `model.blocking.profile`. Depth at x is `scale` × k ln(x0/x) + `level`. The lift is the
same curve with x0 moved in to the lift's edge, so one closed form gives the area mean of both, and
of the depth that lies beneath the peat. This lift is the whole way to the target, and
`lifts.py` has the dams'.
"""

from collections.abc import Sequence

from peatdash.model.blocking.profile import geometry
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook.classes import crop_factor, of_class, place_of
from peatdash.reports.workbook.depths import (
    IS_OWN_BAND,
    bands_mean,
    bands_total,
    depth_at,
    distance_of,
    spacing_mean,
    within_peat,
)
from peatdash.reports.workbook.formula import (
    AND,
    COUNTIF,
    DASH,
    IF,
    ISNUMBER,
    MAX,
    NA,
    NOT,
    OR,
    SUMPRODUCT,
    Formula,
    N,
    Worded,
    factor,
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
    Sheet,
    SheetColumn,
    SheetRow,
)
from peatdash.reports.workbook.names import (
    BANDS,
    BY_BANDS,
    BY_DISTANCE,
    BY_SPACING,
    CROPLAND_TARGET,
    EVEN_SHARE,
    FIRES,
    HAS_BANDS,
    INPUT_FAULTS,
    IS_CROPPED,
    IS_GRID,
    IS_LEFT_OUT,
    PEAK_YEARS,
    REACH,
    SERVED_BANDS,
    START_YEAR,
    STRATA,
    STRATUM_NUMBER,
    TARGET,
    UNIFORM,
)
from peatdash.reports.workbook.water import StratumWater
from peatdash.science import ipcc, kfcp
from peatdash.science.ledger import peak_years_left
from peatdash.science.warren import T_HA_PER_KG_M2
from peatdash.text import Say

_GEOMETRIES = {
    "distance_bands": BY_BANDS,
    "canal_spacing_m": BY_SPACING,
    "canal_distance_m": BY_DISTANCE,
    None: UNIFORM,
}
_PEAT_DEPTH = STRATA["peat_depth_m"]
_GIVEN_DEPTH = STRATA["water_table_depth_m"]
_IS_BANDED = here("geometry").equals(BY_BANDS)
_IS_SPACED = here("geometry").equals(BY_SPACING)
_IS_UNIFORM = here("geometry").equals(UNIFORM)


def sheet(scenario: Scenario, waters: Sequence[StratumWater], say: Say) -> Sheet:
    place = IF(INPUT_FAULTS > 0, NA(), place_of(STRATA["land_cover"]))
    columns = [
        NUMBER,
        NAME,
        SheetColumn("place", formula=place),
        SheetColumn("k", "m", FOUR, IF(ISNUMBER(of_class("k")), of_class("k"), DASH)),
        SheetColumn("x0", "m", TWO, IF(ISNUMBER(here("k")), of_class("x0"), DASH)),
        SheetColumn("geometry", formula=_geometry(), width=26),
        SheetColumn("natural", "m", FOUR, _natural()),
        SheetColumn("scale", "", FOUR, _scale()),
        SheetColumn("level", "m", FOUR, _level()),
        SheetColumn("whole_depth", "m", FOUR, _scaled(here("natural"))),
        SheetColumn("peat_edge", "m", TWO, _edge(_PEAT_DEPTH)),
        SheetColumn("depth", "m", FOUR, _depth()),
        SheetColumn("deepest", "m", FOUR, within_peat(_deepest())),
        SheetColumn("bands_area", "ha", TWO, bands_total("area")),
        SheetColumn("served_bands", formula=SERVED_BANDS),
        SheetColumn("served", "fraction", FOUR, _served_share()),
        SheetColumn("served_depth", "m", FOUR, _depth_of_part("counted")),
        SheetColumn("rest_depth", "m", FOUR, _depth_of_part("rest")),
        SheetColumn("target", "m", FOUR, _target()),
        SheetColumn("ceiling", "m", FOUR, _ceiling()),
        SheetColumn("edge", "m", TWO, _edge(here("ceiling"))),
        SheetColumn("lift", "m", FOUR, _lift()),
        SheetColumn("wet_crop", PER_YEAR, TWO, _wet_crop()),
        SheetColumn("peak_left", "yr", formula=_peak_left()),
        SheetColumn("burnt", formula=_fires_so_far()),
        SheetColumn("stock", PER_HA, TWO, _stock()),
    ]
    rows = [_row(scenario, number, water, say) for number, water in enumerate(waters, 1)]
    return Sheet("profile", "live", columns, rows)


def _scaled(natural: Formula) -> Formula:
    return here("scale") * natural + here("level")


def _geometry() -> Formula:
    chosen = first_of(
        (NOT(ISNUMBER(here("k"))), UNIFORM),
        (HAS_BANDS, BY_BANDS),
        (ISNUMBER(STRATA["canal_spacing_m"]), BY_SPACING),
        (ISNUMBER(STRATA["canal_distance_m"]), BY_DISTANCE),
        otherwise=UNIFORM,
    )
    return IF(here("place") > 0, chosen)  # so that a faulty input's #N/A comes through


def _natural() -> Formula:
    return first_of(
        (_IS_BANDED, bands_mean("natural")),
        (_IS_SPACED, spacing_mean(IS_GRID)),
        (_IS_UNIFORM, 0),
        otherwise=depth_at(STRATA["canal_distance_m"]),
    )


def _scale() -> Formula:
    to_given = IF(here("natural") > 0, MAX(_GIVEN_DEPTH, 0) / here("natural"), 0)
    return first_of((_IS_UNIFORM, 0), (ISNUMBER(_GIVEN_DEPTH), to_given), otherwise=1)


def _level() -> Formula:
    is_class_a = here("place").equals(1)
    return first_of(
        (is_class_a, 0),
        (ISNUMBER(_GIVEN_DEPTH), IF(here("natural") > 0, 0, MAX(_GIVEN_DEPTH, 0))),
        (_IS_UNIFORM, of_class("typical")),
        otherwise=0,
    )


def _depth() -> Formula:
    """The mean, with each place no deeper than the peat."""
    return first_of(
        (_IS_BANDED, bands_mean("depth")),
        (ISNUMBER(here("peat_edge")), here("whole_depth") - _mean_beyond(here("peat_edge"))),
        otherwise=within_peat(here("whole_depth")),
    )


def _mean_beyond(edge: Formula) -> Formula:
    """The area mean of how much deeper the water is than at the distance `edge`."""
    return here("scale") * spacing_mean(IS_GRID, x0=edge)


def _deepest() -> Formula:
    has_land = BANDS.column("area") > 0
    # SUMPRODUCT makes MAX work on whole columns, with no need for an array formula.
    deepest_band = SUMPRODUCT(MAX(IS_OWN_BAND * has_land * BANDS.column("natural")))
    natural = first_of(
        (_IS_BANDED, deepest_band),
        (_IS_SPACED, depth_at(0)),
        otherwise=here("natural"),
    )
    return _scaled(natural)


def _served_share() -> Formula:
    """Bands give the share in any class, though they give the depth in C and D alone."""
    return first_of(
        (IS_LEFT_OUT, 0),
        (here("served_bands").equals(0), EVEN_SHARE),
        otherwise=bands_total("counted") / here("bands_area"),
    )


def _depth_of_part(hectares: str) -> Formula:
    """The mean on the land in one column of the bands. Without them, every part is alike."""
    has_own_depth = AND(_IS_BANDED, bands_total(hectares) > 0)
    return IF(has_own_depth, bands_mean("depth", weight=hectares), here("depth"))


def _target() -> Formula:
    return first_of(
        (IS_LEFT_OUT, DASH),
        (AND(IS_CROPPED, ISNUMBER(CROPLAND_TARGET)), CROPLAND_TARGET),
        (ISNUMBER(TARGET), TARGET),
        otherwise=DASH,
    )


def _ceiling() -> Formula:
    target = here("target")
    as_it_is = OR(NOT(ISNUMBER(target)), _IS_UNIFORM, NOT(ISNUMBER(REACH)))
    return IF(as_it_is, target, MAX(target, within_peat(_scaled(depth_at(REACH)))))


def _edge(depth: Formula) -> Formula:
    applies = AND(_IS_SPACED, here("scale") > 0, ISNUMBER(depth))
    return IF(applies, distance_of(depth), DASH)


def _lift() -> Formula:
    """The mean on the served land."""
    beneath_peat = here("whole_depth") - here("depth")
    lift = first_of(
        (_IS_BANDED, bands_mean("lift", weight="counted")),
        (ISNUMBER(here("edge")), MAX(0, _mean_beyond(here("edge")) - beneath_peat)),
        otherwise=MAX(0, here("depth") - here("ceiling")),
    )
    return IF(AND(ISNUMBER(here("ceiling")), here("served") > 0), lift, 0)


def _wet_crop() -> Formula:
    grown_wet = [STRATA["crop"].equals(Worded(f"crop.{crop}")) for crop in ipcc.WET_CROPS]
    return IF(AND(IS_CROPPED, OR(*grown_wet)), crop_factor(), DASH)


def _peak_left() -> Formula:
    drained = STRATA["drained_year"]
    return IF(ISNUMBER(drained), MAX(0, drained + PEAK_YEARS - START_YEAR), 0)


def _fires_so_far() -> Formula:
    recorded = COUNTIF(FIRES.column("number"), STRATUM_NUMBER) + N(STRATA["earlier_fires"])
    return MAX(recorded, IF(STRATA["land_cover"].equals("D"), 1, 0))


def _stock() -> Formula:
    measured = STRATA["carbon_density_kg_m3"]
    usual = factor("kfcp.bulk_density") * factor("kfcp.carbon_fraction") * kfcp.T_HA_M_PER_G_CM3
    per_metre = IF(ISNUMBER(measured), measured * T_HA_PER_KG_M2, usual)
    return IF(ISNUMBER(_PEAT_DEPTH), _PEAT_DEPTH * per_metre, DASH)


def _row(scenario: Scenario, number: int, water: StratumWater, say: Say) -> SheetRow:
    f = scenario.factors
    stratum = water.stratum
    placed_by = geometry(stratum)
    row: SheetRow = {
        "number": number,
        "name": stratum.name,
        "place": kfcp.CLASSES.index(stratum.land_cover) + 1,
        "geometry": say(_GEOMETRIES[placed_by].key),
        "natural": water.natural_m,
        "scale": water.scale,
        "level": water.level_m,
        "whole_depth": water.whole_depth_m,
        "depth": water.depth_m,
        "bands_area": sum(area_ha for _, area_ha in stratum.distance_bands),
        "target": water.target_m,
        "deepest": water.deepest_m,
        "served_bands": 0 if stratum.blocked_bands is None else len(stratum.distance_bands),
        "served": water.served_share,
        "served_depth": water.served_depth_m,
        "rest_depth": water.rest_depth_m,
        "ceiling": water.ceiling_m,
        "lift": water.lift_m,
        "peak_left": peak_years_left(f, stratum.drained_year, scenario.start_year),
        "burnt": stratum.fires_so_far,
        "stock": water.stock_tc_ha,
    }
    if stratum.land_cover in kfcp.CANAL_CLASSES:
        k, x0 = kfcp.drawdown(f, stratum.land_cover)
        row["k"] = k
        row["x0"] = x0
    if placed_by == "canal_spacing_m" and water.scale > 0:
        for key, depth_m in (("edge", water.ceiling_m), ("peat_edge", stratum.peat_depth_m)):
            if depth_m is not None:
                row[key] = water.distance_of(depth_m)
    if stratum.crop in ipcc.WET_CROPS:
        row["wet_crop"] = ipcc.oxidation(f, stratum.land_cover, stratum.crop)
    return row
