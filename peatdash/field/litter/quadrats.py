"""Each row's dry mass, and the quadrat that it counts towards."""

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.sieve import Sieve
from peatdash.field.survey.places import Places
from peatdash.formats.tables import InputTable
from peatdash.messages import Message, Question
from peatdash.science import necromass

PLACE = ("site", "plot", "subplot", "quadrat")
REPEATS = ("parts", "separate")  # what several rows under one quadrat's name are


def dry_g(sieve: Sieve) -> Array:
    """A weighed dry mass comes before one worked out from a subsample."""
    dry = sieve.table["dry_g"]
    fresh = sieve.table["fresh_g"]
    part_fresh = sieve.table["subsample_fresh_g"]
    part_dry = sieve.table["subsample_dry_g"]
    negative = (dry < 0) | (fresh < 0) | (part_fresh < 0) | (part_dry < 0)
    sieve.drop(negative, Message("litter.out.negative"))
    wetter = (dry > fresh) | (part_dry > part_fresh) | (part_fresh > fresh)
    sieve.drop(wetter, Message("litter.out.wetter"))
    has_subsample = (part_fresh > 0) & (part_dry > 0)
    worked_out = necromass.dried(fresh, np.where(has_subsample, part_fresh, np.nan), part_dry)
    worked_out = np.where(fresh == 0, 0.0, worked_out)
    found = np.where(np.isnan(dry), worked_out, dry)
    sieve.drop(np.isnan(found), Message("litter.out.no_mass"))
    return found


def quadrats_of(sieve: Sieve, rows: Mask, repeats: str) -> Places:
    """`rows` are all the named rows of one pool, usable or not."""
    named = Places.of(sieve.table, PLACE, rows)
    counts = np.bincount(named.index[rows])
    if not repeats and counts.max(initial=0) > 1:
        problem = Message("litter.ask_repeats", name=named.names[int(counts.argmax())])
        raise Question(problem, "repeats", REPEATS)
    if repeats == "separate":
        return _one_for_each_row(sieve.table, named, rows & sieve.kept, repeated=counts > 1)
    incomplete = named.index[rows & ~sieve.kept]
    sieve.drop(np.isin(named.index, incomplete), Message("litter.out.part"))
    return Places.of(sieve.table, PLACE, rows & sieve.kept)


def _one_for_each_row(table: InputTable, named: Places, kept: Mask, repeated: Mask) -> Places:
    """A name that is `repeated` gets its row's number."""
    places = named.index[kept]
    names = []
    for place, row in zip(places, table.rows[kept], strict=True):
        name = named.names[place]
        names.append(f"{name} ({row})" if repeated[place] else name)
    index = np.where(kept, np.cumsum(kept) - 1, -1)
    return Places(names, index, [named.groups[place] for place in places])
