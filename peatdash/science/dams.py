"""How far dams lift the water in a canal, and in the field beside it.

The rule is ours, and no before-and-after record has tested it. It assumes that no dam leaks.
Depths are metres below the bank or the surface.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.science.factors import Factors, factor_rows

COUNT_DECIMALS = 6  # so that rounding error adds no dam
_Z95 = NormalDist().inv_cdf(0.95)


class LiftLengths(NamedTuple):
    """The three cases of the distance over which a canal's rise fades to 1/e, in metres."""

    low: float
    middle: float
    high: float

    def drawn(self, z: Array) -> Array:
        """Log-normal, with the low and the high case as its 5th and 95th percentiles."""
        lengths: Array = self.middle * (self.high / self.middle) ** (z / _Z95)
        return lengths


def lift_lengths(f: Factors, given_m: float | None) -> LiftLengths:
    if given_m is not None:
        ratio = f["dams.given_length_ratio"]
        return LiftLengths(given_m / ratio, given_m, given_m * ratio)
    row = factor_rows()["dams.lift_length"]
    if row.low is None or row.high is None:
        raise ValueError(f"{row.key} needs a low and a high case")
    return LiftLengths(row.low, row.value, row.high)


def dams_needed(length_km: float, slope_m_km: float, step_m: float) -> int:
    """One for each step of a canal's fall."""
    return math.ceil(round(length_km * slope_m_km / step_m, COUNT_DECIMALS))


def canal_rise_m(open_depth_m: Array, crest_depth_m: float | Array, step_m: float) -> Array:
    """The mean rise along a canal whose ground climbs by `step_m` from one dam to the next.

    Behind a dam the water is level. So the rise is the whole head at the dam and shrinks upstream,
    and a head of less than a step runs out before the next dam.
    """
    head = np.maximum(open_depth_m - crest_depth_m, 0.0)
    return np.where(head >= step_m, head - step_m / 2, head**2 / (2 * step_m))


def field_lift_m(rise_m: Array, distance_m: Array, length_m: float | Array, room_m: Array) -> Array:
    """The canal's rise, fading with distance. `room_m` is the lift that would meet the target."""
    lift: Array = np.minimum(rise_m * np.exp(-distance_m / length_m), room_m)
    return lift
