"""Records as lines that are light enough to draw."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.field.series.readings import Record, means_by
from peatdash.field.series.wording import iso
from peatdash.present.exhibits import GREY, Series

MOST_DRAWN = 30
_POINTS = 400  # on one line of a plot


def plot_step(records: Sequence[Record]) -> int:
    """The days to a point: no finer than a day or than the readings, and few enough to be light."""
    span = max(each.days[-1] for each in records) - min(each.days[0] for each in records)
    usual = [float(np.median(np.diff(each.days))) for each in records if len(each.days) > 1]
    interval = np.round(np.median(usual)) if usual else 1
    return int(max(1, np.ceil(span / _POINTS), interval))


def coarsened(record: Record, step: int) -> tuple[NDArray[np.int64], Array, Array]:
    """Each period's number, and the mean day and value of its readings."""
    if 28 <= step <= 31:
        periods = record.months
    else:
        periods = (record.days // step).astype(np.int64)
    numbers, values = means_by(periods, record.values)
    return numbers, means_by(periods, record.days)[1], values


def line_cm(name: str, days: Array, metres: Array, gap_days: float) -> Series:
    """A thin line, which is broken across gaps."""
    breaks = np.flatnonzero(np.diff(days) > gap_days) + 1
    x = [iso(day) for day in np.insert(days, breaks, days[breaks - 1] + 1)]
    y = np.insert((metres * 100).astype(object), breaks, np.full(len(breaks), None)).tolist()
    return Series(name, x, y, GREY, "thin")
