"""A user's landscape, worded and ready for the browser to draw."""

import io
from base64 import b64encode
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from PIL import Image
from shapely import Geometry

from peatdash.arrays import Array
from peatdash.model.landscape import plane
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.landscape import Landscape
from peatdash.model.landscape.mapped import MappedScenario
from peatdash.model.landscape.rates import patch_rates
from peatdash.model.landscape.survey import Canal, MappedUnit, Survey
from peatdash.present.landscape.tables import canal_name
from peatdash.present.maps.legend import CANAL_COLOUR, LEVELS, OXIDATION, Scale, legend_html
from peatdash.present.maps.unit_scene import Scene, corners, lat_lon, literal
from peatdash.text import Say

# t C/ha, in Cynthia Brewer's BuGn.
AVOIDABLE = Scale(
    (0, 6, 15, 30, 60, 120, 240),
    ("#f7fcfd", "#ccece6", "#99d8c9", "#66c2a4", "#41ae76", "#238b45", "#00441b"),
)
OPEN_CANAL, NO_ESTIMATE = "#8a9499", "#b9bfc2"
_PICTURES = 12  # with more units than this in view, each is one colour
_CANALS = 3000  # the longest are drawn
_DETAIL = 1500  # outlines are simplified to this fraction of the view

Coordinates = list[list[float]]  # of latitudes and longitudes


class _CanalLines(NamedTuple):
    canal: Canal
    lines: list[Coordinates]


class _Outlines(NamedTuple):
    """What does not change with the levers or the chosen canals."""

    frame: Coordinates
    rings: list[list[Coordinates]]  # by unit
    canals: list[_CanalLines]
    dams: Coordinates


_outlines: WeakKeyDictionary[Landscape, dict[str, _Outlines]] = WeakKeyDictionary()


def present_loss_scene(mapped: MappedScenario, say: Say) -> Scene:
    return scene(mapped, patch_rates(mapped.landscape, mapped.entered).present_tc_ha_yr, say)


def scene(mapped: MappedScenario, per_ha: Array, say: Say, *, avoidable: bool = False) -> Scene:
    """The open unit among its neighbours, shaded by a value for each patch."""
    landscape, key = mapped.landscape, mapped.key
    scale, spec = (AVOIDABLE, "t_ha") if avoidable else (OXIDATION, "t_ha_yr")
    in_view, outlines = landscape.within(key), _outlines_of(landscape, key)
    shaded = len(in_view) <= _PICTURES
    known, unit_of, count = ~np.isnan(per_ha), landscape.patch_unit, len(landscape.survey.units)
    area = np.where(known, landscape.survey.patches["area_ha"], 0.0)
    areas = np.bincount(unit_of, area, count)
    sums = np.bincount(unit_of, area * np.nan_to_num(per_ha), count)

    units, pictures = [], []
    for n, unit in enumerate(landscape.survey.units):
        tooltip, fill = [unit.name or say("landscape.yours")], None
        if areas[n]:
            mean = sums[n] / areas[n]
            tooltip.append(f"{say.value(float(areas[n]), 'ha')} · {say.value(mean, spec)}")
            if not shaded:
                fill = scale.colour(mean)
            elif n in in_view:
                pictures.append(_picture(unit, per_ha, scale))
        units.append(
            {
                "key": landscape.key(n) if landscape.key(n) in landscape.units else None,
                "rings": outlines.rings[n],
                "fill": fill,
                "faded": n not in in_view,
                "tooltip": tooltip,
            }
        )
    blocked = mapped.blocked_numbers
    canals = [
        {
            "number": canal.number,
            "name": canal_name(canal),
            "lines": lines,
            "blocked": canal.number in blocked,
        }
        for canal, lines in outlines.canals
    ]
    data = {
        "current": key,
        "whole": WHOLE if key != WHOLE else None,
        "wholeLabel": say("map.all_units"),
        "frame": outlines.frame,
        "units": units,
        "pictures": pictures,
        "canals": canals,
        "fewBlocked": len(blocked) < len(landscape.canal_numbers) / 2,
        "colours": {"blocked": CANAL_COLOUR, "open": OPEN_CANAL},
        "dams": outlines.dams,
        "damLabel": say("landscape.dam"),
    }
    has_grey = shaded and not known[np.isin(unit_of, in_view)].all()
    notes = _notes(mapped, outlines, say, has_grey=has_grey)
    keys = [(CANAL_COLOUR, say("map.canal"))] if canals else []
    title = say("landscape.avoidable" if avoidable else "map.legend", unit=say.unit(spec))
    legend = legend_html(scale, title, scale.ticks(say), lines=keys, notes=notes)
    return Scene(literal(data), legend, tuple(notes))


def _notes(mapped: MappedScenario, outlines: _Outlines, say: Say, *, has_grey: bool) -> list[str]:
    notes = []
    if has_grey:
        notes.append(say("landscape.map_grey"))
    if mapped.chosen is not None:
        count, every = len(mapped.chosen), len(mapped.landscape.canal_numbers)
        notes.append(say("landscape.map_open", count=count, all=every))
    if outlines.dams:
        notes.append(say("landscape.map_dams"))
    if len(outlines.canals) == _CANALS:
        notes.append(say("landscape.map_some_canals", count=_CANALS))
    return notes


def _outlines_of(landscape: Landscape, key: str) -> _Outlines:
    kept = _outlines.setdefault(landscape, {})
    if key not in kept:
        kept[key] = _trace(landscape.survey, landscape.within(key))
    return kept[key]


def _trace(survey: Survey, in_view: list[int]) -> _Outlines:
    view = shapely.box(*shapely.total_bounds([survey.units[n].shape for n in in_view]))
    size = view.length / 4

    def simplified(shape: Geometry, coarseness: int = 1) -> list[Coordinates]:
        coarse = plane.to_lon_lat(shape.simplify(size / _DETAIL * coarseness))
        lines = shapely.get_parts(coarse.boundary if coarse.area else coarse)
        return [lat_lon(line, 5) for line in lines if not line.is_empty]

    rings = []
    for n, unit in enumerate(survey.units):
        coarseness = 1 if n in in_view else 5
        rings.append(simplified(unit.shape, coarseness) if unit.shape.area else [])
    around = view.buffer(size / 10)
    near = [canal for canal in survey.canals or () if canal.shape.intersects(around)]
    longest = sorted(near, key=lambda canal: -canal.length_km)[:_CANALS]
    dams = []
    if survey.dams:
        dams = lat_lon(plane.to_lon_lat(shapely.multipoints(survey.dams[:_CANALS])))
    canals = [_CanalLines(canal, simplified(canal.shape)) for canal in longest]
    return _Outlines(_corners(view), rings, canals, dams)


def _picture(unit: MappedUnit, per_ha: Array, scale: Scale) -> dict[str, str | Coordinates]:
    """The palette's last two entries are land with no estimate, and nothing."""
    levels = np.where(
        np.isnan(per_ha), LEVELS - 1, np.minimum(scale.level(np.nan_to_num(per_ha)), LEVELS - 2)
    )
    image = Image.fromarray(np.append(levels, LEVELS).astype(np.uint8)[unit.picture])
    image.putpalette(bytes(scale.palette()[:-1]) + bytes.fromhex(NO_ESTIMATE[1:]) + bytes(3))
    png = io.BytesIO()
    image.save(png, "PNG", transparency=LEVELS, compress_level=3)
    return {
        "url": "data:image/png;base64," + b64encode(png.getvalue()).decode(),
        "bounds": _corners(unit.bounds),
    }


def _corners(box: Geometry) -> Coordinates:
    return corners(plane.to_lon_lat(box))
