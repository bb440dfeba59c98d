"""A mean's error from a sample of places, and how many places a wanted precision needs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array


class Mean(NamedTuple):
    """`sd` and `se` are None with a single value."""

    mean: float
    sd: float | None
    se: float | None
    n: int


def mean_of(values: Sequence[float] | Array) -> Mean:
    n = len(values)
    sd = float(np.std(values, ddof=1)) if n > 1 else None
    return Mean(float(np.mean(values)), sd, None if sd is None else sd / math.sqrt(n), n)


def half_width(sd: float, count: int, confidence: float) -> float:
    """Of the mean's confidence interval, by Student's t."""
    from scipy.special import stdtrit

    return float(stdtrit(count - 1, (1 + confidence) / 2) * sd / math.sqrt(count))


def places_needed(sd: float, wanted: float, confidence: float) -> int:
    """The fewest independent, random places whose interval is within ± `wanted`."""
    count = max(2, math.floor((half_width(sd, 10**9, confidence) * math.sqrt(10**9) / wanted) ** 2))
    while half_width(sd, count, confidence) > wanted:
        count += 1
    return count
