"""The map on which a click picks the unit."""

import sys
import time
from collections.abc import Mapping
from pathlib import Path

import streamlit as st

from peatdash.model.scenario import Scenario
from peatdash.model.units import bundled
from peatdash.text.say import Say

# Loading folium stalls the server for seconds, so the first page gets this long to fetch its chart.
_FIRST_CHART_S = 1.5
_KEY = "unit_map"
_SCRIPT = Path(__file__).with_name("unit_map.js").read_text("utf-8")
_STYLE = Path(__file__).with_name("unit_map.css").read_text("utf-8")


def unit_map(scenario: Scenario, say: Say, *, height: int = 300) -> str | None:
    """Draw the map and its legend. Returns another unit's key, once, when it has been clicked."""
    if "streamlit_folium" not in sys.modules:
        time.sleep(_FIRST_CHART_S)
    from peatdash.present.maps.unit_scene import scene
    from peatdash.ui.maps.base import offline_map, scripted

    shown = scene(scenario, say)
    layers = scripted("drawScene", shown.data)
    with st.container(key=f"{_KEY}_box", gap="xxsmall"):
        sent = offline_map(layers, say, key=_KEY, height=height, setup=_SCRIPT, style=_STYLE)
        st.html(shown.legend)
    return _picked(new_click(sent, _KEY), scenario.unit)


def _picked(click: Mapping[str, object], open_unit: str | None) -> str | None:
    if not click:
        return None
    if click["over"] != open_unit:  # a later choice has overtaken it
        return None
    unit = str(click["unit"])
    if unit == open_unit or unit not in bundled():
        return None
    return unit


def new_click(sent: Mapping[str, object], key: str) -> Mapping[str, object]:
    """The browser repeats its last click on every rerun, so each click is counted only once."""
    if "click" not in sent or sent["click"] == st.session_state.get(f"{key}_last_click"):
        return {}
    st.session_state[f"{key}_last_click"] = sent["click"]
    return sent
