"""The area of a plot or a frame, from a size such as "20 x 20 m"."""

import re

import numpy as np

from peatdash.arrays import Array
from peatdash.field.survey.texts import header_of, number_in, texts_in
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.tables.headers import split_unit

_SIDE = r"(\d[\d.,]*) ?(c?m)?"
_SIDES = re.compile(rf"{_SIDE} ?[x×*] ?{_SIDE}[2²]?")
_AMOUNT = re.compile(r"(\d[\d.,]*) ?(.*)")
_AREA = Column("", unit="m²")
_LENGTH = Column("", unit="m")


def sizes_m2(table: InputTable, key: str, side_unit: str = "") -> Array:
    """NaN where a cell is not a size. `side_unit` is for sides with no unit anywhere."""
    header = header_of(table, key)
    unit = split_unit(header, _AREA)[1] or split_unit(header, _LENGTH)[1]
    cells = table.cells(key)
    sizes = [_size_m2(text.casefold(), unit, side_unit) for text in texts_in(cells)]
    return np.array(sizes, float)[cells.codes]


def _size_m2(text: str, header_unit: str, side_unit: str) -> float:
    if sides := _SIDES.fullmatch(text):
        unit = sides[4] or sides[2] or _LENGTH.known_unit(header_unit) or side_unit
        if unit:
            first = number_in(sides[1]) * _LENGTH.factors[sides[2] or unit]
            return first * number_in(sides[3]) * _LENGTH.factors[unit]
    amount = _AMOUNT.fullmatch(text)
    if amount and (known := _AREA.known_unit(amount[2] or header_unit)):
        return number_in(amount[1]) * _AREA.factors[known]
    return np.nan
