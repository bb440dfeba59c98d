"""One well or pole under several spellings, such as "SP-03" and "SP 3"."""

from dataclasses import replace

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.field.series.readings import Readings
from peatdash.field.series.wording import some
from peatdash.formats.tables.shapes.wanted import name_key
from peatdash.messages import Message


def under_one_name(found: Readings) -> Readings:
    """From sorted readings. Names that were read on the same visits stay apart, with a note."""
    starts = np.searchsorted(found.place, np.arange(len(found.names) + 1))
    alike: dict[str, list[int]] = {}
    for place in np.unique(found.place).tolist():
        alike.setdefault(name_key(found.names[place]), []).append(place)
    becomes = np.arange(len(found.names))
    merged, apart = [], []
    for places in alike.values():
        if len(places) < 2:
            continue
        rows = np.concatenate([np.arange(starts[n], starts[n + 1]) for n in places])
        names = [found.names[n] for n in places]
        if _share_visits(found.place[rows], found.days[rows]):
            apart += names
        else:
            becomes[places] = places[0]
            merged.append(" = ".join(names))
    if apart:
        found = found.noting(Message("series.alike", names=some(apart)))
    if not merged:
        return found
    row_place = found.row_place
    if not found.is_wide:
        row_place = np.where(row_place < 0, row_place, becomes[row_place])
    found = replace(found, place=becomes[found.place], row_place=row_place)
    found = found.only(np.lexsort((found.values, found.days, found.place)))
    return found.noting(Message("series.one_name", names=some(merged)))


def _share_visits(place: Indices, days: Array) -> bool:
    """Whether two names come much closer in time than the readings under one name do."""
    own = np.diff(days)[np.diff(place) == 0]
    order = np.argsort(days, kind="stable")
    between = np.diff(days[order])[np.diff(place[order]) != 0]
    usual = float(np.median(own)) if len(own) else np.inf
    return bool(between.min() == 0 or np.median(between) < usual / 2 or between.min() < usual / 10)
