"""Dated readings at named places, from a long table or from one with a column for each place."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.field.kind import labelled
from peatdash.formats.tables import Column, InputTable, Rules
from peatdash.formats.tables.headers import split_unit
from peatdash.formats.tables.result import Fault
from peatdash.formats.tables.units import FOREIGN, folded
from peatdash.messages import InputError, Message, Question
from peatdash.present.exhibits import GREY, Series
from peatdash.science.sampling import Mean
from peatdash.text import Say

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
RULES = Rules(bad_cells="leave_out", leftovers=Column("readings"))
DATE = Column(
    "date",
    "date",
    ("tanggal", "tgl", "datetime", "timestamp", "date time", "tanggal pengukuran"),
    labelled("series.date"),
    fallbacks=("waktu", "time"),
    required=True,
)
MOST_DRAWN = 30
_POINTS = 400  # on one line of a plot
_LISTED = 6
_LENGTH = Column("length", unit="m")
_NOT_A_PLACE = re.compile(
    r"(no|nomor|id|index|row|year|tahun|month|bulan|day|hari|week|minggu|doy|ch|x|y|#\d+)\W*$"
    r"|(.*[\W_])?(rain(fall)?|precip\w*|hujan|temp(erature)?|suhu|mean|average|avg|rata|rerata"
    r"|median|min(imum)?|max(imum)?|maks\w*|total|sd|stdev|lat(itude)?|lon(g|gitude)?|battery"
    r"|notes?|remarks?|keterangan|catatan)([\W_].*)?$",
    re.IGNORECASE,
)


def reading_column(key: str, label: str, names: Sequence[str], vague: Sequence[str]) -> Column:
    """It declares no unit, as the analysis settles that from the header, an option or the data."""

    def with_units(words: Sequence[str]) -> list[str]:
        return [f"{word} {unit}".strip() for word in words for unit in ("", *METRES)]

    labels = labelled(label)
    aliases = with_units([key, *labels.values(), *names])
    return Column(key, "number", aliases, labels, with_units(vague), shown_unit="cm")


class Record(NamedTuple):
    """One place's readings in order of time, with days counted from 1970."""

    name: str
    days: Array
    values: Array

    @property
    def months(self) -> NDArray[np.int64]:
        """Counted from January 1970."""
        return np.floor(self.days).astype("M8[D]").astype("M8[M]").astype(np.int64)


@dataclass(frozen=True)
class Readings:
    """An entry for each reading. `place` indexes `names`, `column` `headers`, `index` the table."""

    table: InputTable
    names: Sequence[str]
    headers: Sequence[str]
    place: NDArray[np.intp]
    column: NDArray[np.intp]
    index: NDArray[np.intp]
    days: Array
    values: Array
    faults: Sequence[Fault] = ()
    notes: Sequence[Message] = ()

    def only(self, keep: NDArray[Any]) -> "Readings":
        arrays = ("place", "column", "index", "days", "values")
        return replace(self, **{name: getattr(self, name)[keep] for name in arrays})

    def without(self, found: NDArray[np.bool_], reason: str, **values: Any) -> "Readings":
        """The rest, with these listed as left out."""
        if not found.any():
            return self
        rows, columns = self.table.rows[self.index[found]], self.column[found]
        faults = [
            Fault(reason, np.sort(rows[columns == n]), self.headers[n], values=values)
            for n in np.unique(columns)
        ]
        why = Message(reason, **values)
        note = Message("series.left_out", count=len(rows), reason=why)
        if found.all():
            raise InputError(Message("series.none_left", reason=why)).at(self.table.layout.name)
        return replace(self.only(~found), faults=[*self.faults, *faults]).noting(note)

    def noting(self, *notes: Message) -> "Readings":
        return replace(self, notes=[*self.notes, *notes])

    def records(self) -> Iterator[Record]:
        """Different readings at one moment become their mean."""
        starts = np.flatnonzero(np.diff(self.place, prepend=-1))
        for start, end in zip(starts, [*starts[1:], len(self.place)], strict=True):
            days, means = means_by(self.days[start:end], self.values[start:end])
            yield Record(self.names[self.place[start]], days, means)


def means_by(keys: NDArray[Any], values: Array, weights: Array | None = None) -> tuple[Any, Array]:
    """The distinct keys in order, and the mean value for each."""
    distinct, group = np.unique(keys, return_inverse=True)
    weights = np.ones(len(values)) if weights is None else weights
    return distinct, np.asarray(np.bincount(group, values * weights) / np.bincount(group, weights))


def gather(table: InputTable, place_key: str, value_key: str) -> Readings:
    """Sorted by place and time, without empty cells or repeats, and still in the file's units."""
    moments = table["date"]
    if "time" in table:
        timed = moments.astype("M8[D]") + table["time"]
        moments = np.where(np.isnat(timed), moments, timed)
    days = moments.astype("M8[s]").astype(np.int64) / 86_400
    is_long = value_key in table
    found = _long(table, days, place_key, value_key) if is_long else _wide(table, days, value_key)
    if place_key in table and not is_long:
        raise _which_column(table, value_key)
    found = found.only(np.lexsort((found.values, found.days, found.place)))
    found = found.without(_repeats(found.place, found.days, found.values), "series.repeated")
    if clashes := int(_repeats(found.place, found.days).sum()):
        if is_long and place_key not in table and (table.unused or table.leftovers):
            raise _which_column(table, place_key)
        found = found.noting(Message("series.same_moment", count=clashes))
    read = set(np.unique(found.place).tolist())
    if empty := [name for n, name in enumerate(found.names) if n not in read]:
        found = found.noting(Message("series.no_readings", names=some(empty)))
    return found


def _repeats(*arrays: NDArray[Any]) -> NDArray[np.bool_]:
    return np.append(False, np.all([each[1:] == each[:-1] for each in arrays], axis=0))


def _which_column(table: InputTable, key: str) -> InputError:
    problem = Message("table.no_column", key=key, row=table.layout.header_row)
    spare = [*table.leftovers, *table.unused]
    error = Question(problem, f"columns.{key}", spare) if spare else InputError(problem)
    return error.at(table.layout.name)


def _long(table: InputTable, days: Array, place_key: str, value_key: str) -> Readings:
    header, count = table.read[value_key].header, len(table)
    cells = table[place_key].tolist() if place_key in table else [header] * count
    names = [name for name in dict.fromkeys(cells) if name is not None]
    codes = {name: n for n, name in enumerate(names)}
    place = np.fromiter((codes.get(name, -1) for name in cells), np.intp, count)
    column, index = np.zeros(count, np.intp), np.arange(count)
    found = Readings(table, names, [header], place, column, index, days, table[value_key])
    if place_key not in table:
        found = found.noting(Message("series.one_place", header=header))
    spellings: dict[str, list[str]] = {}
    for name in names:
        spellings.setdefault("".join(name.casefold().split()), []).append(name)
    if alike := [name for group in spellings.values() if len(group) > 1 for name in group]:
        found = found.noting(Message("series.alike", names=some(alike)))
    found = found.without(found.place < 0, "series.unnamed")
    return found.without(np.isnan(found.values), "series.empty")


def _wide(table: InputTable, days: Array, value_key: str) -> Readings:
    others = [header for header in table.leftovers if _NOT_A_PLACE.match(header)]
    headers = [header for header in table.leftovers if header not in others]
    if not headers:
        raise _which_column(table, value_key)
    grid = np.array([table.leftovers[header] for header in headers])
    column, index = np.nonzero(~np.isnan(grid))
    if not len(index):
        raise _which_column(table, value_key)
    names = [_split(header)[0] for header in headers]
    names = names if len(set(names)) == len(names) else headers
    notes = [Message("series.wide", count=len(names), names=some(names))]
    if others or table.unused:
        notes.append(Message("series.not_places", names=some([*others, *table.unused])))
    if missing := sum(table.leftovers_read[header].missing for header in headers):
        notes.append(Message("series.missing", count=missing))
    values = grid[column, index]
    return Readings(table, names, headers, column, column, index, days[index], values, (), notes)


def _split(header: str) -> tuple[str, str]:
    """The name and the unit of length. "Plot M" is a name, and so is "A1 (north)"."""
    name, text = split_unit(unicodedata.normalize("NFKC", header), _LENGTH)
    unit = _LENGTH.known_unit(text) or (text if folded(text) in FOREIGN else "")
    is_letter = text == "M" and "(" not in header and "[" not in header
    return (name, unit) if unit and name and not is_letter else (header, "")


def stated_units(found: Readings) -> list[str]:
    """For each column, the unit in its header or in a row of units beneath; "" if it has none."""
    beneath = {
        fault.header: _split(f"x ({fault.cells.text(0).strip('()[] ')})")[1]
        for fault in found.table.faults
        if fault.cells and fault.rows[0] == found.table.layout.header_row + 1
    }
    units = [_split(header)[1] or beneath.get(header, "") for header in found.headers]
    for header, unit in zip(found.headers, units, strict=True):
        if unit and unit not in METRES:
            problem = Message("series.foreign_unit", header=header, unit=unit)
            raise InputError(problem).at(found.table.layout.name)
    return units


def in_metres(
    found: Readings, stated: Sequence[str], given: str | None, rest: str = ""
) -> Readings:
    """A `given` unit outranks the headers'. `rest` is for the columns that have neither."""
    if given:
        notes = [Message("series.unit_given", unit=given)]
        if overruled := sorted(set(stated) - {"", given}):
            notes.append(Message("series.unit_overruled", units=overruled, unit=given))
    else:
        units = sorted(set(stated) - {""})
        notes = [Message("series.unit_stated", units=units)] if units else []
    factors = np.array([METRES[given or unit or rest] for unit in stated])
    return replace(found, values=np.round(found.values * factors[found.column], 9)).noting(*notes)


def some(names: Sequence[str]) -> list[str]:
    return [*names[:_LISTED], *["…"] * (len(names) > _LISTED)]


def iso(day: float) -> str:
    return str(np.datetime64(int(np.floor(day)), "D"))


def with_error(mean: Mean, scale: float, say: Say) -> str:
    """The mean ± its standard error, both to the mean's decimals or the error's first figure."""
    value = mean.mean * scale
    decimals = 1 if abs(value) >= 10 else 2
    if mean.se is None:
        return say.number(value, decimals=decimals)
    error = mean.se * scale
    decimals += 0 < error < 0.5 * 10**-decimals
    return f"{say.number(value, decimals=decimals)} ± {say.number(error, decimals=decimals)}"


def plot_step(records: Sequence[Record]) -> int:
    """The days to a point: no finer than a day or than the readings, and few enough to be light."""
    span = max(each.days[-1] for each in records) - min(each.days[0] for each in records)
    usual = [float(np.median(np.diff(each.days))) for each in records if len(each.days) > 1]
    return int(max(1, np.ceil(span / _POINTS), np.round(np.median(usual or [1]))))


def coarsened(record: Record, step: int) -> tuple[NDArray[np.int64], Array, Array]:
    """Each period's number, and the mean day and value of its readings."""
    periods = (record.months if 28 <= step <= 31 else record.days // step).astype(np.int64)
    numbers, values = means_by(periods, record.values)
    return numbers, means_by(periods, record.days)[1], values


def line_cm(name: str, days: Array, metres: Array, gap_days: float) -> Series:
    """A thin line, which is broken across gaps."""
    breaks = np.flatnonzero(np.diff(days) > gap_days) + 1
    x = [iso(day) for day in np.insert(days, breaks, days[breaks - 1] + 1)]
    y = np.insert((metres * 100).astype(object), breaks, np.full(len(breaks), None)).tolist()
    return Series(name, x, y, GREY, "thin")


def joined(messages: Sequence[Message]) -> Message | None:
    """Several sentences as one message."""
    if len(messages) < 2:
        return messages[0] if messages else None
    return Message("series.joined", first=messages[0], rest=joined(messages[1:]))


def period(record: Record) -> str:
    return f"{iso(record.days[0])} – {iso(record.days[-1])}"
