"""The dashboard's maps, drawn for paper from the same scenes that the browser draws."""

import io
import json
import math
from base64 import b64decode
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from PIL import Image
from shapely import LinearRing, Polygon

from peatdash.arrays import Array
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import INK
from peatdash.present.maps import unit_scene
from peatdash.present.maps.legend import CANAL_COLOUR, OXIDATION, Scale
from peatdash.reports.brief.blocks import shortened
from peatdash.reports.brief.charts import MM_PER_INCH, svg
from peatdash.reports.json_data import JsonObject
from peatdash.text import Say
from peatdash.work.work import Work

if TYPE_CHECKING:
    from peatdash.model.landscape.mapped import MappedScenario

LatLons = Sequence[Sequence[float]]

_SIZE_MM = (82, 68)
_FOOT_MM, _EDGE_MM = 7, 2  # the scale bar stands under the land
_M_PER_DEGREE = 111_000
_NEIGHBOUR = "#B9BFC2"


def of_work(work: Work, say: Say) -> JsonObject:
    if work.mapped:
        return _real(work.mapped, say)
    remarks = [say("work.lacks_its_map")] if work.version.lacks_its_map else []
    return _schematic(work.scenario, remarks, say)


def _schematic(scenario: Scenario, remarks: list[str], say: Say) -> JsonObject:
    scene = unit_scene.scene(scenario, say)
    data = json.loads(scene.data)
    sheet = _Sheet(data["bounds"])
    sheet.picture(data["picture"], data["bounds"])
    sheet.lines(data["canals"], CANAL_COLOUR, 0.4)
    sheet.lines([ring for band in data["bands"] for (ring,) in band["rings"]], INK, 0.4)
    sheet.lines([data["outline"]], INK, 0.8)
    labels = [sheet.label(band["label"], band["at"]) for band in data["bands"] if band["at"]]
    notes = [f"{say('map.schematic')}.", *remarks, *scene.notes]
    words: JsonObject = {"title": say("brief.schematic"), "labels": labels, "notes": notes}
    return _block(sheet, say, has_canals=bool(data["canals"])) | _oxidation_legend(say) | words


def _real(mapped: "MappedScenario", say: Say) -> JsonObject:
    """The landscape's libraries load only for a brief that has one."""
    from peatdash.model.landscape.ranking import Ranking
    from peatdash.present.landscape import shading
    from peatdash.present.landscape.scene import scene

    ranking = Ranking(mapped)
    of_dams = any(unit in ranking.unit_ranks for unit in mapped.landscape.within(mapped.key))
    if of_dams:
        legend = _legend(shading.dams_title(say), shading.AVOIDED, say)
    else:  # that map would be blank
        legend = _oxidation_legend(say)
    shown = scene(ranking, say, of_dams=of_dams)
    data = json.loads(shown.data)
    sheet = _Sheet(data["frame"])
    for picture in data["pictures"]:
        sheet.picture(picture["url"], picture["bounds"])
    for unit in sorted(data["units"], key=lambda unit: not unit["faded"]):
        if unit["fill"] and unit["rings"] and not unit["faded"]:
            sheet.fill(unit["rings"], unit["fill"])
        sheet.lines(unit["rings"], _NEIGHBOUR if unit["faded"] else INK, 0.6)
    blocked = [line for canal in data["canals"] if canal["blocked"] for line in canal["lines"]]
    others = [line for canal in data["canals"] if not canal["blocked"] for line in canal["lines"]]
    sheet.lines(others, data["colours"]["open"], 0.4, dashed=True)
    if data["fewBlocked"]:  # a white edge sets them off from the outline and the other canals
        sheet.lines(blocked, "white", 4.0)
    sheet.lines(blocked, data["colours"]["blocked"], 2.2 if data["fewBlocked"] else 0.6)
    sheet.dots(data["dams"])
    words: JsonObject = {"title": say("brief.map"), "labels": [], "notes": shown.notes}
    return _block(sheet, say, has_canals=bool(data["canals"])) | legend | words


def _legend(title: str, scale: Scale, say: Say) -> JsonObject:
    return {"legend": title, "colours": scale.colours, "ticks": scale.ticks(say)}


def _oxidation_legend(say: Say) -> JsonObject:
    return _legend(say("map.legend", unit=say.unit("t_ha_yr")), OXIDATION, say)


def _block(sheet: "_Sheet", say: Say, *, has_canals: bool) -> JsonObject:
    metres = sheet.round_length_m()
    length = f"{say.number(metres / 1000)} km" if metres >= 1000 else say.value(metres, "m")
    keys = []
    if has_canals:
        keys.append({"name": say("map.canal"), "colour": CANAL_COLOUR, "style": "line"})
    return {
        "svg": svg(sheet.figure),
        "size": _SIZE_MM,
        "scale": {"mm": metres / sheet.m_per_mm, "text": length},
        "keys": keys,
    }


class _Sheet:
    """A figure in millimetres, north up, at one scale in both directions."""

    def __init__(self, corners: LatLons) -> None:
        width, height = _SIZE_MM
        south_west, north_east = np.array(corners)
        self._centre = (south_west + north_east) / 2
        self._metres = _M_PER_DEGREE * np.array([1, math.cos(math.radians(self._centre[0]))])
        room = np.array([height - _FOOT_MM - _EDGE_MM, width - 2 * _EDGE_MM])
        self.m_per_mm = float(((north_east - south_west) * self._metres / room).max())
        self.figure = Figure(figsize=(width / MM_PER_INCH, height / MM_PER_INCH))
        self._axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
        self._axes.set_axis_off()

    def _mm(self, points: LatLons) -> Array:
        offsets = (np.array(points) - self._centre) * self._metres / self.m_per_mm
        middle = np.add(_SIZE_MM, (0, _FOOT_MM - _EDGE_MM)) / 2
        return np.asarray(offsets[:, ::-1] + middle, float)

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
        shapes = [Polygon(self._mm(ring)) for ring in rings]
        paths = []
        for shape in shapes:
            points = np.array(shape.exterior.coords)
            around = [other for other in shapes if other is not shape and other.contains(shape)]
            is_hole = len(around) % 2 == 1
            if LinearRing(points).is_ccw == is_hole:
                points = points[::-1]
            paths.append(Path(points))
        self._axes.add_artist(PathPatch(Path.make_compound_path(*paths), fc=colour, lw=0))

    def dots(self, points: LatLons) -> None:
        if points:
            self._axes.plot(*self._mm(points).T, "o", color=INK, markersize=2)

    def label(self, text: str, at: Sequence[float]) -> JsonObject:
        x, y = self._mm([at])[0].tolist()
        return {"text": shortened(text, 34), "x": x, "y": _SIZE_MM[1] - y}

    def round_length_m(self) -> float:
        most = self.m_per_mm * _SIZE_MM[0] / 3
        power = 10.0 ** math.floor(math.log10(most))
        return max(step * power for step in (1, 2, 5) if step * power <= most)
