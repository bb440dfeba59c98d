"""The map of a user's own landscape. A click picks a unit, or a canal to block."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from peatdash.present.landscape.scene import scene
from peatdash.present.maps.unit_scene import Scene
from peatdash.ui.maps.unit_map import new_click
from peatdash.ui.work.visit import Visit

_SETUP = """
var drawLandscape = (function (map, base) {
  const send = value => base.send({...value, click: `${Date.now()} ${Math.random()}`});
  const back = base.control("topleft", base.make("button", "map-tiles"));
  back.parentNode.prepend(back);
  back.style.font = "inherit";
  map.createPane("picture").style.zIndex = 350;
  let framed;
  return (group, scene, canalsClickable) => {
    if (String(scene.frame) !== framed) base.frame(scene.frame);
    framed = String(scene.frame);
    base.ground(scene.frame[1][1] - scene.frame[0][1] > 3 ? "coast" : "plain");
    back.textContent = scene.wholeLabel;
    back.style.display = scene.whole ? "" : "none";
    back.onclick = () => send({unit: scene.whole});
    for (const picture of scene.pictures)
      L.imageOverlay(picture.url, picture.bounds, {pane: "picture"}).addTo(group);
    for (const unit of scene.units.filter(unit => unit.rings.length)) {
      const shape = L.polygon(unit.rings, {color: unit.faded ? "#7b858a" : "#3a2a1c",
        weight: unit.faded || unit.fill ? 0.8 : 1.5, fillColor: unit.fill ?? "#7b858a",
        fillOpacity: unit.fill ? 1 : unit.faded ? 0.2 : 0, className: "map-own-unit"});
      shape.bindTooltip(base.lines(unit.tooltip), {sticky: true}).addTo(group);
      if (unit.key && unit.key !== scene.current) shape.on("click", () => send({unit: unit.key}));
    }
    for (const canal of scene.canals) {
      L.polyline(canal.lines, {interactive: false, weight: scene.canals.length > 100 ? 0.7 : 1.6,
        color: scene.colours[canal.blocked ? "blocked" : "open"],
        dashArray: canal.blocked ? null : "3 3"}).addTo(group);
      if (canalsClickable)
        L.polyline(canal.lines, {weight: 9, opacity: 0, className: "map-canal"})
          .bindTooltip(base.lines([canal.name]), {sticky: true})
          .on("click", () => send({canal: canal.number})).addTo(group);
    }
    for (const dam of scene.dams)
      L.circleMarker(dam, {radius: 3, color: "#fff", weight: 1, fillColor: "#000", fillOpacity: 1})
        .bindTooltip(base.lines([scene.damLabel])).addTo(group);
  };
})(map_div, base);
"""


def draw(
    visit: Visit, shown: Scene, key: str, height: int, *, canals: bool = False
) -> Mapping[str, Any]:
    """Returns a new click, once: `unit` with a unit's key, or `canal` with a canal's number."""
    from peatdash.ui.maps.base import offline_map, scripted

    layers = scripted("drawLandscape", f"{shown.data}, {str(canals).lower()}")
    with st.container(key=f"{key}_box", gap="xxsmall"):
        sent = offline_map(layers, visit.say, key=key, height=height, setup=_SETUP)
        st.html(shown.legend)
    return new_click(sent, key)


def scenario_map(visit: Visit) -> str | None:
    """The open unit's present loss. Returns another unit's key when it has been clicked."""
    landscape, scenario = visit.landscape, visit.scenario
    if landscape is None or scenario.unit is None:
        return None
    present = landscape.rates(scenario).present_tc_ha_yr
    click = draw(visit, scene(landscape, scenario.unit, present, visit.say), "own_map", 300)
    return click["unit"] if click.get("unit") in landscape.units else None
