"""The table on a sheet: its cells, and which of its columns will be read."""

from collections.abc import Iterable, Iterator, Sequence

from peatdash.formats.tables.books.look import CellPosition
from peatdash.formats.tables.cells import RawCell
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.headers import (
    candidates,
    is_figure,
    is_number_or_remark,
    labelled,
    named,
)
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.summary_words import STATISTICS
from peatdash.formats.vocabulary import holds_word


class SheetTable:
    """Rows and columns are counted from 0. `rows` is changed in place."""

    def __init__(
        self, rows: list[list[RawCell]], header: int, columns: Sequence[Column], reading: Reading
    ) -> None:
        self.rows = rows
        self.header = header
        self.reading = reading
        self.headers = labelled(rows[header])
        ignored = {named(header, self.headers) for header in reading.ignore}
        free = {name: n for n, name in enumerate(self.headers) if name not in ignored}
        self.declared: dict[int, Column] = {}
        for column in columns:
            told = reading.columns.get(column.key)
            if told == "":
                continue
            chosen = told and named(told, self.headers)  # not if it joins two rows of headers
            found = [chosen] if chosen else candidates(column, list(free))
            self.declared |= {free[name]: column for name in found if name in free}
        self.used = set(self.declared)
        # With no column of numbers recognised, the others may be a column for each well or month.
        if not any(column.kind == "number" for column in self.declared.values()):
            self.used |= {n for name, n in free.items() if not is_number_or_remark(name)}

    def __getitem__(self, at: CellPosition) -> RawCell:
        return self.rows[at[0]][at[1]]

    def __setitem__(self, at: CellPosition, value: RawCell) -> None:
        self.rows[at[0]][at[1]] = value

    def in_body(self, cells: Iterable[CellPosition]) -> list[CellPosition]:
        """Those below the header, in the order of reading."""
        height, width = len(self.rows), len(self.headers)
        return sorted(at for at in cells if self.header < at[0] < height and at[1] < width)

    def body_rows(self, spans: Iterable[range]) -> Iterator[int]:
        for span in spans:
            yield from range(max(span.start, self.header + 1), min(span.stop, len(self.rows)))

    def filled(self, row: int) -> list[int]:
        """The columns in use that have something in this row."""
        return [column for column in self.used if self.rows[row][column] != ""]

    def has_figures(self, row: int) -> bool:
        """Unlike a title, a row of units or a further row of headers."""
        return any(is_figure(self.rows[row][column]) for column in self.used)

    def is_total(self, row: int) -> bool:
        first = next((cell for cell in self.rows[row] if cell != ""), "")
        return isinstance(first, str) and any(holds_word(first, key) for key in STATISTICS)

    def names(self, columns: Iterable[int]) -> list[str]:
        return [self.headers[column] for column in sorted(set(columns))]
