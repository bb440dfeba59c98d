"""Columns that chambers and towers take as text, since their cells decide what they hold."""

from collections.abc import Callable

import numpy as np

from peatdash.arrays import Mask
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.tables.cells import Cells, as_text, is_missing
from peatdash.formats.tables.numbers import Numbers, read_numbers
from peatdash.messages import Message, Question

_PLAIN = Column("")


def texts_of(cells: Cells) -> list[str]:
    """Each distinct cell, with "" for any that marks a missing value."""
    return ["" if is_missing(cell) else as_text(cell) for cell in cells.values]


def where(cells: Cells, test: Callable[[str], bool]) -> Mask:
    return cells.among(bool(text) and test(text) for text in texts_of(cells))


def numbers_of(table: InputTable, key: str, cells: Cells, column: Column = _PLAIN) -> Numbers:
    """The distinct cells as numbers, with 1.200 settled as the reader would settle it."""
    found = read_numbers(cells, column)
    if not found.either_way:
        return found
    marks = {table.reading.decimal} if table.reading.decimal else found.marks or _marks(table)
    if len(marks) != 1:
        row = int(np.argmax(cells.codes == min(found.either_way)))
        problem = Message("table.which_decimal", text=cells.text(row))
        raise Question(problem, "decimal", ("point", "comma")).at(table.place(row, key))
    found.settle(next(iter(marks)))
    return found


def _marks(table: InputTable) -> set[str]:
    """The decimal marks of the other columns. A workbook's numbers became text with a point."""
    if not table.layout.separator:
        return {"point"}
    if marks := {how.decimal for how in table.read.values() if how.decimal}:
        return marks
    others = (read_numbers(cells, _PLAIN) for cells in table.spare.values())
    return {mark for found in others if not found.bad for mark in found.marks}
