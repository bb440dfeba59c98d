"""From a long or a wide table to its readings."""

import re
from collections.abc import Sequence

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.series.readings import Readings
from peatdash.field.series.units import name_and_unit
from peatdash.field.series.wording import some
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.dates import DAY_S
from peatdash.messages import InputError, Message, Question

_NOT_A_PLACE = re.compile(
    r"(no|nomor|id|index|row|year|tahun|month|bulan|day|hari|week|minggu|doy|ch|x|y|#\d+)\W*$"
    r"|(.*[\W_])?(rain(fall)?|precip\w*|hujan|temp(erature)?|suhu|mean|average|avg|rata|rerata"
    r"|median|min(imum)?|max(imum)?|maks\w*|total|sd|stdev|lat(itude)?|lon(g|gitude)?|battery"
    r"|notes?|remarks?|keterangan|catatan)([\W_].*)?$",
    re.IGNORECASE,
)


def gather(table: InputTable, place_key: str, value_key: str) -> Readings:
    """Sorted by place and time, without empty cells or repeats, and still in the file's units."""
    is_long = value_key in table
    if is_long:
        found = _long(table, place_key, value_key)
    elif place_key in table:
        raise _which_column(table, value_key)
    else:
        found = _wide(table, value_key)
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


def _days(table: InputTable) -> Array:
    """Each row's moment, in days from 1970. A column of times outranks a time in the date."""
    moments = table["date"]
    if "time" in table:
        timed = moments.astype("M8[D]") + table["time"]
        moments = np.where(np.isnat(timed), moments, timed)
    return moments.astype("M8[s]").astype(np.int64) / DAY_S


def _repeats(*arrays: Array | Indices) -> Mask:
    """The entries that equal the one before in every array."""
    return np.append(False, np.all([each[1:] == each[:-1] for each in arrays], axis=0))


def _which_column(table: InputTable, key: str) -> InputError:
    problem = Message("table.no_column", key=key, row=table.layout.header_row)
    spare = [*table.leftovers, *table.unused]
    error = Question(problem, f"columns.{key}", spare) if spare else InputError(problem)
    return error.at(table.layout.name)


def _long(table: InputTable, place_key: str, value_key: str) -> Readings:
    header = table.read[value_key].header
    count = len(table)
    cells = table[place_key].tolist() if place_key in table else [header] * count
    names = [name for name in dict.fromkeys(cells) if name is not None]
    codes = {name: n for n, name in enumerate(names)}
    found = Readings(
        table=table,
        names=names,
        headers=[header],
        place=np.fromiter((codes.get(name, -1) for name in cells), np.intp, count),
        column=np.zeros(count, np.intp),
        index=np.arange(count),
        days=_days(table),
        values=table[value_key],
    )
    if place_key not in table:
        found = found.noting(Message("series.one_place", header=header))
    if alike := _spelt_alike(names):
        found = found.noting(Message("series.alike", names=some(alike)))
    found = found.without(found.place < 0, "series.unnamed")
    return found.without(np.isnan(found.values), "series.empty")


def _spelt_alike(names: Sequence[str]) -> list[str]:
    """The names that differ from another only in letter case or spaces."""
    spellings: dict[str, list[str]] = {}
    for name in names:
        spellings.setdefault("".join(name.casefold().split()), []).append(name)
    return [name for group in spellings.values() if len(group) > 1 for name in group]


def _wide(table: InputTable, value_key: str) -> Readings:
    others = [header for header in table.leftovers if _NOT_A_PLACE.match(header)]
    headers = [header for header in table.leftovers if header not in others]
    if not headers:
        raise _which_column(table, value_key)
    grid = np.array([table.leftovers[header] for header in headers])
    column, index = np.nonzero(~np.isnan(grid))
    if not len(index):
        raise _which_column(table, value_key)
    names = [name_and_unit(header)[0] for header in headers]
    if len(set(names)) < len(names):
        names = headers
    notes = [Message("series.wide", count=len(names), names=some(names))]
    if others or table.unused:
        notes.append(Message("series.not_places", names=some([*others, *table.unused])))
    if missing := sum(table.leftovers_read[header].missing for header in headers):
        notes.append(Message("series.missing", count=missing))
    return Readings(
        table=table,
        names=names,
        headers=headers,
        place=column,
        column=column,
        index=index,
        days=_days(table)[index],
        values=grid[column, index],
        notes=notes,
    )
