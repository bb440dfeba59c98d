"""A sheet that is read from top to bottom: paragraphs and small tables."""

from collections.abc import Iterable, Sequence

from xlsxwriter.utility import xl_rowcol_to_cell

from peatdash.formats.csv_text import Cell
from peatdash.present.exhibits import Bars, Chart, Exhibit
from peatdash.present.headline import Headline
from peatdash.reports.workbook.book import LINE_PT, Book, height
from peatdash.reports.workbook.formula import DASH, DefinedName
from peatdash.reports.workbook.grid import PLAIN, TEXT, WHOLE, FormulaCell, SheetStatus

PageItem = Exhibit | Headline | str
PageRow = Sequence[Cell | FormulaCell]

_FIRST_WIDTH = 46
_OTHER_WIDTH = 19
_PARAGRAPH_WIDTHS = [_FIRST_WIDTH] + [_OTHER_WIDTH] * 5  # of the columns that it spans
_BANNER_PT = 48


class Page:
    """`row` is the next one to be written, counted from 0."""

    def __init__(self, book: Book, key: str, status: SheetStatus = "fixed") -> None:
        self.book = book
        self.row = 1
        self._title = book.addresses.title(key)
        self._tab = book.add_tab(key, status)
        self._tab.set_column(0, 0, _FIRST_WIDTH)
        self._tab.set_column(1, 30, _OTHER_WIDTH)
        self._tab.hide_gridlines(2)
        self._tab.freeze_panes(1, 0)

    def say(self, *paragraphs: str, look: str = "prose") -> None:
        for text in paragraphs:
            self.book.prose(self._tab, self.row, text, _PARAGRAPH_WIDTHS, look)
            self.row += 1

    def heading(self, text: str) -> None:
        self.row += 1
        self.say(text, look="head")

    def name_next(self, name: DefinedName, column: int) -> None:
        """Gives a name to a cell of the next row."""
        cell = xl_rowcol_to_cell(self.row, column, row_abs=True, col_abs=True)
        self.book.file.define_name(name.name, f"='{self._title}'!{cell}")

    def banner(self, sentence: FormulaCell, *, calm: str) -> None:
        """One cell across the page, which turns orange unless it reads `calm`."""
        row = self.row
        last = len(_PARAGRAPH_WIDTHS) - 1
        alarm = self.book.file.add_format({"bg_color": "#F2C4A0", "bold": True})
        rule = {"type": "cell", "criteria": "!=", "value": f'"{calm}"', "format": alarm}
        self._tab.conditional_format(row, 0, row, 0, rule)
        self._tab.merge_range(row, 0, row, last, "", self.book.look("live", TEXT))
        self.book.put(self._tab, (row, 0), sentence, TEXT)
        self._tab.set_row(row, _BANNER_PT)
        self.row += 1

    def table(self, head: PageRow, rows: Iterable[PageRow], style: str | None = None) -> None:
        """With no `style`, each number is shown to suit its size."""
        for column, text in enumerate(head):
            self.book.put(self._tab, (self.row, column), text, TEXT, "head")
        self._tab.set_row(self.row, _height(head) + LINE_PT)
        self.row += 1
        for row in rows:
            self.line(row, style)

    def line(self, cells: PageRow, style: str | None = None) -> None:
        for column, value in enumerate(cells):
            self.book.put(self._tab, (self.row, column), value, _style(value, style))
        self._tab.set_row(self.row, _height(cells))
        self.row += 1

    def add(self, item: PageItem) -> None:
        if isinstance(item, str):
            self.say(item)
        elif isinstance(item, Headline):
            sentence, *others = item.lines
            self.say(sentence, look="strong")
            self.say(*others)
        else:
            self._exhibit(item)

    def _exhibit(self, exhibit: Exhibit) -> None:
        self.row += 1
        self.say(exhibit.title, look="strong")
        head, *rows = exhibit.data(self.book.say)
        if isinstance(exhibit, Bars):
            name, unit, low, high, note = head
            head = [name, unit, f"{low} ({unit})", f"{high} ({unit})", note]
        if isinstance(exhibit, Chart) and exhibit.years:
            rows = [[name, int(year or 0), value] for name, year, value in rows]
        self.table(head, rows)
        self.say(*exhibit.notes)


def _height(cells: PageRow) -> int:
    first, *others = cells
    return height([(first, _FIRST_WIDTH), *((cell, _OTHER_WIDTH) for cell in others)])


def _style(value: Cell | FormulaCell, for_numbers: str | None) -> str:
    if isinstance(value, str) and value != DASH:
        return TEXT
    if for_numbers is not None:
        return for_numbers
    if not isinstance(value, float):
        return PLAIN
    if abs(value) >= 1000:
        return WHOLE
    return "0.0" if abs(value) >= 10 else "0.00#"
