"""Reading a table from start to finish."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from peatdash.arrays import Mask
from peatdash.formats.decoding import Upload
from peatdash.formats.tables.body import Body, body_of
from peatdash.formats.tables.columns import Column, Rules
from peatdash.formats.tables.layout import Layout, lay_out
from peatdash.formats.tables.matching import match
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.result import (
    ColumnRead,
    ColumnValues,
    Fault,
    InputTable,
    count_rows,
    first_few,
    refusal,
)
from peatdash.formats.tables.skipping import MOST_LABELS
from peatdash.formats.tables.typed import Typist
from peatdash.formats.tables.typed_column import RawTable, TypedColumn
from peatdash.formats.vocabulary import is_word
from peatdash.messages import InputError, Message, Question

_ABSENT = {
    "number": np.nan,
    "whole": np.nan,
    "degrees": np.nan,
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
    reading = reading or Reading()
    rules = rules or Rules()
    headers, spare = match(layout, columns, reading, rules)
    present = [column for column in columns if column.key in headers]
    is_long = any(column.measure for column in present)
    wide = {}
    if rules.leftovers:
        named = [h for h in spare if h not in layout.unnamed and not is_word(h, "tables.unit")]
        leftover = rules.leftovers
        if is_long:
            leftover = replace(leftover, measure="")
        wide = dict.fromkeys(named, leftover)
    declared = wide | {headers[column.key]: column for column in present}
    body = body_of(layout, declared, reading, rules)
    typist = Typist(RawTable(layout, body, declared, reading))
    typed = {column.key: typist.typed(headers[column.key], column) for column in present}
    extra = _leftovers(typist, wide, are_needed=not is_long)

    faults = _spoilt_rows(body, present, typed)
    keep = _sound_rows(body, present, typed)
    # In a wide table, one bad reading must not cost the other columns theirs.
    for header, each in extra.items():
        faults += _faults(body, wide[header], each, needed=False)
    if faults and (rules.bad_cells == "error" or not keep.any()):
        raise refusal(faults, layout)
    if not keep.any() and reading.skip_rows:
        raise InputError(Message("table.all_skipped")).at(layout.name)
    if not keep.any():
        raise InputError(Message("table.no_rows", row=layout.header_row)).at(layout.name)

    values, read = _by_row(typed, body, keep)
    absent: dict[str, ColumnValues] = {}  # one array serves all the absent columns of a kind
    for column in columns:
        if column.key not in values:
            if column.kind not in absent:
                absent[column.kind] = np.full(keep.sum(), _ABSENT.get(column.kind))
                absent[column.kind].flags.writeable = False
            values[column.key] = absent[column.kind]
    leftovers, leftovers_read = _by_row(extra, body, keep)
    used = {*headers.values(), *extra, *body.marking, *typist.numbers.unit_columns()}
    faults += body.skipped
    every = [*typed.values(), *extra.values()]
    doubts = [*body.doubts, *(doubt for each in every for doubt in each.doubts)]
    notes = [*doubts, *layout.notes, *body.notes]
    notes += list(dict.fromkeys(note for each in every for note in each.notes))[:_LISTED]
    notes += _unit_notes([*read.values(), *leftovers_read.values()])
    notes += _fault_notes(faults, layout)
    return InputTable(
        layout=replace(layout, body=()),
        rows=body.rows[keep],
        values=values,
        read=read,
        leftovers=leftovers,
        leftovers_read=leftovers_read,
        unused=[header for header in layout.headers if header not in used],
        spare={header: body.cells[header].only(keep) for header in spare if header not in used},
        reading=reading,
        faults=faults,
        notes=notes,
        doubts=doubts,
        sorters={
            header: cells.only(keep)
            for header, cells in body.cells.items()
            if len(cells.values) <= MOST_LABELS
            and header not in (*reading.ignore, *layout.bookkeeping)
        },
        remarks=body.remarks,
        is_long=is_long,
    )


def _leftovers(
    typist: Typist, wide: Mapping[str, Column], *, are_needed: bool
) -> dict[str, TypedColumn]:
    """Those that hold numbers. One that is not needed is not worth a question."""
    found = {}
    for header, column in wide.items():
        try:
            if typist.numbers.has_numbers(header):
                found[header] = typist.typed(header, column)
        except Question:
            if are_needed:
                raise
    return found


def _spoilt_rows(
    body: Body, columns: Sequence[Column], typed: Mapping[str, TypedColumn]
) -> list[Fault]:
    """The faults that cost a whole row."""
    faults = []
    if body.overlong.any():
        faults.append(Fault("table.overlong", body.rows[body.overlong]))
    for column in columns:
        faults += _faults(body, column, typed[column.key], needed=column.is_needed)
    return faults


def _sound_rows(body: Body, columns: Sequence[Column], typed: Mapping[str, TypedColumn]) -> Mask:
    """By position, since the rows of several months or sheets share their numbers."""
    keep = ~body.overlong
    for column in columns:
        each = typed[column.key]
        spoilt = _reasons(column, each, needed=column.is_needed).values()
        keep &= ~np.logical_or.reduce(list(spoilt))[body.cells[each.how.header].codes]
    return keep


def _reasons(column: Column, typed: TypedColumn, *, needed: bool) -> dict[str, Mask]:
    """The distinct cells that cannot be used, by the text that says why."""
    reasons = {f"table.not_{column.kind}": typed.bad, **typed.refused}
    if needed:
        reasons["table.empty_cell"] = typed.missing
    return reasons


def _faults(body: Body, column: Column, typed: TypedColumn, *, needed: bool) -> Iterator[Fault]:
    header = typed.how.header
    cells = body.cells[header]
    values = {"choices": [str(value) for value in column.choices]}
    for reason, flags in _reasons(column, typed, needed=needed).items():
        found = flags[cells.codes] & ~body.overlong
        if found.any():
            yield Fault(reason, body.rows[found], header, cells=cells.only(found), values=values)


def _by_row(
    typed: Mapping[str, TypedColumn], body: Body, keep: Mask
) -> tuple[dict[str, ColumnValues], dict[str, ColumnRead]]:
    values = {}
    read = {}
    for name, each in typed.items():
        codes = body.cells[each.how.header].codes[keep]
        values[name] = each.values[codes]
        if each.row_factors is not None:
            values[name] = np.round(values[name] * each.row_factors[keep], 12)
        read[name] = replace(each.how, missing=int(each.missing[codes].sum()))
        if each.values.dtype.kind == "M":
            read[name] = _with_span(read[name], values[name])
    return values, read


def _with_span(how: ColumnRead, moments: ColumnValues) -> ColumnRead:
    known = moments[~np.isnat(moments)]
    if not len(known):
        return how
    return replace(how, first_day=known.min().item().date(), last_day=known.max().item().date())


def _unit_notes(read: Sequence[ColumnRead]) -> Iterator[Message]:
    taken: dict[str, list[str]] = {}
    for how in read:
        if not how.unit_stated:
            taken.setdefault(how.unit, []).append(how.header)
    for unit, headers in taken.items():
        yield Message("table.unit_taken", headers=first_few(headers, _LISTED), unit=unit)


def _fault_notes(faults: Sequence[Fault], layout: Layout) -> Iterator[Message]:
    for fault in faults[:_LISTED]:
        row, header, reason = next(iter(fault))
        if header:
            reason = Message("table.in_column", header=header, reason=reason)
        first = layout.row_name(row)
        yield Message("table.left_out", count=len(fault.rows), row=first, reason=reason)
    if more := count_rows(faults[_LISTED:]):
        yield Message("table.more_left_out", count=more)
