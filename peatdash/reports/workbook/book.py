"""Puts grids on sheets: turns their notation into cell references, and gives cells their look."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from math import ceil, isfinite
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from peatdash.reports.workbook.grid import (
    DASH,
    FIRST_ROW,
    PLAIN,
    TEXT,
    Formula,
    InputCell,
    Sheet,
    SheetColumn,
)
from peatdash.science.factors import factor_rows
from peatdash.science.kfcp import CLASSES
from peatdash.text import Say

MAX_ROWS = 1_000_000  # a sheet holds little more
_SLACK, _TALLEST = 1.15, 400
_LOOKS: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14},
    "strong": {"bold": True, "text_wrap": True},
    "prose": {"text_wrap": True},
    "head": {"bold": True, "text_wrap": True, "bg_color": "#E3E8EA", "border": 1},
    "inputs": {"font_color": "#0000C0", "bg_color": "#FFF6CC", "border": 1},
    "live": {"bg_color": "#E6F5EF"},
    "fixed": {},
}
_TABS = {"inputs": "#E69F00", "live": "#009E73", "fixed": "#7A868C"}
_TOKEN = re.compile(r"\[(\^?)(?:(\w+)\.)?(\w+)(@|:\w?)?\]|\{(\??)([\w.]+)\}|'([\w.]*)'")
_ROW, _ABOVE, _STRATUM = "\1", "\2", "\3"  # stand for row numbers, until a cell is written


def factor_name(key: str) -> str:
    return key.replace(".", "_")


def height(cells: Iterable[tuple[Any, int]]) -> int:
    """A row's, in points, from each cell's value and width: not every viewer fits it itself."""
    lines = [
        sum(ceil(_SLACK * len(line) / width) for line in value.splitlines())
        for value, width in cells
        if isinstance(value, str)
    ]
    return min(15 * max([1, *lines]) + 2, _TALLEST)


def factors_read(grids: Iterable[Sheet]) -> set[str]:
    texts: set[str] = set()
    for grid in grids:
        texts |= {column.formula for column in grid.columns}
        texts |= {v.text for row in grid.rows for v in row.values() if isinstance(v, Formula)}
    return {token[6] for text in texts for token in _TOKEN.finditer(text) if token[6]}


class Book:
    """Where `live` is false, every formula gives way to its value and no cell is an input."""

    def __init__(self, file: Any, say: Say, grids: Sequence[Sheet], *, live: bool) -> None:
        self.file, self.say, self.live = file, say, live
        self.grids = {grid.key: grid for grid in grids}
        self.look = cache(self._look)
        self._compiled = cache(self._compile)

    def _look(self, name: str, style: str = PLAIN) -> Any:
        side = {"text_wrap": True} if style == TEXT else {} if style == "" else {"align": "right"}
        number = {"num_format": PLAIN if style in (TEXT, "") else style}
        return self.file.add_format(
            {"valign": "top", "border_color": "#C9CFD2"} | side | number | _LOOKS[name]
        )

    def title(self, key: str) -> str:
        return self.say(f"audit.sheet.{key}")

    def sheet(self, key: str, status: str) -> Any:
        sheet = self.file.add_worksheet(self.title(key))
        sheet.set_tab_color(_TABS[status])
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.write_string(0, 0, self.title(key), self.look("title", ""))
        return sheet

    def prose(self, sheet: Any, row: int, text: str, widths: Sequence[int], look: str) -> None:
        """A paragraph across the first columns, which have these `widths`."""
        sheet.merge_range(row, 0, row, len(widths) - 1, "", self.look(look, TEXT))
        sheet.write_string(row, 0, text, self.look(look, TEXT))
        sheet.set_row(row, height([(text, sum(widths))]))

    def put(
        self, sheet: Any, row: int, column: int, value: Any, style: str, look: str = "plain"
    ) -> None:
        """Text is only ever written as text, so that a user's name cannot become a formula."""
        if isinstance(value, Formula) and self.live:
            cached = DASH if value.value is None else value.value
            formula = self._compiled(value.text, "")
            sheet.write_formula(row, column, formula, self.look("live", style), cached)
        elif isinstance(value, Formula):
            self.put(sheet, row, column, value.value, style)
        elif value is None or value == "":
            sheet.write_blank(row, column, None, self.look(look, style))
        elif isinstance(value, str) or not isfinite(value):
            sheet.write_string(row, column, str(value), self.look(look, style))
        else:
            sheet.write_number(row, column, value, self.look(look, style))

    def write(self, grid: Sheet) -> None:
        say, status = self.say, grid.status if self.live else "fixed"
        sheet, widths = self.sheet(grid.key, status), [column.width for column in grid.columns]
        note = say(f"audit.note.{grid.key}") if self.live or grid.status == "fixed" else ""
        if len(grid.rows) > MAX_ROWS:
            note += say("audit.cut_short", shown=MAX_ROWS, count=len(grid.rows))
        self.prose(sheet, 1, say(f"audit.status.{status}"), widths[:8], "strong")
        self.prose(sheet, 2, note, widths[:8], "prose")
        heads = [self._head(column) for column in grid.columns]
        sheet.set_row(FIRST_ROW - 1, height(zip(heads, widths, strict=True)) + 15)
        wrapped = [column for column in grid.columns if column.style == TEXT]
        for row, values in enumerate(grid.rows[:MAX_ROWS], FIRST_ROW):
            sheet.set_row(row, height((values.get(each.key), each.width) for each in wrapped))
        sheet.freeze_panes(FIRST_ROW, grid.frozen)
        sheet.repeat_rows(FIRST_ROW - 1)
        for at, column in enumerate(grid.columns):
            sheet.set_column(at, at, column.width)
            self.put(sheet, FIRST_ROW - 1, at, heads[at], TEXT, "head")
            self._fill(sheet, grid, at, column)

    def _head(self, column: SheetColumn) -> str:
        say = self.say
        text = say(column.label or f"audit.column.{column.key}")
        text = f"{say(column.group)}: {text}" if column.group else text
        return f"{text} ({say.measure(column.unit)})" if column.unit else text

    def _fill(self, sheet: Any, grid: Sheet, at: int, column: SheetColumn) -> None:
        look = "inputs" if column.rule and self.live else "plain"
        if column.rule and self.live:
            last = FIRST_ROW + len(grid.rows) - 1
            sheet.data_validation(FIRST_ROW, at, last, at, dict(column.rule))
        for row, values in enumerate(grid.rows[:MAX_ROWS], FIRST_ROW):
            value = values.get(column.key)
            if isinstance(value, InputCell):
                marked = "inputs" if self.live and not value.locked else look
                self.put(sheet, row, at, value.value, column.style, marked)
                if self.live:
                    sheet.data_validation(row, at, row, at, dict(value.rule))
                    self.file.define_name(value.name, "=" + self._cell(grid.key, column.key, row))
            elif column.formula and self.live:
                opens = column.opening and values["elapsed"] == 0
                formula = self._compiled(column.opening if opens else column.formula, grid.key)
                formula = formula.replace(_ROW, str(row + 1)).replace(_ABOVE, str(row))
                formula = formula.replace(_STRATUM, str(FIRST_ROW + (values.get("number") or 0)))
                cached = DASH if value is None else value
                sheet.write_formula(row, at, formula, self.look("live", column.style), cached)
            else:
                self.put(sheet, row, at, value, column.style, look)

    def _letter(self, grid: str, key: str) -> str:
        return str(xl_col_to_name([column.key for column in self.grids[grid].columns].index(key)))

    def name_column(self, name: str, grid: str, key: str) -> None:
        self.file.define_name(name, self._compiled(f"[{grid}.{key}:]", grid))

    def _cell(self, grid: str, key: str, row: int) -> str:
        return f"'{self.title(grid)}'!${self._letter(grid, key)}${row + 1}"

    def _compile(self, formula: str, home: str) -> str:
        return "=" + _TOKEN.sub(lambda token: self._reference(token, home), formula)

    def _reference(self, token: re.Match[str], home: str) -> str:
        above, grid, key, reach, local, factor, text = token.groups()
        if text is not None:
            return '"' + (self.say(text) if text else DASH).replace('"', '""') + '"'
        if factor and local:
            mark = self._cell("factors", "local", FIRST_ROW + list(factor_rows()).index(factor))
            return f'{mark}="{self.say("word.yes")}"'
        if factor:
            return factor_name(factor)
        letter = self._letter(grid or home, key)
        if not grid:
            return letter + (_ABOVE if above else _ROW)
        if not reach:
            return f"'{self.title(grid)}'!${letter}{_STRATUM}"
        if reach[1:]:
            return self._cell(grid, key, FIRST_ROW + CLASSES.index(reach[1]))
        last = FIRST_ROW + len(self.grids[grid].rows)
        column = f"{self._cell(grid, key, FIRST_ROW)}:${letter}${last}"
        return column if reach == ":" else f"INDEX({column},${self._letter(home, 'number')}{_ROW})"
