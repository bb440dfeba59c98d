"""A fixed colour scale for maps, and its legend as HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.text import Say

CANAL_COLOUR = "#1f5f99"
OPEN_CANAL, CROPPED = "#8a9499", "#f3dfb4"
LEVELS = 255  # one short of a PNG palette, which leaves an entry for "nothing here"
# Cynthia Brewer's YlOrBr (colorbrewer2.org). It darkens steadily, so it needs no colour vision.
_YELLOW_TO_BROWN = ("#ffffe5", "#fee391", "#fec44f", "#fe9929", "#ec7014", "#b03f03", "#662506")


@dataclass(frozen=True)
class Scale:
    """Rising values, each with its colour. They are spread evenly along the legend."""

    stops: tuple[float, ...]
    colours: tuple[str, ...] = _YELLOW_TO_BROWN

    def level(self, values: float | Array) -> NDArray[np.uint8]:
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

    def _stop_levels(self) -> Array:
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
    """A colour bar with a tick for each stop. `lines` are (colour, name) keys. Text is escaped.

    `ui/maps/legend.css` lays it out.
    """
    keys = "".join(_key(colour, name) for colour, name in lines)
    labels = "".join(_part("span", "tick", escape(tick)) for tick in ticks)
    colours = ",".join(scale.colours)
    parts = [
        _part("div", "head", _part("span", "title", escape(title)) + keys),
        _part("div", "bar", style=f"--ticks:{len(ticks)};--colours:{colours}"),
        _part("div", "ticks", labels),
    ]
    if notes:
        parts.append(_part("div", "notes", escape(" ".join(notes))))
    return f'<div class="map-legend">{"".join(parts)}</div>'


def _key(colour: str, name: str) -> str:
    line = _part("span", "line", style=f"--colour:{colour}")
    return _part("span", "key", f"{line} {escape(name)}")


def _part(tag: str, kind: str, html: str = "", *, style: str = "") -> str:
    attributes = f'class="map-legend-{kind}"'
    if style:
        attributes += f' style="{style}"'
    return f"<{tag} {attributes}>{html}</{tag}>"
