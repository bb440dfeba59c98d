"""The dashboard's maps, drawn for paper from the same scenes that the browser draws."""

import json
from typing import TYPE_CHECKING

from peatdash.model.plan.inputs import SiteMap
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import INK
from peatdash.present.maps import unit_scene
from peatdash.present.maps.legend import CANAL_COLOUR, CROPPED, OPEN_CANAL, OXIDATION, Scale
from peatdash.present.plan.picture import BLOCKED, LAND, SITE, picture
from peatdash.reports.brief.charts import svg
from peatdash.reports.brief.map_sheet import MapSheet
from peatdash.reports.json_data import JsonObject
from peatdash.text import Say
from peatdash.work.work import Work

if TYPE_CHECKING:
    from peatdash.model.landscape.mapped import MappedScenario

_SIZE_MM = (82, 68)
_LARGE_MM = (120, 120)
_LOCATOR_MM = 22
_NEIGHBOUR = "#B9BFC2"


def of_work(work: Work, say: Say) -> JsonObject:
    if work.mapped:
        return _real(work.mapped, say)
    if work.scenario.map is not None:
        return _outlined(work.scenario, work.scenario.map, _SIZE_MM, say)
    remarks = []
    if work.scenario.listed_canals:
        remarks.append(say("plan.no_shapes"))
    elif work.version.lacks_its_map:
        remarks.append(say("work.lacks_its_map"))
    return _schematic(work.scenario, remarks, say)


def of_plan(scenario: Scenario, site: SiteMap, say: Say) -> JsonObject:
    """As large as the page allows. `scenario` has its shapes."""
    return _outlined(scenario, site, _LARGE_MM, say) | {"title": say("plan.map.title")}


def _outlined(scenario: Scenario, site: SiteMap, size_mm: tuple[int, int], say: Say) -> JsonObject:
    shown = picture(scenario, site, say)
    sheet = MapSheet(shown.frame, size_mm, _LOCATOR_MM if shown.whole else 0)
    if shown.whole:
        sheet.locator(shown.whole, shown.outline)
    sheet.fill(shown.outline, LAND)
    if shown.cropped:
        sheet.fill(shown.cropped, CROPPED)
    sheet.lines(shown.open, OPEN_CANAL, 0.35)
    sheet.lines(shown.outline, INK, 0.5)
    labelled = [canal for canal in shown.blocked if canal.label_at]
    lines = [line for canal in shown.blocked for line in canal.lines]
    sheet.lines(lines, BLOCKED, 1.8 if labelled else 0.8)
    sheet.dots(shown.standing)
    sheet.dots(shown.sites, SITE, 3.0)
    words: JsonObject = {
        "title": say("brief.map"),
        "labels": sheet.labels_beside({str(c.number): c.label_at or [] for c in labelled}),
        "notes": [
            " ".join([say("plan.map.paper" if labelled else "plan.map.north"), *shown.notes])
        ],
        "keys": [key._asdict() for key in shown.keys],
    }
    return _block(sheet, say, has_canals=False) | words


def _schematic(scenario: Scenario, remarks: list[str], say: Say) -> JsonObject:
    scene = unit_scene.scene(scenario, say)
    data = json.loads(scene.data)
    sheet = MapSheet(data["bounds"], _SIZE_MM)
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
    sheet = MapSheet(data["frame"], _SIZE_MM)
    for shaded in data["pictures"]:
        sheet.picture(shaded["url"], shaded["bounds"])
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


def _block(sheet: MapSheet, say: Say, *, has_canals: bool) -> JsonObject:
    metres = sheet.round_length_m()
    length = f"{say.number(metres / 1000)} km" if metres >= 1000 else say.value(metres, "m")
    keys = []
    if has_canals:
        keys.append({"name": say("map.canal"), "colour": CANAL_COLOUR, "style": "line"})
    return {
        "svg": svg(sheet.figure),
        "size": sheet.size_mm,
        "scale": {"mm": metres / sheet.m_per_mm, "text": length, "x": sheet.left_mm + 2},
        "keys": keys,
    }
