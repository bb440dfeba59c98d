"""What the tables of strata and of an estate's blocks share: a row is one entry of a model."""

import math
from collections.abc import Sequence
from pathlib import PurePath

from peatdash.formats.tables import Column, InputTable
from peatdash.messages import Message

_LONGEST_NAME = 200


def entries_of(table: InputTable, columns: Sequence[Column]) -> list[dict[str, object]]:
    """Each row's values by key, without its empty cells."""
    entries: list[dict[str, object]] = [{} for _ in range(len(table))]
    for column in columns:
        if column.key not in table:
            continue
        for entry, value in zip(entries, table[column.key].tolist(), strict=True):
            if value is None or (isinstance(value, float) and math.isnan(value)):
                continue
            entry[column.key] = int(value) if column.kind == "whole" else value
    return entries


def place_of(table: InputTable, columns: Sequence[Column], index: int, key: str) -> Message:
    """A value's cell, and the unit that a problem quotes it in if that is not the file's."""
    unit = next(column.unit for column in columns if column.key == key)
    if key in table and table.read[key].unit != unit:
        return Message("strata_table.converted", at=table.place(index, key), unit=unit)
    return table.place(index, key)


def name_of(table: InputTable) -> str:
    """The file's name without its folder and extension, which may leave nothing."""
    return PurePath(table.layout.name).stem.strip()[:_LONGEST_NAME]
