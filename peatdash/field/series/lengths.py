"""A column of lengths beside the readings, such as a pipe's stick-up or a pole's offset."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, last_given
from peatdash.field.series.readings import Readings
from peatdash.field.series.sides import header_place, side
from peatdash.field.series.units import METRES, checked_unit, stated_unit
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.numbers import read_numbers
from peatdash.messages import Message, Question

_LENGTH = Column("length", unit="m")


class SideLengths(NamedTuple):
    """A figure for each row of the table, in `unit`, which is "" where nothing states one."""

    header: str
    values: Array
    unit: str

    @property
    def size(self) -> float:
        """That of a usual figure, and zero if there are only zeros and gaps."""
        sizes = np.abs(self.values[np.nan_to_num(self.values) != 0])
        return float(np.median(sizes)) if len(sizes) else 0.0

    def likely_unit(self, usual: str, low_m: float = 0, high_m: float = np.inf) -> str:
        """Its own, or the `usual` one, unless only another gives a length within the bounds."""
        fitting = (unit for unit in (usual, *METRES) if low_m <= self.size * METRES[unit] <= high_m)
        return self.unit or next(fitting, usual)


def side_lengths(table: InputTable, header: str, key: str = "") -> SideLengths:
    """A cell that holds no number is a gap."""
    unit = table.reading.units.get(key) or stated_unit(table, header)
    if header in table.leftovers:
        return SideLengths(header, table.leftovers[header], unit)
    column = side(table, header)
    found = read_numbers(Cells(column.texts, column.codes.astype(np.int32)), _LENGTH)
    if found.either_way:
        text = next(iter(found.either_way.values()))
        found.settle(_decimal_mark(table, header, found.marks, text))
    unit = unit or next(iter(found.own_units.values()), "")
    for index, own in found.own_units.items():
        found.values[index] *= _LENGTH.factors[own] / _LENGTH.factors.get(unit, 1.0)
    return SideLengths(header, found.values[column.codes], unit)


def _decimal_mark(table: InputTable, header: str, marks: set[str], text: str) -> str:
    if table.layout.sheet and "." in text:  # as a workbook's numbers are written out
        return "point"
    if table.reading.decimal:
        return table.reading.decimal
    others = [*table.read.values(), *table.leftovers_read.values()]
    marks = marks or {how.decimal for how in others if how.decimal}
    if len(marks) != 1:
        question = Question(
            Message("table.which_decimal", text=text), "decimal", ("point", "comma")
        )
        raise question.at(header_place(table, header))
    return next(iter(marks))


def side_metres(found: Readings, lengths: SideLengths, unit: str) -> tuple[Array, list[Message]]:
    """For each row of the table, with a note if `unit` is only a likely one."""
    checked_unit(found.table, lengths.header, unit)
    notes = []
    if not lengths.unit:
        notes.append(Message("series.side_unit", header=lengths.header, unit=unit))
    return lengths.values * METRES[unit], notes


def carried(found: Readings, by_row: Array) -> Array:
    """For each reading. A gap takes its place's last figure, or before any, its first."""
    order = np.lexsort((found.row_days, found.row_place))
    place, values = found.row_place[order], by_row[order]
    known = ~np.isnan(values)
    before = last_given(known, -1)
    after = len(values) - 1 - last_given(known[::-1], -1)[::-1]
    filled = np.full(len(values), np.nan)
    for source in (after, before):
        nearest = source.clip(0, len(values) - 1)
        usable = known[nearest] & (place[nearest] == place)
        filled[order[usable]] = values[nearest[usable]]
    return filled[found.index]
