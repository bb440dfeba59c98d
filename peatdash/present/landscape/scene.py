"""A user's landscape, worded and ready for the browser to draw."""

import io
from base64 import b64encode
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from PIL import Image
from shapely import Geometry

from peatdash.arrays import Array
from peatdash.model.landscape import plane
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.landscape import Landscape
from peatdash.model.landscape.survey import MappedUnit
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

_outlines: "WeakKeyDictionary[Landscape, dict[str, dict[str, Any]]]" = WeakKeyDictionary()


def scene(
    landscape: Landscape, key: str, per_ha: Array, say: Say, *, avoidable: bool = False
) -> Scene:
    """The unit `key` among its neighbours, shaded by a value for each patch."""
    survey, scale = landscape.survey, AVOIDABLE if avoidable else OXIDATION
    in_view = [n for n in range(len(survey.units)) if key in (WHOLE, landscape.key(n))]
    known, unit_of = ~np.isnan(per_ha), landscape.patch_unit
    area = survey.patches["area_ha"] * known
    totals, sums = (
        np.bincount(unit_of, w, len(survey.units)) for w in (area, area * np.nan_to_num(per_ha))
    )
    shaded, spec = len(in_view) <= _PICTURES, "t_ha" if avoidable else "t_ha_yr"
    kept = _outlines.setdefault(landscape, {})
    if key not in kept:
        kept[key] = _geometry(landscape, in_view)
    units = []
    for n, (unit, rings) in enumerate(zip(survey.units, kept[key]["rings"], strict=True)):
        mean = sums[n] / totals[n] if totals[n] else None
        lines = [unit.name or say("landscape.yours")]
        if mean is not None:
            lines.append(f"{say.value(float(totals[n]), 'ha')} · {say.value(mean, spec)}")
        units.append(
            {
                "key": landscape.key(n) if landscape.key(n) in landscape.units else None,
                "rings": rings,
                "fill": None if shaded or mean is None else scale.colour(mean),
                "faded": n not in in_view,
                "tooltip": lines,
            }
        )
    chosen = landscape.choices.blocked
    blocked = None if chosen is None else set(chosen)
    canals = [
        canal | {"blocked": blocked is None or canal["number"] in blocked}
        for canal in kept[key]["canals"]
    ]
    data = {
        "current": key,
        "whole": WHOLE if key != WHOLE else None,
        "wholeLabel": say("map.all_units"),
        "frame": kept[key]["frame"],
        "units": units,
        "pictures": [
            _picture(survey.units[n], per_ha, scale) for n in in_view if shaded and totals[n]
        ],
        "canals": canals,
        "colours": {"blocked": CANAL_COLOUR, "open": OPEN_CANAL},
        "dams": kept[key]["dams"],
        "damLabel": say("landscape.dam"),
    }
    keys = [(CANAL_COLOUR, say("map.canal"))] * bool(canals)
    notes = [say("landscape.map_grey")] * bool(
        shaded and not known[np.isin(unit_of, in_view)].all()
    )
    notes += [say("landscape.map_open")] * (blocked is not None) + [
        say("landscape.map_dams")
    ] * bool(data["dams"])
    notes += [say("landscape.map_some_canals", count=_CANALS)] * (len(canals) == _CANALS)
    title = say("landscape.avoidable" if avoidable else "map.legend", unit=say.unit(spec))
    legend = legend_html(scale, title, scale.ticks(say), lines=keys, notes=notes)
    return Scene(literal(data), legend, tuple(notes))


def _geometry(landscape: Landscape, in_view: list[int]) -> dict[str, Any]:
    """What does not change with the levers."""
    survey = landscape.survey
    view = shapely.box(*shapely.total_bounds([survey.units[n].shape for n in in_view]))
    size = view.length / 4

    def simplified(shape: Geometry, near: bool = True) -> list[list[list[float]]]:
        coarse = plane.to_lon_lat(shape.simplify(size / _DETAIL * (1 if near else 5)))
        lines = shapely.get_parts(coarse.boundary if coarse.area else coarse)
        return [lat_lon(line, 5) for line in lines if not line.is_empty]

    around = view.buffer(size / 10)
    canals = sorted(
        (c for c in survey.canals or () if c.shape.intersects(around)), key=lambda c: -c.length_km
    )
    return {
        "frame": _corners(view),
        "rings": [
            simplified(unit.shape, n in in_view) if unit.shape.area else []
            for n, unit in enumerate(survey.units)
        ],
        "canals": [
            {"number": canal.number, "name": canal_name(canal), "lines": simplified(canal.shape)}
            for canal in canals[:_CANALS]
        ],
        "dams": lat_lon(plane.to_lon_lat(shapely.multipoints(survey.dams[:_CANALS])))
        if survey.dams
        else [],
    }


def _picture(unit: MappedUnit, per_ha: Array, scale: Scale) -> dict[str, Any]:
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


def _corners(box: Geometry) -> list[list[float]]:
    return corners(plane.to_lon_lat(box))
