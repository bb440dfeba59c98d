"""A row for "before" and another for "after", turned into one row with a column for each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peatdash.arrays import Indices
from peatdash.formats.tables.cells import Cells, as_text
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.grid import Layout, filled_rows, picked
from peatdash.formats.tables.headers import candidates, labelled, split_unit
from peatdash.formats.tables.shapes.wanted import LENGTH, Wanted, with_unit
from peatdash.formats.tables.skipping import MOST_LABELS
from peatdash.messages import InputError, Message

_KEYS = ("before_m", "after_m")


def into_columns(layout: Layout, wanted: Wanted) -> Layout:
    """The layout comes back as it was unless those two are wanted, and only cells name them."""
    phases = [column for column in wanted.columns if column.key in _KEYS]
    if not phases or any(wanted.header(column, layout.headers) for column in phases):
        return layout
    for header, cells in layout.by_header().items():
        if len(cells.values) <= MOST_LABELS:
            phase = np.array([_phase(as_text(value), phases) for value in cells.values])
            if {0, 1} <= set(phase.tolist()):
                return _paired(layout, wanted, header, phase[cells.codes])
    return layout


def _phase(text: str, phases: Sequence[Column]) -> int:
    return next((n for n, column in enumerate(phases) if text and candidates(column, [text])), -1)


def _paired(layout: Layout, wanted: Wanted, by: str, phase: Indices) -> Layout:
    """A row of neither phase stays a row of its own, with no readings."""
    columns = layout.by_header()
    labels = [columns[by].text(int((phase == n).argmax())) for n in (0, 1)]
    needed = [c for c in wanted.columns if c.required or c in wanted.places]
    naming = [header for c in needed if (header := wanted.header(c, layout.headers))]
    rows = np.flatnonzero(filled_rows(layout.body))
    alone = np.where(phase[rows] < 0, rows, -1)
    keys = np.column_stack([alone, *(columns[header].codes[rows] for header in naming)])
    _, first, pair = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    pair = np.argsort(np.argsort(first))[pair.ravel()]
    first = rows[np.sort(first)]
    sources = np.full((2, len(first)), -1)
    for n, source in enumerate(sources):
        among = phase[rows] == n
        if np.bincount(pair[among]).max() > 1:
            raise InputError(Message("layout.phases_repeated", header=by, text=labels[n]))
        source[pair[among]] = rows[among]

    names, body = [], []
    is_pair = (sources >= 0).all(axis=0)
    for header, cells in columns.items():
        before, after = cells.codes[sources[:, is_pair]]
        name, unit = split_unit(header, LENGTH)
        split = [with_unit(f"{name} {label}", unit) for label in labels]
        if header == by:
            continue
        if header in naming or ((before == after).all() and not wanted.meant(split[0])):
            names.append(header)
            body.append(picked(cells, first))
        else:
            names += split
            padded = Cells([*cells.values, ""], np.append(cells.codes, np.int32(len(cells.values))))
            body += [picked(padded, source) for source in sources]
    note = Message("layout.phases", header=by, before=labels[0], after=labels[1])
    return replace(
        layout,
        headers=labelled(names),
        body=body,
        source_rows=layout.row_numbers()[first],
        notes=[*layout.notes, note],
    )
