"""A spreadsheet formula as a value, written with Python's operators.

    IF(ISNUMBER(STRATA["peat_depth_m"]), here("rate") * factor("kfcp.combustion"), DASH)

A formula names columns and factors, and `addresses.py` works out where their cells are. Plain
numbers and strings stand for themselves. For = and <>, use `equals` and `differs_from`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from peatdash.text.species import C_G_MOL, CO2_G_MOL


class Formula:
    def __add__(self, other: Operand) -> Formula:
        return Operation(self, "+", other)

    def __sub__(self, other: Operand) -> Formula:
        return Operation(self, "-", other)

    def __rsub__(self, other: float) -> Formula:
        return Operation(other, "-", self)

    def __mul__(self, other: Operand) -> Formula:
        return Operation(self, "*", other)

    def __rmul__(self, other: float) -> Formula:
        return Operation(other, "*", self)

    def __truediv__(self, other: Operand) -> Formula:
        return Operation(self, "/", other)

    def __neg__(self) -> Formula:
        return Negation(self)

    def __lt__(self, other: Operand) -> Formula:
        return Operation(self, "<", other)

    def __le__(self, other: Operand) -> Formula:
        return Operation(self, "<=", other)

    def __gt__(self, other: Operand) -> Formula:
        return Operation(self, ">", other)

    def __ge__(self, other: Operand) -> Formula:
        return Operation(self, ">=", other)

    def equals(self, other: Operand) -> Formula:
        return Operation(self, "=", other)

    def differs_from(self, other: Operand) -> Formula:
        return Operation(self, "<>", other)

    def __bool__(self) -> bool:
        raise TypeError("Only the spreadsheet knows a formula's value: use IF, AND or OR.")


Operand = Formula | float | str


@dataclass(frozen=True)
class Operation(Formula):
    left: Operand
    symbol: str
    right: Operand


@dataclass(frozen=True)
class Negation(Formula):
    operand: Formula


@dataclass(frozen=True)
class FunctionCall(Formula):
    name: str
    arguments: tuple[Operand, ...]


@dataclass(frozen=True)
class Worded(Formula):
    """A text of the catalogue, in the workbook's language."""

    key: str


@dataclass(frozen=True)
class DefinedName(Formula):
    """A cell or a range that the workbook knows by a name."""

    name: str


@dataclass(frozen=True)
class FactorCell(Formula):
    key: str


@dataclass(frozen=True)
class LocalMark(Formula):
    """The cell that says whether a factor has a local value."""

    key: str


@dataclass(frozen=True)
class RowCell(Formula):
    """A column's cell in the formula's own row, or else in the row above."""

    column: str
    above: bool = False


@dataclass(frozen=True)
class StratumCell(Formula):
    """The cell of this row's stratum, on a sheet that has a row for each stratum."""

    sheet: str
    column: str


@dataclass(frozen=True)
class CellAt(Formula):
    """A column's cell in one row of a sheet, counted from 0 under the header."""

    sheet: str
    column: str
    row: int


@dataclass(frozen=True)
class WholeColumn(Formula):
    sheet: str
    column: str


@dataclass(frozen=True)
class PageCell(Formula):
    """A cell of the formula's own sheet, where that has no header. Both count from 0."""

    row: int
    column: int


@dataclass(frozen=True)
class SheetCells:
    """`STRATA["crop"]` is the cell of this row's stratum, and `STRATA.column("crop")` them all."""

    sheet: str

    def __getitem__(self, column: str) -> Formula:
        return StratumCell(self.sheet, column)

    def column(self, column: str) -> Formula:
        return WholeColumn(self.sheet, column)


@dataclass(frozen=True)
class SheetFunction:
    name: str

    def __call__(self, *arguments: Operand) -> Formula:
        return FunctionCall(self.name, arguments)


# Excel 2016 and LibreOffice have all of these.
AND = SheetFunction("AND")
CHOOSE = SheetFunction("CHOOSE")
COUNT = SheetFunction("COUNT")
COUNTA = SheetFunction("COUNTA")
COUNTIF = SheetFunction("COUNTIF")
COUNTIFS = SheetFunction("COUNTIFS")
EXP = SheetFunction("EXP")
IF = SheetFunction("IF")
INDEX = SheetFunction("INDEX")
INT = SheetFunction("INT")
ISNUMBER = SheetFunction("ISNUMBER")
LN = SheetFunction("LN")
MATCH = SheetFunction("MATCH")
MAX = SheetFunction("MAX")
MIN = SheetFunction("MIN")
N = SheetFunction("N")  # a number as it is, and anything else as 0
NA = SheetFunction("NA")
NOT = SheetFunction("NOT")
OR = SheetFunction("OR")
POWER = SheetFunction("POWER")
ROUND = SheetFunction("ROUND")
ROUNDUP = SheetFunction("ROUNDUP")
SUM = SheetFunction("SUM")
SUMIFS = SheetFunction("SUMIFS")
SUMPRODUCT = SheetFunction("SUMPRODUCT")

BLANK = ""
DASH = "–"  # stands for "does not apply"


def here(column: str) -> Formula:
    return RowCell(column)


def above(column: str) -> Formula:
    return RowCell(column, above=True)


def factor(key: str) -> Formula:
    return FactorCell(key)


def as_co2(carbon: Formula) -> Formula:
    return carbon * CO2_G_MOL / C_G_MOL


def as_carbon(co2: Formula) -> Formula:
    return co2 * C_G_MOL / CO2_G_MOL


def first_of(*cases: tuple[Formula, Operand], otherwise: Operand) -> Formula:
    """The value of the first case whose test holds, as one IF inside another."""
    (test, value), *later = cases
    if later:
        return IF(test, value, first_of(*later, otherwise=otherwise))
    return IF(test, value, otherwise)


def added(terms: Iterable[Formula]) -> Formula:
    """a + b + c. Unlike SUM, it fails on a text."""
    first, *rest = terms
    return sum(rest, start=first)


def ones_where(test: Formula) -> Formula:
    """A column of tests as ones and zeros, which is what SUMPRODUCT needs."""
    return Negation(Negation(test))


def at_most(limit: Formula) -> Formula:
    """As a criterion of SUMIFS or COUNTIFS."""
    return Operation("<=", "&", limit)


def cells_between(first: PageCell, last: PageCell) -> Formula:
    return Operation(first, ":", last)


def factors_in(formula: Operand) -> Iterator[str]:
    match formula:
        case FactorCell(key) | LocalMark(key):
            yield key
        case Negation(operand):
            yield from factors_in(operand)
        case Operation(left, _, right):
            yield from factors_in(left)
            yield from factors_in(right)
        case FunctionCall(_, arguments):
            for argument in arguments:
                yield from factors_in(argument)
