"""Whether a column's dates are believable, and which other way to read them would be.

Every array has an entry for each distinct cell, in the order in which they first appear.
"""

from collections.abc import Iterable
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Mask
from peatdash.formats.tables.dates import Dates

Moments = NDArray[np.datetime64]
_DECADE_D = 3650
_STRAY_GAP_D = 300  # a mistyped year puts a date about this far from the rest, or farther
_STRAY_SPANS = 3  # times the span of the rest
_STRAY_SHARE = 0.25  # of the distinct days, at most


def in_future(moments: Moments) -> Mask:
    """Past tomorrow, which is already today in some time zone."""
    later: Mask = moments >= np.datetime64(date.today() + timedelta(days=2), "s")
    return later


def _days(moments: Moments) -> NDArray[np.int64]:
    return moments[~np.isnat(moments)].astype("datetime64[D]").astype(np.int64)


def _travel(moments: Moments) -> int:
    """Days from each date to the next, forward or back. A wrong order makes this zigzag."""
    return int(np.abs(np.diff(_days(moments))).sum())


def _in_sequence(days: NDArray[np.int64]) -> bool:
    steps = np.diff(days)
    return bool((steps >= 0).all() or (steps <= 0).all())


def likeliest_first(found: Dates, orders: Iterable[str]) -> list[str]:
    def unlikeliness(order: str) -> tuple[int, bool, bool, bool]:
        moments = found.read(order)
        days = _days(moments)
        scattered = len(days) > 0 and np.ptp(days) >= _DECADE_D
        return -len(days), bool(in_future(moments).any()), bool(scattered), not _in_sequence(days)

    return sorted(orders, key=unlikeliness)


def fits_year_first(found: Dates, order: str) -> bool:
    """Whether dates such as 24-06-01 can all be read that way too, with none in the future."""
    taken, other = found.read(order), found.read("ymd")
    if (np.isnat(other) & ~np.isnat(taken)).any() or in_future(other).any():
        return False
    return not np.array_equal(taken, other, equal_nan=True)


def better_year_first(found: Dates, order: str) -> bool:
    """Whether reading them in `order` gives dates that are hard to believe, beside year first."""
    if not fits_year_first(found, order):
        return False
    taken, other = _days(found.read(order)), _days(found.read("ymd"))
    if len(other) > len(taken) or in_future(found.read(order)).any():
        return True
    if _in_sequence(other) and not _in_sequence(taken):
        return True
    if np.ptp(other) * 2 >= np.ptp(taken):
        return False
    return bool(np.ptp(taken) >= _DECADE_D or other.max() > taken.max())


def as_good_year_first(found: Dates, order: str) -> bool:
    """On one day of each month of one year, day and year could change places, for a later year."""
    if not fits_year_first(found, order):
        return False
    moments = found.read(order)
    days = np.unique(moments[~np.isnat(moments)].astype("datetime64[D]"))
    in_month = np.unique(days - days.astype("datetime64[M]"))
    years = np.unique(days.astype("datetime64[Y]"))
    is_monthly = len(days) > 1 and len(in_month) == 1 and len(years) == 1
    return is_monthly and _days(days).max() < _days(found.read("ymd")).min()


def maybe_swapped(found: Dates) -> Mask:
    """The dates of a spreadsheet that may have taken days for months, and months for days.

    Such a spreadsheet makes a date of 06/01/2024, and leaves 16/01/2024 as text.
    """
    day_first, month_first = found.read("dmy"), found.read("mdy")
    settled: Mask = day_first == month_first
    if len(found.orders) != 1 or found.either_way.any():
        return np.zeros(len(settled), bool)
    other = swapped(day_first, settled)
    if np.isnat(other[settled]).any():
        return np.zeros(len(settled), bool)
    changed: Mask = settled & (other != day_first)
    return changed


def swapped(moments: Moments, which: Mask) -> Moments:
    """With day and month exchanged, and NaT where the day is past 12."""
    chosen = moments[which]
    year, month, day = (chosen.astype(f"datetime64[{unit}]") for unit in "YMD")
    months_on = (month - year).astype(np.int64)
    days_on = (day - month).astype(np.int64)
    other = year + days_on.astype("timedelta64[M]")
    other = other.astype("datetime64[D]") + months_on.astype("timedelta64[D]") + (chosen - day)
    other[days_on >= 12] = np.datetime64("NaT")
    result = moments.copy()
    result[which] = other
    return result


def runs_straighter(moments: Moments, than: Moments) -> bool:
    return _travel(moments) < _travel(than) and not in_future(moments).any()


def strays(moments: Moments) -> Mask:
    """A few dates far from all the rest, as a mistyped year or a reset clock leaves them."""
    days = np.unique(_days(moments))
    few = int(len(days) * _STRAY_SHARE)
    if not few:
        return np.zeros(len(moments), bool)
    first, last = days[0], days[-1]
    gaps = np.diff(days)
    far = max(_STRAY_GAP_D, _STRAY_SPANS * (days[-1 - few] - days[few]))
    for index in np.flatnonzero(gaps > far):
        if index < few:
            first = days[index + 1]
        elif index >= len(gaps) - few:
            last = min(last, days[index])
    own = moments.astype("datetime64[D]").astype(np.int64)
    outside: Mask = ~np.isnat(moments) & ((own < first) | (own > last))
    return outside


def is_scattered(moments: Moments) -> bool:
    """Over decades, with years between one date and the next."""
    days = np.unique(_days(moments))
    if len(days) < 3:
        return False
    return bool(np.ptp(days) >= 2 * _DECADE_D and np.median(np.diff(days)) > 2 * 365)
