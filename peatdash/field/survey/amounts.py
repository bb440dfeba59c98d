"""The lengths or masses in a column that the reader had no key for."""

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.headers import named, split_unit
from peatdash.formats.tables.numbers import read_numbers, scaled
from peatdash.messages import InputError, Message, Question


def unread_headers(table: InputTable) -> list[str]:
    """The unused headers, but for those that the user ignores. Not all are in `table.spare`."""
    ignored = {named(header, table.layout.headers) for header in table.reading.ignore}
    return [header for header in table.unused if header not in ignored]


def has_amounts(cells: Cells, unit: str) -> bool:
    found = read_numbers(cells, Column("", unit=unit))
    return bool(found.either_way) or bool((found.values > 0).any())


def amounts_in(
    table: InputTable, header: str, unit: str, usual: str, *, strict: bool = True
) -> Array:
    """In `unit`, from the header's own or else the `usual` one. NaN for an empty cell.

    Unless `strict`, so is a cell that is no number.
    """
    column, cells = Column("", unit=unit), table.spare[header]
    found = read_numbers(cells, column)

    def first_of(values: list[int]) -> tuple[str, Message]:
        row = int(np.argmax(np.isin(cells.codes, values)))
        return cells.text(row)[:60], table.place(row, header)

    if found.bad and strict:
        text, place = first_of(found.bad)
        raise InputError(Message("table.not_number", text=text)).at(place)
    if found.either_way:
        marks = found.marks or {how.decimal for how in table.read.values() if how.decimal}
        if not table.reading.decimal and len(marks) != 1:
            text, place = first_of(list(found.either_way))
            problem = Message("table.which_decimal", text=text)
            raise Question(problem, "decimal", ("point", "comma")).at(place)
        found.settle(table.reading.decimal or marks.pop())
    own = column.known_unit(split_unit(header, column)[1] or usual)
    if own is None and strict:
        raise InputError(Message("survey.no_unit", header=header, unit=unit)).at(table.layout.name)
    values = scaled(found.values, column.factors[own or unit])
    for index, each in found.own_units.items():
        values[index] = scaled(found.values[index], column.factors[each])
    return values[cells.codes]
