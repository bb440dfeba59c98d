"""Cells that repeat the one above without saying it: by a ditto mark, or by a date left empty."""

from collections.abc import Mapping

import numpy as np

from peatdash.arrays import Indices, Mask, last_given
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.columns import Column
from peatdash.formats.vocabulary import words
from peatdash.messages import Message


def written_out(
    cells: Mapping[str, Cells], declared: Mapping[str, Column], records: Mask
) -> tuple[dict[str, Cells], list[Message]]:
    """Among the `records`. One that is later left out is still the row above the next."""
    rows = np.flatnonzero(records)
    found, marked, dated = dict(cells), [], []
    for header, column in cells.items():
        repeats = _ditto_marks(column)[rows]
        if repeats.any() and not repeats[0]:
            found[header] = _from_above(column, rows, repeats)
            marked.append(header)
        is_date = header in declared and declared[header].kind == "date"
        if is_date and is_written_once(filled := found[header].filled()[rows]):
            found[header] = _from_above(found[header], rows, ~filled)
            dated.append(header)
    notes = []
    if marked:
        notes.append(Message("table.dittos", headers=marked))
    if dated:
        notes.append(Message("table.dated_once", headers=dated))
    return found, notes


def is_written_once(filled: Mask) -> bool:
    """Whether the first row has a value, and most values head a run of empty cells."""
    if not filled[:1].any():
        return False
    heads_a_run = np.diff(np.flatnonzero(filled), append=len(filled)) > 1
    return bool(heads_a_run.mean() > 0.5)


def _ditto_marks(column: Cells) -> Mask:
    marks = words("cells.ditto")
    if set(marks).isdisjoint(column.values):
        return np.zeros(len(column.codes), bool)
    return column.among(cell in marks for cell in column.values)


def _from_above(column: Cells, rows: Indices, repeats: Mask) -> Cells:
    """`repeats` has a flag for each of `rows`."""
    codes = column.codes.copy()
    codes[rows] = codes[rows[last_given(~repeats)]]
    return Cells(column.values, codes)
