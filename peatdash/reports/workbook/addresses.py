"""Writes a formula out as a spreadsheet reads it, with the addresses of the cells that it names."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from peatdash.reports.workbook.formula import (
    CellAt,
    DefinedName,
    FactorCell,
    Formula,
    FunctionCall,
    LocalMark,
    Negation,
    Operand,
    Operation,
    PageCell,
    RowCell,
    StratumCell,
    WholeColumn,
    Worded,
)
from peatdash.reports.workbook.grid import FIRST_ROW, Sheet
from peatdash.reports.workbook.names import factor_name
from peatdash.science.factors import factor_rows
from peatdash.text import Say

# The higher an operator's rank, the more tightly it binds.
_RANKS = {
    **dict.fromkeys(("=", "<>", "<", "<=", ">", ">="), 1),
    "&": 2,
    **dict.fromkeys(("+", "-"), 3),
    **dict.fromkeys(("*", "/"), 4),
    ":": 6,
}
_NEGATION_RANK = 5


class RowGap(Enum):
    """A row number that is not known until the formula is put in a cell."""

    OWN = auto()
    ABOVE = auto()
    STRATUM = auto()


Fragment = str | RowGap


@dataclass(frozen=True)
class ColumnFormula:
    """Written out once for a whole column, apart from its row numbers."""

    fragments: Sequence[Fragment]

    def in_row(self, row: int, stratum_number: int) -> str:
        """`row` counts from 0, as XlsxWriter does, and an address from 1."""
        numbers = {
            RowGap.OWN: str(row + 1),
            RowGap.ABOVE: str(row),
            RowGap.STRATUM: str(FIRST_ROW + stratum_number),
        }
        texts = [each if isinstance(each, str) else numbers[each] for each in self.fragments]
        return "=" + "".join(texts)


class Addresses:
    """Where everything is in one workbook."""

    def __init__(self, sheets: Mapping[str, Sheet], say: Say) -> None:
        self._sheets = sheets
        self._say = say

    def title(self, sheet: str) -> str:
        return self._say(f"audit.sheet.{sheet}")

    def for_column(self, formula: Operand, home: Sheet) -> ColumnFormula:
        fragments: list[Fragment] = []
        for fragment in self._fragments(formula, home):
            if fragments and isinstance(fragment, str) and isinstance(fragments[-1], str):
                fragments[-1] += fragment
            else:
                fragments.append(fragment)
        return ColumnFormula(fragments)

    def for_cell(self, formula: Formula) -> str:
        """For a formula that is the same in any row."""
        return "=" + "".join(str(fragment) for fragment in self._fragments(formula, None))

    def _fragments(self, formula: Operand, home: Sheet | None) -> Iterator[Fragment]:
        match formula:
            case Operation(left, symbol, right):
                yield from self._bracketed(left, _RANKS[symbol], home)
                yield symbol
                yield from self._bracketed(right, _RANKS[symbol] + 1, home)  # as in a-(b-c)
            case Negation(operand):
                yield "-"
                yield from self._bracketed(operand, _NEGATION_RANK, home)
            case FunctionCall(name, arguments):
                yield f"{name}("
                for place, argument in enumerate(arguments):
                    if place > 0:
                        yield ","
                    yield from self._fragments(argument, home)
                yield ")"
            case RowCell() | StratumCell():
                if home is None:
                    raise ValueError(f"Only a column's formula can read {formula}")
                yield from self._by_row(formula, home)
            case _:
                yield self._in_any_row(formula)

    def _bracketed(self, operand: Operand, rank: int, home: Sheet | None) -> Iterator[Fragment]:
        """In brackets if it binds less tightly than `rank`."""
        if isinstance(operand, Operation) and _RANKS[operand.symbol] < rank:
            yield "("
            yield from self._fragments(operand, home)
            yield ")"
        else:
            yield from self._fragments(operand, home)

    def _by_row(self, cell: RowCell | StratumCell, home: Sheet) -> Iterator[Fragment]:
        if isinstance(cell, RowCell):
            yield self._letter(home.key, cell.column)
            yield RowGap.ABOVE if cell.above else RowGap.OWN
        elif home.is_list:
            column = self._in_any_row(WholeColumn(cell.sheet, cell.column))
            yield f"INDEX({column},${self._letter(home.key, 'number')}"
            yield RowGap.OWN
            yield ")"
        else:
            yield self._column(cell.sheet, cell.column)
            yield RowGap.STRATUM

    def _in_any_row(self, part: Operand) -> str:
        match part:
            case bool():
                return str(part).upper()
            case int() | float():
                return _number(part)
            case str():
                return _quoted(part)
            case Worded(key):
                return _quoted(self._say(key))
            case DefinedName(name):
                return name
            case FactorCell(key):
                return factor_name(key).name
            case LocalMark(key):
                return self._cell("factors", "local", list(factor_rows()).index(key))
            case CellAt(sheet, column, row):
                return self._cell(sheet, column, row)
            case WholeColumn(sheet, column):
                last = FIRST_ROW + len(self._sheets[sheet].rows)
                return f"{self._cell(sheet, column, 0)}:${self._letter(sheet, column)}${last}"
            case PageCell(row, column):
                return str(xl_rowcol_to_cell(row, column))
        raise TypeError(type(part))

    def _cell(self, sheet: str, column: str, row: int) -> str:
        return f"{self._column(sheet, column)}${FIRST_ROW + row + 1}"

    def _column(self, sheet: str, column: str) -> str:
        return f"'{self.title(sheet)}'!${self._letter(sheet, column)}"

    def _letter(self, sheet: str, column: str) -> str:
        keys = [each.key for each in self._sheets[sheet].columns]
        return str(xl_col_to_name(keys.index(column)))


def _number(value: float) -> str:
    short = f"{value:G}"
    return short if float(short) == value else repr(value)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
