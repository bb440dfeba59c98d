"""Completing the names of places: those written only once, and those used again in each block."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peatdash.arrays import Indices, Mask, last_given
from peatdash.field.sieve import blank
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places, combined, kinds_within
from peatdash.field.survey.texts import (
    ask_to_use,
    header_of,
    name_codes,
    spare,
)
from peatdash.field.survey.traits import is_a_trait
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.dittos import is_written_once
from peatdash.formats.tables.result import ColumnValues
from peatdash.formats.tables.ticks import is_yes_or_no
from peatdash.messages import Message

_GROUPINGS = ("common.block", "survey.header.grouping")
_FEW_ROWS = 4  # in more than these, a column that never repeats itself groups nothing


def with_column(table: InputTable, key: str, values: ColumnValues) -> InputTable:
    return replace(table, values={**table.values, key: values})


def carried_down(table: InputTable, keys: Sequence[str], flags: Flags) -> InputTable:
    """A name that stands only on the first of its rows holds for the rest, within its parent."""
    parent = np.zeros(len(table), np.intp)
    headers = []
    for key in keys:
        if key not in table:
            continue
        codes = name_codes(table.cells(key))
        if _stands_once(codes, parent):
            starts = (codes > 0) | (np.diff(parent, prepend=-1) != 0)
            source = last_given(starts)
            table = with_column(table, key, table[key][source])
            codes = codes[source]
            headers.append(header_of(table, key))
        parent = combined(parent, codes)
    if headers:
        flags.add(Message("survey.carried", headers=headers))
    return table


def _stands_once(codes: Indices, parent: Indices) -> bool:
    named = np.flatnonzero(codes)
    return bool(np.diff(combined(parent, codes)[named]).all()) and is_written_once(codes > 0)


def within_blocks(
    table: InputTable, keys: Sequence[str], flags: Flags, *, traits: bool = False
) -> InputTable:
    """The block stays part of a place's name only where two blocks have a name in common.

    With `traits`, the rows are trees or pieces, which such a column may describe instead.
    """
    own = [key for key in keys if key != "block"]
    named = ~np.all([blank(table[key]) for key in own if key != "site"], axis=0)
    places = Places.of(table, own, named)
    header, cells = header_of(table, "block"), table.cells("block")
    shared = _shared_name(places, cells, named)
    may_be_trait = traits and "block" not in table.reading.columns
    if shared and may_be_trait and is_a_trait(table, header, cells, places.index):
        flags.add(Message("survey.trait", name=shared, header=header))
        flags.unused_columns.append(header)
        shared = ""
    if shared:
        flags.add(Message("survey.blocks", name=shared, header=header))
        places = Places.of(table, keys, named)
    else:
        table = with_column(table, "block", np.full(len(table), None))
    for header, cells in spare(table, _GROUPINGS, unless="survey.header.not_grouping"):
        if len(cells.values) == len(table) > _FEW_ROWS or is_yes_or_no(cells):
            continue
        name = _shared_name(places, cells, named)
        if name and traits and is_a_trait(table, header, cells, places.index):
            flags.add(Message("survey.trait", name=name, header=header))
        elif name:
            problem = Message("survey.ask_block", name=name)
            ask_to_use(table, header, problem, ["site" if shared else "block"], idle=not shared)
    return table


def _shared_name(places: Places, groups: Cells, named: Mask) -> str:
    """The first place that has rows in more than one group."""
    codes = name_codes(groups)
    rows = named & (codes > 0)
    shared = np.flatnonzero(kinds_within(places.index[rows], codes[rows]) > 1)
    return places.names[shared[0]] if len(shared) else ""
