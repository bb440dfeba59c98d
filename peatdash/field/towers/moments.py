"""Each row's moment, from a timestamp, a date and a time, or a year, a day and an hour apart."""

import re
from dataclasses import replace

import numpy as np

from peatdash.arrays import Array, Mask, last_given
from peatdash.field.flux_cells import numbers_of, texts_of, where
from peatdash.field.kind import Options
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.calendar_checks import Moments, maybe_swapped, runs_straighter, swapped
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.dates import (
    DAY_S,
    NEVER,
    Dates,
    hinted_order,
    read_dates,
    seconds_of_day,
)
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question

_PACKED = re.compile(r"^(\d{4})(\d\d)(\d\d)[ T]?(\d\d)(\d\d)(?:00)?(?:\.0)?$")
_DAY_NUMBER = re.compile(r"\d{1,3}([.,]\d+)?")
_SAMPLED = 30  # distinct cells
_QUARTER_S = 900  # what a fraction of a day is rounded to
_NOT_A_TIME = np.datetime64("NaT", "s")
_TIGHTER = 10  # times shorter a span, for which another order of dates is suspected


def is_timestamp_column(header: str, cells: Cells) -> bool:
    """Whether its first cells are dates with times of day, whatever its header."""
    texts = [text for text in texts_of(Cells(cells.values[:_SAMPLED], cells.codes)) if text]
    if not all(":" in text or "-" in text or _PACKED.match(text) for text in texts):
        return False
    texts = [_PACKED.sub(r"\1-\2-\3 \4:\5", text) for text in texts]
    seconds = read_dates(Cells(texts, np.arange(len(texts), dtype=np.int32))).seconds.max(axis=1)
    return len(np.unique(seconds[seconds > 0] % DAY_S)) * 3 > max(len(texts), 3)


def holds_half_hours(cells: Cells) -> bool:
    """Whether it holds, by turns, the minutes at which half-hours start, or their middles."""
    if len(cells.values) > _SAMPLED:
        return False
    minutes = {text.removesuffix(".0").zfill(2) for text in texts_of(cells) if text}
    is_by_turns = np.count_nonzero(np.diff(cells.codes)) * 2 > len(cells.codes)
    return minutes in ({"00", "30"}, {"15", "45"}) and bool(is_by_turns)


def _span(dates: Dates, order: str) -> float:
    """In seconds, and endless if the order leaves a good part unread."""
    moments = dates.read(order)[~dates.missing]
    read = moments[~np.isnat(moments)].astype(np.int64)
    return float(np.ptp(read)) if len(read) > 0.9 * len(moments) else np.inf


def _order(dates: Dates, header: str) -> str:
    if hint := hinted_order(header):
        return hint
    shown = dates.orders
    orders = sorted(shown or {"dmy", "mdy"}) if shown or dates.either_way.any() else ["dmy"]
    orders.sort(key=lambda order: _span(dates, order))
    if _span(dates, "ymd") * _TIGHTER < _span(dates, orders[0]) and len(dates.seconds) > 1:
        orders.insert(0, "ymd")
    if len(orders) > 1:
        raise Question(Message("towers.which_order"), "timestamp_order", orders)
    return orders[0]


def _stamps(table: InputTable, cells: Cells, order: str) -> tuple[Moments, list[Message]]:
    header = table.read["timestamp"].header
    texts = [_PACKED.sub(r"\1-\2-\3 \4:\5", text) for text in texts_of(cells)]
    dates = read_dates(Cells(texts, cells.codes))
    moments = dates.read(order or _order(dates, header))
    suspect = maybe_swapped(dates)
    if not suspect.any():
        return moments[cells.codes], []
    mended = swapped(moments, suspect)
    key = "table.maybe_swapped"
    if runs_straighter(mended, than=moments):
        key, moments = "table.swapped_back", mended
    rows = np.flatnonzero(suspect[cells.codes])
    first = {"row": table.row_name(rows[0]), "text": cells.text(rows[0])}
    return moments[cells.codes], [Message(key, header=header, count=len(rows), **first)]


def _numbers(table: InputTable, key: str) -> Array:
    cells = table.cells(key)
    return numbers_of(table, key, cells).values[cells.codes]


def _numbered_seconds(numbers: Array) -> Array:
    """13.5, 13.30, 1330 and 0.5625 are all half past one. The column as a whole says which."""
    known = numbers[~np.isnan(numbers)]
    if not len(known):
        return numbers
    if np.median(known) > 24:
        seconds = np.where(numbers % 100 < 60, numbers // 100 * 3600 + numbers % 100 * 60, np.nan)
    elif known.max() <= 1 and len(known) > 3:
        seconds = np.round(numbers * DAY_S / _QUARTER_S) * _QUARTER_S
    elif np.isin(np.round(known % 1, 2), (0.15, 0.3, 0.45)).mean() > 0.25:
        seconds = np.round(numbers // 1 * 3600 + numbers % 1 * 6000)
    else:
        seconds = np.round(numbers * 60) * 60
    return np.where((seconds >= 0) & (seconds <= DAY_S), seconds, np.nan)


def _written_seconds(text: str) -> int:
    """A workbook may give a time a date of its own, and 24:00 as a whole day."""
    if text == "1 day, 0:00:00":
        return DAY_S
    if stamp := re.fullmatch(r"\d{4}-\d\d-\d\d(?:[ T](.+))?", text):
        return seconds_of_day(stamp[1] or "0:00")
    return seconds_of_day(text)


def _time_of_day(table: InputTable) -> Array:
    """In seconds, with NaN where it cannot be read."""
    cells = table.cells("clock")
    numbers = numbers_of(table, "clock", cells).values
    if np.isnan(numbers).mean() < 0.5:
        seconds = _numbered_seconds(numbers)
    else:
        written = np.array([_written_seconds(text) for text in texts_of(cells)])
        seconds = np.where(written == NEVER, np.nan, written)
    if "minute" in table and not np.nansum(seconds % 3600):
        return seconds[cells.codes] + _numbers(table, "minute") * 60
    return seconds[cells.codes]


def _years(table: InputTable, in_year: Array, first: float | None) -> Array:
    """With no column of years, the year turns where `in_year` falls by over half its range."""
    if "year" in table:
        years = _numbers(table, "year")
        return np.where(years < 69, years + 2000, np.where(years < 100, years + 1900, years))
    if first is None:
        raise Question(Message("towers.which_year"), "first_year")
    known = np.flatnonzero(~np.isnan(in_year))
    turns = np.zeros(len(table))
    turns[known[1:]] = np.diff(in_year[known]) < -0.5
    counted: Array = first + turns.cumsum()
    return counted


def _months(table: InputTable) -> Array:
    """From 1 to 12, by number or by name."""
    cells = table.cells("month")
    days = read_dates(Cells([f"2000-{text}-01" for text in texts_of(cells)], cells.codes))
    firsts = days.read("ymd").astype("datetime64[M]")
    return np.where(np.isnat(firsts), np.nan, firsts.astype(np.int64) % 12 + 1)[cells.codes]


def _from_parts(table: InputTable, first_year: float | None) -> Moments:
    days = _numbers(table, "timestamp")
    of_year = holds_word(table.read["timestamp"].header, "towers.day_of_year")
    of_year = of_year or "month" not in table or bool(np.nanmedian(days) > 31)
    months = np.ones(len(table)) if of_year else _months(table)
    years = _years(table, days / 366 if of_year else months / 12, first_year)
    if "clock" not in table:
        seconds = np.round((days - 1) * DAY_S / _QUARTER_S) * _QUARTER_S
    else:
        clock = _time_of_day(table)
        whole = np.round(days - clock / DAY_S) if np.nansum(days % 1) else days
        seconds = (whole - 1) * DAY_S + clock
    good = (years >= 1800) & (years <= 2300) & (years % 1 == 0) & (months > 0) & (seconds >= 0)
    month = np.where(good, (years - 1970) * 12 + months - 1, 0).astype("datetime64[M]")
    moments = month.astype("datetime64[s]") + np.where(good, seconds, 0).astype("timedelta64[s]")
    good &= moments <= (month + (12 if of_year else 1)).astype("datetime64[s]")
    return np.where(good, moments, _NOT_A_TIME)


def _left_empty(table: InputTable, key: str) -> Mask | None:
    """The empty cells of a column that is mostly empty."""
    empty = ~where(table.cells(key), bool)
    return empty if key in table and 0.5 < empty.mean() < 1 else None


def _continued(table: InputTable) -> tuple[InputTable, Mask, list[Message]]:
    """With an empty date, month or year taken from above; and the rows that end their day.

    A date holds only while the clock runs on, so a day whose date is missing stays unread.
    """
    values = dict(table.values)
    ends = np.zeros(len(table), bool)
    headers = []
    for key in ("year", "month", "timestamp"):
        empty = _left_empty(table, key)
        if empty is None or (key == "timestamp" and "clock" not in table):
            continue
        if key == "timestamp":
            clock = _time_of_day(table)
            latest = last_given(~np.isnan(clock))
            before = np.append(np.nan, clock[latest][:-1])
            ends = empty & (clock == 0) & (before > 0)
            turned = ((clock < before) & ~ends) | np.append(False, ends[:-1])
            empty &= ~turned
        values[key] = table[key][last_given(~empty)]
        headers.append(table.read[key].header)
    notes = [Message("towers.continued", headers=headers)] if headers else []
    return replace(table, values=values), ends, notes


def moments_of(table: InputTable, options: Options) -> tuple[Moments, list[Message]]:
    """NaT where a row's moment cannot be read; and any doubt about the others."""
    table, ends, notes = _continued(table)
    moments, doubts = _as_written(table, options)
    return moments + ends * np.timedelta64(DAY_S, "s"), [*doubts, *notes]


def _as_written(table: InputTable, options: Options) -> tuple[Moments, list[Message]]:
    cells = table.cells("timestamp")
    numbered = where(cells, lambda text: bool(_DAY_NUMBER.fullmatch(text)))
    if numbered.sum() * 2 > where(cells, bool).sum():
        return _from_parts(table, options.number("first_year")), []
    order = options.choice("timestamp_order") or table.reading.date_order or ""
    moments, doubts = _stamps(table, cells, order)
    days = moments.astype("datetime64[D]")
    read = ~np.isnat(moments)
    has_times = len(np.unique((moments - days)[read])) > 2
    if "clock" not in table or has_times:
        return moments, doubts
    clock = _time_of_day(table)
    moments = days + np.nan_to_num(clock).astype("timedelta64[s]")
    return np.where(np.isnan(clock), _NOT_A_TIME, moments), doubts
