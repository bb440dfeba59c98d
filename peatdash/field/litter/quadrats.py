"""The quadrat that each row counts towards, and its area."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.litter.frames import frames_of
from peatdash.field.sieve import Sieve
from peatdash.field.survey.areas import sizes_m2
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places
from peatdash.formats.tables import InputTable
from peatdash.messages import Message, Question

PLACE = ("site", "block", "plot", "subplot", "quadrat")
REPEATS = ("parts", "separate")  # what several rows under one quadrat's name are


def areas_m2(sieve: Sieve, stated: float | None, flags: Flags) -> Array:
    """NaN for the rows left out."""
    table = sieve.table
    area = table["area_m2"]
    if stated is None:
        area = np.where(np.isnan(area), sizes_m2(table, "size"), area)
    flags.stated("litter.stated_area", stated, area[sieve.kept])
    area = sieve.sizes(area, "area_m2", stated=stated, ask="litter.ask_area", needed=sieve.kept)
    return np.where(sieve.kept, area * frames_of(sieve, flags), np.nan)


def quadrats_of(sieve: Sieve, rows: Mask, repeats: str, keys: Sequence[str] = PLACE) -> Places:
    """`rows` are all the named rows of one pool, usable or not."""
    named = Places.of(sieve.table, keys, rows)
    counts = np.bincount(named.index[rows])
    if not repeats and counts.max(initial=0) > 1:
        problem = Message("litter.ask_repeats", name=named.names[int(counts.argmax())])
        raise Question(problem, "repeats", REPEATS)
    if repeats == "separate":
        return _one_for_each_row(sieve.table, named, rows & sieve.kept, repeated=counts > 1)
    incomplete = named.index[rows & ~sieve.kept]
    sieve.drop(np.isin(named.index, incomplete), Message("litter.out.part"))
    return Places.of(sieve.table, keys, rows & sieve.kept)


def _one_for_each_row(table: InputTable, named: Places, kept: Mask, repeated: Mask) -> Places:
    """A name that is `repeated` gets its row's number."""
    places = named.index[kept]
    names = []
    for place, row in zip(places, compress(table.row_labels(), kept), strict=True):
        name = named.names[place]
        names.append(f"{name} ({row})" if repeated[place] else name)
    index = np.where(kept, np.cumsum(kept) - 1, -1)
    return Places(names, index, [named.groups[place] for place in places])
