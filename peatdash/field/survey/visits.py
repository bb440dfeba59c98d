"""When each row was measured, from a column of dates, years or names of censuses."""

import re
from collections.abc import Sequence

import numpy as np

from peatdash.arrays import Array, Indices, last_given
from peatdash.field.survey.texts import given_in, name_codes
from peatdash.formats.tables import Reading, dates
from peatdash.formats.tables.cells import Cells, as_text, is_missing
from peatdash.formats.vocabulary import holds_word, made_of

_DIGITS = re.compile(r"\d{1,9}")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_STAGES = ("tables.earlier", "survey.value.middle_census", "survey.value.last_census")
_MOST_NAMED = 12  # censuses
_MOSTLY = 0.8  # of the cells, for a column to be one of dates


def filled_down(cells: Cells) -> Cells:
    """An empty cell has the date of the row above."""
    given = given_in(cells)
    source = np.maximum(last_given(given), np.argmax(given))
    return Cells(cells.values, cells.codes[source]).only(np.ones(len(source), bool))


def days_by_order(cells: Cells, header: str, reading: Reading) -> dict[str, Array]:
    """Each row's day, or NaN, in each order of day and month that fits. Empty if not dates."""
    found = dates.read_dates(cells)
    told = reading.date_order or dates.hinted_order(header)
    days = {}
    for order in [told] if told else ["dmy", "mdy"]:
        moments = found.read(order)[cells.codes].astype("datetime64[D]")
        days[order] = np.where(np.isnat(moments), np.nan, moments.astype(float))
    read = {order: np.isfinite(each).mean() for order, each in days.items()}
    best = max(_MOSTLY, *read.values())
    return {order: each for order, each in days.items() if read[order] == best}


def names_censuses(header: str, cells: Cells) -> bool:
    """Whether the cells are such as baseline and endline, whatever the header."""
    if len(cells.values) > _MOST_NAMED or holds_word(header, "survey.header.not_census"):
        return False
    labels = {as_text(value).casefold() for value in cells.values if not is_missing(value)}
    is_position = holds_word(header, "survey.header.not_grouping")
    named = all(made_of(_DIGITS.sub("", label), *_STAGES) for label in labels)
    return len(labels) > 1 and named and not is_position


def _stage(label: str) -> int:
    """0 for the first census, 2 for the last, and 1 for any other."""
    return 1 - holds_word(label, _STAGES[0]) + holds_word(label, _STAGES[-1])


def ranks(cells: Cells) -> Array:
    """Censuses in the order of their numbers or years, and otherwise in the file's."""
    codes = name_codes(cells)
    first_row = np.unique(codes, return_index=True)[1]
    labels = [cells.text(row) for row in first_row]
    order = sorted(zip(_sort_keys(labels), first_row.tolist(), strict=True))
    rank = np.zeros(codes.max() + 1)
    rank[codes[[row for _, row in order]]] = np.arange(len(order))
    return rank[codes]


def _sort_keys(labels: Sequence[str]) -> list[list[int]]:
    years = [[int(year) for year in _YEAR.findall(label)] for label in labels]
    if len({_DIGITS.sub("", label).casefold() for label in labels}) == 1:
        digits = [[int(part) for part in _DIGITS.findall(label)] for label in labels]
        return [year + rest for year, rest in zip(years, digits, strict=True)]
    return years if all(years) else [[_stage(label)] for label in labels]


def rounds(place: Indices, when: Array, apart: float) -> Indices:
    """Each row's visit to its place, from 0. A longer pause than `apart` begins the next."""
    order = np.lexsort((when, place))
    new_place = np.diff(place[order], prepend=-1) != 0
    count = np.cumsum(np.diff(when[order], prepend=np.nan) > apart)
    found = np.empty(len(place), np.intp)
    found[order] = count - count[last_given(new_place)]
    return found
