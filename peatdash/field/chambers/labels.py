"""Columns that label a closure, which a field sheet may fill on its first row alone."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Indices, Mask, last_given
from peatdash.field.flux_cells import texts_of
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells


@dataclass(frozen=True)
class Labeller:
    table: InputTable
    goes_on: Mask  # the rows that have the name of the row above, and a later time

    @classmethod
    def of(cls, table: InputTable, times: Array) -> "Labeller":
        names = table.cells("closure").codes
        goes_on = np.zeros(len(table), bool)
        goes_on[1:] = (names[1:] == names[:-1]) & (times[1:] > times[:-1])
        return cls(table, goes_on)

    def sources(self, empty: Mask) -> Indices:
        """For each row, the row whose label it takes."""
        repeats = empty & self.goes_on
        return last_given(~repeats)

    def filled(self, cells: Cells) -> Cells:
        """Labels that differ only in letter case are one."""
        texts = texts_of(cells)
        first: dict[str, int] = {}
        alike = [first.setdefault(text.casefold(), code) for code, text in enumerate(texts)]
        codes = np.array(alike, np.int32)[cells.codes]
        return Cells(texts, codes[self.sources(cells.among(not text for text in texts))])

    def __getitem__(self, key: str) -> Cells:
        return self.filled(self.table.cells(key))
