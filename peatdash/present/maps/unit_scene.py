"""Everything that the unit map shows, worded and ready for the browser to draw."""

import json
from base64 import b64encode
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
import shapely
from shapely import Geometry, Polygon

from peatdash.model.scenario import Scenario
from peatdash.model.units import BundledUnit, Place, bundled
from peatdash.present.maps import schematic
from peatdash.present.maps.bands import Band, bands
from peatdash.present.maps.legend import CANAL_COLOUR, OXIDATION, legend_html
from peatdash.text.say import Say

_REGION = [[-4.6, 99.8], [3.6, 117.8]]  # Sumatra and Kalimantan: south-west and north-east corners
_ISLANDS = {"map.sumatra": [-0.8, 101.3], "map.kalimantan": [-0.6, 112.1]}
_NEARBY = 0.2  # of the unit's size: how far the view reaches into a neighbour
_LABELLED = 0.03  # of the unit's area: the least of a neighbour that has room for its name
_NAMED = 0.14  # of the unit's height: the thinnest band that has room for its name

Coordinates = list[list[float]]  # of latitudes and longitudes


@dataclass(frozen=True)
class Scene:
    data: str  # JSON that is safe as a JavaScript literal
    legend: str  # HTML
    notes: tuple[str, ...] = ()  # the legend's remarks, as plain text


def scene(scenario: Scenario, say: Say) -> Scene:
    return _scene(scenario.unit, bands(scenario), say)


def literal(value: object) -> str:
    """JSON that stays data inside a script, a Jinja template and streamlit-folium's rewriting."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return text.replace("{{", "{\\u007b").replace("<", "\\u003c").replace("_", "\\u005f")


@lru_cache(maxsize=64)
def _scene(key: str | None, strips: tuple[Band, ...], say: Say) -> Scene:
    place = _place(key)
    drawing = schematic.draw(place or schematic.NOWHERE, strips)
    others = []
    if place is not None:
        others = [each for each in _placed() if each.unit.key != key]
    frame, neighbours = _surroundings(drawing.outline, others, say)
    data = {
        "current": key,
        "located": place is not None,
        "frame": corners(frame),
        "picture": "data:image/png;base64," + b64encode(drawing.png).decode(),
        "bounds": corners(drawing.outline),
        "outline": lat_lon(drawing.outline),
        "bands": [
            _band(band, part, drawing.outline, say)
            for band, part in zip(strips, drawing.parts, strict=True)
            if part.area > 0
        ],
        "canals": [lat_lon(line) for line in shapely.get_parts(drawing.canals)],
        "canalColour": CANAL_COLOUR,
        "neighbours": neighbours,
        "region": _REGION,
        "islands": [{"label": say(name), "at": at} for name, at in _ISLANDS.items()],
        "units": _markers(key, strips, say),
        "views": {"unit": say("map.this_unit"), "all": say("map.all_units")},
        "captions": {"unit": say("map.schematic"), "all": say("map.choose")},
    }
    notes = []
    if place is None:
        notes.append("no_location")
    if strips[0].name is None:
        notes.append("merged")
    remarks = tuple(say(f"map.note.{note}") for note in (*notes, *drawing.notes))
    legend = legend_html(
        OXIDATION,
        say("map.legend", unit=say.unit("t_ha_yr")),
        OXIDATION.ticks(say),
        lines=[] if drawing.canals.is_empty else [(CANAL_COLOUR, say("map.canal"))],
        notes=remarks,
    )
    return Scene(literal(data), legend, remarks)


def _place(key: str | None) -> Place | None:
    if key is None or key not in bundled():
        return None
    return bundled()[key].place


@dataclass(frozen=True)
class _Placed:
    """A bundled unit that has a location, as it is before any lever is moved."""

    unit: BundledUnit
    place: Place
    outline: Polygon
    bands: tuple[Band, ...]


@cache
def _placed() -> tuple[_Placed, ...]:
    placed = []
    for unit in bundled().values():
        if unit.place is None:
            continue
        scenario = unit.scenario()
        outline = schematic.outline(unit.place, scenario.area_ha)
        placed.append(_Placed(unit, unit.place, outline, bands(scenario)))
    return tuple(placed)


def _surroundings(
    outline: Polygon, others: list[_Placed], say: Say
) -> tuple[Geometry, list[dict[str, object]]]:
    """What the view must hold, and the other units, with a name on those that come into it."""
    west, south, east, north = outline.bounds
    reach = _NEARBY * max(east - west, north - south)
    nearby = shapely.box(west - reach, south - reach, east + reach, north + reach)
    frame = outline
    neighbours = []
    for other in others:
        seen = (other.outline & nearby) - outline
        where = None
        if seen.area > _LABELLED * outline.area:
            frame = frame | seen
            where = lat_lon(seen.point_on_surface())[0]
        neighbours.append(_named(other, say) | {"ring": lat_lon(other.outline), "at": where})
    return frame, neighbours


def _named(placed: _Placed, say: Say) -> dict[str, object]:
    unit, language = placed.unit, say.language
    return {"key": unit.key, "name": unit.name[language], "label": placed.place.label[language]}


def _markers(open_key: str | None, edited: tuple[Band, ...], say: Say) -> list[dict[str, object]]:
    """The open unit is marked as it has been edited, and the others as they are bundled."""
    markers = []
    for placed in _placed():
        strips = edited if placed.unit.key == open_key else placed.bands
        markers.append(_marker(placed, strips, say))
    return markers


def _marker(placed: _Placed, strips: tuple[Band, ...], say: Say) -> dict[str, object]:
    areas = np.array([band.area_ha for band in strips])
    mean = float(areas / areas.sum() @ [band.mean_tc_ha_yr for band in strips])
    return _named(placed, say) | {
        "at": lat_lon(placed.outline.centroid)[0],
        "offset": placed.place.label_offset_px,
        "colour": OXIDATION.colour(mean),
        "detail": say("map.band", area=float(areas.sum()), loss=mean),
    }


def _band(band: Band, part: Geometry, outline: Polygon, say: Say) -> dict[str, object]:
    cover = say(f"cover.{band.cover}")
    detail = say("map.band", area=band.area_ha, loss=band.mean_tc_ha_yr)
    has_room = _height(part) > _NAMED * _height(outline)
    return {
        "rings": [[lat_lon(piece)] for piece in shapely.get_parts(part) if piece.area > 0],
        "label": band.name or band.cover,
        "at": lat_lon(part.point_on_surface())[0] if has_room else None,
        "tooltip": [band.name, cover, detail] if band.name else [cover, detail],
    }


def _height(shape: Geometry) -> float:
    _, south, _, north = shape.bounds
    return float(north - south)


def lat_lon(shape: Geometry, decimals: int = 7) -> list[list[float]]:
    points: list[list[float]] = shapely.get_coordinates(shape)[:, ::-1].round(decimals).tolist()
    return points


def lines_of(shape: Geometry) -> list[Coordinates]:
    """Its lines, or its rings, to about a metre."""
    lines = shapely.get_parts(shape.boundary if shape.area else shape)
    return [lat_lon(line, 5) for line in lines if not line.is_empty]


def corners(shape: Geometry) -> list[list[float]]:
    west, south, east, north = (round(edge, 7) for edge in shape.bounds)
    return [[south, west], [north, east]]
