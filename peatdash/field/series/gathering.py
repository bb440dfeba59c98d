"""From a long or a wide table to its readings."""

from collections.abc import Sequence

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.series.blocks import NOT_BLOCK_WORDS, RowPlaces, told_apart
from peatdash.field.series.readings import Readings
from peatdash.field.series.sides import side, side_header, unread
from peatdash.field.series.spellings import under_one_name
from peatdash.field.series.units import name_and_unit
from peatdash.field.series.wide import names_no_place, place_headers
from peatdash.field.series.wording import some
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.dates import DAY_S
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import InputError, Message, Question


def gather(table: InputTable, place_key: str, value_key: str, *other_measures: str) -> Readings:
    """Sorted by place and time, without empty cells, and still in the file's units.

    `other_measures` are vocabularies of headers that are not places in a wide table.
    """
    if value_key in table:
        found = _long(table, place_key, value_key)
    elif place_key in table and not _names_one_logger(table, place_key):
        raise _which_column(table, value_key, other_measures)
    else:
        found = _wide(table, value_key, other_measures)
    found = found.only(np.lexsort((found.values, found.days, found.place)))
    is_unnamed = value_key in table and place_key not in table
    if (
        is_unnamed
        and place_key not in table.reading.columns
        and _spare(table)
        and _count_clashes(found)
    ):
        raise _which_column(table, place_key, other_measures)
    read = set(np.unique(found.place).tolist())
    if empty := [name for n, name in enumerate(found.names) if n not in read]:
        found = found.noting(Message("series.no_readings", names=some(empty)))
    return under_one_name(found)


def without_repeats(found: Readings) -> Readings:
    """For when the readings that do not belong have gone, as one may repeat one that does."""
    found = found.without(_repeats(found.place, found.days, found.values), "series.repeated")
    if clashes := _count_clashes(found):
        found = found.noting(Message("series.same_moment", count=clashes))
    return found


def _count_clashes(found: Readings) -> int:
    same_value = _repeats(found.place, found.days, found.values)
    return int((_repeats(found.place, found.days) & ~same_value).sum())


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


def _names_one_logger(table: InputTable, place_key: str) -> bool:
    """Whose export may still have a column for each well."""
    return bool(table.layout.logger) and len(set(table[place_key].tolist())) == 1


def _spare(table: InputTable) -> list[str]:
    sides = filter(None, (side_header(table, key) for key in table.read))
    return list(dict.fromkeys([*sides, *unread(table)]))


def never_changes(table: InputTable, values: Array) -> bool:
    """Whether each place has one figure however often it was read, as for a pipe's height."""
    place = table.cells("well" if "well" in table else "pole").codes
    known = np.flatnonzero(~np.isnan(values))
    known = known[np.argsort(place[known], kind="stable")]
    again = np.diff(place[known]) == 0
    return bool(again.any() and not np.diff(values[known])[again].any())


def _which_column(table: InputTable, key: str, other_measures: Sequence[str] = ()) -> InputError:
    """The likeliest come first: numbers that change for the readings, and text for the places."""

    def unlikeliness(header: str) -> tuple[bool, ...]:
        is_numbers = header in table.leftovers
        is_other = any(holds_word(header, each) for each in other_measures)
        if key in ("level", "reading"):
            is_fixed = is_numbers and never_changes(table, table.leftovers[header])
            return names_no_place(header), not is_numbers, is_fixed, is_other
        is_length = is_other or bool(name_and_unit(header)[1])
        is_aside = any(holds_word(header, each) for each in NOT_BLOCK_WORDS)
        return (
            names_no_place(header),
            is_length,
            is_aside,
            not _tells_apart(table, header),
            is_numbers,
        )

    spare = sorted(_spare(table), key=unlikeliness)
    problem = Message("table.no_column", key=key, row=table.layout.header_row)
    error = Question(problem, f"columns.{key}", spare) if spare else InputError(problem)
    return error.at(table.layout.name)


def _tells_apart(table: InputTable, header: str) -> bool:
    """Whether its labels recur, and never at one moment."""
    column = side(table, header)
    days = _days(table)
    order = np.lexsort((days, column.codes))
    return len(column.texts) < len(table) and not _repeats(column.codes[order], days[order]).any()


def _long(table: InputTable, place_key: str, value_key: str) -> Readings:
    header = table.read[value_key].header
    count = len(table)
    days = _days(table)
    if place_key in table:
        places = told_apart(table, _named(table, place_key), days)
    else:
        places = _blocks(table, days, place_key)
        if len(places.names) == 1:
            places = RowPlaces([header], places.codes, [Message("series.one_place", header=header)])
    found = Readings(
        table=table,
        names=places.names,
        headers=[header],
        place=places.codes,
        column=np.zeros(count, np.intp),
        index=np.arange(count),
        days=days,
        values=table[value_key],
        row_place=places.codes,
        row_days=days,
        notes=places.notes,
        serving=dict.fromkeys(places.blocks, "block"),
    )
    found = found.without(found.place < 0, "series.unnamed")
    return found.without(np.isnan(found.values), "series.empty")


def _blocks(table: InputTable, days: Array, lacking: str = "") -> RowPlaces:
    """For a table with no column of places."""
    return told_apart(table, RowPlaces([""], np.zeros(len(table), np.intp)), days, lacking)


def _named(table: InputTable, place_key: str) -> RowPlaces:
    column = side(table, table.read[place_key].header)
    is_name = np.array([bool(text) for text in column.texts])
    codes = np.where(is_name, np.cumsum(is_name) - 1, -1)
    return RowPlaces([text for text in column.texts if text], codes[column.codes])


def _wide(table: InputTable, value_key: str, other_measures: Sequence[str]) -> Readings:
    headers = place_headers(table, *other_measures)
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
    if others := [header for header in (*table.leftovers, *table.unused) if header not in headers]:
        notes.append(Message("series.not_places", names=some(others)))
    if missing := sum(table.leftovers_read[header].missing for header in headers):
        notes.append(Message("series.missing", count=missing))
    days = _days(table)
    blocks = _blocks(table, days)
    notes += blocks.notes
    return Readings(
        table=table,
        names=[f"{block} / {name}".removeprefix(" / ") for block in blocks.names for name in names],
        headers=headers,
        place=blocks.codes[index] * len(names) + column,
        column=column,
        index=index,
        days=days[index],
        values=grid[column, index],
        row_place=blocks.codes,
        row_days=days,
        is_wide=True,
        notes=notes,
        serving=dict.fromkeys(blocks.blocks, "block"),
    )
