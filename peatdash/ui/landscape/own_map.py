"""The map of a user's own landscape. A click picks a unit, or a canal to block."""

import json
from collections.abc import Mapping
from pathlib import Path

import streamlit as st

from peatdash.model.landscape.mapped import MappedScenario
from peatdash.present.landscape.scene import present_loss_scene
from peatdash.present.maps.unit_scene import Scene
from peatdash.text import Say
from peatdash.ui.maps.unit_map import new_click

_SETUP = Path(__file__).with_name("own_map.js").read_text("utf-8")


def draw(
    shown: Scene, say: Say, key: str, height: int, *, canals: bool = False
) -> Mapping[str, object]:
    """Returns a new click, once: `unit` with a unit's key, or `canal` with a canal's number."""
    from peatdash.ui.maps.base import offline_map, scripted

    layers = scripted("drawLandscape", f"{shown.data}, {json.dumps(canals)}")
    with st.container(key=f"{key}_box", gap="xxsmall"):
        sent = offline_map(layers, say, key=key, height=height, setup=_SETUP)
        st.html(shown.legend)
    return new_click(sent, key)


def clicked_unit(click: Mapping[str, object], mapped: MappedScenario) -> str | None:
    key = click.get("unit")
    return key if isinstance(key, str) and key in mapped.landscape.units else None


def scenario_map(mapped: MappedScenario, say: Say) -> str | None:
    """The open unit's present loss. Returns another unit's key when it has been clicked."""
    return clicked_unit(draw(present_loss_scene(mapped, say), say, "own_map", 300), mapped)
