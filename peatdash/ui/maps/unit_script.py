"""The browser's half of the unit map: it draws a `map_scene.Scene` and reports clicks.

Switching between the two views happens here, without a rerun.
"""

from peatdash.present.maps.unit_scene import literal

_STYLE = """
.map-views { display: flex; border: 1px solid #9aa3a8; border-radius: 4px; overflow: hidden; }
.map-views button { font: inherit; color: inherit; padding: 4px 9px; border: 0; cursor: pointer;
  background: #fff; }
.map-views button[aria-pressed=true], .map-unit[aria-current=true] { background: #26343c;
  color: #fff; }
#map_div .map-caption { margin: 0 4px 4px; padding: 1px 5px; border-radius: 3px; font-size: 12px;
  background: #fffd; }
.map-pin > * { position: absolute; transform: translate(-50%, -50%); white-space: nowrap; }
.map-unit { font: inherit; color: inherit; padding: 3px 7px; cursor: pointer; pointer-events: auto;
  background: #fff; border: 1px solid #56626a; border-radius: 12px; }
.map-unit:hover, .map-unit:focus-visible { box-shadow: 0 0 0 2px #1f5f99; }
.map-leader { transform-origin: 0 0; border-top: 1px solid #56626a; }
.map-stratum { max-width: 130px; overflow: hidden; text-overflow: ellipsis; padding: 0 4px;
  font-size: 12px; background: #fffc; border-radius: 3px; }
.map-island { font-size: 11px; font-style: italic; color: #626c66; }
"""

_DRAW = """
function (map, base, style) {
  const {make, lines} = base;
  document.head.append(make("style", "", style));
  const switcher = base.control("topleft", make("div", "map-views"));
  switcher.parentNode.prepend(switcher);
  const caption = base.control("bottomright", make("div", "map-caption"));
  map.createPane("picture").style.zIndex = 350;
  map.createPane("dots").style.zIndex = 620;
  let scene, group, framed, view = "unit";

  const buttons = ["unit", "all"].map(name => {
    const button = make("button", "");
    button.dataset.view = name;
    button.onclick = () => open(name);
    return switcher.appendChild(button);
  });

  function open(name) {
    view = name;
    framed = null;
    show();
  }

  function pick(key) {
    if (key === scene.current) open("unit");
    else base.send({unit: key, over: scene.current, click: `${Date.now()} ${Math.random()}`});
  }

  function pin(at, element, zIndexOffset = 0) {
    const icon = L.divIcon({className: "map-pin", iconSize: [0, 0], html: element});
    L.marker(at, {icon, zIndexOffset, interactive: false, keyboard: false}).addTo(group);
  }

  function chip(unit, [right, down] = [0, 0]) {
    const button = make("button", "map-unit", unit.label);
    button.dataset.unit = unit.key;
    button.title = [unit.name, unit.detail ?? ""].join("\\n").trim();
    button.setAttribute("aria-current", unit.key === scene.current);
    Object.assign(button.style, {left: `${right}px`, top: `${down}px`});
    L.DomEvent.disableClickPropagation(button);
    button.onclick = () => pick(unit.key);
    pin(unit.at, button, 1000);
  }

  function drawUnit() {
    for (const unit of scene.neighbours) {
      L.polygon(unit.ring, {color: "#7b858a", weight: 1, dashArray: "4 3", fillOpacity: 0.2})
        .bindTooltip(lines([unit.name]), {sticky: true})
        .on("click", () => pick(unit.key))
        .addTo(group);
      if (unit.at) chip(unit);
    }
    L.imageOverlay(scene.picture, scene.bounds, {pane: "picture"}).addTo(group);
    L.polyline(scene.canals,
      {color: scene.canalColour, weight: 0.8, interactive: false, className: "map-canals"}
    ).addTo(group);
    for (const band of scene.bands) {
      const part = L.polygon(band.rings,
        {color: "#3a2a1c", weight: 1, fillOpacity: 0, className: "map-band"}).addTo(group);
      // Opening towards the middle keeps a tooltip clear of the controls and the frame's edge.
      const high = part.getBounds().getCenter().lat > L.latLngBounds(scene.frame).getCenter().lat;
      part.bindTooltip(lines(band.tooltip), {direction: high ? "bottom" : "top"});
      if (band.at) pin(band.at, make("span", "map-stratum", band.label));
    }
    L.polygon(scene.outline, {color: "#3a2a1c", weight: 2, fill: false, interactive: false})
      .addTo(group);
  }

  function drawAll() {
    for (const island of scene.islands) pin(island.at, make("span", "map-island", island.label));
    for (const unit of scene.units) {
      const [right, down] = unit.offset, leader = make("div", "map-leader");
      leader.style.width = `${Math.hypot(right, down)}px`;
      leader.style.transform = `rotate(${Math.atan2(down, right)}rad)`;
      pin(unit.at, leader);
      L.circleMarker(unit.at, {pane: "dots", radius: 4, color: "#26343c", weight: 1,
        fillColor: unit.colour, fillOpacity: 1})
        .bindTooltip(lines([unit.name]))
        .on("click", () => pick(unit.key))
        .addTo(group);
      chip(unit, unit.offset);
    }
  }

  function show() {
    const all = view === "all", frame = all ? scene.region : scene.frame;
    group.clearLayers();
    // A lever that leaves the outline alone also leaves the user's pan and zoom alone.
    if (String(frame) !== framed) base.frame(frame);
    framed = String(frame);
    base.ground(all ? "coast" : scene.located ? "plain" : "nowhere");
    caption.textContent = scene.captions[view];
    for (const button of buttons) {
      button.textContent = scene.views[button.dataset.view];
      button.setAttribute("aria-pressed", button.dataset.view === view);
    }
    all ? drawAll() : drawUnit();
  }

  return (newGroup, newScene) => {
    if (scene && newScene.current !== scene.current) view = "unit";
    group?.clearLayers();
    [group, scene] = [newGroup, newScene];
    show();
  };
}
"""

DRAW = "drawScene"
SETUP = f"var {DRAW} = ({_DRAW})(map_div, base, {literal(_STYLE)});\n"
