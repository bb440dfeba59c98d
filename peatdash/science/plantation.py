"""Water-table and subsidence relations as Schrier (2012, §2.4) gives them, and drainability.

Depths are below the surface, and standing water counts as 0 m. Every relation is for land that
was drained more than five years ago.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from peatdash.arrays import Array
from peatdash.science import kfcp
from peatdash.science.factors import Factors
from peatdash.science.gases import N2O_PER_N
from peatdash.text.species import C_PER_CO2

KFCP_CLASS = {"kfcp_burnt": "D", "kfcp_forest": "C", "couwenberg": "E"}
PEAT_RELATIONS = (*KFCP_CLASS, "jauhiainen")
RELATIONS = (*PEAT_RELATIONS, "jauhiainen_roots")  # root respiration is not peat loss
SUBSIDENCE_RELATIONS = ("acacia", "forest", "carbon")
T_HA_YR_PER_MG_M2_H = 1e4 * 24 * 365 / 1e9
_PLACES = 9  # decimals kept, so that a case exactly on a threshold does not fall past it


def loss_tc_ha_yr(f: Factors, relation: str, depth_m: ArrayLike) -> Array:
    """One of `RELATIONS`.

    Couwenberg's is the class E line, held at or above class D's where the water is near the
    surface. Jauhiainen's are daytime fluxes in acacia on over 4 m of peat, uncorrected for night.
    """
    if relation in KFCP_CLASS:
        return kfcp.loss_from_depth(f, KFCP_CLASS[relation], depth_m)
    flux = f[f"{relation}.slope"] * np.maximum(depth_m, 0.0) + f[f"{relation}.intercept"]
    loss: Array = flux * T_HA_YR_PER_MG_M2_H * C_PER_CO2
    return loss


def subsidence_m_yr(f: Factors, relation: str, depth_m: ArrayLike) -> Array:
    """Hooijer et al. (2012) in `acacia`, or in drained `forest` to 0.7 m.

    `carbon` is the class E loss over KFCP's carbon in a metre of peat, so it has no compaction.
    """
    if relation == "carbon":
        return kfcp.loss_from_depth(f, "E", depth_m) / kfcp.peat_carbon_tc_ha_m(f)
    intercept = f["subsidence.acacia_intercept"] if relation == "acacia" else 0.0
    rate: Array = (f[f"subsidence.{relation}_slope"] * np.maximum(depth_m, 0.0) + intercept) / 100
    return rate


def fertiliser_n2o_share(f: Factors, *, high: bool) -> float:
    """How much of the nitrogen applied leaves as N2O."""
    return f["fertiliser.n2o_n_high"] if high else f["fertiliser.n2o_n"]


def fertiliser_n2o_t_ha(f: Factors, n_kg_ha: float, *, high: bool = False) -> float:
    """Direct N2O from the nitrogen applied."""
    return n_kg_ha * fertiliser_n2o_share(f, high=high) * N2O_PER_N / 1000


def years_of_peat(peat_m: float, rate_m_yr: float) -> float:
    """At a constant rate. Infinite where the surface does not sink."""
    return round(peat_m / rate_m_yr, _PLACES) if rate_m_yr else math.inf


class Drainage(NamedTuple):
    """Heights in metres above one datum. The screen is ours, and not RSPO's procedure."""

    ground_m: float
    outlet_m: float
    distance_km: float
    gradient_m_km: float
    crop_depth_m: float
    rise_m_yr: float = 0.0

    @property
    def base_m(self) -> float:
        """The lowest water level that gravity can hold at the block."""
        return self.outlet_m + self.distance_km * self.gradient_m_km

    @property
    def room_m(self) -> float:
        """How far the surface may sink before the crop can no longer be drained."""
        return round(self.ground_m - self.base_m - self.crop_depth_m, _PLACES)

    def limit_m(self, years: Array) -> Array:
        return self.base_m + self.crop_depth_m + self.rise_m_yr * years

    def years_to_limit(self, peat_m: float, rate_m_yr: float) -> float:
        """Subsidence ends when the peat does, but the sea goes on rising. Infinite if never."""
        if self.room_m <= 0:
            return 0.0
        closing = rate_m_yr + self.rise_m_yr
        years = round(self.room_m / closing, _PLACES) if closing else math.inf
        if years <= years_of_peat(peat_m, rate_m_yr):
            return years
        if not self.rise_m_yr:
            return math.inf
        return round((self.room_m - peat_m) / self.rise_m_yr, _PLACES)
