"""The map of a user's own landscape. A click picks a unit, or a canal to block."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from peatdash.present.landscape.scene import scene
from peatdash.present.maps.unit_scene import Scene
from peatdash.ui.maps.unit_map import new_click
from peatdash.ui.work.visit import Visit

_SETUP = Path(__file__).with_name("own_map.js").read_text("utf-8")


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
