"""What a sheet hides or strikes through, which may or may not be meant to count."""

from collections.abc import Iterator

from peatdash.formats.tables.books.look import CellPosition, SheetLook, address
from peatdash.formats.tables.books.table import SheetTable
from peatdash.formats.tables.headers import is_figure
from peatdash.messages import Message, Question


class Concealed:
    """Only what holds figures that would be read: a hidden row of units is no question."""

    def __init__(self, table: SheetTable, look: SheetLook) -> None:
        self._table = table
        self._hidden = self._with_data(look.hidden_rows)
        self._folded = self._with_data(look.folded_rows)
        width = len(table.headers)
        columns = {n for span in look.hidden_columns for n in span[:width] if n in table.used}
        body = table.rows[table.header + 1 :]
        columns = {n for n in columns if any(row[n] != "" for row in body)}
        self._named_columns = columns & table.declared.keys()
        self._columns = {
            n for n in columns - self._named_columns if any(is_figure(row[n]) for row in body)
        }
        struck = table.in_body(at for at, cell in look.cells.items() if cell.struck)
        self._struck = [
            at
            for at in struck
            if at[1] in table.used and table[at] != "" and table.has_figures(at[0])
        ]

    def _with_data(self, spans: list[range]) -> list[int]:
        table = self._table
        rows = table.body_rows(spans)
        return sorted({row for row in rows if table.has_figures(row) and not table.is_total(row)})

    def ask(self) -> None:
        if self._table.reading.hidden_rows:
            return
        if self._hidden:
            count, row = len(self._hidden), self._hidden[0] + 1
            problem = Message("sheet.hidden_rows", count=count, row=row)
        elif self._struck:
            count, cell = len(self._struck), address(self._struck[0])
            problem = Message("sheet.struck", count=count, cell=cell)
        elif self._columns:
            problem = Message("sheet.hidden_columns", headers=self._table.names(self._columns))
        else:
            return
        raise Question(problem, "hidden_rows", ("leave_out", "use"))

    def rows_left_out(self) -> set[int]:
        if self._table.reading.hidden_rows != "leave_out":
            return set()
        rows = {*self._hidden, *(at[0] for at in self._struck if self._spoils_its_row(at))}
        # A closed group holds the details of a subtotal, unless nothing else is hidden.
        if not (self._hidden or self._struck or self._columns):
            rows.update(self._folded)
        return rows

    def _spoils_its_row(self, at: CellPosition) -> bool:
        """Anything that identifies the row, or that it cannot do without."""
        column = self._table.declared.get(at[1])
        return column is not None and (column.required or column.kind in ("text", "date"))

    def apply(self, rows_left_out: set[int]) -> Iterator[Message]:
        table = self._table
        if self._named_columns:
            yield Message("sheet.hidden_columns_read", headers=table.names(self._named_columns))
        folded = [row for row in self._folded if row not in rows_left_out]
        if folded:
            yield Message("sheet.folded", count=len(folded), row=folded[0] + 1)
        if table.reading.hidden_rows != "leave_out":
            if self._hidden or self._struck or self._columns:
                yield Message("sheet.hidden_used")
            return
        cells = [at for at in self._struck if at[0] not in rows_left_out]
        for at in cells:
            table[at] = ""
        if cells:
            yield Message("sheet.struck_left_out", count=len(cells), cell=address(cells[0]))
        for column in self._columns:
            for row in table.rows[table.header :]:
                row[column] = ""
        if self._columns:
            yield Message("sheet.hidden_columns_left_out", headers=table.names(self._columns))
