"""How each well is built, from a sheet that lists the wells or from a row across a wide table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from peatdash.formats.tables.cells import Cells, RawCell, Rows, as_text
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.grid import Layout, constant, picked
from peatdash.formats.tables.headers import best_row, candidates, header_text, is_figure, labelled
from peatdash.formats.tables.limits import HEADER_ROWS
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.shapes.wanted import Wanted, listed, name_key, with_unit
from peatdash.messages import Message

_KEYS = ("stick_up", "ground", "logger_depth", "cable")
_LONG_ONLY = ("pipe_top",)  # which a wide table could not tell from a well's readings


def lacking(layout: Layout, wanted: Wanted) -> list[Column]:
    """The columns of a well's build that a series could use, and does not have."""
    if wanted.value is None:
        return []
    keys = (*_KEYS, *_LONG_ONLY) if _place_header(layout, wanted) else _KEYS
    return [c for c in wanted.columns if c.key in keys and not wanted.header(c, layout.headers)]


def from_sheet(layout: Layout, sheet: str, rows: Rows, wanted: Wanted) -> Layout | None:
    """None unless the sheet lists these wells, each once, with something that is lacking."""
    columns = lacking(layout, wanted)
    top = best_row(rows[:HEADER_ROWS], [wanted.places[0], *columns], Reading()).row
    headers = labelled(rows[top - 1]) if top else []
    names = candidates(wanted.places[0], headers)
    fitting = [(candidates(column, headers), column) for column in columns]
    offered = {found[0]: column for found, column in fitting if len(found) == 1}
    if not names or not offered:
        return None
    records = [dict(zip(headers, row, strict=False)) for row in rows[top:]]
    records = [record for record in records if record.get(names[0], "") != ""]
    wells = {name_key(as_text(record[names[0]])): record for record in records}
    if len(wells) < len(records):
        return None
    added: dict[str, Cells] = {}
    for header, column in offered.items():
        figures = {well: record.get(header, "") for well, record in wells.items()}
        added |= _columns(layout, wanted, column, header, figures)
    if not added:
        return None
    note = Message("layout.built_sheet", sheet=sheet, headers=listed(list(offered)))
    return _with(layout, added, note)


def from_rows(layout: Layout, above: Rows, names: Sequence[str], wanted: Wanted) -> Layout:
    """From a row such as "Pipe height (cm)", which has no date. `names` head the cells `above`."""
    date = wanted.header(wanted.date, layout.headers)
    if date is None or _place_header(layout, wanted):
        return layout
    for column in lacking(layout, wanted):
        cells = layout.by_header()
        labels = [value for value in cells[date].values if value != "" and not is_figure(value)]
        fitting = set(candidates(column, list(map(as_text, labels))))
        is_row = cells[date].among(value in fitting for value in cells[date].values)
        over = [dict(zip(names, row, strict=False)) for row in above]
        records = [each for each in over if candidates(column, [header_text(each.get(date, ""))])]
        if len(records) + is_row.sum() != 1:
            continue
        row = is_row.argmax()
        record = records[0] if records else {h: c.values[c.codes[row]] for h, c in cells.items()}
        label = header_text(record.pop(date))
        figures = {name_key(wanted.name_and_unit(h)[0]): cell for h, cell in record.items()}
        rest = np.flatnonzero(~is_row)
        body = [picked(each, rest) for each in layout.body]
        shorter = replace(layout, body=body, source_rows=layout.row_numbers()[rest])
        if added := _columns(shorter, wanted, column, label, figures):
            layout = _with(shorter, added, Message("layout.built_row", text=label))
    return layout


def _place_header(layout: Layout, wanted: Wanted) -> str | None:
    return wanted.header(wanted.places[0], layout.headers) if wanted.places else None


def _columns(
    layout: Layout, wanted: Wanted, column: Column, header: str, figures: Mapping[str, RawCell]
) -> dict[str, Cells]:
    """One for a long table, and for a wide one, one for each well. `figures` are by `name_key`."""
    if place := _place_header(layout, wanted):
        wells = layout.by_header()[place]
        values = [figures.get(name_key(as_text(well)), "") for well in wells.values]
        is_used = any(value != "" for value in values)
        return {header: Cells(values, wells.codes)} if is_used else {}
    is_record = np.sum([cells.filled() for cells in layout.body], axis=0) > 1
    title = with_unit(column.label["en"], wanted.name_and_unit(header)[1])
    added = {}
    for each in layout.headers:
        well = wanted.name_and_unit(each)[0]
        figure = figures.get(name_key(well), "")
        if figure != "" and is_figure(figure):
            added[f"{well} {title}"] = constant(figure, is_record)
    return added


def _with(layout: Layout, added: Mapping[str, Cells], note: Message) -> Layout:
    return replace(
        layout,
        headers=labelled([*layout.headers, *added]),
        body=[*layout.body, *added.values()],
        notes=[*layout.notes, note],
    )
