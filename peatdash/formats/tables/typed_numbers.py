"""A column of numbers: settling its decimal mark and its unit."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.formats.tables import stated_units
from peatdash.formats.tables.cells import as_text, is_missing
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.headers import split_unit
from peatdash.formats.tables.numbers import Numbers, read_numbers, scaled
from peatdash.formats.tables.result import ColumnRead, cell_place
from peatdash.formats.tables.typed_column import RawTable, TypedColumn
from peatdash.formats.tables.units import FOREIGN, rare_unit
from peatdash.formats.vocabulary import folded
from peatdash.messages import InputError, Message, Question

_ANY_NUMBER = Column("")
_ALIKE = 3  # numbers with a unit and without are in the same one, if their sizes are this near


class _Unit(NamedTuple):
    name: str
    stated: bool = True
    row_factors: Array | None = None  # from each row's own unit to `name`
    note: Message | None = None


def _factor(column: Column, unit: str) -> float:
    if unit in column.factors:
        return column.factors[unit]
    rare = rare_unit(unit, column.unit)
    return rare[1] if rare else 1.0


class NumberReader:
    def __init__(self, raw: RawTable) -> None:
        self._raw = raw
        self._numbers: dict[str, Numbers] = {}
        offered = {h: c for h, c in raw.body.cells.items() if h not in raw.reading.ignore}
        self._unit_columns = stated_units.unit_columns(offered, raw.declared)

    def typed(self, header: str, column: Column) -> TypedColumn:
        found = self._numbers_in(header)
        mark = self._decimal_mark(header, found)
        if mark:
            found.settle(mark)
        unit = self._unit(header, column, found)
        self._refuse_mixed(header, unit.name, found)
        # A column that settles its own unit gets its values in the file's.
        wanted = 1.0 if column.unit else _factor(column, unit.name)
        values = scaled(found.values, _factor(column, unit.name) / wanted)
        for index, own in found.own_units.items():
            values[index] = scaled(found.values[index], column.factors[own] / wanted)
        bad = np.zeros(len(values), bool)
        bad[found.bad] = True
        missing = np.isnan(values) & ~bad
        if column.kind == "whole":
            bad |= ~missing & (values != np.round(values))
        how = ColumnRead(header, unit.name, unit_stated=unit.stated, decimal=mark)
        notes = [unit.note] if unit.note else []
        return TypedColumn(values, missing, bad, how, row_factors=unit.row_factors, notes=notes)

    def has_numbers(self, header: str) -> bool:
        found = self._numbers_in(header)
        return bool(found.either_way) or not np.isnan(found.values).all()

    def unit_columns(self) -> set[str]:
        return set(self._unit_columns.values())

    def _refuse_mixed(self, header: str, unit: str, found: Numbers) -> None:
        unmixable = self._raw.declared[header].unmixable
        for index, own in found.own_units.items():
            if own != unit and (own in unmixable or unit in unmixable):
                body = self._raw.body
                first = np.argmax(body.cells[header].codes == index)
                row = self._raw.layout.row_name(body.rows[first])
                problem = Message("table.mixed_units", unit=unit, other=own)
                raise InputError(problem).at(cell_place(self._raw.layout.name, row, header))

    def _numbers_in(self, header: str) -> Numbers:
        if header not in self._numbers:
            column = self._raw.declared.get(header, _ANY_NUMBER)
            self._numbers[header] = read_numbers(self._raw.body.cells[header], column)
        return self._numbers[header]

    def _decimal_mark(self, header: str, found: Numbers) -> str | None:
        """None where the column shows no one mark, and needs none."""
        if not found.either_way:
            return next(iter(found.marks)) if len(found.marks) == 1 else None
        if self._raw.reading.decimal:
            return self._raw.reading.decimal
        marks = found.marks or self._marks_elsewhere()
        if len(marks) != 1:
            doubtful = np.zeros(len(found.values), bool)
            doubtful[list(found.either_way)] = True
            raise self._raw.ask(
                header,
                doubtful,
                "table.which_decimal",
                option="decimal",
                choices=("point", "comma"),
            )
        return next(iter(marks))

    def _marks_elsewhere(self) -> set[str]:
        """What the declared numbers show, or failing that, any other column of numbers alone."""
        declared = self._raw.declared
        own = [h for h, column in declared.items() if column.kind in ("number", "whole")]
        if marks := {mark for header in own for mark in self._numbers_in(header).marks}:
            return marks
        others = (self._numbers_in(h) for h in self._raw.body.cells if h not in declared)
        return {mark for found in others if not found.bad for mark in found.marks}

    def _ask(self, header: str, problem: Message, likeliest: str = "") -> Question:
        column, layout = self._raw.declared[header], self._raw.layout
        choices = list(dict.fromkeys(filter(None, (likeliest, *column.offered_units))))
        place = cell_place(layout.name, layout.header_row, header)
        return Question(problem, f"units.{column.key}", choices).at(place)

    def _at_head(self, header: str) -> str:
        """The unit in the header or in the row beneath it."""
        column = self._raw.declared[header]
        return self._raw.body.units.get(header) or split_unit(header, column)[1]

    def _known(self, header: str, text: str) -> str:
        column = self._raw.declared[header]
        unit = column.known_unit(text)
        if unit is None and (rare := rare_unit(text, column.unit)):
            unit = rare[0]
            if unit in FOREIGN and column.key not in self._raw.reading.units:
                raise self._ask(header, Message("table.foreign_unit", unit=text), unit)
        if unit is None:
            problem = Message("table.unknown_unit", unit=text, units=column.offered_units)
            raise self._ask(header, problem)
        return unit

    def _unit(self, header: str, column: Column, found: Numbers) -> _Unit:
        if not column.factors:
            return _Unit("")
        if told := self._raw.reading.units.get(column.key):
            return _Unit(self._known(header, told))
        bare = np.nan_to_num(found.values) != 0  # the cells whose value depends on the unit
        bare[list(found.own_units)] = False
        at_head = self._at_head(header)
        if not column.unit and not column.known_unit(at_head):
            at_head = ""  # "A1 (north)", or a unit for the column's user to refuse
        if header in self._unit_columns and bare.any():
            return self._from_column(header, at_head, bare)
        if at_head:
            unit = self._known(header, at_head)
            maybe_fractions = bare.any() and np.abs(found.values[bare]).max() <= 1
            if unit == "%" and self._raw.layout.percent_formats and maybe_fractions:
                raise self._ask(header, Message("table.percent_format"), "fraction")
            return _Unit(unit)
        if not bare.any():
            return _Unit(next(iter(found.own_units.values()), column.unit))
        by_key = folded(header) == folded(column.key) and column.key_has_unit
        if not by_key and (unit_in_text := self._from_text(header, column)):
            return unit_in_text
        if found.own_units:
            return self._from_cells(header, found, bare)
        if column.ask_unit and not by_key:
            raise self._ask(header, Message("table.which_unit"))
        return _Unit(column.unit, stated=by_key or not column.unit)

    def _from_cells(self, header: str, found: Numbers, bare: Mask) -> _Unit:
        """A cell may have its unit just because that is not the others', so sizes must agree."""
        units = set(found.own_units.values())
        if len(units) == 1:
            marked = np.median(np.abs(found.values[list(found.own_units)]))
            sizes = np.abs(found.values[bare])
            if sizes.min() / _ALIKE <= marked <= sizes.max() * _ALIKE:
                unit = units.pop()
                return _Unit(unit, note=Message("table.unit_in_cells", header=header, unit=unit))
        raise self._ask(header, Message("table.some_units"))

    def _from_text(self, header: str, column: Column) -> _Unit | None:
        raw = self._raw
        lines = [*raw.layout.preamble, *raw.body.remarks]
        if not lines:
            return None
        unitless = [each for each in raw.declared if not self._at_head(each)]
        said = stated_units.in_text(lines, header, raw.declared, unitless)
        if said is None:
            return None
        unit = self._known(header, said.unit)
        if not said.certain and unit != column.unit:
            raise self._ask(header, Message("table.unit_for_which", unit=unit), unit)
        return _Unit(unit, note=Message("table.unit_in_text", unit=unit))

    def _from_column(self, header: str, at_head: str, bare: Mask) -> _Unit:
        """Each row is in its own unit. One that has none is in the header's, or the only one."""
        column, beside = self._raw.declared[header], self._unit_columns[header]
        cells = self._raw.body.cells[beside]
        needed = bare[self._raw.body.cells[header].codes]
        units = [""] * len(cells.values)
        for code in np.unique(cells.codes[needed]).tolist():
            if not is_missing(cells.values[code]):
                text = as_text(cells.values[code])
                rare = rare_unit(text, column.unit)
                units[code] = rare[0] if rare else self._known(header, text)
        distinct = list(dict.fromkeys(filter(None, units)))
        own = self._known(header, at_head) if at_head else ""
        if own and distinct and own not in distinct:
            problem = Message("table.units_disagree", unit=own, header=beside, other=distinct)
            raise self._ask(header, problem, distinct[0])
        lacking = needed & cells.among(not unit for unit in units)
        if not own and lacking.any() and len(distinct) != 1:
            row = self._raw.layout.row_name(self._raw.body.rows[lacking][0])
            raise self._ask(header, Message("table.row_lacks_unit", row=row, header=beside))
        main = own or distinct[0]
        note = Message("table.unit_in_column", header=beside, units=distinct) if distinct else None
        if len(distinct) < 2:
            return _Unit(main, note=note)
        factors = np.array([_factor(column, unit or main) for unit in units]) / _factor(
            column, main
        )
        return _Unit(main, row_factors=np.where(needed, factors[cells.codes], 1.0), note=note)
