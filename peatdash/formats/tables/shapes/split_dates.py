"""A date that is written in a column each for its year, its month and its day."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from peatdash.arrays import last_given
from peatdash.formats.tables.cells import Cells, RawCell, as_text
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.grid import Layout, paired
from peatdash.formats.tables.headers import candidates
from peatdash.formats.tables.shapes.calendar import holds_dates
from peatdash.formats.tables.shapes.periods import YEAR, month_named
from peatdash.formats.tables.shapes.wanted import Wanted
from peatdash.formats.vocabulary import is_word
from peatdash.messages import Message


def as_one(layout: Layout, wanted: Wanted) -> Layout:
    """Nothing changes if the table has whole dates, or the user has named another column."""
    column = _date_column(wanted)
    if column is None:
        return layout
    own = wanted.header(column, layout.headers)
    free = {
        header: cells
        for header, cells in layout.by_header().items()
        if header == own
        or (not wanted.is_chosen(header) and wanted.meant(header) in ([], [column]))
    }
    year = _part(free, "layouts.year", _year)
    month = _part(free, "layouts.month", _month)
    day = _part(free, "layouts.day", _day) or _part(free, "common.date", _day)
    if not (year and month) or own not in (None, year, month, day):
        return layout
    if not day and (not column.required or any(map(holds_dates, free.values()))):
        return layout
    parts = list(filter(None, (year, month, day)))
    header = f"date ({', '.join(parts)})"
    chosen = wanted.reading.columns.get(column.key)
    if chosen is not None:
        if chosen != header and own != day:
            return layout
        header = own or header

    dates = paired(_continued(free[year]), _continued(free[month]), _year_and_month)
    if day:
        dates = paired(dates, free[day], _with_day)
    kept = {h: cells for h, cells in layout.by_header().items() if h not in parts}
    dates = _only_in_filled_rows(dates, kept)
    notes = [*layout.notes, Message("layout.split_date", headers=parts)]
    return replace(layout, headers=[header, *kept], body=[dates, *kept.values()], notes=notes)


def _date_column(wanted: Wanted) -> Column | None:
    """The one column of dates, or else one of text that would sooner have a date than a year."""
    dated = [each for each in wanted.columns if each.kind == "date"]
    if not dated:
        dated = [each for each in wanted.columns if candidates(each, ["date", "year"]) == ["date"]]
    return dated[0] if len(dated) == 1 else None


def _part(columns: Mapping[str, Cells], words: str, read: Callable[[RawCell], int]) -> str:
    """The column that is headed as this part of a date, and mostly holds it; or ""."""
    for header, cells in columns.items():
        if is_word(header, words):
            fitting = cells.among(read(value) > 0 for value in cells.values)
            if fitting.sum() * 2 > cells.filled().sum():
                return header
    return ""


def _up_to(value: RawCell, most: int) -> int:
    """0 if it is no whole number in that range."""
    text = as_text(value).removesuffix(".0")
    return int(text) if text.isdecimal() and len(text) <= 4 and int(text) <= most else 0


def _year(value: RawCell) -> int:
    number = _up_to(value, 9999)
    if 10 <= number <= 68:  # as "24" is written for 2024
        number += 2000
    return number if YEAR.fullmatch(str(number)) else 0


def _month(value: RawCell) -> int:
    return _up_to(value, 12) or month_named(as_text(value).removesuffix("."))


def _day(value: RawCell) -> int:
    return _up_to(value, 31)


def _year_and_month(year: RawCell, month: RawCell) -> str:
    """What is no date stays as it was written, for the reader to refuse."""
    if _year(year) and _month(month):
        return f"{_year(year)}-{_month(month):02}"
    return f"{as_text(year)} | {as_text(month)}".strip(" |")


def _with_day(month: RawCell, day: RawCell) -> str:
    if day == "":
        return ""
    is_sound = _day(day) and "-" in as_text(month) and "|" not in as_text(month)
    return f"{month}-{_day(day):02}" if is_sound else f"{month} | {as_text(day)}"


def _continued(cells: Cells) -> Cells:
    """A year or a month is often written only where it changes."""
    return Cells(cells.values, cells.codes[last_given(cells.filled())])


def _only_in_filled_rows(dates: Cells, others: Mapping[str, Cells]) -> Cells:
    filled = np.zeros(len(dates.codes), bool)
    for cells in others.values():
        filled |= cells.filled()
    codes = np.where(filled, dates.codes, len(dates.values)).astype(np.int32)
    return Cells([*dates.values, ""], codes).only(np.ones(len(codes), bool))
