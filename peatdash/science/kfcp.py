"""Tier 2 oxidation and fire of Hooijer et al. (2014), for land-cover classes A to E.

The equations come from deep peat beside open canals over 5 m wide, measured in two wet years.
For B, C and D their loss includes dissolved carbon and the carbon in methane.
"""

import numpy as np
from numpy.typing import ArrayLike

from peatdash.arrays import Array
from peatdash.science.factors import Factors, FactorSet, FloatOrDrawn
from peatdash.text.species import C_PER_CO2

CLASSES = ("A", "B", "C", "D", "E")
CANAL_CLASSES = ("C", "D")  # the classes with a distance equation
PEAK_CLASSES = ("C", "D", "E")  # the classes whose first-five-years factor includes fire
T_HA_M_PER_G_CM3 = 10_000
_BURN_PROPERTIES = ("kfcp.burn_density", "kfcp.burn_carbon_fraction", "kfcp.combustion")


def class_factor(f: FactorSet[FloatOrDrawn], cover: str, *, peak: bool = False) -> FloatOrDrawn:
    """Table 6, t C/ha/yr. `peak` is for the year of drainage and the next four."""
    if peak:
        return f[f"kfcp.peak.{cover}"]
    return f[f"kfcp.oxidation.{cover}"]


def depth_line(f: FactorSet[FloatOrDrawn], cover: str) -> tuple[FloatOrDrawn, FloatOrDrawn]:
    """`a` and `b` in loss = a·depth + b: Eq. 1 for D, Eq. 2 for C, and Couwenberg's line for E."""
    if cover == "E":
        return f["couwenberg.slope"] * 100 * C_PER_CO2, 0.0
    return f[f"kfcp.depth_slope.{cover}"], f[f"kfcp.depth_intercept.{cover}"]


def loss_from_depth(f: Factors, cover: str, depth_m: ArrayLike) -> Array:
    """t C/ha/yr for C, D or E. Standing water counts as 0 m; E never falls below D (our rule)."""
    a, b = depth_line(f, cover)
    loss: Array = a * np.maximum(depth_m, 0.0) + b
    if cover == "E":
        return np.maximum(loss, loss_from_depth(f, "D", depth_m))
    return loss


def drawdown(f: Factors, cover: str) -> tuple[float, float]:
    """Eq. 3 and 4 as a depth, k·ln(x0/x): `k` in metres, and `x0`, where the depth reaches 0."""
    a, b = depth_line(f, cover)
    slope = f[f"kfcp.distance_slope.{cover}"]
    log_x0 = (f[f"kfcp.distance_intercept.{cover}"] - b) / slope
    return slope / a, float(np.exp(log_x0))


def depth_at_distance(f: Factors, cover: str, distance_m: ArrayLike) -> Array:
    """The water-table depth that gives Eq. 3 or 4's loss. Within 30 m, the value at 30 m."""
    k, x0 = drawdown(f, cover)
    depth: Array = k * np.log(x0 / np.maximum(distance_m, f["limit.nearest_distance"]))
    return np.maximum(depth, 0.0)


def loss_from_distance(f: Factors, cover: str, distance_m: ArrayLike) -> Array:
    """Eq. 3 and 4, t C/ha/yr. Fitted within 1,300 m; never below the intercept (our rule)."""
    return loss_from_depth(f, cover, depth_at_distance(f, cover, distance_m))


def mean_depth_for_spacing(f: Factors, cover: str, spacing_m: ArrayLike, grid: ArrayLike) -> Array:
    """The exact area mean of `depth_at_distance` between parallel canals or in a square grid."""
    k, x0 = drawdown(f, cover)
    half = np.asarray(spacing_m) / 2
    near = np.minimum(f["limit.nearest_distance"], half)
    far = np.maximum(np.minimum(x0, half), near)
    # Integrating by parts: the depth at the far end, plus k × ∫ (share of area within x) / x dx.
    parallel = (far - near) / half
    square = 2 * parallel - (far**2 - near**2) / (2 * half**2)
    mean: Array = depth_at_distance(f, cover, half) + k * np.where(grid, square, parallel)
    return mean


def loss_from_spacing(f: Factors, cover: str, spacing_m: ArrayLike, grid: ArrayLike) -> Array:
    """The area mean of Eq. 3 or 4 from canal to mid-field (our rule), t C/ha/yr."""
    return loss_from_depth(f, cover, mean_depth_for_spacing(f, cover, spacing_m, grid))


def peat_carbon_tc_ha_m(f: FactorSet[FloatOrDrawn]) -> FloatOrDrawn:
    """Carbon in a metre of peat below the water table (§2.1)."""
    return f["kfcp.bulk_density"] * f["kfcp.carbon_fraction"] * T_HA_M_PER_G_CM3


def near_canal_peak(f: Factors, cover: str) -> float:
    """§3.3: yearly loss in the first five years at 50 m from a canal. Not a landscape factor."""
    peak_years = f["limit.peak_years"]
    later = (f["kfcp.near_canal_years"] - peak_years) * class_factor(f, cover)
    return (f[f"kfcp.near_canal_total.{cover}"] - later) / peak_years


def burnt_carbon_tc_ha_m(f: FactorSet[FloatOrDrawn]) -> FloatOrDrawn:
    """Carbon that a fire releases from a metre of surface peat (Table 5)."""
    density, carbon, combustion = (f[key] for key in _BURN_PROPERTIES)
    return density * carbon * combustion * T_HA_M_PER_G_CM3


def fire_factor(
    f: FactorSet[FloatOrDrawn],
    cover: str,
    number: int,
    *,
    clears_forest: bool = False,
    tier3: bool = False,
) -> FloatOrDrawn:
    """Table 7, t C/ha for one fire, where `number` counts it and every fire before it.

    The printed factor stands unless a burn depth or peat property has been replaced, or `tier3`
    asks for the denser peat of third and later fires; then Table 5's formula is used.
    """
    if cover == "A":
        return 0.0
    rank = min(number, 3)
    printed = f"kfcp.fire.{rank}"
    if cover == "E" and not (clears_forest and number == 1):
        rank = 2  # §7.3 gives it the second fire's value
        printed = "kfcp.fire.plantation"
    depth = f"kfcp.burn_depth.{rank}"
    denser = tier3 and rank == 3
    own_peat = any(key in f.replaced for key in (depth, *_BURN_PROPERTIES))
    if printed in f.replaced or not (own_peat or denser):
        return f[printed]
    loss = f[depth] * burnt_carbon_tc_ha_m(f)
    if denser:
        return loss * f["kfcp.burn_density_tier3"] / f["kfcp.burn_density"]
    return loss
