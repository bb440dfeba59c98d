"""A series with months or dates across the top, turned into one reading to a row."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from peatdash.arrays import Indices, Mask
from peatdash.formats.tables.cells import Cells, as_text, is_missing
from peatdash.formats.tables.grid import Layout, filled_rows, joined, picked
from peatdash.formats.tables.headers import is_figure, labelled
from peatdash.formats.tables.shapes import calendar
from peatdash.formats.tables.shapes.periods import YEAR, Period, period_of
from peatdash.formats.tables.shapes.tiers import Parts
from peatdash.formats.tables.shapes.wanted import (
    Wanted,
    listed,
    with_unit,
)
from peatdash.formats.tables.summary_words import is_summary, names_summary
from peatdash.formats.vocabulary import is_word
from peatdash.messages import InputError, Message

_WORD = re.compile(r"[^\W\d_]")


def plan(parts: Sequence[Parts], wanted: Wanted) -> dict[int, Period]:
    """The period of each column that seems to be one, by its position."""
    if wanted.value is None:
        return {}
    found = {index: period for index, each in enumerate(parts) if (period := period_of(each))}
    found = {i: p for i, p in found.items() if not names_summary(p.label)}
    plain = {index: period for index, period in found.items() if period.is_plain}
    if plain:
        found = plain
    if len(found) < 2:
        return {}
    others = [each[-1] for index, each in enumerate(parts) if each and index not in found]
    has_value = wanted.header(wanted.value, others) is not None
    if wanted.header(wanted.date, others) and (has_value or len(plain) < 3):
        return {}
    if has_value and wanted.value.key in wanted.reading.columns:
        return {}
    return found


def into_rows(layout: Layout, periods: Mapping[str, Period], wanted: Wanted, sheet: str) -> Layout:
    """`periods` are by header. The layout comes back as it was if they turn out to be none."""
    if not periods or wanted.value is None or wanted.date is None:
        return layout
    others = {
        header: cells for header, cells in layout.by_header().items() if header not in periods
    }
    dated = calendar.dated(layout, periods, wanted, sheet)
    if dated is None:
        return layout
    grid = joined([layout.by_header()[header] for header in periods])
    height = len(layout.body[0].codes)
    keep, notes = _rows_of_readings(layout, periods, others, dated)
    rows, columns = np.nonzero(np.repeat(keep[:, None], len(periods), axis=1))
    cells = picked(grid, columns * height + rows)
    read = cells.among(not is_missing(value) for value in cells.values)
    if not read.any():
        raise InputError(Message("table.no_rows", row=layout.header_row))
    headers = list(periods)
    notes.insert(
        0, Message("layout.across", count=len(headers), first=headers[0], last=headers[-1])
    )
    if empty := int((~read).sum()):
        notes.append(Message("layout.across_empty", count=empty))
    rows, columns, cells = rows[read], columns[read], cells.only(read)

    table = {h: picked(each, rows) for h, each in others.items() if h not in dated.used}
    table = _with_place(table, wanted)
    earlier_date = wanted.header(wanted.date, list(table))
    measures, parameter = _measures(layout, periods, table, columns, wanted)
    made = {dated.header: dated.cells(rows, columns)}
    for code, header in enumerate(measures.values):
        made[as_text(header)] = _only_where(cells, measures.codes == code)
    aside = [h for h in table if h in (earlier_date, parameter) or names_summary(h)]
    names = labelled([*made, *table])
    return replace(
        layout,
        headers=names,
        body=[*made.values(), *table.values()],
        unnamed=[],
        bookkeeping=[
            name
            for name, header in zip(names[len(made) :], table, strict=True)
            if header in aside or header in layout.bookkeeping or header in layout.unnamed
        ],
        source_rows=layout.row_numbers()[rows],
        notes=[*layout.notes, *notes, *dated.notes],
        only_years=dated.only_years,
    )


def _only_where(cells: Cells, chosen: Mask) -> Cells:
    if chosen.all():
        return cells
    codes = np.where(chosen, cells.codes, len(cells.values)).astype(np.int32)
    return picked(Cells([*cells.values, ""], codes), np.arange(len(codes)))


def _rows_of_readings(
    layout: Layout,
    periods: Mapping[str, Period],
    others: Mapping[str, Cells],
    dated: calendar.Calendar,
) -> tuple[Mask, list[Message]]:
    """Not the means and totals at the foot, nor a header that is repeated on each page."""
    columns = [layout.by_header()[header] for header in periods]
    numbers = layout.row_numbers()
    keep = filled_rows(columns)
    if others:  # words alone, such as a signature at the foot, are no readings
        figures = [cells.among(map(is_figure, cells.values)) for cells in columns]
        keep &= filled_rows(others.values()) | np.any(figures, axis=0)
    headings = np.sum([c.among(map(_is_heading, c.values)) for c in columns], axis=0) > 1
    repeated = np.logical_and.reduce(
        [c.among(as_text(v) == h for v in c.values) for h, c in zip(periods, columns, strict=True)]
    )
    summaries = np.zeros(len(keep), bool)
    titles = np.zeros(len(keep), bool)
    for header, cells in others.items():
        texts = [as_text(value) for value in cells.values]
        if header not in dated.used and not is_word(header, "common.remarks"):
            summaries |= cells.among(map(is_summary, texts))
        if dated.is_from_title:
            titles |= cells.among(map(_is_heading_or_year, texts)) & ~keep
    titles &= np.cumsum(keep[::-1])[::-1] > 0  # a signature at the foot heads nothing
    titles &= np.sum([cells.filled() for cells in others.values()], axis=0) < 3
    if (second := (headings & ~repeated) | titles).any():
        raise InputError(Message("layout.second_table", row=int(numbers[second][0])))
    notes = []
    if (summaries := summaries & keep).any():
        rows = listed([str(number) for number in numbers[summaries]])
        notes.append(Message("layout.summary_rows", rows=rows))
    return keep & ~summaries & ~repeated, notes


def _is_heading(value: object) -> bool:
    if isinstance(value, int | float):
        return False
    text = as_text(value)
    if not _WORD.search(text) and len(text) < 7:
        return False
    period = period_of([text])
    return period is not None and period.is_plain


def _is_heading_or_year(text: str) -> bool:
    return bool(YEAR.search(text)) or _is_heading(text)


def _with_place(table: dict[str, Cells], wanted: Wanted) -> dict[str, Cells]:
    """If no header names the place, the one column of words does."""
    if not wanted.places or wanted.places[0].key in wanted.reading.columns:
        return table
    place = wanted.places[0]
    if wanted.header(place, list(table)):
        return table
    worded = [
        header
        for header, cells in table.items()
        if len(cells.values) > 1
        and all(
            isinstance(value, str) and _WORD.search(value) for value in cells.values if value != ""
        )
        and not wanted.meant(header)
        and not wanted.is_chosen(header)
        and not is_word(header, "common.remarks")
        and not is_word(header, "layouts.parameter")
    ]
    if len(worded) != 1:
        return table
    return {f"{place.key} ({h})" if h in worded else h: cells for h, cells in table.items()}


def _measures(
    layout: Layout,
    periods: Mapping[str, Period],
    table: Mapping[str, Cells],
    columns: Indices,
    wanted: Wanted,
) -> tuple[Cells, str | None]:
    """The header that each reading goes under, and the column that said so, if one did."""
    assert wanted.value is not None
    parameter = next((header for header in table if is_word(header, "layouts.parameter")), None)
    if parameter:
        return table[parameter], parameter
    in_title = wanted.unit_in(layout.preamble)
    units = {period.unit for period in periods.values()}
    if len(units) > 1 and len({period.label for period in periods.values()}) == 1:
        raise InputError(Message("layout.across_units", units=sorted(units - {""})))
    headers = []
    for period in periods.values():
        is_unit = period.label.islower() and wanted.is_unit(period.label)
        unit = period.unit or (period.label if is_unit else "")
        if period.label and not is_unit:
            name = period.label
            headers.append(with_unit(name, unit or ("" if wanted.ends_in_unit(name) else in_title)))
        else:
            headers.append(with_unit(wanted.value.key, unit or in_title))
    distinct = list(dict.fromkeys(headers))
    codes = np.array([distinct.index(header) for header in headers], np.int32)
    return Cells(distinct, codes[columns]), None
