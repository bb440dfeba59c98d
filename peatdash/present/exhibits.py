"""What a chart or a table holds, apart from how it is drawn. Values are in the unit shown."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np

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
PEAT = "#6B4F3A"

Cell = str | float | None
Style = Literal["line", "dash", "dot", "bar", "point", "band"]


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
    """A `band` fills from `low` up to `y`."""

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


@dataclass(frozen=True)
class Bars(Exhibit):
    unit: str
    bars: Sequence[Bar]

    def data(self, say: Say) -> list[list[Cell]]:
        rows: list[list[Cell]] = [
            [say("word.series"), self.unit, *map(say, ("word.low", "word.high", "word.note"))]
        ]
        for bar in self.bars:
            label = f"{bar.group}: {bar.label}" if bar.group else bar.label
            rows.append([label, bar.value, *(bar.ends or (None, None)), bar.remark])
        return rows


@dataclass(frozen=True)
class Table(Exhibit):
    """Floats are shown to `figures` significant figures, and integers as they are."""

    head: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    figures: int = 3

    def data(self, say: Say) -> list[list[Cell]]:
        return [list(self.head), *map(list, self.rows)]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers, which are set flush right."""
        columns = range(len(self.head))
        return [any(isinstance(row[n], int | float) for row in self.rows) for n in columns]

    def cell(self, value: Cell, say: Say) -> str:
        if isinstance(value, float):
            return say.number(value, figures=self.figures)
        return "–" if value is None else str(value)


def level_colour(level: str) -> str:
    return IPCC if level == "ipcc" else KFCP
