"""A sheet that is read from top to bottom: paragraphs and small tables."""

from collections.abc import Iterable, Sequence
from typing import Any

from peatdash.present.exhibits import Bars, Chart, Exhibit
from peatdash.present.headline import Headline
from peatdash.reports.workbook.book import Book, height
from peatdash.reports.workbook.grid import TEXT, WHOLE

_FIRST, _OTHERS, _ACROSS = 46, 19, 6  # column widths, and the columns that a paragraph spans


class Page:
    def __init__(self, book: Book, key: str, status: str = "fixed") -> None:
        self.book, self.sheet, self.row = book, book.sheet(key, status), 1
        self.sheet.set_column(0, 0, _FIRST)
        self.sheet.set_column(1, 30, _OTHERS)
        self.sheet.hide_gridlines(2)
        self.sheet.freeze_panes(1, 0)

    def say(self, *paragraphs: str, look: str = "prose") -> None:
        for text in paragraphs:
            self.book.prose(self.sheet, self.row, text, [_FIRST] + [_OTHERS] * (_ACROSS - 1), look)
            self.row += 1

    def heading(self, text: str) -> None:
        self.row += 1
        self.say(text, look="head")

    def banner(self, value: Any) -> None:
        """One cell across the page, for a formula whose result is a sentence."""
        self.sheet.merge_range(self.row, 0, self.row, _ACROSS - 1, "", self.book.look("live", TEXT))
        self.book.put(self.sheet, self.row, 0, value, TEXT)
        self.sheet.set_row(self.row, 48)
        self.row += 1

    def table(self, head: Sequence[Any], rows: Iterable[Sequence[Any]], style: str = "") -> None:
        """With no `style`, each number is shown to suit its size."""
        for at, text in enumerate(head):
            self.book.put(self.sheet, self.row, at, text, TEXT, "head")
        self.sheet.set_row(self.row, _height(head) + 15)
        self.row += 1
        for row in rows:
            self.line(row, style)

    def line(self, cells: Sequence[Any], style: str = "") -> None:
        for at, value in enumerate(cells):
            shown = TEXT if isinstance(value, str) else style or _style(value)
            self.book.put(self.sheet, self.row, at, value, shown)
        self.sheet.set_row(self.row, _height(cells))
        self.row += 1

    def add(self, item: Exhibit | Headline | str) -> None:
        if isinstance(item, str):
            self.say(item)
        elif isinstance(item, Headline):
            self.say(item.sentence, look="strong")
            self.say(*item.details, *item.caveats)
        else:
            self.row += 1
            self.say(item.title, look="strong")
            head, *rows = item.data(self.book.say)
            if isinstance(item, Bars):
                head[2:4] = [f"{end} ({item.unit})" for end in head[2:4]]
            if isinstance(item, Chart) and item.years:
                rows = [[name, int(year or 0), value] for name, year, value in rows]
            self.table(head, rows)
            self.say(*item.notes)


def _height(cells: Sequence[Any]) -> int:
    return height((cell, _OTHERS if at else _FIRST) for at, cell in enumerate(cells))


def _style(value: Any) -> str:
    if not isinstance(value, float):
        return "General"
    return WHOLE if abs(value) >= 1000 else "0.0" if abs(value) >= 10 else "0.00#"
