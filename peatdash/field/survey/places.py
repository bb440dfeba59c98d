"""The plots, transects or quadrats that rows belong to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.sieve import blank
from peatdash.field.survey.texts import name_codes
from peatdash.formats.tables import InputTable
from peatdash.science.sampling import mean_of


@dataclass(frozen=True)
class Places:
    """`index` is each row's place, or -1. `groups` is each place's parent, such as its plot."""

    names: list[str]
    index: Indices
    groups: list[tuple[str, ...]]

    @classmethod
    def of(cls, table: InputTable, keys: Sequence[str], rows: Mask) -> "Places":
        """A place is one combination of the names under `keys`, whatever their letter case."""
        keys = [key for key in keys if not blank(table[key][rows]).all()]
        codes = {key: name_codes(table.cells(key))[rows] for key in keys}
        index = np.full(len(table), -1, dtype=np.intp)
        index[rows] = combined(np.zeros(rows.sum(), np.intp), *codes.values())
        names, groups = [], []
        for row in np.flatnonzero(rows)[first_rows(index[rows])]:
            parts = [" ".join((table[key][row] or "").split()) for key in codes]
            names.append(" ".join(part for part in parts if part))
            groups.append(tuple(part.casefold() for part in parts[:-1]))
        return cls(names, index, groups)

    def sums(self, values: Array, rows: Mask) -> Array:
        totals = np.bincount(self.index[rows], values[rows], minlength=len(self.names))
        return totals.astype(float)


def combined(first: Indices, *others: Indices) -> Indices:
    """A number for each combination of codes, counted in the order that they appear."""
    for codes in others:
        pairs = first * (codes.max(initial=0) + 1) + codes
        _, starts, inverse = np.unique(pairs, return_index=True, return_inverse=True)
        first = np.argsort(np.argsort(starts))[inverse]
    return first


def first_rows(codes: Indices) -> Indices:
    """Where each code first stands, in the order of the codes."""
    return np.unique(codes, return_index=True)[1]


def value_codes(values: Array) -> Indices:
    return np.unique(values, return_inverse=True)[1]


def kinds_within(place: Indices, codes: Indices) -> Indices:
    """For each place, how many different codes its rows have."""
    return np.bincount(place[first_rows(combined(place, codes))])


def means_of(pools: Mapping[str, Array]) -> dict[str, object]:
    """For JSON: the mean over the places of each quantity."""
    return {key: mean_of(values)._asdict() for key, values in pools.items()}


def by_place(pools: Mapping[str, Array], places: Places, label: str) -> list[dict[str, object]]:
    """For JSON: each place's name under `label`, with its value of each quantity."""
    return [
        {label: name, **{key: float(values[number]) for key, values in pools.items()}}
        for number, name in enumerate(places.names)
    ]
