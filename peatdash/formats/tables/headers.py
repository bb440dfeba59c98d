"""Which header means which column, and which row holds the headers."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from peatdash.formats.tables.cells import RawCell, Rows, as_text, tidied
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.units import FOREIGN
from peatdash.formats.vocabulary import folded, is_word, words

_BRACKET = re.compile(r"(.*)[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]][\s*:]*")
_BREAK = re.compile(r"[\s_,./-]+|(?=%)|(?<=[a-z])(?=[A-Z])")
_LONGEST = 200  # characters of a header


class Fit(NamedTuple):
    """How well a row serves as the header. Greater is better."""

    required: int
    matched: int
    filled: int
    row: int  # counted from 1, and 0 for a sheet with nothing in it


def header_text(cell: RawCell) -> str:
    return " ".join(as_text(tidied(cell))[:_LONGEST].split())


def labelled(cells: Sequence[RawCell]) -> list[str]:
    """A distinct name for each column. One with no header is named by its position."""
    names: dict[str, None] = {}
    for position, cell in enumerate(cells, 1):
        name = header_text(cell)
        while not name or name in names:
            name = f"{name} #{position}".strip()
        names[name] = None
    return list(names)


def without_position(header: str) -> str:
    """The header as the file has it, without what `labelled` added."""
    return re.sub(r" #\d+$", "", header)


def split_unit(header: str, column: Column) -> tuple[str, str]:
    """The name and the unit in "Luas (ha)" or "depth_cm"."""
    header = without_position(header)
    if bracket := _BRACKET.fullmatch(header):
        return bracket[1].strip(), bracket[2].strip()
    if column.unit:
        for gap in _BREAK.finditer(header):
            name = header[: gap.start()]
            unit = header[gap.end() :]
            if name and (column.known_unit(unit) or folded(unit) in FOREIGN):
                return name, unit
    return header, ""


def candidates(column: Column, headers: Sequence[str]) -> list[str]:
    """The headers that fit best. More than one is a question for the user."""
    if not headers:
        return []
    whole = {header: folded(without_position(header)) for header in headers}
    stems = {header: folded(split_unit(header, column)[0]) for header in headers}
    vaguer = [(folded(name),) for name in column.fallbacks]
    for names in (column.names, *vaguer):
        exact = [header for header in headers if whole[header] in names]
        if exact and not column.unit:
            return exact
        loose = [header for header in headers if header in exact or stems[header] in names]
        if loose:
            return loose
    return []


def named(wanted: str, names: Sequence[str]) -> str | None:
    """The one of `names` that the user means, whatever its letter case, with or without a unit."""
    if wanted in names:
        return wanted
    alike = [name for name in names if folded(name) == folded(wanted)]
    if wanted and not alike:
        alike = [name for name in names if folded(name.partition(" (")[0]) == folded(wanted)]
    return alike[0] if len(alike) == 1 else None


def is_number_or_remark(header: str) -> bool:
    """Whether it heads the rows' numbers or remarks on them, which any table may have."""
    return is_word(header, "common.row_number") or is_word(header, "common.remarks")


def is_figure(cell: RawCell) -> bool:
    """Whether it is a number or a date, or text that starts as one."""
    return not isinstance(cell, str) or header_text(cell).lstrip("+-−<>.,")[:1].isdigit()


def is_form_export(headers: Sequence[str]) -> bool:
    """Whether they include those that KoboToolbox or ODK adds to a form's answers."""
    return len(set(headers).intersection(words("layouts.form_marks"))) > 1


def best_row(rows: Rows, columns: Sequence[Column], reading: Reading) -> Fit:
    """The first row that names the most columns, or else the first that is about full width."""
    fits = []
    for number, row in enumerate(rows, 1):
        texts = [text for text in map(header_text, row) if text]
        if not texts or reading.header_row not in (None, number):
            continue
        if is_form_export(texts):  # whose headers name the columns only once they are tidied
            return Fit(sum(column.required for column in columns), len(columns), len(texts), number)
        worded = [text for text in texts if any(map(str.isalpha, text))]
        found = [
            column
            for column in columns
            if named(reading.columns.get(column.key, ""), worded) or candidates(column, worded)
        ]
        required = sum(column.required for column in found)
        fits.append(Fit(required, matched=len(found), filled=len(texts), row=number))
        if len(columns) > 1 and len(found) == len(columns):
            break
    if not fits:
        return Fit(required=0, matched=0, filled=0, row=0)
    best = max(fits, key=lambda fit: (fit.required, fit.matched, fit.filled))
    if best.matched:
        return best
    return next(fit for fit in fits if fit.filled * 2 > best.filled)
