// Draws the picture of `present/plan/picture.py`, and reports clicks. It follows `maps/base.js`.

function setUpPlanMap(base, map) {
  const OUTLINE = "#3a2a1c";
  const MANY_CANALS = 100;
  let view = null;

  function line(group, lines, look) {
    return L.polyline(lines, {...look, interactive: false}).addTo(group);
  }

  function area(group, rings, look) {
    if (rings.length > 0) {
      L.polygon(rings, {...look, fillOpacity: 0.75, interactive: false}).addTo(group);
    }
  }

  function dot(group, at, fillColor, className) {
    const look = {radius: 2.6, color: "#fff", weight: 0.8, fillOpacity: 1, interactive: false};
    L.circleMarker(at, {...look, fillColor, className}).addTo(group);
  }

  function label(group, canal) {
    const html = base.make("span", "map-plan-label", String(canal.number));
    const icon = L.divIcon({html, className: "", iconSize: [0, 0]});
    L.marker(canal.labelAt, {icon, interactive: false, keyboard: false}).addTo(group);
  }

  // A label that would cover that of a better canal waits for a closer view.
  function thinLabels() {
    const taken = [];
    for (const element of document.querySelectorAll(".map-plan-label")) {
      const own = element.getBoundingClientRect();
      const covers = (other) =>
        own.left < other.right && other.left < own.right && own.top < other.bottom && other.top < own.bottom;
      const isFree = !taken.some(covers);
      element.style.visibility = isFree ? "" : "hidden";
      if (isFree) {
        taken.push(own);
      }
    }
  }

  // Unseen, and wider than the canal, which is too thin to hit.
  function target(group, lines, tooltip, className) {
    return L.polyline(lines, {weight: 8, opacity: 0, className})
      .bindTooltip(base.lines(tooltip), {sticky: true})
      .addTo(group);
  }

  function drawTargets(group, scene) {
    if (scene.targets.length === 0) {
      for (const canal of scene.blocked) {
        target(group, canal.lines, [canal.name], "map-plan-name");
      }
    }
    const blocked = new Set(scene.blocked.map((canal) => canal.number));
    const chosenLast = [...scene.targets].sort((a, b) => blocked.has(a.number) - blocked.has(b.number));
    for (const canal of chosenLast) {
      const className = `map-canal map-canal-${canal.number}`;
      target(group, canal.lines, canal.tooltip, className)
        .on("click", () => base.sendClick({canal: canal.number}));
    }
  }

  function draw(group, scene) {
    const {colours} = scene;
    if (scene.view !== view) { // a click on a canal leaves the view alone
      view = scene.view;
      base.frame(scene.frame);
    }
    base.ground("plain");
    area(group, scene.outline, {color: OUTLINE, weight: 1, fillColor: colours.land});
    area(group, scene.cropped, {stroke: false, fillColor: colours.cropped});
    line(group, scene.open, {color: colours.open, weight: 0.9});
    line(group, scene.targets.flatMap((canal) => canal.lines), {color: colours.open, weight: 0.9});
    const keptOpen = scene.targets.filter((canal) => canal.keptOpen);
    line(group, keptOpen.flatMap((canal) => canal.lines), {color: colours.keptOpen, weight: 3, dashArray: "4 5"});
    const weight = scene.blocked.length > MANY_CANALS ? 1.6 : 4;
    line(group, scene.blocked.flatMap((canal) => canal.lines), {color: colours.blocked, weight});
    const forced = scene.blocked.filter((canal) => scene.forced.includes(canal.number));
    line(group, forced.flatMap((canal) => canal.lines), {color: colours.forced, weight});
    scene.standing.forEach((at) => dot(group, at, colours.standing, "map-standing"));
    scene.sites.forEach((at) => dot(group, at, colours.site, "map-site"));
    scene.blocked.filter((canal) => canal.labelAt).forEach((canal) => label(group, canal));
    drawTargets(group, scene);
    setTimeout(thinLabels);
  }

  map.on("zoomend viewreset", () => setTimeout(thinLabels));
  return draw;
}

var drawPlan = setUpPlanMap(base, map_div);
