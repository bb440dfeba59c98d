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
    mean = float(np.mean(values))
    if n <= 1:
        return Mean(mean, sd=None, se=None, n=n)
    sd = float(np.std(values, ddof=1))
    return Mean(mean, sd=sd, se=sd / math.sqrt(n), n=n)


def student_t(freedom: int, confidence: float) -> float:
    """How many standard errors a two-sided interval runs either way."""
    from scipy.special import stdtrit

    return float(stdtrit(freedom, (1 + confidence) / 2))


def half_width(sd: float, count: int, confidence: float) -> float:
    """Of the mean's confidence interval."""
    return student_t(count - 1, confidence) * sd / math.sqrt(count)


def places_needed(sd: float, wanted: float, confidence: float) -> int:
    """The fewest independent, random places whose interval is within ± `wanted`."""
    # With very many places, t is the normal quantile. That gives a count to search upward from.
    very_many = 10**9
    normal_half_width = half_width(sd, very_many, confidence) * math.sqrt(very_many)
    count = max(2, math.floor((normal_half_width / wanted) ** 2))
    while half_width(sd, count, confidence) > wanted:
        count += 1
    return count
