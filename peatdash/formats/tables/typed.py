"""From cells to typed values, settling what is ambiguous from the rest of the file."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np

from peatdash.formats.tables import dates, degrees
from peatdash.formats.tables.cells import RawCell, as_text, is_missing
from peatdash.formats.tables.columns import ChoiceValue, Column
from peatdash.formats.tables.result import ColumnRead
from peatdash.formats.tables.typed_column import RawTable, TypedColumn
from peatdash.formats.tables.typed_dates import DateReader
from peatdash.formats.tables.typed_numbers import NumberReader
from peatdash.formats.vocabulary import folded

_BETWEEN_YEARS = re.compile(r"(?:[\s,;./|&+\[\]]|\band\b|\bdan\b)+", re.IGNORECASE)


class Typist:
    """Reads the columns of one table."""

    def __init__(self, raw: RawTable) -> None:
        self._body = raw.body
        self.numbers = NumberReader(raw)
        self._dates = DateReader(raw)

    def typed(self, header: str, column: Column) -> TypedColumn:
        match column.kind:
            case "number" | "whole":
                return self.numbers.typed(header, column)
            case "date":
                return self._dates.typed(header, column)
            case "time":
                return self._time(header)
            case "degrees":
                return self._degrees(header)
            case "years":
                return self._each(header, _years)
            case "choice":
                return self._each(header, _chooser(column))
        return self._each(header, _text, lambda cell: cell == "")

    def _time(self, header: str) -> TypedColumn:
        cells = self._body.cells[header].values
        values = np.array([dates.seconds_of_day(c) for c in cells], np.int64).astype("m8[s]")
        missing = np.fromiter(map(is_missing, cells), bool, len(cells))
        return TypedColumn(values, missing, np.isnat(values) & ~missing, ColumnRead(header))

    def _degrees(self, header: str) -> TypedColumn:
        cells = self._body.cells[header].values
        down = degrees.counts_down(header)
        values = np.array([degrees.degrees_in(cell, down=down) for cell in cells], float)
        missing = np.fromiter(map(is_missing, cells), bool, len(cells))
        return TypedColumn(values, missing, np.isnan(values) & ~missing, ColumnRead(header))

    def _each(
        self,
        header: str,
        read: Callable[[RawCell], object],
        absent: Callable[[RawCell], bool] = is_missing,
    ) -> TypedColumn:
        """`read` gives None for a cell that it cannot use."""
        cells = self._body.cells[header].values
        values = np.fromiter(map(read, cells), object, len(cells))
        unread = np.array([value is None for value in values], bool)
        missing = np.fromiter(map(absent, cells), bool, len(cells))
        how = ColumnRead(header, self._body.units.get(header, ""))
        return TypedColumn(values, missing & unread, unread & ~missing, how)


def _text(cell: RawCell) -> str | None:
    text = unicodedata.normalize("NFC", as_text(cell))
    return text if text else None


def _years(cell: RawCell) -> tuple[int, ...] | None:
    text = re.sub(r"^(\d{4})[.,]0+$", r"\1", as_text(cell))  # as a column with gaps is exported
    words = [word for word in _BETWEEN_YEARS.split(text) if word]
    if cell == "[]" or (words and all(re.fullmatch("[0-9]{4}", word) for word in words)):
        return tuple(map(int, words))
    return None


def _chooser(column: Column) -> Callable[[RawCell], ChoiceValue | None]:
    known = {
        folded(name): value
        for value, names in column.choices.items()
        for name in (str(value), *names)
    }

    def choose(cell: RawCell) -> ChoiceValue | None:
        found = known.get(folded(as_text(cell)))
        if found is None and column.or_else:
            return column.or_else(as_text(cell))
        return found

    return choose
