"""Depths that are possible, but look like a slip."""

import numpy as np

from peatdash.arrays import Array, Mask, last_given
from peatdash.field import series
from peatdash.field.series import Readings
from peatdash.messages import Message
from peatdash.science.factors import Factors


def is_finer_than_a_tape(metres: Array) -> Mask:
    is_finer: Mask = np.abs(metres * 1000 - np.round(metres * 1000)) > 1e-6
    return is_finer


def with_slips_named(found: Readings, f: Factors) -> Readings:
    count = len(found.names)
    readings = np.bincount(found.place, minlength=count)

    def share(test: Mask) -> Array:
        return np.bincount(found.place, test, count) / np.maximum(readings, 1)

    def names(chosen: Mask) -> list[str]:
        return series.some([found.names[n] for n in np.flatnonzero(chosen).tolist()])

    depths = found.values
    size = f["dipwells.tiny"]
    tiny = (share(np.abs(depths) < size) == 1) & (share(is_finer_than_a_tape(depths)) > 0)
    if tiny.any():
        found = found.doubting(Message("dipwells.tiny", names=names(tiny), size=size))

    deep = depths > f["dipwells.sign_depth"]
    before = last_given(depths != 0)
    after = len(depths) - 1 - last_given(depths[::-1] != 0)[::-1]
    alone = (depths == 0) & deep[before] & deep[after] & (found.place[before] == found.place[after])
    if alone.any():
        row = found.table.row_name(found.index[alone].min())
        found = found.noting(Message("dipwells.lone_zeros", count=int(alone.sum()), row=row))

    below, above = (
        share(depths > f["dipwells.sign_depth"]),
        share(depths < -f["dipwells.sign_depth"]),
    )
    reversed_wells = above > f["dipwells.sign_share"]
    if reversed_wells.any() and (below > 0.5).any():
        found = found.noting(Message("dipwells.other_sign", names=names(reversed_wells)))
    return found
