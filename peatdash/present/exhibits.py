"""What a chart or a table holds, apart from how it is drawn. Values are in the unit shown."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.formats.csv_text import Cell
from peatdash.text import Say

# One colour for each idea, on every page, from the colour-blind-safe set of Okabe and Ito.
KFCP = "#0072B2"
KFCP_PALE = "#8FC1E3"
IPCC = "#B8609A"
FIRE = "#D55E00"
FIRE_PALE = "#F2C4A0"
PROJECT = "#009E73"
PROJECT_PALE = "#9AD9C7"
INK = "#1F2A2E"
GREY = "#7A868C"
NATIONAL = "#E69F00"
CEILING = "#B4BDC1"
CROPLAND = "#F0C566"
PEAT = "#6B4F3A"

Style = Literal["line", "dash", "dot", "bar", "point", "band", "thin"]
Positions = Sequence[float | str] | NDArray[np.generic]  # numbers or dates
Heights = Sequence[float] | Array


@dataclass(frozen=True)
class Exhibit:
    """`notes` are the caveats that stand under it and go into its download."""

    key: str
    title: str
    _: KW_ONLY
    notes: Sequence[str] = ()

    def data(self, say: Say) -> list[list[Cell]]:
        """A heading row, then the unrounded values."""
        raise NotImplementedError


@dataclass(frozen=True)
class Series:
    """A `band` fills from `low` up to `y`. `thin` is for one of many, which the legend omits."""

    name: str
    x: Positions
    y: Heights
    colour: str
    style: Style = "line"
    low: Heights | None = None  # for a band


@dataclass(frozen=True)
class Chart(Exhibit):
    """Bars are stacked. `y_max` holds the axis steady, or level with a neighbour's."""

    x_title: str
    y_title: str
    series: Sequence[Series]
    y_max: float | None = None
    downward: bool = False  # the y axis is a depth
    years: bool = False  # the x axis is a calendar year

    def data(self, say: Say) -> list[list[Cell]]:
        rows: list[list[Cell]] = [[say("word.series"), self.x_title, self.y_title]]
        for series in self.series:
            if series.low is None:
                parts = {series.name: series.y}
            else:
                parts = {
                    f"{series.name} ({say('word.low')})": series.low,
                    f"{series.name} ({say('word.high')})": series.y,
                }
            for name, values in parts.items():
                pairs = zip(np.asarray(series.x).tolist(), np.asarray(values).tolist(), strict=True)
                rows += [[name, x, y] for x, y in pairs]
        return rows


@dataclass(frozen=True)
class Bar:
    """A value of None is shown as its `remark` alone. `group` heads a run of bars."""

    label: str
    value: float | None
    colour: str = KFCP
    ends: Sequence[float] | None = None
    remark: str = ""
    strong: bool = False
    group: str = ""
    span: bool = False  # draws the bar from one of its `ends` to the other
    start: float | None = None  # makes the bar a step up or down from here

    @property
    def name(self) -> str:
        return f"{self.group}: {self.label}" if self.group else self.label


@dataclass(frozen=True)
class Bars(Exhibit):
    unit: str
    bars: Sequence[Bar]
    marker: float | None = None  # a value marked across every bar
    figures: int = 3
    axis: bool = False  # whether a scale stands under the bars

    def data(self, say: Say) -> list[list[Cell]]:
        head = [say("word.series"), self.unit, say("word.low"), say("word.high"), say("word.note")]
        rows: list[list[Cell]] = [[*head]]
        for bar in self.bars:
            value = None if bar.span else bar.value
            low, high = bar.ends if bar.ends else (None, None)
            rows.append([bar.name, value, low, high, bar.remark])
        return rows


@dataclass(frozen=True)
class Table(Exhibit):
    """Floats are shown to `figures` significant figures, and integers as they are."""

    head: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    figures: int = 3
    decimals: int | None = None  # in place of `figures`, where the reader will add up a row
    _: KW_ONLY
    unscaled: Sequence[Sequence[Cell]] = ()  # for the download, where `rows` are in millions

    def data(self, say: Say) -> list[list[Cell]]:
        rows = self.unscaled if self.unscaled else [self.head, *self.rows]
        return [list(row) for row in rows]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers, which are set flush right."""
        columns = range(len(self.head))
        return [any(isinstance(row[n], int | float) for row in self.rows) for n in columns]

    def cell(self, value: Cell, say: Say) -> str:
        if isinstance(value, float):
            return say.number(value, figures=self.figures, decimals=self.decimals)
        return "–" if value is None else str(value)


def level_colour(level: str) -> str:
    return IPCC if level == "ipcc" else KFCP


def scaled_unit(largest: float, unit: str, say: Say) -> tuple[float, str]:
    """A divisor and its unit, which keep an axis's labels or a table's figures short."""
    if largest >= 2e6:
        return 1e6, say("unit.million", unit=unit)
    if largest >= 2e3:
        return 1e3, say("unit.thousand", unit=unit)
    return 1.0, unit


def amounts(table: Table, unit: str, say: Say) -> Table:
    """`table` with its floats in one unit and to one count of decimals, so that they add up."""
    sizes = [abs(cell) for row in table.rows for cell in row if isinstance(cell, float) and cell]
    divisor, shown_unit = scaled_unit(max(sizes, default=0), unit, say)
    scaled = [
        [cell / divisor if isinstance(cell, float) else cell for cell in row] for row in table.rows
    ]
    head_with_unit = []
    for column, heading in enumerate(table.head):
        has_floats = any(isinstance(row[column], float) for row in table.rows)
        head_with_unit.append(f"{heading} ({unit})" if has_floats else heading)
    return replace(
        table,
        title=f"{table.title} ({shown_unit})",
        rows=scaled,
        decimals=_decimals([size / divisor for size in sizes]),
        unscaled=[head_with_unit, *table.rows],
    )


def _decimals(sizes: list[float]) -> int:
    """Enough for three figures in the largest, and one more if the smallest would have only one."""
    decimals = max(0, 2 - math.floor(math.log10(max(sizes, default=1.0))))
    if min(sizes, default=1.0) < 10 ** (1 - decimals):
        decimals += 1
    return min(decimals, 6)
