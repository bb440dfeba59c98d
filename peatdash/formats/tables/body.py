"""Telling the rows of data from the other rows below a header."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Mask
from peatdash.formats.tables import skipping
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.columns import Column, Rules
from peatdash.formats.tables.dittos import written_out
from peatdash.formats.tables.headers import header_text, without_position
from peatdash.formats.tables.layout import Layout
from peatdash.formats.tables.marked_rows import marked_rows
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.result import Fault, first_few
from peatdash.formats.tables.stated_units import states_a_unit
from peatdash.formats.tables.summaries import Summaries, summaries
from peatdash.formats.tables.units import FOREIGN
from peatdash.formats.vocabulary import folded
from peatdash.messages import InputError, Message, Question

_COMMENT = re.compile(r"#(?![\dA-Z/]+[!?]|N/A|\d)")
_REMARKS_READ = 20  # lines below a table


@dataclass(frozen=True)
class Body:
    cells: Mapping[str, Cells]  # by header
    rows: NDArray[np.int64]  # as `Layout.row_numbers`
    units: Mapping[str, str]  # by header, from a row of units
    skipped: Sequence[Fault]
    overlong: Mask  # rows of a text file that have cells beyond the last header
    remarks: Sequence[str]  # the footnotes
    notes: Sequence[Message]
    doubts: Sequence[Message]
    marking: Sequence[str]  # the headers whose cells had rows left out


def body_of(layout: Layout, declared: Mapping[str, Column], reading: Reading, rules: Rules) -> Body:
    """`declared` gives the column that each header is read as."""
    cells = layout.by_header()
    filled = {header: column.filled() for header, column in cells.items()}
    counts = np.sum(list(filled.values()), axis=0)
    rows = layout.row_numbers()
    keep = counts > 0
    units = _unit_row(cells, declared)
    if units:
        keep[0] = False

    lacking = np.zeros(len(rows), bool)
    for header, column in declared.items():
        if column.is_needed:
            lacking |= ~filled[header]
    unit_lines = _unit_lines(cells, declared, lacking & (counts == 1))
    asides = {
        "table.hidden_row": np.isin(rows, layout.hidden_rows),
        "table.repeated_header": _repeats(layout, cells),
        "table.total_row": _comments(cells, lacking & keep) | unit_lines,
        "table.footnote": _footnotes(counts) & lacking,
    }
    data = keep & ~np.any(list(asides.values()), axis=0)
    sums, doubts = _sums(summaries(cells, declared, data, lacking), layout, rows, reading)
    asides["table.total_row"] |= sums
    records = (data & ~sums) | (keep & asides["table.hidden_row"])
    cells, notes = written_out(cells, declared, records)
    try:
        by_user = skipping.skipped(cells, reading)
    except InputError as error:
        raise error.at(layout.name) from None
    if by_user:
        asides["table.skipped_row"] = np.logical_or.reduce(list(by_user.values()))
        data &= ~asides["table.skipped_row"]
    marked: dict[str, Mask] = {}
    if rules.marks:
        taken = (*declared, *reading.ignore)
        spare = {header: column for header, column in cells.items() if header not in taken}
        marked = marked_rows(layout, spare, rules.marks, data & ~sums, reading)
    if marked:
        asides["table.marked_row"] = np.logical_or.reduce(list(marked.values()))
    remarks = [
        " ".join(column.text(row) for column in cells.values())
        for row in np.flatnonzero((asides["table.footnote"] | unit_lines) & keep)[:_REMARKS_READ]
    ]
    skipped = []
    for reason, aside in asides.items():
        found = aside & keep
        if found.any():
            skipped.append(Fault(reason, rows[found]))
            keep &= ~found

    overlong = np.zeros(len(rows), bool)
    for header in _beyond_last_header(layout, declared):
        overlong |= filled[header]
    if by_user:
        notes.append(Message("table.skipped_by", headers=list(by_user)))
    return Body(
        cells={header: column.only(keep) for header, column in cells.items()},
        rows=rows[keep],
        units=units,
        skipped=skipped,
        overlong=overlong[keep],
        remarks=remarks,
        notes=notes,
        doubts=doubts,
        marking=[*by_user, *marked],
    )


def _sums(
    found: Summaries, layout: Layout, rows: NDArray[np.int64], reading: Reading
) -> tuple[Mask, list[Message]]:
    """The rows to leave out as sums of others, and a doubt about any that are kept."""
    out = np.zeros(len(rows), bool)
    out[found.certain] = True
    if reading.total_rows == "leave_out":
        out[found.likely + found.possible] = True
    if reading.total_rows:
        return out, []
    doubts = []
    if found.unmet:
        row, summed = found.unmet
        doubts.append(Message("table.total_unmet", row=layout.row_name(rows[row]), sum=summed))
    if not (found.likely or found.possible):
        return out, doubts
    doubtful = found.likely or found.possible
    listed = first_few([layout.row_name(row) for row in rows[doubtful[:9]]], 8)
    if doubtful[0] in found.parts:
        cause = Message("table.named_like_part", rows=listed, text=found.labels[doubtful[0]][:60])
    elif doubtful[0] in found.labels:
        cause = Message("table.named_like_total", rows=listed, text=found.labels[doubtful[0]][:60])
    else:
        cause = Message("table.sums_of_others", rows=listed)
    if found.likely:
        problem = Message("table.total_or_data", cause=cause)
        raise Question(problem, "total_rows", ("leave_out", "use")).at(layout.name)
    return out, [*doubts, Message("table.kept_as_data", cause=cause)]


def _beyond_last_header(layout: Layout, declared: Mapping[str, Column]) -> Iterator[str]:
    """The unnamed columns that end a text file, where a stray separator pushes cells."""
    if not layout.separator:
        return
    for header in reversed(layout.headers):
        if header not in layout.unnamed or header in declared:
            return
        yield header


def _unit_row(cells: Mapping[str, Cells], declared: Mapping[str, Column]) -> dict[str, str]:
    """The units by header, if the first row holds a known unit and no number."""
    units = {}
    known = False
    for header, column in declared.items():
        text = cells[header].text(0).strip("()[] ")
        if column.kind == "text":
            if column.known_unit(text):
                units[header] = text
            continue
        if text[:1].isdigit():
            return {}
        if column.factors and folded(text):
            units[header] = text
            if column.known_unit(text) or folded(text) in FOREIGN:
                known = True
    return units if known else {}


def _repeats(layout: Layout, cells: Mapping[str, Cells]) -> Mask:
    found = np.ones(len(layout.body[0].codes), bool)
    for header in layout.headers:
        if header not in layout.unnamed and found.any():
            column = cells[header]
            name = without_position(header).casefold()
            initials = (
                name[:1],
                name[:1].upper(),
            )  # a quick test, which spares most cells the rest
            found &= column.among(
                isinstance(cell, str)
                and cell.startswith(initials)
                and header_text(cell).casefold() == name
                for cell in column.values
            )
    return found


def _comments(cells: Mapping[str, Cells], incomplete: Mask) -> Mask:
    """Incomplete rows that start with a comment mark."""
    found = np.zeros(len(incomplete), bool)
    if not incomplete.any():
        return found
    for column in list(cells.values())[:2]:
        found |= column.among(
            isinstance(cell, str) and _COMMENT.match(cell) is not None for cell in column.values
        )
    return found & incomplete


def _unit_lines(cells: Mapping[str, Cells], declared: Mapping[str, Column], lone: Mask) -> Mask:
    """Lone cells among the data that say which unit it is in."""
    found = np.zeros(len(lone), bool)
    for row in np.flatnonzero(lone)[:_REMARKS_READ].tolist():
        line = "".join(column.text(row) for column in cells.values())
        found[row] = states_a_unit(line, declared)
    return found


def _footnotes(counts: NDArray[np.int64]) -> Mask:
    """Lone cells after the last of the data, set off from it by an empty row."""
    found = np.zeros(len(counts), bool)
    data = np.flatnonzero(counts > 1)
    if len(data):
        empty = np.flatnonzero(counts == 0)
        first_gap = empty[empty > data[-1]].min(initial=len(counts))
        found[first_gap:] = True
    return found
