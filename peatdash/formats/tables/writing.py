"""Tables to download, written so that the reader and a spreadsheet both read them back."""

import io
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from peatdash.formats.csv_text import csv_text
from peatdash.formats.tables.cells import Rows
from peatdash.text import numbers


def as_csv(rows: Rows, language: str) -> bytes:
    """The first row is the header."""

    def cell(value: Any) -> Any:
        if isinstance(value, float) and float(text := numbers.typable(value, "en")) == value:
            whole = value.is_integer() and abs(value) < 1e15
            padded = text != f"{value:.10g}"  # 1.234 is written 1.2340, to be read one way only
            return int(value) if whole else numbers.typable(value, language) if padded else value
        return str(value) if isinstance(value, date) else value

    return csv_text(([cell(value) for value in row] for row in rows), language).encode("utf-8-sig")


def as_xlsx(rows: Rows, lists: Mapping[int, Sequence[str]] | None = None) -> bytes:
    """The first row is the header. `lists` gives columns, by position, a list to pick from."""
    import xlsxwriter

    out = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(out, options | {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet("Data")
        sheet.add_write_handler(str, lambda s, *cell: s.write_string(*cell) if cell[2] else 0)
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        sheet.write_row(0, 0, rows[0], heading)
        for number, row in enumerate(rows[1:], 1):
            sheet.write_row(number, 0, row)
        for position in range(len(rows[0])):
            widest = max((len(str(row[position] or "")) for row in rows[1:50]), default=0)
            sheet.set_column(position, position, min(max(widest + 2, 18), 40))
        for position, choices in (lists or {}).items():
            if len(",".join(choices)) <= 255 and not any("," in choice for choice in choices):
                rule = {"validate": "list", "source": list(choices), "show_error": False}
                sheet.data_validation(1, position, len(rows) + 1000, position, rule)
        sheet.set_row(0, 48)
        sheet.freeze_panes(1, 0)
    return out.getvalue()
