"""Telling the rows of data from the other rows below a header."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Mask
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.headers import header_text
from peatdash.formats.tables.layout import Layout
from peatdash.formats.tables.result import Fault
from peatdash.formats.tables.units import FOREIGN, folded

_REMARK = re.compile(r"#(?![\dA-Z/]+[!?]|N/A|\d)|(?i:(grand |sub ?)?total|jumlah( total)?)\W*$")


@dataclass(frozen=True)
class Body:
    cells: Mapping[str, Cells]  # by header
    rows: NDArray[np.int64]  # each row's number in the file
    units: Mapping[str, str]  # by header, from a row of units
    skipped: Sequence[Fault]
    overlong: Mask  # rows of a text file that have cells beyond the last header


def body_of(layout: Layout, declared: Mapping[str, Column]) -> Body:
    """`declared` gives the column that each header is read as."""
    cells = dict(zip(layout.headers, layout.body, strict=True))
    filled = {header: column.filled() for header, column in cells.items()}
    counts = np.sum(list(filled.values()), axis=0)
    rows = np.arange(len(counts)) + layout.header_row + 1
    keep = counts > 0
    units = _unit_row(cells, declared)
    keep[0] &= not units

    lacking = np.zeros(len(rows), bool)
    for header, column in declared.items():
        if column.required and not column.gaps:
            lacking |= ~filled[header]
    asides = {
        "table.repeated_header": _repeats(layout, cells),
        "table.total_row": _totals(cells, lacking & keep),
        "table.footnote": _footnotes(counts) & lacking,
    }
    skipped = []
    for reason, found in asides.items():
        if (found := found & keep).any():
            skipped.append(Fault(reason, rows[found]))
            keep &= ~found

    overlong = np.zeros(len(rows), bool)
    for header in reversed(layout.headers) if layout.separator else ():
        if header not in layout.unnamed or header in declared:
            break
        overlong |= filled[header]
    kept = {header: column.only(keep) for header, column in cells.items()}
    return Body(kept, rows[keep], units, skipped, overlong[keep])


def _unit_row(cells: Mapping[str, Cells], declared: Mapping[str, Column]) -> dict[str, str]:
    texts = {h: cells[h].text(0).strip("()[] ") for h, c in declared.items() if c.kind != "text"}
    units = {
        header: text for header, text in texts.items() if declared[header].unit and folded(text)
    }
    known = any(declared[h].known_unit(t) or folded(t) in FOREIGN for h, t in units.items())
    return units if known and not any(text[:1].isdigit() for text in texts.values()) else {}


def _repeats(layout: Layout, cells: Mapping[str, Cells]) -> Mask:
    found = np.ones(len(layout.body[0].codes), bool)
    for header in layout.headers:
        if header not in layout.unnamed and found.any():
            column, name = cells[header], re.sub(r" #\d+$", "", header).casefold()
            start = name[:1], name[:1].upper()
            found &= column.among(
                isinstance(v, str) and v.startswith(start) and header_text(v).casefold() == name
                for v in column.values
            )
    return found


def _totals(cells: Mapping[str, Cells], incomplete: Mask) -> Mask:
    """Incomplete rows that start with "Total" or a comment mark."""
    found = np.zeros(len(incomplete), bool)
    for column in list(cells.values())[:2] if incomplete.any() else ():
        found |= column.among(isinstance(v, str) and bool(_REMARK.match(v)) for v in column.values)
    return found & incomplete


def _footnotes(counts: NDArray[np.int64]) -> Mask:
    """Lone cells after the last of the data, set off from it by an empty row."""
    found = np.zeros(len(counts), bool)
    if len(data := np.flatnonzero(counts > 1)) and len(gaps := np.flatnonzero(counts == 0)):
        found[gaps[gaps > data[-1]].min(initial=len(counts)) :] = True
    return found
