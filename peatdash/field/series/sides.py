"""The columns beside the readings, whether or not the reader knew their headers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Indices, Mask
from peatdash.formats.tables import InputTable, cell_place
from peatdash.formats.tables.cells import as_text
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import Message

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_MAIN = ("well", "pole", "date", "time", "level", "reading", "distance_m", "before_m", "after_m")


@dataclass(frozen=True)
class SideColumn:
    """Row n of the table holds `texts[codes[n]]`, which is "" for an empty cell."""

    header: str
    texts: Sequence[str]
    codes: Indices

    def where(self, test: Callable[[str], bool]) -> Mask:
        """For each row. An empty cell fails."""
        passed = (bool(text) and test(text) for text in self.texts)
        return np.fromiter(passed, bool, len(self.texts))[self.codes]

    def text(self, row: int) -> str:
        return self.texts[int(self.codes[row])]


def side_header(table: InputTable, key: str) -> str:
    """The column read as `key`; "" if there is none, or it serves for more than that."""
    if key not in table:
        return ""
    header = table.read[key].header
    is_taken = any(table.read[main].header == header for main in _MAIN if main in table)
    return "" if is_taken else header


def unread(table: InputTable) -> list[str]:
    """The columns that have no key, and that the user has not set aside."""
    headers = {*table.leftovers, *table.spare}
    return [header for header in table.layout.headers if header in headers]


def side_headers(table: InputTable, key: str, *vocabularies: str) -> list[str]:
    """The column read as `key`, and unless the user chose it, the unread ones named like it."""
    found = [header] if (header := side_header(table, key)) else []
    if key not in table.reading.columns:
        found += [h for h in unread(table) if any(holds_word(h, each) for each in vocabularies)]
    return found


def is_only_of(header: str, *vocabularies: str) -> bool:
    """Whether each word of the header, outside any brackets, is in one of the vocabularies."""
    words = _WORD.findall(header.partition("(")[0])
    return all(any(is_word(word, each) for each in vocabularies) for word in words)


def side(table: InputTable, header: str) -> SideColumn:
    if header in table.leftovers:
        numbers, codes = np.unique(table.leftovers[header], return_inverse=True)
        return SideColumn(header, ["" if n != n else as_text(n) for n in numbers.tolist()], codes)
    if header in table.spare:
        cells = table.spare[header]
    else:
        cells = table.cells(next(key for key, how in table.read.items() if how.header == header))
    return SideColumn(header, list(map(as_text, cells.values)), cells.codes.astype(np.intp))


def header_place(table: InputTable, header: str) -> Message:
    return cell_place(table.layout.name, table.layout.header_row, header)
