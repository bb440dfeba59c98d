"""The plots, transects or quadrats that rows belong to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array, Mask
from peatdash.field.sieve import blank
from peatdash.formats.tables import InputTable
from peatdash.science.sampling import mean_of


@dataclass(frozen=True)
class Places:
    """`index` is each row's place, or -1. `groups` is each place's parent, such as its plot."""

    names: list[str]
    index: NDArray[np.int64]
    groups: list[tuple[str, ...]]

    @classmethod
    def of(cls, table: InputTable, keys: Sequence[str], rows: Mask) -> "Places":
        """A place is one combination of the names under `keys`, whatever their letter case."""
        keys = [key for key in keys if not blank(table[key][rows]).all()]
        found: dict[tuple[str, ...], int] = {}
        names: list[str] = []
        index = np.full(len(table), -1, dtype=np.int64)
        for row in np.flatnonzero(rows):
            parts = [" ".join((table[key][row] or "").split()) for key in keys]
            place = tuple(part.casefold() for part in parts)
            if place not in found:
                found[place] = len(found)
                names.append(" ".join(part for part in parts if part))
            index[row] = found[place]
        return cls(names, index, [place[:-1] for place in found])

    def sums(self, values: Array, rows: Mask) -> Array:
        totals = np.bincount(self.index[rows], values[rows], minlength=len(self.names))
        return totals.astype(float)


def means_of(pools: Mapping[str, Array]) -> dict[str, object]:
    """For JSON: the mean over the places of each quantity."""
    return {key: mean_of(values)._asdict() for key, values in pools.items()}


def by_place(pools: Mapping[str, Array], places: Places, label: str) -> list[dict[str, object]]:
    """For JSON: each place's name under `label`, with its value of each quantity."""
    return [
        {label: name, **{key: float(values[number]) for key, values in pools.items()}}
        for number, name in enumerate(places.names)
    ]
