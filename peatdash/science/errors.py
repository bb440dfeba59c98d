"""How the factors vary when each source of error takes a value, in standard deviations.

The KFCP paper gives no errors for its equations, so these are ours, built from its Table 1. A
source of error is drawn once and acts on both lines and on every stratum. A factor that the user
has replaced keeps the published factor's relative spread.
"""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np

from peatdash.arrays import Array
from peatdash.science import kfcp
from peatdash.science.factors import PUBLISHED, Drawn, Factors, FactorSet, factor_rows

_Z95 = NormalDist().inv_cdf(0.975)
# Each fire factor: a class that it holds for, and the number of the fire.
_BURNS = {
    "kfcp.fire.1": ("D", 1),
    "kfcp.fire.2": ("D", 2),
    "kfcp.fire.3": ("D", 3),
    "kfcp.fire.plantation": ("E", 2),
}


def sources() -> list[str]:
    """The factors that are drawn, by key."""
    own = ["kfcp.bulk_density", "kfcp.carbon_fraction", "kfcp.subsidence.C", "kfcp.subsidence.D"]
    own += [f"kfcp.burn_depth.{number}" for number in (1, 2, 3)]
    return own + [key for key, row in factor_rows().items() if row.spread == "ci95"]


def multiplier(z: Array, relative_sd: float) -> Array:
    """Log-normal with mean 1, so that a density or a depth is never drawn negative.

    A `z` of exactly 0 means "not varied", and gives 1 rather than the slightly lower median.
    """
    sigma = np.sqrt(np.log1p(relative_sd**2))
    values: Array = np.where(z == 0, 1.0, np.exp(sigma * z - sigma**2 / 2))
    return values


def drawn(f: Factors, z: Mapping[str, Array], *, tier3: bool = False) -> FactorSet[Drawn]:
    """`f` with an array in place of each factor that varies."""

    def ratio(key: str, samples: float = 1) -> Array:
        _, high = _published_range(key)
        relative_sd = high / PUBLISHED[key] - 1
        return multiplier(z[key], relative_sd / np.sqrt(samples))

    values: dict[str, Drawn] = dict(f.replaced)
    density = ratio("kfcp.bulk_density")
    carbon = ratio("kfcp.carbon_fraction")
    peat = density * carbon
    values["kfcp.bulk_density"] = f["kfcp.bulk_density"] * density
    values["kfcp.carbon_fraction"] = f["kfcp.carbon_fraction"] * carbon
    values["couwenberg.slope"] = f["couwenberg.slope"] * peat
    # Class B's factor is half of C's, so it shares C's error.
    for cover, factor_of in (("C", "B"), ("D", "D")):
        scale = peat * ratio(f"kfcp.subsidence.{cover}", f[f"kfcp.locations.{cover}"])
        for key in (f"depth_slope.{cover}", f"depth_intercept.{cover}", f"oxidation.{factor_of}"):
            values[f"kfcp.{key}"] = f[f"kfcp.{key}"] * scale
    for key, (cover, number) in _BURNS.items():
        central = kfcp.fire_factor(f, cover, number, tier3=tier3)
        values[key] = central * ratio(f"kfcp.burn_depth.{number}")
    for key in sources():
        if key.startswith("ipcc."):
            values[key] = _within_range(f, key, z[key])
    return FactorSet(values)


def _published_range(key: str) -> tuple[float, float]:
    ends = PUBLISHED.range(key)
    if ends is None:
        raise ValueError(f"{key} has no range to draw from")
    return ends


def _within_range(f: Factors, key: str, z: Array) -> Array:
    """Two half-normals that meet at the factor and reach the ends of its 95% range."""
    published = PUBLISHED[key]
    low, high = _published_range(key)
    values: Array = published + z / _Z95 * np.where(z < 0, published - low, high - published)
    if low >= 0:
        values = np.maximum(values, 0.0)
    return values * f[key] / published
