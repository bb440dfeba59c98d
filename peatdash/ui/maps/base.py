"""A folium map that needs no network, and whose layers change without reloading it.

Importing this module takes seconds, so import it where a map is drawn.
"""

import json
from functools import cache
from typing import Any

import folium
from folium.template import Template
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium
from xstatic.pkg import jquery, leaflet

from peatdash.paths import DATA_DIR
from peatdash.present.maps.unit_scene import literal
from peatdash.text.say import Say

_STYLE = """
html, body { margin: 0; overflow: hidden; }
#map_div { font: 13px/1.3 system-ui, sans-serif; color: #1d2327; border-radius: 8px;
  background: #eef0ea; }
#map_div.coast { background: #d5e5ef; }
#map_div .leaflet-top .leaflet-control { margin: 6px 6px 0; }
#map_div .leaflet-bar { border: 1px solid #9aa3a8; }
#map_div .leaflet-bar a { width: 26px; height: 26px; font-size: 18px; line-height: 26px; }
#map_div .leaflet-control-scale-line { padding: 2px 3px 1px; font-size: 11px; }
#map_div .leaflet-control-attribution { font-size: 10px; }
#map_div .leaflet-tooltip { width: max-content; max-width: 250px; white-space: normal;
  overflow-wrap: anywhere; padding: 3px 6px; font-size: 12px; }
#map_div .leaflet-tooltip div div:first-child { font-weight: 600; }
#map_div path:focus:not(:focus-visible) { outline: none; }
.map-tiles { display: flex; gap: 5px; align-items: center; padding: 4px 8px; cursor: pointer;
  background: #fff; border: 1px solid #9aa3a8; border-radius: 4px; }
.map-tiles input { margin: 0; }
.map-tiles:has(:disabled) { display: none; }
"""

_HELPERS = """
function (map, {style, land, words}) {
  const make = (tag, className, text) =>
    Object.assign(document.createElement(tag), {className, textContent: text ?? ""});
  const control = (position, element) => {
    L.DomEvent.disableClickPropagation(element);
    Object.assign(L.control({position}), {onAdd: () => element}).addTo(map);
    return element;
  };
  document.head.append(make("style", "", style));
  if (L.Browser.mobile) map.dragging.disable();  // one finger scrolls the page; two move the map
  map.attributionControl.setPrefix(false);
  L.control.scale({imperial: false, maxWidth: 90}).addTo(map);
  L.control.zoom({zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut}).addTo(map);

  map.createPane("land").style.zIndex = 150;  // under the tiles, so it shows if they fail
  const coast = L.geoJSON(land, {pane: "land", interactive: false, attribution: words.landCredit,
    style: {color: "#a9b3ad", weight: 1, fillColor: "#f3f3ec", fillOpacity: 1}});
  const link = make("a", "", words.tilesCredit);
  Object.assign(link, {href: "https://www.openstreetmap.org/copyright", target: "_blank"});
  const tiles = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    {attribution: link.outerHTML, maxNativeZoom: 19, maxZoom: 24});
  const online = Object.assign(make("input", ""), {type: "checkbox"});
  control("topright", make("label", "map-tiles", words.tiles)).prepend(online);
  const toggle = (layer, on) => on ? map.addLayer(layer) : map.removeLayer(layer);
  online.onchange = () => toggle(tiles, online.checked && !online.disabled);

  // A hidden or resized frame has the wrong size at first, so the view is fitted again.
  let frame;
  const fit = () => frame && map.getSize().x && map.fitBounds(frame,
    {animate: false, paddingTopLeft: [38, 38], paddingBottomRight: [12, 28]});
  new ResizeObserver(() => { map.invalidateSize(); fit(); }).observe(map.getContainer());

  return {
    make,
    control,
    lines(texts) {
      const box = make("div", "");
      box.append(...texts.map(text => make("div", "", text)));
      return box;
    },
    frame(bounds) { frame = bounds; fit(); },
    ground(kind) {
      toggle(coast, kind === "coast");
      map.getContainer().classList.toggle("coast", kind === "coast");
      online.disabled = kind === "nowhere";
      online.onchange();
    },
    send: value => window.Streamlit.setComponentValue(value),
  };
}
"""


class _Script(folium.MacroElement):
    """JavaScript that reaches the browser as it is."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, code: str) -> None:
        super().__init__()
        self.code = code

    def render(self, **kwargs: Any) -> str:
        """Nothing: st_folium reads the macro itself, and rendering would compile it as Jinja."""
        return ""


class _Call(_Script):
    """A JavaScript function, called with its parent's layer once st_folium has named that."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        "({{ this.code }})({{ this._parent.get_name() }});"
        "{% endmacro %}"
    )


class _Map(folium.Map):
    def render(self, **kwargs: Any) -> str:
        """Nothing: the page that folium would build around the map is slow, and goes unused."""
        return ""


class _ScriptedLayers(folium.FeatureGroup):
    def render(self, **kwargs: Any) -> str:
        """Nothing, as for `_Script`."""
        return ""


def scripted(function: str, data: str) -> folium.FeatureGroup:
    """Layers that the browser draws by calling `function(group, data)`."""
    group = _ScriptedLayers(control=False)
    group.add_child(_Call(f"group => {function}(group, {data})"))
    return group


def offline_map(
    layers: folium.FeatureGroup, say: Say, *, key: str, height: int, setup: str = ""
) -> dict[str, Any]:
    """Show `layers` over a scale bar, zoom buttons and a switch for online tiles.

    The script `setup` runs once, and the frame reloads only if it or the language changes.
    Scripts can use `map_div`, the Leaflet map, and these members of `base`:

    - `frame(bounds)` sets the view, and keeps it through a resize.
    - `ground(kind)`: "coast" for a region, "plain" close up, "nowhere" to forbid tiles too.
    - `make(tag, class, text)`, `lines(texts)` and `control(position, element)` keep text as text.
    - `send(value)` reruns the app, and this function then returns that value. Nothing else does.
    """
    base = _Map(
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
    base.default_js = [
        ("leaflet", f"{leaflet_url}/leaflet.js"),
        ("jquery", f"{_served('jquery', jquery.BASE_DIR)}/jquery.min.js"),
    ]
    base.default_css = [("leaflet", f"{leaflet_url}/leaflet.css")]
    base.add_child(_Script(_base_script(say.language) + setup))
    sent: dict[str, Any] = st_folium(
        base,
        key=key,
        height=height,
        use_container_width=True,
        returned_objects=[],
        feature_group_to_add=layers,
        render=False,
    )
    return sent


def _served(name: str, folder: str) -> str:
    """Have Streamlit serve a folder, and give its address as seen from the map's frame."""
    return f"../{declare_component(name, path=folder).name}"


@cache
def _base_script(language: str) -> str:
    say = Say(language)
    words = {
        "tiles": say("map.tiles"),
        "tilesCredit": say("map.tiles_credit"),
        "landCredit": say("map.land_credit"),
        "zoomIn": say("map.zoom_in"),
        "zoomOut": say("map.zoom_out"),
    }
    land = json.loads((DATA_DIR / "geo" / "land.geojson").read_text("utf-8"))
    settings = literal({"style": _STYLE, "land": land, "words": words})
    return f"var base = ({_HELPERS})(map_div, {settings});\n"
