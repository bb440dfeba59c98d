"""Where each bar lies on its track, and the figures beside it: the same on screen and on paper."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from peatdash.present.exhibits import Bar, Bars
from peatdash.text import Say

_STEPS = 3


class TrackStretch(NamedTuple):
    """A part of a track, which runs from 0 to 1."""

    left: float
    right: float


@dataclass(frozen=True)
class PlacedBar:
    bar: Bar
    opens_group: bool
    filled: TrackStretch | None  # None for a bar with no value
    whisker: TrackStretch | None
    value_text: str
    range_text: str  # in brackets; empty where there is none, or where it is the value


@dataclass(frozen=True)
class BarLayout:
    bars: Sequence[PlacedBar]
    marker: float | None  # its place on the track
    ticks: Sequence[tuple[float, str]]  # each one's place and label; none without an axis


def lay_out(exhibit: Bars, say: Say, most: int | None = None) -> BarLayout:
    """The track reaches from the least value to the greatest, and always takes in zero."""
    bars, marker = exhibit.bars[:most], exhibit.marker
    values = [0.0]
    for bar in bars:
        values += _extent(bar)
        values += bar.ends or ()
    ticks = _ticks(min(values), max(values)) if exhibit.axis else []
    values += ticks
    least = min(values)
    length = (max(values) - least) or 1.0

    def place(value: float) -> float:
        return float((value - least) / length)

    def stretch(ends: Sequence[float]) -> TrackStretch:
        return TrackStretch(place(min(ends)), place(max(ends)))

    placed = []
    group = ""
    for bar in bars:
        value_text, range_text = _figures(bar, exhibit.figures, say)
        placed.append(
            PlacedBar(
                bar=bar,
                opens_group=bar.group != group,
                filled=None if bar.value is None else stretch(_extent(bar)),
                whisker=stretch(bar.ends) if bar.ends and not bar.span else None,
                value_text=value_text,
                range_text=range_text,
            )
        )
        group = bar.group
    labelled = [(place(tick), say.short(tick)) for tick in ticks]
    return BarLayout(placed, None if marker is None else place(marker), labelled)


def _ticks(least: float, greatest: float) -> list[float]:
    """At round values that take in both ends, and few enough for a phone."""
    if greatest == least:
        return [0.0]
    rough = (greatest - least) / _STEPS
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * times for times in (1, 2, 2.5, 5, 10) if power * times >= rough)
    return [n * step for n in range(math.floor(least / step), math.ceil(greatest / step) + 1)]


def _extent(bar: Bar) -> Sequence[float]:
    if bar.span and bar.ends:
        return bar.ends
    start = bar.start or 0.0
    return start, start + (bar.value or 0.0)


def _figures(bar: Bar, figures: int, say: Say) -> tuple[str, str]:
    if bar.value is None:
        return "–", ""
    value = say.short(bar.value, figures)
    if bar.start is not None and bar.value > 0:  # a step up
        value = f"+{value}"
    if not bar.ends:
        return value, ""
    low, high = (say.short(end, figures) for end in bar.ends)
    ends = low if low == high else say("unit.range", low=low, high=high)
    if bar.span:
        return ends, ""
    return value, f"({ends})"
