"""Which header means which column, and which row holds the headers."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from peatdash.formats.tables.cells import Rows, as_text, tidied
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.units import FOREIGN, folded

_BRACKET = re.compile(r"(.*)[(\[]([^()\[\]]*)[)\]][\s*:]*")
_BREAK = re.compile(r"[\s_,./-]+|(?=%)|(?<=[a-z])(?=[A-Z])")
_LONGEST = 200  # characters of a header


class Fit(NamedTuple):
    """How well a row serves as the header. Greater is better."""

    required: int
    matched: int
    filled: int
    row: int  # counted from 1, and 0 for a sheet with nothing in it


def header_text(cell: Any) -> str:
    return " ".join(as_text(tidied(cell))[:_LONGEST].split())


def labelled(cells: Sequence[Any]) -> list[str]:
    """A distinct name for each column. One with no header is named by its position."""
    names: dict[str, None] = {}
    for position, cell in enumerate(cells, 1):
        name = header_text(cell)
        while not name or name in names:
            name = f"{name} #{position}".strip()
        names[name] = None
    return list(names)


def split_unit(header: str, column: Column) -> tuple[str, str]:
    """The name and the unit in "Luas (ha)" or "depth_cm"."""
    header = re.sub(r" #\d+$", "", header)
    if bracket := _BRACKET.fullmatch(header):
        return bracket[1].strip(), bracket[2].strip()
    for gap in _BREAK.finditer(header) if column.unit else ():
        name, unit = header[: gap.start()], header[gap.end() :]
        if name and (column.known_unit(unit) or folded(unit) in FOREIGN):
            return name, unit
    return header, ""


def candidates(column: Column, headers: Sequence[str]) -> list[str]:
    """The headers that fit best. More than one is a question for the user."""
    whole = [folded(re.sub(r" #\d+$", "", header)) for header in headers]
    stems = [folded(split_unit(header, column)[0]) for header in headers]
    for names in (column.names, *([folded(name)] for name in column.fallbacks)):
        exact = [h for h, name in zip(headers, whole, strict=True) if name in names]
        loose = [h for h, stem in zip(headers, stems, strict=True) if h in exact or stem in names]
        if found := loose if column.unit else exact or loose:
            return found
    return []


def named(wanted: str, names: Sequence[str]) -> str | None:
    """The one of `names` that the user means, whatever its letter case."""
    alike = [name for name in names if folded(name) == folded(wanted)]
    return wanted if wanted in names else alike[0] if len(alike) == 1 else None


def best_row(rows: Rows, columns: Sequence[Column], reading: Reading) -> Fit:
    """The first row that names the most columns, or else the first that is about full width."""
    fits = []
    for number, row in enumerate(rows, 1):
        texts = [text for cell in row if (text := header_text(cell))]
        if not texts or reading.header_row not in (None, number):
            continue
        words = [text for text in texts if any(map(str.isalpha, text))]
        found = [
            column
            for column in columns
            if named(reading.columns.get(column.key, ""), words) or candidates(column, words)
        ]
        fits.append(Fit(sum(column.required for column in found), len(found), len(texts), number))
        if len(found) == len(columns) > 1:
            break
    best = max(fits, key=lambda fit: fit[:3], default=Fit(0, 0, 0, 0))
    return best if best.matched else next((f for f in fits if f.filled * 2 > best.filled), best)
