"""Reading a table from start to finish."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Mask
from peatdash.formats.decoding import Upload
from peatdash.formats.tables.body import Body, body_of
from peatdash.formats.tables.columns import Column, Rules
from peatdash.formats.tables.layout import Layout, lay_out
from peatdash.formats.tables.matching import match
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.result import (
    ColumnRead,
    Fault,
    InputTable,
    capped,
    cell_place,
    in_order,
)
from peatdash.formats.tables.typed import Typed, Typist
from peatdash.messages import InputError, Message, problem_at

_ABSENT = {
    "number": np.nan,
    "whole": np.nan,
    "date": np.datetime64("NaT", "s"),
    "time": np.timedelta64("NaT", "s"),
}
_LISTED = 8  # headers in a note


def read_table(
    upload: Upload,
    columns: Sequence[Column],
    reading: Reading | None = None,
    rules: Rules | None = None,
) -> InputTable:
    """Raises `Question` for a file that can be read two ways, and `InputError` for a bad one."""
    return read_cells(lay_out(upload, columns, reading), columns, reading, rules)


def read_cells(
    layout: Layout,
    columns: Sequence[Column],
    reading: Reading | None = None,
    rules: Rules | None = None,
) -> InputTable:
    reading, rules = reading or Reading(), rules or Rules()
    headers, spare = match(layout, columns, reading, rules)
    present = [column for column in columns if column.key in headers]
    wide = {h: rules.leftovers for h in spare if rules.leftovers and h not in layout.unnamed}
    declared = wide | {headers[column.key]: column for column in present}
    body = body_of(layout, declared)
    typist = Typist(layout, body, declared, reading)
    typed = {column.key: typist.typed(headers[column.key], column) for column in present}
    extra = {h: typist.typed(h, column) for h, column in wide.items() if typist.has_numbers(h)}

    faults = [Fault("table.overlong", body.rows[body.overlong])] if body.overlong.any() else []
    for column in present:
        faults += _faults(body, column, typed[column.key], column.required and not column.gaps)
    keep = ~np.isin(body.rows, np.concatenate([body.rows[:0], *(f.rows for f in faults)]))
    # In a wide table, one bad reading must not cost the other columns theirs.
    for header, each in extra.items():
        faults += _faults(body, wide[header], each, needed=False)
    if faults and (rules.bad_cells == "error" or not keep.any()):
        problems = (problem_at(cell_place(layout.name, r, h), m) for r, h, m in in_order(faults))
        raise capped(problems, sum(len(fault.rows) for fault in faults), layout.name)
    if not keep.any():
        raise InputError(Message("table.no_rows", row=layout.header_row)).at(layout.name)

    values, read = _by_row(typed, body, keep)
    for column in columns:
        if column.key not in values:
            values[column.key] = np.full(keep.sum(), _ABSENT.get(column.kind))
    leftovers, leftovers_read = _by_row(extra, body, keep)
    unused = [h for h in layout.headers if h not in headers.values() and h not in extra]
    faults += body.skipped
    notes = [*layout.notes, *_notes([*read.values(), *leftovers_read.values()], faults)]
    if unused and rules.unknown_headers == "error":
        notes.append(Message("table.unused", headers=_some(unused)))
    layout, rows = replace(layout, body=()), body.rows[keep]
    return InputTable(layout, rows, values, read, leftovers, leftovers_read, unused, faults, notes)


def _faults(body: Body, column: Column, typed: Typed, needed: bool) -> Iterator[Fault]:
    header = typed.how.header
    cells, choices = body.cells[header], {"choices": [str(value) for value in column.choices]}
    reasons = {f"table.not_{column.kind}": typed.bad, "table.empty_cell": typed.missing & needed}
    for reason, flags in reasons.items():
        if (found := flags[cells.codes] & ~body.overlong).any():
            yield Fault(reason, body.rows[found], header, cells.only(found), choices)


def _by_row(
    typed: Mapping[str, Typed], body: Body, keep: Mask
) -> tuple[dict[str, NDArray[Any]], dict[str, ColumnRead]]:
    values, read = {}, {}
    for name, each in typed.items():
        codes = body.cells[each.how.header].codes[keep]
        values[name] = each.values[codes]
        read[name] = replace(each.how, missing=int(each.missing[codes].sum()))
    return values, read


def _notes(read: Sequence[ColumnRead], faults: Sequence[Fault]) -> Iterator[Message]:
    for unit in dict.fromkeys(how.unit for how in read if not how.unit_stated):
        headers = [how.header for how in read if how.unit == unit and not how.unit_stated]
        yield Message("table.unit_taken", headers=_some(headers), unit=unit)
    for fault in faults[:_LISTED]:
        row, header, reason = next(iter(fault))
        first = Message("table.in_column", header=header, reason=reason) if header else reason
        yield Message("table.left_out", count=len(fault.rows), row=row, reason=first)
    if more := sum(len(fault.rows) for fault in faults[_LISTED:]):
        yield Message("table.more_left_out", count=more)


def _some(headers: Sequence[str]) -> list[str]:
    return [*headers[:_LISTED], *["…"] * (len(headers) > _LISTED)]
