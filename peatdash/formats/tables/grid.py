"""A table as headers over columns of cells, before any of it is given a meaning."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Indices, Mask
from peatdash.formats.tables.cells import Cells, RawCell, Rows, by_column
from peatdash.formats.tables.headers import header_text, labelled
from peatdash.formats.tables.reading import Reading
from peatdash.messages import InputError, Message

SHEET_STEP = 2**32  # between the keys of one row on two stacked sheets
_MOST_LINES = 100
RowName = int | Message


@dataclass(frozen=True)
class Layout:
    name: str
    header_row: int  # counted from 1, as a spreadsheet shows it
    headers: Sequence[str]
    unnamed: Sequence[str]  # the headers that stand in for an empty one
    sheet: str | None = None
    sheets: Sequence[str] = ()
    separator: str | None = None
    encoding: str | None = None
    percent_formats: bool = False
    preamble: Sequence[str] = ()  # the lines above the header
    hidden_rows: Sequence[int] = ()  # by number, those of a workbook that are to be left out
    notes: Sequence[Message] = ()
    body: Sequence[Cells] = field(default=(), repr=False)  # the rows below the header
    logger: str = ""  # the maker, for a logger's export
    bookkeeping: Sequence[str] = ()  # headers that the exporting software added for its own use
    source_rows: NDArray[np.int64] | None = field(default=None, repr=False)  # if rows were moved
    stacked: Sequence[str] = ()  # the sheets that were read as one table
    asides: Sequence[str] = ()  # of a series: lone lines among its rows, and those of other sheets
    only_years: bool = False  # whether its dates were made from years alone

    def row_numbers(self) -> NDArray[np.int64]:
        """For each row of the body, the row of the file that it came from.

        Those of stacked sheets tell the sheet too, so show one only through `row_name`.
        """
        if self.source_rows is not None:
            return self.source_rows
        count = len(self.body[0].codes) if self.body else 0
        return np.arange(count, dtype=np.int64) + self.header_row + 1

    def sheet_and_row(self, number: int | np.int64) -> tuple[str | None, int]:
        place, row = divmod(int(number), SHEET_STEP)
        return (self.stacked[place] if self.stacked else None), row

    def row_name(self, number: int | np.int64) -> RowName:
        """For the `{row}` of a message."""
        sheet, row = self.sheet_and_row(number)
        return row if sheet is None else Message("table.row_of_sheet", row=row, sheet=sheet)

    def by_header(self) -> dict[str, Cells]:
        return dict(zip(self.headers, self.body, strict=True))


def laid_out(name: str, row: int, rows: Iterator[Sequence[RawCell]]) -> Layout:
    """`rows` start with the header. A column with neither a header nor a value is dropped."""
    head = [header_text(cell) for cell in next(rows)]
    body = by_column(rows)
    if not any(len(cells.values) > 1 for cells in body):
        raise InputError(Message("table.no_rows", row=row))
    while len(body) < len(head):
        body.append(Cells([""], np.zeros_like(body[0].codes)))
    while len(head) < len(body):
        head.append("")
    used = {}
    unnamed = []
    for label, text, cells in zip(labelled(head), head, body, strict=True):
        if text:
            used[label] = cells
        elif any(value != "" for value in cells.values):
            used[label] = cells
            unnamed.append(label)
    return Layout(name, row, headers=list(used), unnamed=unnamed, body=list(used.values()))


def check_found(row: int, reading: Reading) -> None:
    """`row` is the header's, and 0 if there is none."""
    if not row and reading.header_row:
        raise InputError(Message("table.no_header", row=reading.header_row))
    if not row:
        raise InputError(Message("table.empty"))


def lines_of(rows: Rows) -> list[str]:
    return [" ".join(dict.fromkeys(filter(None, map(header_text, row)))) for row in rows]


def lone_lines(layout: Layout) -> list[str]:
    """The first few texts that have a row to themselves."""
    counts = np.zeros(len(layout.body[0].codes), np.int64)
    for cells in layout.body:
        counts += cells.filled()
    lines: list[str] = []
    for cells in layout.body:
        alone = cells.only(counts == 1).values
        lines += [value for value in alone if isinstance(value, str) and " " in value]
    return lines[:_MOST_LINES]


def constant(value: RawCell, where: Mask) -> Cells:
    """A column that holds `value` in the chosen rows, and nothing in the others."""
    return Cells(["", value], where.astype(np.int32))


def filled_rows(columns: Iterable[Cells]) -> Mask:
    found: Mask = np.logical_or.reduce([cells.filled() for cells in columns])
    return found


def paired(first: Cells, second: Cells, join: Callable[[RawCell, RawCell], RawCell]) -> Cells:
    """One column from two. `join` is called once for each distinct pair."""
    width = len(second.values)
    pairs, codes = np.unique(
        first.codes.astype(np.int64) * width + second.codes, return_inverse=True
    )
    values = [
        join(first.values[pair // width], second.values[pair % width]) for pair in pairs.tolist()
    ]
    return Cells(values, codes.astype(np.int32))


def picked(cells: Cells, rows: Indices) -> Cells:
    """The given rows, in any order and any number of times."""
    return Cells(cells.values, cells.codes[rows]).only(np.ones(len(rows), bool))


def joined(columns: Sequence[Cells]) -> Cells:
    """One column below another."""
    code_of: dict[RawCell, int] = {}
    parts = []
    for cells in columns:
        codes = [code_of.setdefault(value, len(code_of)) for value in cells.values]
        parts.append(np.array(codes, np.int32)[cells.codes])
    return Cells(list(code_of), np.concatenate(parts))
