"""A sheet as columns and rows."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from peatdash.formats.csv_text import Cell
from peatdash.reports.workbook.formula import DefinedName, Formula
from peatdash.reports.workbook.rules import CellRule

FIRST_ROW = 4  # counted from 0, under the title, the status, the note and the header

# How a cell is shown. All but `LABEL` are number formats.
TEXT = "@"  # wrapped
LABEL = ""  # on one line, and flush left
PLAIN = "General"
WHOLE = "#,##0"
TWO = "#,##0.00"
FOUR = "0.0000"

PER_YEAR = "t C/ha/yr"
PER_HA = "t C/ha"

SheetStatus = Literal["inputs", "live", "fixed"]


@dataclass(frozen=True)
class SheetColumn:
    """A column with a `rule` is an input. A row's value under a `formula` is its cached result."""

    key: str
    unit: str = ""
    style: str = PLAIN
    formula: Formula | None = None
    _: KW_ONLY
    label: str = ""  # a key of the catalogue, where it is not `audit.column.<key>`
    group: str = ""  # another, which leads the label
    opening: Formula | float | None = None  # stands in for `formula` in a stratum's first year
    rule: CellRule | None = None
    width: int = 14


@dataclass(frozen=True)
class FormulaCell:
    """For a cell whose formula is its own, and not its column's."""

    formula: Formula
    value: Cell


@dataclass(frozen=True)
class InputCell:
    """For an input cell whose rule is its own. `name` is what formulas call it."""

    value: Cell
    rule: CellRule
    name: DefinedName
    locked: bool = False  # a rule's threshold: formulas read it, but it is not for changing


SheetRow = dict[str, Cell | FormulaCell | InputCell]


@dataclass(frozen=True)
class Sheet:
    """A row's `number` is that of its stratum, from 1."""

    key: str
    status: SheetStatus
    columns: Sequence[SheetColumn]
    rows: Sequence[SheetRow]
    frozen: int = 2  # columns
    is_list: bool = False  # the reader types each row's number, so formulas look its stratum up

    def formulas(self) -> Iterator[Formula]:
        for column in self.columns:
            for formula in (column.formula, column.opening):
                if isinstance(formula, Formula):
                    yield formula
        for row in self.rows:
            for content in row.values():
                if isinstance(content, FormulaCell):
                    yield content.formula


NUMBER = SheetColumn("number", width=9)
NAME = SheetColumn("name", style=TEXT, label="word.stratum", width=34)
