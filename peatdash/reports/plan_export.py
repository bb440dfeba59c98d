"""A plan's dam sites and canals, to take to the field. Every one is marked as indicative."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from peatdash.formats.csv_text import Cell, csv_text
from peatdash.formats.gis import write_geopackage
from peatdash.formats.gis.shapes import as_array
from peatdash.formats.gis.values import Layer, ShapeKind
from peatdash.formats.gis.waypoints import Waymark, write_gpx, write_kml
from peatdash.model.blocking.costs import dam_price
from peatdash.model.blocking.dams import Dams
from peatdash.model.plan.notes import is_outdated
from peatdash.model.plan.sites import SitedCanal, sited_canals
from peatdash.model.scenario import Scenario
from peatdash.present import inputs
from peatdash.present.answer.main import dam_count
from peatdash.present.plan.names import canal_name
from peatdash.text import Say

_SHARED = ("name", "status", "latitude", "longitude", "canal", "canal_name", "canal_order")
_OF_A_SITE = (*_SHARED, "order", "note")
_FIGURES = ("length_km", "new_dams", "standing_dams", "cost", "avoided_tc", "cropland_ha")
_OF_A_CANAL = (*_SHARED, *_FIGURES, "note")


class _Row(NamedTuple):
    shape: shapely.Geometry
    description: str
    fields: dict[str, Cell]


def write(suffix: str, scenario: Scenario, say: Say) -> bytes:
    """As .gpx, .kml, .gpkg or .csv. `scenario` has its shapes. Raises `InputError`."""
    if suffix == ".gpkg":
        return write_geopackage(layers(scenario, say))
    sites, canals = _rows(scenario, say)
    if suffix == ".csv":
        return _csv(sites, canals, say)
    title = say("plan.file_title", name=scenario.name)
    about = f"{_note(scenario, say)} {inputs.summary(scenario, say)}"
    if suffix == ".gpx":
        return write_gpx(title, about, _marks(sites), _marks(canals))
    folders = {say("plan.sites_layer"): _marks(sites), say("plan.canals_layer"): _marks(canals)}
    return write_kml(title, about, folders)


def layers(scenario: Scenario, say: Say) -> list[Layer]:
    def layer(name: str, kind: ShapeKind, keys: Sequence[str], rows: list[_Row]) -> Layer:
        fields = {key: [row.fields[key] for row in rows] for key in keys}
        return Layer(name, kind, as_array([row.shape for row in rows]), fields)

    sites, canals = _rows(scenario, say)
    return [
        layer("dam_sites", "point", _OF_A_SITE, sites),
        layer("plan_canals", "line", _OF_A_CANAL, canals),
    ]


def _note(scenario: Scenario, say: Say) -> str:
    invented = [say("landscape.invented")] if inputs.is_invented(scenario) else []
    priced = [say("plan.cost_illustrative")] if scenario.dam_costs.dam_cost is None else []
    return " ".join([say("plan.indicative"), *priced, *invented])


def _rows(scenario: Scenario, say: Say) -> tuple[list[_Row], list[_Row]]:
    sites, canals, note = [], [], _note(scenario, say)
    is_current = not is_outdated(Dams(scenario))
    for place, sited in enumerate(sited_canals(scenario), 1):
        shared: dict[str, Cell] = {
            "status": say("plan.status"),
            "canal": sited.canal.number,
            "canal_name": canal_name(sited.canal, say),
            "canal_order": place,
            "note": note,
        }
        figures: dict[str, Cell] = {
            "cost": len(sited.sites) * dam_price(scenario),
            "avoided_tc": sited.canal.avoided_tc if is_current else None,
        }
        canals.append(_canal(sited, shared | figures, say))
        sites += _sites(sited, shared, say)
    return sites, canals


def _canal(sited: SitedCanal, shared: dict[str, Cell], say: Say) -> _Row:
    """Its coordinates are those of its start, from which its sites are numbered."""
    canal, (lon, lat) = sited.canal, shapely.get_coordinates(sited.line)[0].tolist()
    own: dict[str, Cell] = {
        "name": shared["canal_name"],
        "latitude": lat,
        "longitude": lon,
        "length_km": round(canal.length_km, 3),
        "new_dams": len(sited.sites),
        "standing_dams": canal.standing_dams,
        "cropland_ha": canal.cropland_ha,
    }
    words = say("plan.about_canal", dams=dam_count(len(sited.sites), say), **shared)
    return _Row(sited.line, words, shared | own)


def _sites(sited: SitedCanal, shared: dict[str, Cell], say: Say) -> list[_Row]:
    rows = []
    for order, (lon, lat) in enumerate(sited.sites.round(6).tolist(), 1):
        # Short enough for a GPS unit, and no spreadsheet takes it for a date.
        name = f"K{sited.canal.number}-{order:02}"
        own: dict[str, Cell] = {"name": name, "latitude": lat, "longitude": lon, "order": order}
        words = say("plan.about_site", order=order, count=len(sited.sites), **shared)
        rows.append(_Row(shapely.Point(lon, lat), words, shared | own))
    return rows


def _marks(rows: list[_Row]) -> list[Waymark]:
    marks = []
    for shape, description, fields in rows:
        others = {key: value for key, value in fields.items() if key not in ("name", "note")}
        marks.append(Waymark(str(fields["name"]), description, shape, others))
    return marks


def _csv(sites: list[_Row], canals: list[_Row], say: Say) -> bytes:
    """One table, with nothing below it, so that a GIS opens it too."""
    keys = [*dict.fromkeys([*_OF_A_SITE[:-1], *_OF_A_CANAL])]
    table: list[Sequence[Cell]] = [["kind", *keys, "WKT"]]
    for kind, rows in (("dam_site", sites), ("canal", canals)):
        table += [[kind, *(row.fields.get(key) for key in keys), row.shape.wkt] for row in rows]
    return csv_text(table, say.language).encode("utf-8-sig", "replace")
