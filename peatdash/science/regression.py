"""A straight line by ordinary least squares."""

import math
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array


class FittedLine(NamedTuple):
    """`se` is the slope's standard error. `r2` is None where the values do not vary."""

    slope: float
    intercept: float
    se: float
    r2: float | None


def fit_line(x: Array, y: Array) -> FittedLine:
    """Through three or more points."""
    if np.ptp(y) == 0:
        return FittedLine(slope=0.0, intercept=float(y[0]), se=0.0, r2=None)
    dx = x - x.mean()
    dy = y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    unexplained = float(((dy - slope * dx) ** 2).sum())
    return FittedLine(
        slope=slope,
        intercept=float(y.mean() - slope * x.mean()),
        se=math.sqrt(unexplained / (len(x) - 2) / (dx @ dx)),
        r2=1 - unexplained / float(dy @ dy),
    )
