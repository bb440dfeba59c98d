"""The array types that every layer passes around."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


def last_given(given: Mask, otherwise: int = 0) -> Indices:
    """For each position, the nearest at or before it that is `given`."""
    return np.maximum.accumulate(np.where(given, np.arange(len(given)), otherwise))
