"""A plan's map as plain shapes and words, for the browser and for paper."""

from typing import NamedTuple

import shapely
from shapely import Geometry

from peatdash.formats.gis.values import Shapes
from peatdash.model.plan.inputs import MOST_DRAWN, SiteMap
from peatdash.model.plan.sites import sited_canals
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import INK, Style
from peatdash.present.maps.legend import CROPPED, OPEN_CANAL
from peatdash.present.maps.unit_scene import Coordinates, corners, lat_lon, lines_of
from peatdash.present.plan.names import canal_name
from peatdash.text import Say

LAND, BLOCKED, SITE = "#FBFBF6", "#00805E", "#D55E00"
MOST_SITES = 400  # more would hide the canals
MOST_LABELS = 40
_CLOSEST = 6  # times the scale of the whole
_WORTH_A_CLOSE_UP = 0.85


class MapKey(NamedTuple):
    name: str
    colour: str
    style: Style


class BlockedCanal(NamedTuple):
    number: int
    name: str
    lines: list[Coordinates]
    label_at: list[float] | None


class PlanPicture(NamedTuple):
    """Points are latitude and longitude."""

    frame: Coordinates  # around the canals to block
    whole: Coordinates | None  # around the unit, where that is much more
    outline: list[Coordinates]
    cropped: list[Coordinates]
    open: list[Coordinates]
    blocked: list[BlockedCanal]
    sites: Coordinates
    standing: Coordinates
    keys: list[MapKey]
    notes: list[str]


def picture(scenario: Scenario, site: SiteMap, say: Say) -> PlanPicture:
    """`scenario` has its shapes, and `site` is its map."""
    outline, cropped, canals, dams = shapely.from_wkt(
        [site.outline, site.cropped, site.canals, site.dams]
    )
    listed = [each for each in scenario.listed_canals if each.line]
    lines = shapely.from_wkt([canal.line for canal in listed])
    is_labelled = len(listed) <= MOST_LABELS
    blocked = [
        BlockedCanal(
            canal.number,
            canal_name(canal, say),
            lines_of(line),
            _middle(line) if is_labelled else None,
        )
        for canal, line in zip(listed, lines, strict=True)
    ]
    sites, notes = [], []
    if sum(canal.needed_dams(scenario.dam_costs) for canal in listed) <= MOST_SITES:
        sites = [at[::-1] for each in sited_canals(scenario) for at in each.sites.tolist()]
    else:
        notes.append(say("plan.map.many_sites"))
    if sites:
        notes.append(say("plan.indicative"))
    if shapely.get_num_geometries(canals) >= MOST_DRAWN:
        notes.append(say("plan.map.some_canals", count=MOST_DRAWN))
    shown = [
        (blocked, MapKey(say("plan.map.blocked"), BLOCKED, "line")),
        (sites, MapKey(say("plan.map.site"), SITE, "point")),
        (dams, MapKey(say("landscape.dam"), INK, "point")),
        (canals, MapKey(say("plan.map.other"), OPEN_CANAL, "line")),
        (cropped, MapKey(say("plan.map.cropped"), CROPPED, "bar")),
    ]
    whole = shapely.box(*shapely.total_bounds([outline, *lines]))
    close = _close_up(lines, whole)
    return PlanPicture(
        frame=corners(close or whole),
        whole=corners(whole) if close else None,
        outline=lines_of(outline),
        cropped=lines_of(cropped) if cropped else [],
        open=lines_of(canals) if canals else [],
        blocked=blocked,
        sites=sites,
        standing=lat_lon(dams) if dams else [],
        keys=[key for drawn, key in shown if drawn],
        notes=notes,
    )


def _close_up(lines: Shapes, whole: Geometry) -> Geometry | None:
    """None where it would show little less than the whole."""
    if not len(lines):
        return None
    west, south, east, north = whole.bounds
    size = max(east - west, north - south)
    west, south, east, north = shapely.total_bounds(lines)
    extent = max(east - west, north - south)
    margin = max(extent / 20, (size / _CLOSEST - extent) / 2)
    if extent + 2 * margin > _WORTH_A_CLOSE_UP * size:
        return None
    return shapely.box(west - margin, south - margin, east + margin, north + margin)


def _middle(line: Geometry) -> list[float]:
    return lat_lon(line.interpolate(0.5, normalized=True), 5)[0]
