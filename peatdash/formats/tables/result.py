"""What the reader hands back."""

import heapq
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.grid import Layout, RowName
from peatdash.formats.tables.reading import Reading
from peatdash.messages import InputError, Message, problem_at

ColumnValues = NDArray[Any]  # its type follows the column's kind, as `InputTable` describes
_Named = TypeVar("_Named")
# Reasons for rows that were never meant to count.
NO_DATA = (
    "table.total_row",
    "table.repeated_header",
    "table.footnote",
    "table.hidden_row",
    "table.marked_row",
    "table.skipped_row",
)
MAX_PROBLEMS = 20
_SHOWN = 60  # characters of a cell that a message repeats


def cell_place(file: str, row: RowName, header: str = "") -> Message:
    if header:
        return Message("table.cell", file=file, row=row, header=header)
    return Message("table.row", file=file, row=row)


def capped(problems: Iterable[Message], count: int, file: str) -> InputError:
    """The first few of `count` problems, and how many more there are."""
    listed = list(islice(problems, MAX_PROBLEMS))
    if count > MAX_PROBLEMS:
        listed.append(problem_at(file, Message("table.more_problems", count=count - MAX_PROBLEMS)))
    return InputError(*listed)


def first_few(names: Sequence[_Named], most: int) -> list[_Named | str]:
    """For a message, with "…" in place of the rest."""
    if len(names) > most:
        return [*names[:most], "…"]
    return list(names)


@dataclass(frozen=True)
class Fault:
    """Rows that share a reason. Their messages are made only when asked for."""

    reason: str
    rows: NDArray[np.int64]
    header: str = ""
    cells: Cells | None = None
    values: Mapping[str, object] = field(default_factory=dict)

    def __iter__(self) -> Iterator[tuple[int, str, Message]]:
        for index, row in enumerate(self.rows):
            text = self.cells.text(index)[:_SHOWN] if self.cells else ""
            yield int(row), self.header, Message(self.reason, text=text, **self.values)


def in_order(faults: Iterable[Fault]) -> Iterator[tuple[int, str, Message]]:
    return iter(heapq.merge(*faults, key=lambda entry: entry[0]))


def count_rows(faults: Iterable[Fault]) -> int:
    return sum(len(fault.rows) for fault in faults)


def refusal(faults: Sequence[Fault], layout: Layout) -> InputError:
    problems = (
        problem_at(cell_place(layout.name, layout.row_name(row), header), why)
        for row, header, why in in_order(faults)
    )
    return capped(problems, count_rows(faults), layout.name)


@dataclass(frozen=True)
class ColumnRead:
    """How one column was read."""

    header: str
    unit: str = ""  # the file's, before conversion
    unit_stated: bool = True  # False where neither the file nor the user gave one
    decimal: str | None = None
    date_order: str | None = None
    missing: int = 0  # cells
    first_day: date | None = None
    last_day: date | None = None


@dataclass(frozen=True)
class InputTable:
    """`table[key]` is an array with a value for each row kept, all missing if `key not in table`.

    Numbers, whole numbers and degrees are floats with NaN, dates `datetime64[s]` and times
    `timedelta64[s]` with NaT, and text, choices and tuples of years are objects with None.
    """

    layout: Layout
    rows: NDArray[np.int64]  # as `Layout.row_numbers`; a message takes `row_name`
    values: Mapping[str, ColumnValues]
    read: Mapping[str, ColumnRead]
    leftovers: Mapping[str, Array]  # by header
    leftovers_read: Mapping[str, ColumnRead]
    unused: Sequence[str]
    spare: Mapping[str, Cells]  # the unused columns that the user has not set aside, by header
    reading: Reading
    faults: Sequence[Fault]
    notes: Sequence[Message]
    doubts: Sequence[Message]  # those of the notes that say the result may be wrong
    sorters: Mapping[str, Cells]  # by header: every column with few values, that may sort rows
    remarks: Sequence[str]  # the lines below the table
    is_long: bool = False  # whether a series' readings have a column of their own

    def __getitem__(self, key: str) -> ColumnValues:
        return self.values[key]

    def __contains__(self, key: str) -> bool:
        return key in self.read

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, key: str) -> Cells:
        """A column of text, with "" for an empty cell and for every row of one that it lacks."""
        if key not in self.values or (key not in self and self[key].dtype != object):
            return Cells([""], np.zeros(len(self), np.int32))
        texts = self[key].tolist()
        code_of = {text: code for code, text in enumerate(dict.fromkeys(texts))}
        codes = np.fromiter(map(code_of.__getitem__, texts), np.int32, len(texts))
        return Cells([text or "" for text in code_of], codes)

    def row_name(self, index: int | np.intp) -> RowName:
        return self.layout.row_name(self.rows[index])

    def row_labels(self) -> list[str]:
        """Such as "7", or "Plot 2!7" among stacked sheets, to name a row that has no name."""
        places = map(self.layout.sheet_and_row, self.rows.tolist())
        return [str(row) if sheet is None else f"{sheet}!{row}" for sheet, row in places]

    def left_out(self, later: Sequence[Fault] = ()) -> Iterator[tuple[RowName, str, Message]]:
        """The row, header and reason of all that was left out, then or `later`, in order."""
        for row, header, reason in in_order([*self.faults, *later]):
            yield self.layout.row_name(row), header, reason

    def whole_rows(self, faults: Sequence[Fault]) -> int:
        """How many rows these cost. One bad cell of a wide row costs none."""
        rows = [fault.rows for fault in faults if fault.header not in self.leftovers]
        if not rows:
            return 0
        if self.layout.source_rows is not None:  # several then share one row of the file
            return sum(map(len, rows))
        return len(np.unique(np.concatenate(rows)))

    def place(self, index: int, key: str = "") -> Message:
        """The file, row and column of a value, for `problem_at` or `InputError.at`."""
        header = self.read[key].header if key in self.read else key
        return cell_place(self.layout.name, self.row_name(index), header)
