// Draws the scene of `present/maps/unit_scene.py`, and reports clicks. It follows `base.js`.
// Switching between the two views happens here, without a rerun.

function setUpUnitMap(map, base) {
  const {make, lines} = base;
  const OUTLINE = "#3a2a1c";
  let scene = null;
  let group = null;
  let view = "unit";

  function addViewButton(name) {
    const button = make("button");
    button.dataset.view = name;
    button.onclick = () => openView(name);
    switcher.append(button);
    return button;
  }

  function openView(name) {
    view = name;
    base.forgetFrame();
    show();
  }

  function pick(key) {
    if (key === scene.current) {
      openView("unit");
    } else {
      base.sendClick({unit: key, over: scene.current});
    }
  }

  function pin(at, element, zIndexOffset = 0) {
    const icon = L.divIcon({className: "map-pin", iconSize: [0, 0], html: element});
    L.marker(at, {icon, zIndexOffset, interactive: false, keyboard: false}).addTo(group);
  }

  function drawUnitButton(unit, [right, down] = [0, 0]) {
    const button = make("button", "map-unit", unit.label);
    button.dataset.unit = unit.key;
    button.title = unit.name;
    if (unit.detail) {
      button.title += `\n${unit.detail}`;
    }
    button.setAttribute("aria-current", unit.key === scene.current);
    button.style.left = `${right}px`;
    button.style.top = `${down}px`;
    L.DomEvent.disableClickPropagation(button);
    button.onclick = () => pick(unit.key);
    pin(unit.at, button, 1000);
  }

  function drawNeighbour(unit) {
    L.polygon(unit.ring, {color: "#7b858a", weight: 1, dashArray: "4 3", fillOpacity: 0.2})
      .bindTooltip(lines([unit.name]), {sticky: true})
      .on("click", () => pick(unit.key))
      .addTo(group);
    if (unit.at) {
      drawUnitButton(unit);
    }
  }

  function drawCanals() {
    const look = {color: scene.canalColour, weight: 0.8, className: "map-canals"};
    L.polyline(scene.canals, {...look, interactive: false}).addTo(group);
  }

  function drawBand(band) {
    const look = {color: OUTLINE, weight: 1, fillOpacity: 0, className: "map-band"};
    const part = L.polygon(band.rings, look).addTo(group);
    // Opening towards the middle keeps a tooltip clear of the controls and the frame's edge.
    const middle = L.latLngBounds(scene.frame).getCenter();
    const isHigh = part.getBounds().getCenter().lat > middle.lat;
    part.bindTooltip(lines(band.tooltip), {direction: isHigh ? "bottom" : "top"});
    if (band.at) {
      pin(band.at, make("span", "map-stratum", band.label));
    }
  }

  function drawOpenUnit() {
    base.frame(scene.frame);
    base.ground(scene.located ? "plain" : "nowhere");
    scene.neighbours.forEach(drawNeighbour);
    L.imageOverlay(scene.picture, scene.bounds, {pane: "picture"}).addTo(group);
    drawCanals();
    scene.bands.forEach(drawBand);
    const look = {color: OUTLINE, weight: 2, fill: false, interactive: false};
    L.polygon(scene.outline, look).addTo(group);
  }

  // The line from a unit's dot to its button.
  function drawLeader(unit) {
    const [right, down] = unit.offset;
    const leader = make("div", "map-leader");
    leader.style.width = `${Math.hypot(right, down)}px`;
    leader.style.transform = `rotate(${Math.atan2(down, right)}rad)`;
    pin(unit.at, leader);
  }

  function drawDot(unit) {
    const look = {radius: 4, color: "#26343c", weight: 1, fillColor: unit.colour, fillOpacity: 1};
    L.circleMarker(unit.at, {...look, pane: "dots"})
      .bindTooltip(lines([unit.name]))
      .on("click", () => pick(unit.key))
      .addTo(group);
  }

  function drawAllUnits() {
    base.frame(scene.region);
    base.ground("coast");
    for (const island of scene.islands) {
      pin(island.at, make("span", "map-island", island.label));
    }
    for (const unit of scene.units) {
      drawLeader(unit);
      drawDot(unit);
      drawUnitButton(unit, unit.offset);
    }
  }

  function show() {
    group.clearLayers();
    caption.textContent = scene.captions[view];
    for (const button of viewButtons) {
      button.textContent = scene.views[button.dataset.view];
      button.setAttribute("aria-pressed", button.dataset.view === view);
    }
    if (view === "all") {
      drawAllUnits();
    } else {
      drawOpenUnit();
    }
  }

  function draw(newGroup, newScene) {
    if (scene !== null && newScene.current !== scene.current) {
      view = "unit";
    }
    if (group !== null) {
      group.clearLayers();
    }
    group = newGroup;
    scene = newScene;
    show();
  }

  const switcher = base.controlAboveZoom(make("div", "map-views"));
  const viewButtons = ["unit", "all"].map(addViewButton);
  const caption = base.control("bottomright", make("div", "map-caption"));
  map.createPane("dots").style.zIndex = 620;

  return draw;
}

var drawScene = setUpUnitMap(map_div, base);
