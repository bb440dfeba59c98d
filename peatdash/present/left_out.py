"""The rows of a user's table that were not used, each with its reason."""

from collections.abc import Sequence
from itertools import islice

from peatdash.formats.csv_text import Cell
from peatdash.formats.tables import InputTable, as_csv
from peatdash.formats.tables.result import Fault
from peatdash.present.exhibits import Table
from peatdash.text import Say


def listing(table: InputTable, later: Sequence[Fault], say: Say, most: int | None = None) -> Table:
    """`later` are those that the table's user left out, after the reader."""
    rows: list[list[Cell]] = [
        [row if isinstance(row, int) else row.worded(say), header, reason.worded(say)]
        for row, header, reason in islice(table.left_out(later), most)
    ]
    head = [say(f"table_input.{name}") for name in ("row", "header", "reason")]
    return Table("left_out", say("table_input.left_out"), head, rows)


def csv(table: InputTable, later: Sequence[Fault], say: Say) -> bytes:
    return as_csv(listing(table, later, say).data(say), say.language)
