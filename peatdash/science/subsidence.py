"""A pole's rate between wet seasons (Hooijer et al. 2014, §2), and the carbon that it implies."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.science.dipwells import YEAR_DAYS
from peatdash.science.kfcp import T_HA_M_PER_G_CM3


class Rate(NamedTuple):
    """`m_yr` is positive where the surface sinks. `years` is the longest pair's whole years."""

    m_yr: float
    years: int
    used: Mask


def _nearest(days: Array, wanted: Array) -> Indices:
    return np.searchsorted((days[:-1] + days[1:]) / 2, wanted)


def wet_season_rate(days: Array, surface_m: Array, wet: Mask, within_days: float) -> Rate | None:
    """From every pair of `wet` readings a whole number of years apart. None if there is no pair.

    The seasonal swing is the same at both ends of such a pair, so it cancels. The rate is the
    least-squares slope, through the origin, of the pairs' fall on their length.
    """
    starts = np.flatnonzero(wet)
    used = np.zeros(len(days), bool)
    product = square = 0.0
    longest = 0
    for years in range(1, int((days[-1] - days[0] + within_days) / YEAR_DAYS) + 1):
        shift = years * YEAR_DAYS
        ends = _nearest(days, days[starts] + shift)
        paired = wet[ends] & (np.abs(days[ends] - days[starts] - shift) <= within_days)
        paired &= _nearest(days, days[ends] - shift) == starts
        if paired.any():
            first, last = starts[paired], ends[paired]
            length = (days[last] - days[first]) / YEAR_DAYS
            product += float(length @ (surface_m[first] - surface_m[last]))
            square += float(length @ length)
            used[first] = used[last] = True
            longest = years
    if longest == 0:
        return None
    return Rate(product / square, longest, used)


def carbon_tc_ha_m(density_g_cm3: float, carbon_fraction: float, oxidised: float) -> float:
    """Carbon lost for a metre of subsidence: Kuikman et al. (2003) in Schrier (2012, §2.4).

    `carbon_fraction` is of dry peat: that formula's organic share times the carbon in it.
    """
    return density_g_cm3 * carbon_fraction * oxidised * T_HA_M_PER_G_CM3
