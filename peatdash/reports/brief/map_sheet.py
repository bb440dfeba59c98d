"""A map on paper: shapes in latitude and longitude, drawn to scale."""

import io
import math
from base64 import b64decode
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path
from PIL import Image
from shapely import LinearRing, Polygon

from peatdash.arrays import Array
from peatdash.present.exhibits import GREY, INK, KFCP
from peatdash.reports.brief.blocks import shortened
from peatdash.reports.brief.charts import MM_PER_INCH
from peatdash.reports.json_data import JsonObject

LatLons = Sequence[Sequence[float]]

_M_PER_DEGREE = 111_000
_LABEL_MM = np.array([6.2, 3.0])
_BESIDE_MM = np.array(
    [(3.2, 1.6), (-3.2, 1.6), (3.2, -1.6), (-3.2, -1.6), (0, 4), (0, -4), (6, 0), (-6, 0)]
)
_FOOT_MM, _EDGE_MM = 7, 2  # the scale bar stands under the land


class MapSheet:
    """A figure in millimetres, north up, at one scale in both directions."""

    def __init__(self, corners: LatLons, size_mm: tuple[int, int], locator_mm: int = 0) -> None:
        """`locator_mm` is kept free at the left, for a small map of the surroundings."""
        self.size_mm = width, height = size_mm
        self.left_mm = locator_mm
        south_west, north_east = np.array(corners)
        self._centre = (south_west + north_east) / 2
        self._metres = _M_PER_DEGREE * np.array([1, math.cos(math.radians(self._centre[0]))])
        room = np.array([height - _FOOT_MM - _EDGE_MM, width - locator_mm - 2 * _EDGE_MM])
        self.m_per_mm = float(((north_east - south_west) * self._metres / room).max())
        self.figure = Figure(figsize=(width / MM_PER_INCH, height / MM_PER_INCH))
        place = (locator_mm / width, 0, 1 - locator_mm / width, 1)
        self._axes = self.figure.add_axes(place, xlim=(locator_mm, width), ylim=(0, height))
        self._axes.set_axis_off()

    def _mm(self, points: LatLons) -> Array:
        offsets = (np.array(points) - self._centre) * self._metres / self.m_per_mm
        middle = np.add(self.size_mm, (self.left_mm, _FOOT_MM - _EDGE_MM)) / 2
        return np.asarray(offsets[:, ::-1] + middle, float)

    def locator(self, corners: LatLons, outline: Sequence[LatLons]) -> None:
        """The whole unit, with a box around what the map shows."""
        width, height = self.size_mm
        axes = self.figure.add_axes((0.01, 0.02, self.left_mm / width - 0.02, 0.96), aspect="equal")
        axes.set_axis_off()
        rings = LineCollection([self._mm(ring) for ring in outline], colors=INK, linewidths=0.4)
        axes.add_collection(rings)
        axes.update_datalim(self._mm(corners))
        axes.add_patch(
            Rectangle((self.left_mm, 0), width - self.left_mm, height, fill=False, ec=KFCP)
        )
        axes.autoscale_view()
        self._axes.axvline(self.left_mm, color=GREY, linewidth=1)

    def picture(self, url: str, corners: LatLons) -> None:
        pixels = np.array(Image.open(io.BytesIO(b64decode(url.split(",")[1]))).convert("RGBA"))
        (west, south), (east, north) = self._mm(corners)
        extent = (west, east, south, north)
        self._axes.imshow(pixels, extent=extent, interpolation="none", aspect="auto")

    def lines(
        self, lines: Sequence[LatLons], colour: str, width: float, *, dashed: bool = False
    ) -> None:
        style = "dashed" if dashed else "solid"
        paths = [self._mm(line) for line in lines]
        drawn = LineCollection(
            paths, colors=colour, linewidths=width, linestyles=style, capstyle="round"
        )
        self._axes.add_collection(drawn, autolim=False)

    def fill(self, rings: Sequence[LatLons], colour: str) -> None:
        """A ring inside another is a hole, and must run the other way round."""
        shapes = [Polygon(self._mm(ring)) for ring in rings if len(ring) > 3]
        paths = []
        for shape in shapes:
            points = np.array(shape.exterior.coords)
            around = [other for other in shapes if other is not shape and other.contains(shape)]
            is_hole = len(around) % 2 == 1
            if LinearRing(points).is_ccw == is_hole:
                points = points[::-1]
            paths.append(Path(points))
        self._axes.add_artist(PathPatch(Path.make_compound_path(*paths), fc=colour, lw=0))

    def dots(self, points: LatLons, colour: str = INK, size: float = 2.5) -> None:
        if points:
            x, y = self._mm(points).T
            self._axes.plot(x, y, "o", color=colour, markersize=size, mec="white", mew=0.25)

    def label(self, text: str, at: Sequence[float]) -> JsonObject:
        x, y = self._mm([at])[0].tolist()
        return {"text": shortened(text, 34), "x": x, "y": self.size_mm[1] - y}

    def labels_beside(self, places: Mapping[str, Sequence[float]]) -> list[JsonObject]:
        """Short texts, each moved off its place to where it covers no other."""
        taken = np.empty((0, 2))
        labels: list[JsonObject] = []
        for text, at in places.items():
            tried = self._mm([at]) + _BESIDE_MM
            room = np.abs((tried[:, None] - taken) / _LABEL_MM).max(axis=2).min(axis=1, initial=1)
            x, y = tried[room.argmax()].tolist()
            taken = np.vstack([taken, (x, y)])
            labels.append({"text": text, "x": x, "y": self.size_mm[1] - y})
        return labels

    def round_length_m(self) -> float:
        most = self.m_per_mm * self.size_mm[0] / 3
        power = 10.0 ** math.floor(math.log10(most))
        return max(step * power for step in (1, 2, 5) if step * power <= most)
