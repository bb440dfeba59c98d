"""A fixed colour scale for maps, and its legend as HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from numpy.typing import NDArray

from peatdash.text import Say

CANAL_COLOUR = "#1f5f99"
LEVELS = 255  # one short of a PNG palette, which leaves an entry for "nothing here"
# Cynthia Brewer's YlOrBr (colorbrewer2.org). It darkens steadily, so it needs no colour vision.
_YELLOW_TO_BROWN = ("#ffffe5", "#fee391", "#fec44f", "#fe9929", "#ec7014", "#b03f03", "#662506")


@dataclass(frozen=True)
class Scale:
    """Rising values, each with its colour. They are spread evenly along the legend."""

    stops: tuple[float, ...]
    colours: tuple[str, ...] = _YELLOW_TO_BROWN

    def level(self, values: float | NDArray[np.float64]) -> NDArray[np.uint8]:
        """Each value's row in `palette`. Values beyond the stops take the end colours."""
        return np.asarray(np.interp(values, self.stops, self._stop_levels()).round(), np.uint8)

    def palette(self) -> NDArray[np.uint8]:
        """(LEVELS, 3): red, green and blue."""
        channels = np.array([list(bytes.fromhex(colour[1:])) for colour in self.colours]).T
        ramps = [np.interp(np.arange(LEVELS), self._stop_levels(), each) for each in channels]
        return np.asarray(np.column_stack(ramps).round(), np.uint8)

    def colour(self, value: float) -> str:
        return "#" + bytes(self.palette()[self.level(value)]).hex()

    def ticks(self, say: Say) -> list[str]:
        *ticks, last = (say.number(say.carbon(stop), decimals=0) for stop in self.stops)
        return [*ticks, f"≥ {last}"]

    def _stop_levels(self) -> NDArray[np.float64]:
        return np.linspace(0, LEVELS - 1, len(self.stops))


# t C/ha/yr. Multiples of three are whole numbers in t CO2 too.
OXIDATION = Scale((0, 3, 6, 9, 15, 24, 48))


def legend_html(
    scale: Scale,
    title: str,
    ticks: Sequence[str],
    *,
    lines: Sequence[tuple[str, str]] = (),
    notes: Sequence[str] = (),
) -> str:
    """A colour bar with a tick for each stop. `lines` are (colour, name) keys. Text is escaped."""
    keys = "".join(
        f'<span style="white-space:nowrap"><span style="display:inline-block;width:1.1em;'
        f'vertical-align:middle;border-top:2px solid {colour}"></span> {escape(name)}</span>'
        for colour, name in lines
    )
    labels = "".join(f'<span style="flex:1">{escape(tick)}</span>' for tick in ticks)
    remarks = f'<div style="opacity:.8">{escape(" ".join(notes))}</div>' if notes else ""
    return (
        '<div class="map-legend" style="font-size:.85rem;line-height:1.35">'
        '<div style="display:flex;justify-content:space-between;gap:.5em">'
        f"<span>{escape(title)}</span>{keys}</div>"
        f'<div style="height:10px;margin:2px {50 / len(ticks):.2f}% 0;border:1px solid #8886;'
        f'background:linear-gradient(to right,{",".join(scale.colours)})"></div>'
        f'<div style="display:flex;text-align:center">{labels}</div>{remarks}</div>'
    )
