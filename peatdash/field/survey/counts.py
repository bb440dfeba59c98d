"""How many trees or pieces a row stands for."""

import re

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.sieve import Sieve
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places, kinds_within, value_codes
from peatdash.field.survey.texts import ask_to_use, given_in, header_of, numbers_in
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import holds_word, is_word, made_of
from peatdash.messages import Message

_NO_CHANCE = 4  # rows of one place, whose counts would not number them by chance
_MANY = 20  # rows, among which counts would often repeat
_MOST = 10_000  # on one row
_OF_A_COUNT = (
    "survey.header.count_vague",
    "survey.header.count_letter",
    "survey.header.number",
    "survey.word.counted",
    "survey.word.about_count",
    "survey.word.filler",
)


def counts_of(sieve: Sieve, places: Places, flags: Flags) -> Array:
    """1 where the table gives none. A row whose count cannot be read is left out."""
    table = sieve.table
    rows = sieve.kept & (places.index >= 0)
    ones = np.ones(len(table))
    cells = table.cells("count")
    counts = numbers_in(cells)
    given = rows & given_in(cells)
    if not (given & (counts != 1)).any():
        _ask_about_unused(table, places, rows, flags)
        return ones
    header = header_of(table, "count")
    if "count" not in table.reading.columns:
        is_other = _is_whole(counts[given]).mean() < 0.5
        numbers_rows = _numbers_the_rows(counts[rows], places.index[rows])
        if is_other or (numbers_rows and _is_no_chance(places.index[rows])):
            flags.add(Message("survey.not_counts", header=header))
            return ones
        if numbers_rows or holds_word(header, "survey.header.not_count"):
            raise ask_about(table, header, Message("survey.ask_count"), "count")
    sieve.drop(given & ~_is_whole(counts), Message("survey.odd_count"), "count")
    used = given & sieve.kept
    flags.add(Message("survey.counts", header=header, count=int(counts[used].sum())))
    if empty := int((rows & ~given).sum()):
        flags.add(Message("survey.no_counts", count=empty))
    return np.where(used, counts, ones)


def _ask_about_unused(table: InputTable, places: Places, rows: Mask, flags: Flags) -> None:
    place = places.index[rows]
    for header, cells in table.spare.items():
        fits = holds_word(header, "survey.header.count_vague")
        fits |= is_word(header, "survey.header.count_letter")
        if is_word(header, "survey.header.number"):
            fits = not _could_be_names(numbers_in(cells)[rows], place)
        if not fits or holds_word(header, "survey.header.not_count"):
            continue
        counts = numbers_in(cells)[rows]
        given = counts[given_in(cells)[rows]]
        if not _is_whole(given).all() or (given <= 1).all():
            continue
        if _numbers_the_rows(counts, place) and _is_no_chance(place):
            continue
        if _counts_the_rows_own(header):
            ask_to_use(table, header, Message("survey.ask_count"), ["count"], idle=True)
        elif "count" not in table.reading.columns:
            flags.add(Message("survey.other_count", header=header))


def _counts_the_rows_own(header: str) -> bool:
    """Whether it counts trees or pieces, or names nothing else, as "Number of fungi" does."""
    if made_of(re.sub(r"\d", " ", header), *_OF_A_COUNT):
        return True
    return holds_word(header, "survey.word.counted") and not holds_word(header, "survey.word.host")


def _could_be_names(values: Array, place: Indices) -> bool:
    """Whether they rise through each place, or hardly ever repeat within a large one."""
    order = np.argsort(place, kind="stable")
    steps = np.diff(values[order])[np.diff(place[order]) == 0]
    different = kinds_within(place, value_codes(values)).sum()
    return bool((steps > 0).all() or (len(steps) > _MANY and different > 0.9 * len(values)))


def _is_whole(counts: Array) -> Mask:
    whole: Mask = counts == np.round(counts)
    return whole & (counts >= 0) & (counts <= _MOST)


def _is_no_chance(place: Indices) -> bool:
    return bool(np.bincount(place).max() >= _NO_CHANCE)


def _numbers_the_rows(counts: Array, place: Indices) -> bool:
    """Whether they are each place's number of rows, or run 1, 2, 3 down the place or the table."""
    sizes = np.bincount(place)
    running = np.empty(len(place))
    running[np.argsort(place, kind="stable")] = np.arange(len(place))
    running -= (np.cumsum(sizes) - sizes)[place] - 1
    given = ~np.isnan(counts)
    patterns = (sizes[place], running, np.arange(len(place)) + 1)
    return any(np.array_equal(counts[given], pattern[given]) for pattern in patterns)
