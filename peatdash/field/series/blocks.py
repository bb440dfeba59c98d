"""Wells and poles that are numbered afresh within each block or transect."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Indices, last_given
from peatdash.field.series.sides import (
    SideColumn,
    is_only_of,
    side,
    side_headers,
    unread,
)
from peatdash.field.series.wide import names_no_place
from peatdash.field.series.wording import some
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import folded, holds_word, is_word
from peatdash.messages import Message

_BLOCK_WORDS = ("common.block", "series.block")
NOT_BLOCK_WORDS = ("series.repeat", "common.remarks", "common.status")
_WEATHER_WORDS = ("dipwells.wet", "dipwells.dry", "dipwells.flooded")


class RowPlaces(NamedTuple):
    """`codes` has an index into `names` for each row of the table, or −1."""

    names: Sequence[str]
    codes: Indices
    notes: Sequence[Message] = ()
    blocks: Sequence[str] = ()  # the headers that told them apart


def told_apart(table: InputTable, places: RowPlaces, days: Array, lacking: str = "") -> RowPlaces:
    """One name in two blocks over the same period is two places.

    `lacking` is the key of the places' own column, if the table seems to have none.
    """
    is_chosen = "block" in table.reading.columns
    blocks = [
        header
        for header in side_headers(table, "block", *_BLOCK_WORDS)
        if is_chosen or _may_be_block(side(table, header))
    ]
    for header in blocks:
        finer = _within(places, side(table, header), days)
        more = _count(finer) - _count(places)
        if not more:
            continue
        resolved = _clashes(places.codes, days) - _clashes(finer.codes, days)
        is_plain = _names_a_block(header)
        if (
            is_chosen
            or resolved >= more
            or (is_plain and (resolved or _by_turns(places, finer, days)))
        ):
            places = finer
        elif is_plain:
            note = Message("series.block_changes", header=header, many=_count(finer))
            places = places._replace(notes=[*places.notes, note])
    key = lacking if lacking and lacking not in table.reading.columns else "block"
    if key not in table.reading.columns:
        for header in _telling_apart(table, places, days, blocks):
            finer = _within(places, side(table, header), days)
            if _count(places) < _count(finer) <= len(days) / 2:
                counts = {"few": _count(places), "many": _count(finer)}
                problem = Message("series.which_block", **counts)
                if key != "block":
                    problem = Message("series.which_names", **counts)
                raise ask_about(table, header, problem, key)
    return places


def _may_be_block(column: SideColumn) -> bool:
    """Not "Site condition", nor a "Field" that is wet or dry."""
    header = column.header
    if names_no_place(header) or any(holds_word(header, each) for each in NOT_BLOCK_WORDS):
        return False
    return not column.where(lambda text: any(is_word(text, w) for w in _WEATHER_WORDS)).any()


def _names_a_block(header: str) -> bool:
    """As "Planting block" and "Site code" do, and "Site access" does not."""
    is_bare = is_only_of(header, *_BLOCK_WORDS, "series.naming")
    return is_bare or holds_word(header, "series.plain_block")


def _count(places: RowPlaces) -> int:
    return len(places.names)


def _within(places: RowPlaces, column: SideColumn, days: Array) -> RowPlaces:
    """An empty cell continues the block above it, as under a merged cell, where that matters."""
    spellings: dict[str, int] = {}
    same = [spellings.setdefault(folded(text), n) for n, text in enumerate(column.texts)]
    block = np.array(same)[column.codes]
    stated = column.where(bool)
    above = last_given(stated, -1)
    finer = _split(places, column, np.where(above < 0, block, block[above]))
    if stated.all() or _clashes(finer.codes, days) < _clashes(places.codes, days):
        return finer
    pairs = np.unique(places.codes[stated] * len(column.texts) + block[stated])
    return finer if len(pairs) > len(np.unique(places.codes[stated])) else places


def _split(places: RowPlaces, column: SideColumn, block: Indices) -> RowPlaces:
    named = np.flatnonzero(places.codes >= 0)
    pairs = block[named] * _count(places) + places.codes[named]
    _, first, pair = np.unique(pairs, return_index=True, return_inverse=True)
    codes = np.full(len(block), -1)
    codes[named] = np.argsort(np.argsort(first))[pair]  # numbered as they first appear
    rows = named[np.sort(first)]
    names = [
        " / ".join(filter(None, (column.texts[b], places.names[p])))
        for b, p in zip(block[rows].tolist(), places.codes[rows].tolist(), strict=True)
    ]
    note = Message("series.blocks", header=column.header, few=_count(places), many=len(names))
    if not any(places.names):
        note = Message("series.own_blocks", header=column.header, names=some(names))
    return RowPlaces(names, codes, [*places.notes, note], [*places.blocks, column.header])


def _clashes(codes: Indices, days: Array) -> int:
    """How many rows share their place and moment with an earlier one."""
    order = np.lexsort((days, codes))
    return int(np.count_nonzero((np.diff(codes[order]) == 0) & (np.diff(days[order]) == 0)))


def _by_turns(places: RowPlaces, finer: RowPlaces, days: Array) -> bool:
    """Whether namesakes were read by turns, unlike those of a block that was renamed."""
    order = np.lexsort((days, places.codes))
    turns = np.count_nonzero(np.diff(finer.codes[order][places.codes[order] >= 0]))
    each_read_twice = np.bincount(finer.codes[finer.codes >= 0]).min() > 1
    return bool(each_read_twice and turns >= _count(finer))


def _telling_apart(
    table: InputTable, places: RowPlaces, days: Array, known: Sequence[str]
) -> Iterator[str]:
    """Columns of labels, under any header, that leave no two readings at one place and moment."""
    headers = [
        header
        for header in unread(table)
        if header not in known
        and (is_word(header, "common.row_number") or not names_no_place(header))
        and not any(holds_word(header, each) for each in NOT_BLOCK_WORDS)
    ]
    is_lacking_names = not any(places.names) and bool({"level", "reading"} & table.read.keys())
    if is_lacking_names or not headers or not _clashes(places.codes, days):
        return
    for header in headers:
        if header in table.leftovers and (np.nan_to_num(table.leftovers[header]) % 1).any():
            continue
        column = side(table, header)
        if len(column.texts) <= len(days) / 2:
            finer = _within(places, column, days)
            if not _clashes(finer.codes, days):
                yield header
