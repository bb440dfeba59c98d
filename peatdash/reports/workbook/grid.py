"""A sheet as columns and rows, and the notation in which its formulas are written.

    [key]          this row's cell in the column `key`; [^key] is the cell above it
    [sheet.key]    the cell of this row's stratum, on a sheet that has a row for each stratum
    [sheet.key@]   the same, looked up by the stratum number that is typed in this row
    [sheet.key:]   that whole column; [sheet.key:C] is its cell for class C
    {kfcp.fire.1}  a factor's cell; {?kfcp.fire.1} is true where that is a local value
    'word.yes'     a text of the catalogue, and '' the dash that stands for "does not apply"

`in_years` and its like are the named cells of the settings.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

Row = dict[str, Any]

DASH = "–"
FIRST_ROW = 4  # counted from 0, under the title, the status, the note and the header
SPARE_ROWS = 10  # left empty in a list that the reader may add to
TEXT, PLAIN, WHOLE, TWO, FOUR = "@", "General", "#,##0", "#,##0.00", "0.0000"
PER_YEAR, PER_HA = "t C/ha/yr", "t C/ha"


@dataclass(frozen=True)
class SheetColumn:
    """A column with a `rule` is an input. A row's value under a `formula` is its cached result."""

    key: str
    unit: str = ""
    style: str = PLAIN
    formula: str = ""
    _: KW_ONLY
    label: str = ""  # a key of the catalogue, where it is not `audit.column.<key>`
    group: str = ""  # another, which leads the label
    opening: str = ""  # stands in for `formula` in a stratum's first year
    rule: Mapping[str, Any] | None = None
    width: int = 14


@dataclass(frozen=True)
class Formula:
    """For a cell whose formula is its own, and not its column's."""

    text: str
    value: Any


@dataclass(frozen=True)
class InputCell:
    """For an input cell whose rule is its own. `name` is what formulas call it."""

    value: Any
    rule: Mapping[str, Any]
    name: str
    locked: bool = False  # a rule's threshold: formulas read it, but it is not for changing


@dataclass(frozen=True)
class Sheet:
    """`status` is `inputs`, `live` or `fixed`. A row's `number` is that of its stratum, from 1."""

    key: str
    status: str
    columns: Sequence[SheetColumn]
    rows: Sequence[Row]
    frozen: int = 2


def between(low: Any, high: Any, *, whole: bool = False) -> dict[str, Any]:
    kind = "integer" if whole else "decimal"
    return {"validate": kind, "criteria": "between", "minimum": low, "maximum": high}


def one_of(source: Sequence[str] | str) -> dict[str, Any]:
    return {"validate": "list", "source": source}


NUMBER = SheetColumn("number", width=9)
NAME = SheetColumn("name", style=TEXT, label="word.stratum", width=34)
