// Draws the scene of `present/landscape/scene.py`, and reports clicks. It follows `maps/base.js`.

function setUpLandscapeMap(base) {
  const OUTLINE = "#3a2a1c";
  const FADED = "#7b858a";
  const COAST_FROM_DEGREES = 3; // the coast is too coarse for a narrower view
  const MANY_CANALS = 100;
  const backButton = base.controlAboveZoom(base.make("button", "map-tiles"));

  function setView(scene) {
    const [[, west], [, east]] = scene.frame;
    base.frame(scene.frame);
    base.ground(east - west > COAST_FROM_DEGREES ? "coast" : "plain");
  }

  function updateBackButton(scene) {
    backButton.textContent = scene.wholeLabel;
    backButton.style.display = scene.whole ? "" : "none";
    backButton.onclick = () => base.sendClick({unit: scene.whole});
  }

  function unitLook(unit) {
    const color = unit.faded ? FADED : OUTLINE;
    if (unit.fill) {
      return {color, weight: 0.8, fillColor: unit.fill, fillOpacity: 1};
    }
    if (unit.faded) {
      return {color, weight: 0.8, fillColor: FADED, fillOpacity: 0.2};
    }
    return {color, weight: 1.5, fillOpacity: 0}; // its picture shows through
  }

  function drawUnit(group, scene, unit) {
    if (unit.rings.length === 0) {
      return;
    }
    const shape = L.polygon(unit.rings, {...unitLook(unit), className: "map-own-unit"});
    shape.bindTooltip(base.lines(unit.tooltip), {sticky: true}).addTo(group);
    if (unit.key && unit.key !== scene.current) {
      shape.on("click", () => base.sendClick({unit: unit.key}));
    }
  }

  function canalLook(scene, canal) {
    const weight = scene.canals.length > MANY_CANALS ? 0.7 : 1.6;
    if (canal.blocked && scene.fewBlocked) {
      return {weight: 3, color: scene.colours.blocked};
    }
    if (canal.blocked) {
      return {weight, color: scene.colours.blocked};
    }
    return {weight, color: scene.colours.open, dashArray: "3 3"};
  }

  // Unseen, and wider than the canal, which is too thin to hit.
  function drawCanalTarget(group, canal) {
    L.polyline(canal.lines, {weight: 9, opacity: 0, className: "map-canal"})
      .bindTooltip(base.lines(canal.tooltip), {sticky: true})
      .on("click", () => base.sendClick({canal: canal.number}))
      .addTo(group);
  }

  function drawDam(group, scene, at) {
    L.circleMarker(at, {radius: 3, color: "#fff", weight: 1, fillColor: "#000", fillOpacity: 1})
      .bindTooltip(base.lines([scene.damLabel]))
      .addTo(group);
  }

  function draw(group, scene, canalsClickable) {
    setView(scene);
    updateBackButton(scene);
    for (const picture of scene.pictures) {
      L.imageOverlay(picture.url, picture.bounds, {pane: "picture"}).addTo(group);
    }
    for (const unit of scene.units) {
      drawUnit(group, scene, unit);
    }
    for (const canal of scene.canals) {
      L.polyline(canal.lines, {...canalLook(scene, canal), interactive: false}).addTo(group);
      if (canalsClickable) {
        drawCanalTarget(group, canal);
      }
    }
    for (const dam of scene.dams) {
      drawDam(group, scene, dam);
    }
  }

  return draw;
}

var drawLandscape = setUpLandscapeMap(base);
