"""A column of numbers, and what it shows about the file's decimal mark."""

import re
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.tables.cells import MISSING_NUMBER, Cells, RawCell, is_missing
from peatdash.formats.tables.columns import Column
from peatdash.text import numbers

# The common case, which needs no more than `float`: no grouping, and not of the form 1.200.
_SIMPLE = re.compile(r"(?![+-]?[1-9]\d{0,2}[.,]\d{3}$)[+-]?\d{1,30}(?:([.,])\d+)?", re.ASCII)
_WITH_UNIT = re.compile(r"(.*?\d) ?([^\d\s.,+-].{0,20})")
_GROUPING = re.compile(r"(?<=\d)['’_](?=\d{3})")
_MARKS = {".": "point", ",": "comma"}
_Amount = TypeVar("_Amount", float, Array)


@dataclass
class Numbers:
    """Each distinct cell of a column as a number, by its index in `Cells.values`."""

    values: Array
    marks: set[str] = field(default_factory=set)  # the decimal marks that cells prove
    either_way: dict[int, str] = field(default_factory=dict)  # such as 1.200, not yet in `values`
    own_units: dict[int, str] = field(default_factory=dict)  # such as 12 ha
    bad: list[int] = field(default_factory=list)

    def settle(self, mark: str) -> None:
        """Read the cells that could go either way, with `mark` as the decimal mark."""
        grouping = "." if mark == "comma" else ","
        for index, text in self.either_way.items():
            self.values[index] = float(text.replace(grouping, "").replace(",", "."))


def read_numbers(cells: Cells, column: Column) -> Numbers:
    found = Numbers(np.empty(0))
    values = []
    marks = set()
    for index, cell in enumerate(cells.values):
        simple = _SIMPLE.fullmatch(cell) if isinstance(cell, str) else None
        if simple:
            values.append(float(simple[0].replace(",", ".")))
            marks.add(simple[1])
        else:
            values.append(_unusual(cell, index, column, found))
    found.values = np.array(values, float)
    found.values[found.values == MISSING_NUMBER] = np.nan
    found.marks |= {_MARKS[mark] for mark in marks if mark}
    return found


def _unusual(cell: RawCell, index: int, column: Column, found: Numbers) -> float:
    if is_missing(cell):
        return np.nan
    if isinstance(cell, int | float) and np.isfinite(cell):
        return float(cell)
    text = _GROUPING.sub("", str(cell)).replace("−", "-").replace("–", "-")
    if with_unit := _WITH_UNIT.fullmatch(text[:80]):
        unit = column.known_unit(with_unit[2])
        if unit:
            text = with_unit[1]
            found.own_units[index] = unit
    try:
        value = numbers.parse(text)
    except numbers.AmbiguousNumberError:
        found.either_way[index] = text
        return np.nan
    except ValueError:
        found.bad.append(index)
        return np.nan
    if marks := re.findall("[.,]", text):
        found.marks.add(_decimal_mark(marks))
    return value


def _decimal_mark(marks: list[str]) -> str:
    """The last of a number's marks, unless that only groups digits, as in 1,200,000."""
    last = marks[-1]
    if len(marks) > 1 and marks[0] == last:
        return "point" if last == "," else "comma"
    return _MARKS[last]


def scaled(values: _Amount, factor: float) -> _Amount:
    """Divide where that is exact, so that 35 cm is 0.35 m to the last digit."""
    if factor < 1 and round(1 / factor, 6).is_integer():
        return values / round(1 / factor)
    return values * factor
