"""What hotspots hint about a unit's fires. They are weaker evidence, and never an area burnt."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from peatdash.arrays import Array
from peatdash.messages import Message
from peatdash.model.landscape import plane
from peatdash.model.landscape.landscape import Landscape

FEWEST_YEARS = 5  # a shorter record may hold a drought year, or none, by luck
_SQUARE_M = 1000  # about one MODIS pixel


@dataclass(frozen=True)
class Hotspots:
    """Satellite detections of vegetation fire. They mark heat, never an area burnt."""

    name: str
    lon: Array
    lat: Array
    day: NDArray[np.datetime64]
    notes: Sequence[Message] = ()


@dataclass(frozen=True)
class Hints:
    counts: dict[int, int]  # in each year of the file, with or without a hotspot here
    chance: float | None  # how often a square kilometre has a hotspot in a year

    @property
    def fire_years(self) -> list[int]:
        """The years that stand out: at least three hotspots, and no fewer than the mean."""
        usual = max(3, sum(self.counts.values()) / max(len(self.counts), 1))
        return [year for year, count in self.counts.items() if count >= usual]


def hints(hotspots: Hotspots, landscape: Landscape, key: str) -> Hints:
    years = hotspots.day.astype("datetime64[Y]").astype(int) + 1970
    if not len(years):
        return Hints({}, None)
    points = plane.project(np.column_stack([hotspots.lon, hotspots.lat]))
    units = landscape.within(key)
    land = [piece.shape for piece in landscape.survey.pieces if piece.unit in units]
    inside = np.zeros(len(points), dtype=bool)
    for shape in land:
        inside |= shapely.contains_xy(shape, points)
    span = range(int(years.min()), int(years.max()) + 1)
    counts = {year: int((years[inside] == year).sum()) for year in span}
    seen = len(np.unique(np.column_stack([points // _SQUARE_M, years])[inside], axis=0))
    squares = max(1.0, sum(shape.area for shape in land) / _SQUARE_M**2)
    chance = min(1.0, seen / squares / len(span)) if len(span) >= FEWEST_YEARS else None
    return Hints(counts, chance)
