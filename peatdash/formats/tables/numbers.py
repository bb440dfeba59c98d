"""A column of numbers, and what it shows about the file's decimal mark."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peatdash.formats.tables.cells import Cells, is_missing
from peatdash.formats.tables.columns import Column
from peatdash.text import numbers

# The common case, which needs no more than `float`: no grouping, and not of the form 1.200.
_SIMPLE = re.compile(r"(?![+-]?[1-9]\d{0,2}[.,]\d{3}$)[+-]?\d{1,30}(?:([.,])\d+)?", re.ASCII)
_WITH_UNIT = re.compile(r"(.*?\d) ?([^\d\s.,+-].{0,20})")
_GROUPING = re.compile(r"(?<=\d)['’_](?=\d{3})")
_MARKS = {".": "point", ",": "comma"}


@dataclass
class Numbers:
    """Each distinct cell of a column as a number, by its index in `Cells.values`."""

    values: NDArray[np.float64]
    marks: set[str] = field(default_factory=set)  # the decimal marks that cells prove
    either_way: dict[int, str] = field(default_factory=dict)  # such as 1.200, not yet in `values`
    own_units: dict[int, str] = field(default_factory=dict)  # such as 12 ha
    bad: list[int] = field(default_factory=list)

    def settle(self, mark: str) -> None:
        for index, text in self.either_way.items():
            decimal = ("," if mark == "comma" else ".") in text
            self.values[index] = float(re.sub("[.,]", "." if decimal else "", text))


def read_numbers(cells: Cells, column: Column) -> Numbers:
    found = Numbers(np.empty(0))
    values, marks = [], set()
    for index, cell in enumerate(cells.values):
        if isinstance(cell, str) and (simple := _SIMPLE.fullmatch(cell)):
            values.append(float(cell.replace(",", ".")))
            marks.add(simple[1])
        else:
            values.append(_unusual(cell, index, column, found))
    found.values = np.array(values, float)
    found.values[found.values == -9999] = np.nan
    found.marks |= {_MARKS[mark] for mark in marks if mark}
    return found


def _unusual(cell: Any, index: int, column: Column, found: Numbers) -> float:
    if is_missing(cell):
        return np.nan
    if isinstance(cell, int | float) and np.isfinite(cell):
        return float(cell)
    text = _GROUPING.sub("", str(cell)).replace("−", "-").replace("–", "-")
    if (split := _WITH_UNIT.fullmatch(text[:80])) and (unit := column.known_unit(split[2])):
        text, found.own_units[index] = split[1], unit
    try:
        value = numbers.parse(text)
    except numbers.AmbiguousNumberError:
        found.either_way[index] = text
        return np.nan
    except ValueError:
        found.bad.append(index)
        return np.nan
    if marks := re.findall("[.,]", text):
        grouping_only = len(marks) > 1 and marks[0] == marks[-1]
        found.marks.add("comma" if (marks[-1] == ",") != grouping_only else "point")
    return value


def scaled(values: Any, factor: float) -> Any:
    """Divide where that is exact, so that 35 cm is 0.35 m to the last digit."""
    return (
        values / round(1 / factor)
        if round(1 / factor, 6).is_integer() and factor < 1
        else values * factor
    )
