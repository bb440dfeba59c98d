"""KFCP's distance equation, k ln(x0/x), and its means over a stratum's area."""

from peatdash.reports.workbook.formula import (
    EXP,
    IF,
    ISNUMBER,
    LN,
    MAX,
    MIN,
    SUMIFS,
    SUMPRODUCT,
    Formula,
    Operand,
    factor,
    ones_where,
)
from peatdash.reports.workbook.names import BANDS, PROFILE, STRATA, STRATUM_NUMBER

_NEAREST = factor("limit.nearest_distance")
_STEEPEST = 700  # past this, EXP leaves the range of a number
IS_OWN_BAND = BANDS.column("number").equals(STRATUM_NUMBER)


def depth_at(distance: Operand, x0: Formula = PROFILE["x0"]) -> Formula:
    return PROFILE["k"] * LN(MAX(1, x0 / MAX(distance, _NEAREST)))


def within_peat(depth: Formula) -> Formula:
    peat = STRATA["peat_depth_m"]
    return IF(ISNUMBER(peat), MIN(depth, peat), depth)


def scaled(natural: Formula) -> Formula:
    """From the equation's depth to the stratum's own, whatever the depth of its peat."""
    return PROFILE["scale"] * natural + PROFILE["level"]


def distance_of(depth: Formula) -> Formula:
    """How far from a canal the water is as shallow as `depth`. The scale must be above 0."""
    steepness = depth / (PROFILE["scale"] * PROFILE["k"])
    return PROFILE["x0"] * EXP(-MIN(steepness, _STEEPEST))


def within_stock(loss: Formula) -> Formula:
    """A hectare's loss over the whole period."""
    return IF(ISNUMBER(PROFILE["stock"]), MIN(loss, PROFILE["stock"]), loss)


def spacing_mean(is_grid: Formula | bool, x0: Formula = PROFILE["x0"]) -> Formula:
    """As `kfcp.mean_depth_for_spacing`."""
    half = STRATA["canal_spacing_m"] / 2
    near = MIN(_NEAREST, half)
    far = MAX(MIN(x0, half), near)
    weight = IF(is_grid, 2 - (far + near) / (2 * half), 1)
    return depth_at(half, x0) + PROFILE["k"] * (far - near) / half * weight


def bands_total(key: str) -> Formula:
    """A column of the bands, added up over those of this row's stratum."""
    return SUMIFS(BANDS.column(key), BANDS.column("number"), STRATUM_NUMBER)


def bands_mean(key: str, weight: str = "area") -> Formula:
    weighted = SUMPRODUCT(ones_where(IS_OWN_BAND), BANDS.column(weight), BANDS.column(key))
    return weighted / bands_total(weight)
