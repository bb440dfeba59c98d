"""A folium map that needs no network, and whose layers change without reloading it.

Importing this module takes seconds, so import it where a map is drawn.
"""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import folium
import streamlit as st
from folium.template import Template
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium
from xstatic.pkg import jquery, leaflet

from peatdash.paths import DATA_DIR
from peatdash.present.maps.unit_scene import literal
from peatdash.text.say import Say

_HERE = Path(__file__).parent
_SCRIPT = (_HERE / "base.js").read_text("utf-8")
_STYLE = (_HERE / "base.css").read_text("utf-8")
_LEGEND_STYLE = (_HERE / "legend.css").read_text("utf-8")


class _Script(folium.MacroElement):
    """JavaScript that reaches the browser as it is."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, code: str) -> None:
        super().__init__()
        self.code = code

    def render(self, **kwargs: object) -> str:
        """Nothing: st_folium reads the macro itself, and rendering would compile it as Jinja."""
        return ""


class _Call(_Script):
    """A call of the function `code` with its parent's layer, once st_folium has named that."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        "{{ this.code }}({{ this._parent.get_name() }}, {{ this.data }});"
        "{% endmacro %}"
    )

    def __init__(self, function: str, data: str) -> None:
        super().__init__(function)
        self.data = data


class _Map(folium.Map):
    def render(self, **kwargs: object) -> str:
        """Nothing: the page that folium would build around the map is slow, and goes unused."""
        return ""


class _ScriptedLayers(folium.FeatureGroup):
    def render(self, **kwargs: object) -> str:
        """Nothing, as for `_Script`."""
        return ""


def scripted(function: str, data: str) -> folium.FeatureGroup:
    """Layers that the browser draws by calling `function(group, data)`. `data` is JSON."""
    group = _ScriptedLayers(control=False)
    group.add_child(_Call(function, data))
    return group


def offline_map(
    layers: folium.FeatureGroup,
    say: Say,
    *,
    key: str,
    height: int,
    setup: str = "",
    style: str = "",
) -> Mapping[str, object]:
    """Show `layers` over a scale bar, zoom buttons and a switch for online tiles.

    The script `setup` runs once, after `base.js`, and `style` is added to `base.css`. The frame
    reloads only if they or the language change. Returns what a script last gave `base.sendClick`;
    nothing else on the map reruns the app.
    """
    base = _empty_map()
    base.add_child(_Script(_base_script(say.language, style) + setup))
    st.html(f"<style>{_LEGEND_STYLE}</style>")  # for the legend that the caller draws below
    sent: Mapping[str, object] = st_folium(
        base,
        key=key,
        height=height,
        use_container_width=True,
        returned_objects=[],
        feature_group_to_add=layers,
        render=False,
    )
    return sent


def _empty_map() -> folium.Map:
    """With its libraries taken from this server."""
    empty = _Map(
        location=(0, 110),
        zoom_start=4,
        tiles=None,
        zoom_control=False,
        scroll_wheel_zoom=False,
        zoom_snap=0,
        minZoom=2,
        maxZoom=24,
    )
    leaflet_url = _served("leaflet", leaflet.BASE_DIR)
    jquery_url = _served("jquery", jquery.BASE_DIR)
    empty.default_js = [
        ("leaflet", f"{leaflet_url}/leaflet.js"),
        ("jquery", f"{jquery_url}/jquery.min.js"),
    ]
    empty.default_css = [("leaflet", f"{leaflet_url}/leaflet.css")]
    return empty


def _served(name: str, folder: str) -> str:
    """Have Streamlit serve a folder, and give its address as seen from the map's frame."""
    return f"../{declare_component(name, path=folder).name}"


@cache
def _base_script(language: str, style: str) -> str:
    say = Say(language)
    words = {
        "tiles": say("map.tiles"),
        "tilesCredit": say("map.tiles_credit"),
        "landCredit": say("map.land_credit"),
        "zoomIn": say("map.zoom_in"),
        "zoomOut": say("map.zoom_out"),
    }
    land = json.loads((DATA_DIR / "geo" / "land.geojson").read_text("utf-8"))
    settings = literal({"style": _STYLE + style, "land": land, "words": words})
    return f"var baseSettings = {settings};\n{_SCRIPT}"
