"""What a chart or a table holds, apart from how it is drawn. Values are in the unit shown."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np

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
PEAT = "#6B4F3A"

Style = Literal["line", "dash", "dot", "bar", "point", "band", "thin"]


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
    x: Any
    y: Any
    colour: str
    style: Style = "line"
    low: Any = None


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
            parts = {series.name: series.y}
            if series.low is not None:
                ends = {"low": series.low, "high": series.y}
                parts = {f"{series.name} ({say(f'word.{end}')})": y for end, y in ends.items()}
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

    def data(self, say: Say) -> list[list[Cell]]:
        rows: list[list[Cell]] = [
            [say("word.series"), self.unit, *map(say, ("word.low", "word.high", "word.note"))]
        ]
        for bar in self.bars:
            rows.append(
                [bar.name, None if bar.span else bar.value, *(bar.ends or (None, None)), bar.remark]
            )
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
        return list(map(list, self.unscaled or [self.head, *self.rows]))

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
    for size, name in ((1e6, "million"), (1e3, "thousand")):
        if largest >= 2 * size:
            return size, say(f"unit.{name}", unit=unit)
    return 1.0, unit


def amounts(
    key: str,
    title: str,
    unit: str,
    head: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    say: Say,
    notes: Sequence[str] = (),
) -> Table:
    """A table whose floats share one unit and one count of decimals, so that they add up."""
    sizes = [abs(cell) for row in rows for cell in row if isinstance(cell, float) and cell]
    floats = [any(isinstance(row[n], float) for row in rows) for n in range(len(head))]
    unscaled = [[f"{h} ({unit})" if is_ else h for h, is_ in zip(head, floats, strict=True)], *rows]
    size, unit = scaled_unit(max(sizes, default=0), unit, say)
    largest, smallest = (pick(sizes, default=size) / size for pick in (max, min))
    decimals = max(0, 2 - math.floor(math.log10(largest)))
    decimals += smallest < 10 ** (1 - decimals)  # keep a second figure on the small ones
    scaled = [[cell / size if isinstance(cell, float) else cell for cell in row] for row in rows]
    return Table(
        key,
        f"{title} ({unit})",
        head,
        scaled,
        decimals=min(decimals, 6),
        notes=notes,
        unscaled=unscaled,
    )
