"""A sheet held by column, with each distinct cell stored, and so parsed, only once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from itertools import count, islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Mask
from peatdash.formats.tables.limits import check_extent

Rows = Sequence[Sequence[Any]]
_BATCH = 256  # rows; few enough to be freed before the garbage collector takes an interest
_GUARDED = re.compile(r"'(?= *[=+\-@])|=\"(.*)\"$")  # how text is kept from being a formula
_MISSING = "|-|--|---|–|—|.|?|na|n/a|n.a.|#n/a|nan|nat|null|none|nil|nd|n.d.|no data|nodata|missing"
_MISSING += (
    "|\\n|<na>|not given|unknown|tidak ada|tidak ada data|tidak diisi|tidak diketahui|t/a|td"
)
MISSING = frozenset([*_MISSING.split("|"), "kosong", "-9999", "-9999.0", "-9999,0"])


@dataclass(frozen=True)
class Cells:
    """A column. Row n holds `values[codes[n]]`: text, or a workbook's number or date."""

    values: list[Any]
    codes: NDArray[np.int32]

    def among(self, chosen: Iterable[bool]) -> Mask:
        """From a flag for each distinct value to one for each row."""
        return np.fromiter(chosen, bool, len(self.values))[self.codes]

    def filled(self) -> Mask:
        return self.among(value != "" for value in self.values)

    def only(self, rows: Mask) -> "Cells":
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        values = [v for v, keep in zip(self.values, used.tolist(), strict=True) if keep]
        return Cells(values, (np.cumsum(used, dtype=np.int32) - 1)[codes])

    def text(self, row: int) -> str:
        return as_text(self.values[self.codes[row]])


def by_column(rows: Iterable[Sequence[Any]]) -> list[Cells]:
    seen: list[defaultdict[Any, int]] = []
    codes: list[list[NDArray[np.int32]]] = []
    rows, height = iter(rows), 0
    while batch := list(islice(rows, _BATCH)):
        width = max(len(seen), *map(len, batch))
        check_extent(height + len(batch), width)
        while len(seen) < width:
            seen.append(defaultdict(count(1).__next__, {"": 0}))
            codes.append([np.zeros(height, np.int32)])
        columns = zip_longest(*batch, fillvalue="")
        for index, parts in zip(seen, codes, strict=True):
            cells = next(columns, None) or [""] * len(batch)
            parts.append(np.fromiter(map(index.__getitem__, cells), np.int32, len(batch)))
        height += len(batch)
    return [
        Cells(list(map(tidied, index)), np.concatenate(parts))
        for index, parts in zip(seen, codes, strict=True)
    ]


def tidied(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    value = value.strip()
    if not value.isascii():
        value = value.replace("\u00a0", " ").strip(" \u200b\u200e\u200f\ufeff")
    if value.startswith(("'", "=")) and (guard := _GUARDED.match(value)):
        return guard[1] if guard[1] is not None else value[1:].strip()
    return value


def as_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)


def is_missing(value: Any) -> bool:
    return value.casefold() in MISSING if isinstance(value, str) else bool(value == -9999)
