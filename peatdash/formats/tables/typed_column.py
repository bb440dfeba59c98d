"""A column once its cells are values, and what every kind of column is read from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.formats.tables.body import Body
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.grid import Layout, RowName
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.result import ColumnRead, ColumnValues, cell_place
from peatdash.messages import Message, Question


@dataclass(frozen=True)
class TypedColumn:
    """One column, with an entry for each distinct cell."""

    values: ColumnValues
    missing: Mask
    bad: Mask
    how: ColumnRead
    refused: Mapping[str, Mask] = field(default_factory=dict)  # readable, but unusable: by reason
    row_factors: Array | None = None  # for each row, where another column gives its unit
    notes: Sequence[Message] = ()
    doubts: Sequence[Message] = ()


@dataclass(frozen=True)
class RawTable:
    """`declared` gives the column that each header is read as."""

    layout: Layout
    body: Body
    declared: Mapping[str, Column]
    reading: Reading

    def first(self, header: str, among: Mask) -> tuple[RowName, str]:
        """The name and the text of the first row to hold one of some distinct cells."""
        cells = self.body.cells[header]
        index = int(np.argmax(among[cells.codes]))
        return self.layout.row_name(self.body.rows[index]), cells.text(index)

    def count(self, header: str, among: Mask) -> int:
        return int(among[self.body.cells[header].codes].sum())

    def ask(
        self, header: str, among: Mask, reason: str, *, option: str, choices: Sequence[str]
    ) -> Question:
        row, text = self.first(header, among)
        place = cell_place(self.layout.name, row, header)
        return Question(Message(reason, text=text), option, choices).at(place)
