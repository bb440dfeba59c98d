"""The map on which a click picks the unit."""

import sys
import time
from collections.abc import Mapping
from typing import Any

import streamlit as st

from peatdash.model.scenario import Scenario
from peatdash.model.units import bundled
from peatdash.text.say import Say

# Loading folium stalls the server for seconds, so the first page gets this long to fetch its chart.
_FIRST_CHART_S = 1.5
_KEY = "unit_map"


def unit_map(scenario: Scenario, say: Say, *, height: int = 300) -> str | None:
    """Draw the map and its legend. Returns another unit's key, once, when it has been clicked."""
    if "streamlit_folium" not in sys.modules:
        time.sleep(_FIRST_CHART_S)
    from peatdash.present.maps.unit_scene import scene
    from peatdash.ui.maps import unit_script
    from peatdash.ui.maps.base import offline_map, scripted

    shown = scene(scenario, say)
    layers = scripted(unit_script.DRAW, shown.data)
    with st.container(key=f"{_KEY}_box", gap="xxsmall"):
        sent = offline_map(layers, say, key=_KEY, height=height, setup=unit_script.SETUP)
        st.html(shown.legend)
    click = new_click(sent, _KEY)
    # A click made over another unit than the present one has been overtaken by a later choice.
    fresh = click and click["over"] == scenario.unit != click["unit"]
    return str(click["unit"]) if fresh and click["unit"] in bundled() else None


def new_click(sent: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    """The browser repeats its last click on every rerun, so each click is counted only once."""
    if "click" not in sent or sent["click"] == st.session_state.get(f"{key}_last_click"):
        return {}
    st.session_state[f"{key}_last_click"] = sent["click"]
    return sent
