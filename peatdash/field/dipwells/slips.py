"""Stretches of a well's record that were written in another unit, or with the other sign."""

from dataclasses import replace

import numpy as np

from peatdash.arrays import Mask
from peatdash.field import series
from peatdash.field.dipwells.columns import ODD_READINGS
from peatdash.field.dipwells.likelihood import is_finer_than_a_tape
from peatdash.field.series import METRES, Readings
from peatdash.field.series.marks import marked
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

_TENFOLD = 10  # water does rise to a tenth of its depth, so that is no sign of a slip


def in_one_unit(found: Readings, unit: str, choice: str, f: Factors) -> Readings:
    """From metres, by way of the `unit` that the readings were all taken to be in."""
    for other, metres in METRES.items():
        factor = round(metres / METRES[unit], 9)
        sizes = np.abs(found.values)
        if factor > _TENFOLD:
            odd = sizes < f["dipwells.tiny"]
        elif factor < 1:
            odd = sizes > f["dipwells.large"]
        else:
            continue
        slips = _slips(found, odd, factor, f["dipwells.slip_depth"], f)
        # One or two may be a spike or a wet day, unless no tape could have given them.
        if slips.sum() >= f["dipwells.slip_count"] or is_finer_than_a_tape(sizes[slips]).any():
            cause = Message("dipwells.slip.unit", unit=other, usual=unit)
            found = _settled(found, slips, factor, cause, choice)
    return found


def with_one_sign(found: Readings, choice: str, f: Factors, down: float = 1.0) -> Readings:
    """`down` is the sign of water below the zero. A leap that may well be a flood is a doubt."""
    odd = found.values * down < 0
    for marks in marked(found, "dipwells.flooded"):
        odd &= ~marks.rows[found.index]
    slips = _slips(found, odd, -1.0, f["dipwells.sign_depth"], f)
    if slips.any():
        return _settled(found, slips, -1.0, Message("dipwells.slip.sign"), choice)
    is_far = np.abs(found.values) >= f["dipwells.sign_depth"]
    is_below = found.values * down > 0
    crosses = (odd[1:] & is_below[:-1]) | (odd[:-1] & is_below[1:])
    leaps = np.flatnonzero(crosses & is_far[1:] & is_far[:-1] & (np.diff(found.place) == 0))
    if choice or not len(leaps):
        return found
    row = found.table.row_name(found.index[np.where(odd[leaps], leaps, leaps + 1)].min())
    return found.doubting(Message("dipwells.slip.leap", size=f["dipwells.sign_depth"], row=row))


def _slips(found: Readings, odd: Mask, factor: float, least_m: float, f: Factors) -> Mask:
    """The runs of `odd` readings that, times `factor`, would carry on from those on each side.

    One must do so well clear of the surface, and so must half the runs of the same visits.
    """
    slips = np.zeros(len(odd), bool)
    rows = np.flatnonzero(found.values)
    odd, values, days = odd[rows], found.values[rows], found.days[rows]
    same_well = np.diff(found.place[rows]) == 0
    edges = np.flatnonzero(same_well & (odd[1:] != odd[:-1]))
    if not len(edges):
        return slips
    run = np.append(0, np.cumsum(~same_well | (odd[1:] != odd[:-1])))
    inner, outer = np.where(odd[edges], edges, edges + 1), np.where(odd[edges], edges + 1, edges)
    ratio = values[inner] * factor / values[outer]
    fits = (ratio <= f["dipwells.slip_ratio"]) & (ratio >= 1 / f["dipwells.slip_ratio"])
    is_clear = np.minimum(np.abs(values[inner] * factor), np.abs(values[outer])) >= least_m

    def at_an_edge(test: Mask) -> Mask:
        passes: Mask = np.bincount(run[inner], test, run[-1] + 1)[run] > 0
        return passes

    fitting = at_an_edge(fits) & ~at_an_edge(~fits)
    plain = np.sort(days[fitting & at_an_edge(is_clear)])
    reach = f["dipwells.slip_days"]
    is_near = np.searchsorted(plain, days + reach) > np.searchsorted(plain, days - reach)
    chosen = is_near & np.isin(run, run[inner])
    if len(np.unique(run[chosen & fitting])) * 2 >= len(np.unique(run[chosen])):
        slips[rows[chosen]] = True
    return slips


def _settled(found: Readings, slips: Mask, factor: float, cause: Message, choice: str) -> Readings:
    what = Message(
        "dipwells.slip.what",
        count=int(slips.sum()),
        names=series.some([found.names[n] for n in np.unique(found.place[slips])]),
        row=found.table.row_name(found.index[slips].min()),
        cause=cause,
    )
    if not choice:
        problem = Message("dipwells.slip.which", what=what)
        raise Question(problem, ODD_READINGS.key, ODD_READINGS.choices).at(found.table.layout.name)
    if choice == "keep":
        return found.noting(Message("dipwells.slip.kept", what=what))
    if choice == "leave_out":
        return found.without(slips, "dipwells.slip.left_out", cause=cause)
    values = np.where(slips, np.round(found.values * factor, 9), found.values)
    return replace(found, values=values).noting(Message("dipwells.slip.converted", what=what))
