"""The unit of length that readings are in."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peatdash.field.series.readings import Readings
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.tables.headers import split_unit
from peatdash.formats.tables.units import FOREIGN
from peatdash.formats.vocabulary import folded
from peatdash.messages import InputError, Message

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_LENGTH = Column("length", unit="m")
_UNIT_AND_ZERO = re.compile(
    r"(?i)(?<![^\W_])(?P<unit>[cm]?m|met(er|re)s?|ft|feet)"
    r"([ _.]?(a\.?m?\.?s\.?l|msl|r\.?l|d\.?p\.?l|bg[ls]|btoc|h2o|h₂o)(?![^\W_])"
    r"|( (above|below|from|since|per|di|dari|sejak)\b"
    r"| ?/ ?(yr|year|tahun|thn?)\b|,)(?=[^(\[]*[)\]]))"
)


def name_and_unit(header: str) -> tuple[str, str]:
    """The name and the unit of length. "Plot M" is a name, and so is "A1 (north)"."""
    name, text = split_unit(unicodedata.normalize("NFKC", header), _LENGTH)
    is_letter = text == "M" and "(" not in header and "[" not in header
    if name and not is_letter:
        if unit := _LENGTH.known_unit(text):
            return name, unit
        if folded(text) in FOREIGN:
            return name, text
    if qualified := _UNIT_AND_ZERO.search(header):  # such as "(m asl)" or "(cm below ground)"
        return name or header, _LENGTH.known_unit(qualified["unit"]) or qualified["unit"]
    return header, ""


def checked_unit(table: InputTable, header: str, unit: str) -> str:
    if unit and unit not in METRES:
        problem = Message("series.foreign_unit", header=header, unit=unit)
        raise InputError(problem).at(table.layout.name)
    return unit


def stated_unit(table: InputTable, header: str) -> str:
    """What the file or the user says, wherever they say it; "" if neither does."""
    in_header = name_and_unit(header)[1]
    every = (*table.read.values(), table.leftovers_read.get(header))
    read = next((how.unit for how in every if how and how.header == header), "")
    if not in_header and header.endswith("M"):  # "Plot M"
        read = ""
    return read or in_header or _unit_beneath(table, header)


def stated_units(found: Readings) -> list[str]:
    table = found.table
    return [checked_unit(table, header, stated_unit(table, header)) for header in found.headers]


def _unit_beneath(table: InputTable, header: str) -> str:
    """One such as "m asl", whose row the reader has left out for holding no numbers."""
    for fault in table.faults:
        if fault.header == header and fault.cells and fault.rows[0] == table.layout.header_row + 1:
            return name_and_unit(f"x ({fault.cells.text(0).strip('()[] ')})")[1]
    return ""


def in_metres(found: Readings, stated: Sequence[str], given: str, rest: str = "") -> Readings:
    """A `given` unit outranks the headers'. `rest` is for the columns that have neither."""
    if given:
        notes = [Message("series.unit_given", unit=given)]
        if overruled := sorted(set(stated) - {"", given}):
            notes.append(Message("series.unit_overruled", units=overruled, unit=given))
    else:
        units = sorted(set(stated) - {""})
        notes = [Message("series.unit_stated", units=units)] if units else []
    factors = np.array([METRES[given or unit or rest] for unit in stated])
    return replace(found, values=np.round(found.values * factors[found.column], 9)).noting(*notes)
