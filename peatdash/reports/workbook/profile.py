"""The depth of the water across each stratum, and the project's lift, in formulas.

They follow `model.blocking.profile`. Depth at x is `scale` × k ln(x0/x) + `level`. The lift is the
same curve with x0 moved in to the lift's edge, so one closed form gives the area mean of both.
"""

from collections.abc import Sequence
from math import exp

from peatdash.model.blocking.profile import geometry
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook.classes import of_class, place_of
from peatdash.reports.workbook.depths import (
    IS_OWN_BAND,
    bands_mean,
    bands_total,
    depth_at,
    spacing_mean,
)
from peatdash.reports.workbook.formula import (
    AND,
    COUNTIF,
    DASH,
    EXP,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    NA,
    NOT,
    OR,
    SUMPRODUCT,
    Formula,
    N,
    factor,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import (
    FOUR,
    NAME,
    NUMBER,
    PER_HA,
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
    EVEN_SHARE,
    FIRES,
    HAS_BANDS,
    INPUT_FAULTS,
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
from peatdash.science import kfcp
from peatdash.science.ledger import peak_years_left
from peatdash.science.warren import T_HA_PER_KG_M2
from peatdash.text import Say

_GEOMETRIES = {
    "distance_bands": BY_BANDS,
    "canal_spacing_m": BY_SPACING,
    "canal_distance_m": BY_DISTANCE,
    None: UNIFORM,
}
_STEEPEST = 700  # past this, EXP leaves the range of a number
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
        SheetColumn("depth", "m", FOUR, _scaled(here("natural"))),
        SheetColumn("deepest", "m", FOUR, _deepest()),
        SheetColumn("served_bands", formula=SERVED_BANDS),
        SheetColumn("served", "fraction", FOUR, _served_share()),
        SheetColumn("served_depth", "m", FOUR, _depth_of_part("counted")),
        SheetColumn("rest_depth", "m", FOUR, _depth_of_part("rest")),
        SheetColumn("ceiling", "m", FOUR, _ceiling()),
        SheetColumn("edge", "m", TWO, _edge()),
        SheetColumn("lift", "m", FOUR, _lift()),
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
    area = bands_total("area")
    return first_of(
        (IS_LEFT_OUT, 0),
        (here("served_bands").equals(0), EVEN_SHARE),
        otherwise=bands_total("counted") / area,
    )


def _depth_of_part(hectares: str) -> Formula:
    """The mean on the land in one column of the bands. Without them, every part is alike."""
    has_own_depth = AND(_IS_BANDED, bands_total(hectares) > 0)
    return IF(has_own_depth, _scaled(bands_mean("natural", weight=hectares)), here("depth"))


def _ceiling() -> Formula:
    not_lifted = OR(NOT(ISNUMBER(TARGET)), IS_LEFT_OUT)
    reaches_everywhere = OR(_IS_UNIFORM, NOT(ISNUMBER(REACH)))
    return first_of(
        (not_lifted, DASH),
        (reaches_everywhere, TARGET),
        otherwise=MAX(TARGET, _scaled(depth_at(REACH))),
    )


def _edge() -> Formula:
    """How far from a canal the water is as shallow as the ceiling."""
    applies = AND(_IS_SPACED, here("scale") > 0, ISNUMBER(here("ceiling")))
    steepness = here("ceiling") / (here("scale") * here("k"))
    return IF(applies, here("x0") * EXP(-MIN(steepness, _STEEPEST)), DASH)


def _lift() -> Formula:
    """The mean on the served land."""
    even = MAX(0, here("depth") - here("ceiling"))
    between_canals = here("scale") * spacing_mean(IS_GRID, x0=here("edge"))
    lift = first_of(
        (_IS_BANDED, bands_mean("lift", weight="counted")),
        (_IS_SPACED, IF(here("scale") > 0, between_canals, even)),
        otherwise=even,
    )
    return IF(AND(ISNUMBER(here("ceiling")), here("served") > 0), lift, 0)


def _peak_left() -> Formula:
    drained = STRATA["drained_year"]
    return IF(ISNUMBER(drained), MAX(0, drained + PEAK_YEARS - START_YEAR), 0)


def _fires_so_far() -> Formula:
    recorded = COUNTIF(FIRES.column("number"), STRATUM_NUMBER) + N(STRATA["earlier_fires"])
    return MAX(recorded, IF(STRATA["land_cover"].equals("D"), 1, 0))


def _stock() -> Formula:
    peat_depth = STRATA["peat_depth_m"]
    measured = STRATA["carbon_density_kg_m3"]
    usual = factor("kfcp.bulk_density") * factor("kfcp.carbon_fraction") * kfcp.T_HA_M_PER_G_CM3
    per_metre = IF(ISNUMBER(measured), measured * T_HA_PER_KG_M2, usual)
    return IF(ISNUMBER(peat_depth), peat_depth * per_metre, DASH)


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
        "depth": water.depth_m,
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
        if placed_by == "canal_spacing_m" and water.scale > 0 and water.ceiling_m is not None:
            row["edge"] = x0 * exp(-min(water.ceiling_m / (water.scale * k), _STEEPEST))
    return row
