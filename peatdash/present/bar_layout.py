"""Where each bar lies on its track, and the figures beside it: the same on screen and on paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from peatdash.present.exhibits import Bar
from peatdash.text import Say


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


def lay_out(bars: Sequence[Bar], marker: float | None, say: Say) -> BarLayout:
    """The track reaches from the least value to the greatest, and always takes in zero."""
    values = [0.0]
    for bar in bars:
        values += _extent(bar)
        values += bar.ends or ()
    least = min(values)
    length = (max(values) - least) or 1.0

    def place(value: float) -> float:
        return float((value - least) / length)

    def stretch(ends: Sequence[float]) -> TrackStretch:
        return TrackStretch(place(min(ends)), place(max(ends)))

    placed = []
    group = ""
    for bar in bars:
        value_text, range_text = _figures(bar, say)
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
    return BarLayout(placed, None if marker is None else place(marker))


def _extent(bar: Bar) -> Sequence[float]:
    if bar.span and bar.ends:
        return bar.ends
    start = bar.start or 0.0
    return start, start + (bar.value or 0.0)


def _figures(bar: Bar, say: Say) -> tuple[str, str]:
    if bar.value is None:
        return "–", ""
    value = say.short(bar.value)
    if bar.start is not None and bar.value > 0:  # a step up
        value = f"+{value}"
    if not bar.ends:
        return value, ""
    low, high = (say.short(end) for end in bar.ends)
    ends = low if low == high else say("unit.range", low=low, high=high)
    if bar.span:
        return ends, ""
    return value, f"({ends})"
