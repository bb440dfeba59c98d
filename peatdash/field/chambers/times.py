"""The time of each reading: a number, a stopwatch's reading, a clock time or a timestamp."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.field.flux_cells import numbers_of, texts_of
from peatdash.field.kind import Options
from peatdash.formats.tables import Column, InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.dates import DAY_S, NEVER, hinted_order, read_dates, seconds_of_day
from peatdash.formats.tables.stated_units import in_text
from peatdash.formats.tables.units import spelling
from peatdash.formats.vocabulary import folded, holds_word, is_word
from peatdash.messages import Message, Question

HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0}
TIME_FORMS = ("h_min", "min_s", "number")
DAY_MIN = 1440
_TWO_PARTS = re.compile(r"(\d{1,3}):([0-5]\d)(?::00)?")
_DOTTED_CLOCK = re.compile(r"\d\d?\.\d\d(\.\d\d|(\.\d\d)? ?[a-zA-Z]{2,4})")
_PADDED = re.compile(r"0\d[.,]?\d\d")
_FIRST_HOUR = 5  # times that all come after it look like those of a clock
_MINUTES = Column("time", unit="min")


@dataclass(frozen=True)
class ReadingTimes:
    """By row, with NaN for a time that cannot be read. `unit` is empty where none is stated.

    A `form` of `h_min` or `min_s` has values in minutes, to be counted from a closure's first.
    """

    values: Array
    unit: str
    form: str
    days: NDArray[np.datetime64]
    doubted: bool = False  # numbers that look like clock times

    @property
    def on_a_clock(self) -> bool:
        return self.form != "number"


def _stated_unit(table: InputTable) -> str:
    """By the user, the header, the row below it, or a line above that is about the time."""
    how = table.read["time"]
    name = "" if is_word(how.header, "chambers.clock") else how.header
    ending = re.split(r"[\s_(\[/.,-]+", re.sub(r"(?i)[ _]ke\W*$", "", name).strip(" )]"))[-1]
    texts = [table.reading.units.get("time", ""), "" if ":" in name else ending, how.unit]
    lines = [line for line in table.layout.preamble if holds_word(line, "chambers.time")]
    said = in_text(lines, how.header, {how.header: _MINUTES}, [how.header])
    if said and said.certain:
        texts.append(said.unit)
    return next((spelling(text) for text in texts if spelling(text) in HOURS), "")


def _hinted_form(header: str) -> str:
    if holds_word(header, "chambers.hours_and_minutes") or is_word(header, "chambers.clock"):
        return "h_min"
    return "min_s" if holds_word(header, "chambers.minutes_and_seconds") else ""


def _ask_form(table: InputTable, cells: Cells, values: Array, forms: list[str]) -> Question:
    row = int(np.nanargmax(values[cells.codes]))
    problem = Message("chambers.which_time_form", text=cells.text(row))
    return Question(problem, "time_form", forms).at(table.place(row, "time"))


def _usual_start(table: InputTable, by_row: Array) -> float:
    """The median, over the closures' names, of the earliest time."""
    names = table.cells("closure")
    starts = np.full(len(names.values), np.nan)
    np.fmin.at(starts, names.codes, by_row)
    return float(np.nanmedian(starts))


def _timestamps(table: InputTable, cells: Cells) -> ReadingTimes | None:
    dates = read_dates(cells)
    if (dates.seconds == NEVER).all():
        return None
    orders = dates.orders
    order = table.reading.date_order or hinted_order(table.read["time"].header)
    if not order and (len(orders) > 1 or (not orders and dates.either_way.any())):
        row = int(np.argmax(dates.either_way[cells.codes]))
        problem = Message("table.which_order", text=cells.text(row))
        raise Question(problem, "date_order", ("dmy", "mdy")).at(table.place(row, "time"))
    moments = dates.read(order or next(iter(orders), "dmy"))[cells.codes]
    minutes = np.where(np.isnat(moments), np.nan, moments.astype(np.int64) % DAY_S / 60)
    days = moments.astype("datetime64[D]")
    if "date" in table:  # a workbook gives a bare time some date of its own
        days = table["date"].astype("datetime64[D]")
    return ReadingTimes(minutes, "min", "h_min", days)


def _clocks(table: InputTable, cells: Cells, form: str) -> tuple[Array, str]:
    """Minutes for each distinct cell. A stopwatch's 1:30 may be 90 minutes or 90 seconds."""
    texts = texts_of(cells)
    seconds = np.array([seconds_of_day(text) for text in texts])
    minutes = np.where(seconds == NEVER, np.nan, seconds / 60)
    parts = [_TWO_PARTS.fullmatch(text) for text in texts]
    for index, found in enumerate(parts):
        if found:
            minutes[index] = int(found[1]) * 60 + int(found[2])
    known = np.flatnonzero(~np.isnan(minutes)).tolist()
    if not known or not all(parts[index] for index in known):
        return minutes, "h_min"
    if not form and _usual_start(table, minutes[cells.codes]) < _FIRST_HOUR * 60:
        over_an_hour = np.nanmax(minutes) > 60
        # A workbook turns a typed 1:30 into 01:30:00.
        if texts[known[0]].count(":") == 1 or (over_an_hour and not table.layout.separator):
            at_midnight = DAY_MIN - 60 < np.nanmax(minutes) <= DAY_MIN
            forms = ["min_s", "h_min"] if over_an_hour and not at_midnight else ["h_min", "min_s"]
            raise _ask_form(table, cells, minutes, forms)
    return (minutes / 60, form) if form == "min_s" else (minutes, "h_min")


def _sixtieths(numbers: Array) -> Array | None:
    """9.30 or 930 as 570, if every number can be read so."""
    whole = np.nanmax(numbers) > 60 and not np.nansum(numbers % 1)
    packed = np.round(numbers if whole else numbers * 100, 6)
    if np.nansum(packed % 1) or (packed % 100 >= 60).any() or (packed < 0).any():
        return None
    return packed // 100 * 60 + packed % 100


def _numbers(
    table: InputTable, cells: Cells, options: Options, hint: str
) -> tuple[Array, str, str]:
    """The values of the distinct cells, their unit, and their form or "" if it is in doubt."""
    found = numbers_of(table, "time", cells, _MINUTES)
    values = found.values
    if found.own_units:
        for index, own in found.own_units.items():
            values[index] *= _MINUTES.factors[own]
        bare = np.nan_to_num(values) != 0
        bare[list(found.own_units)] = False
        values[bare] = np.nan
        return values, "min", "number"
    unit = _stated_unit(table)
    form = options.choice("time_form")
    clock = None if np.isnan(values).all() or form == "number" else _sixtieths(values)
    if clock is None:
        return values, unit, "number"
    if (form or hint) == "min_s":
        return clock / 60, "min", "min_s"
    in_range = np.nanmin(clock) >= _FIRST_HOUR * 60 and np.nanmax(clock) <= DAY_MIN
    by_day = bool(in_range and np.nansum(clock % 60))
    padded = any(_PADDED.fullmatch(text) for text in texts_of(cells))
    if form or (by_day and (padded or hint)):
        return clock, "min", "h_min"
    if by_day and not unit and not options.choice("time_unit"):
        raise _ask_form(table, cells, values, ["h_min", "number"])
    return values, unit, "" if by_day else "number"


def times_of(table: InputTable, options: Options) -> ReadingTimes:
    cells = table.cells("time")
    days = table["date"].astype("datetime64[D]")
    hint = _hinted_form(table.read["time"].header)
    texts = texts_of(cells)
    clocked = cells.among(":" in text or bool(_DOTTED_CLOCK.fullmatch(text)) for text in texts)
    dated = cells.among(len(folded(text)) > 9 and " " in text for text in texts)
    if (clocked | dated).mean() > 0.5:
        if stamps := _timestamps(table, cells):
            return stamps
        minutes, form = _clocks(table, cells, options.choice("time_form") or hint)
        return ReadingTimes(minutes[cells.codes], "min", form, days)
    values, unit, form = _numbers(table, cells, options, hint)
    return ReadingTimes(values[cells.codes], unit, form or "number", days, doubted=not form)
