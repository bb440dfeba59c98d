// What every map has: a scale bar, zoom buttons, a coast and a switch for online tiles.
// `base.py` supplies `baseSettings`, and streamlit-folium names the Leaflet map `map_div`.
// A map's own script follows this one, and uses the functions that `base` holds.

function setUpBase(map, {style, land, words}) {
  // Text is always set as text, so that a user's name for something is never read as HTML.
  function make(tag, className = "", text = "") {
    const element = document.createElement(tag);
    element.className = className;
    element.textContent = text;
    return element;
  }

  function lines(texts) {
    const box = make("div");
    for (const text of texts) {
      box.append(make("div", "", text));
    }
    return box;
  }

  function control(position, element) {
    L.DomEvent.disableClickPropagation(element);
    const holder = L.control({position});
    holder.onAdd = () => element;
    holder.addTo(map);
    return element;
  }

  function controlAboveZoom(element) {
    control("topleft", element);
    element.parentNode.prepend(element);
    return element;
  }

  function makeCoast() {
    map.createPane("land").style.zIndex = 150; // under the tiles, so it shows if they fail
    return L.geoJSON(land, {
      pane: "land",
      interactive: false,
      attribution: words.landCredit,
      style: {color: "#a9b3ad", weight: 1, fillColor: "#f3f3ec", fillOpacity: 1},
    });
  }

  function makeTiles() {
    const credit = make("a", "", words.tilesCredit);
    credit.href = "https://www.openstreetmap.org/copyright";
    credit.target = "_blank";
    return L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
      attribution: credit.outerHTML,
      maxNativeZoom: 19,
      maxZoom: 24,
    });
  }

  function addTilesSwitch() {
    const box = make("input");
    box.type = "checkbox";
    box.onchange = updateTiles;
    const label = make("label", "map-tiles", words.tiles);
    label.prepend(box);
    control("topright", label);
    return box;
  }

  function setShown(layer, shown) {
    if (shown) {
      map.addLayer(layer);
    } else {
      map.removeLayer(layer);
    }
  }

  function updateTiles() {
    setShown(tiles, tilesSwitch.checked && !tilesSwitch.disabled);
  }

  // "coast" for a region, "plain" close up, and "nowhere" to forbid tiles too.
  function ground(kind) {
    setShown(coast, kind === "coast");
    map.getContainer().classList.toggle("coast", kind === "coast");
    tilesSwitch.disabled = kind === "nowhere";
    updateTiles();
  }

  function fitFrame() {
    const isHidden = map.getSize().x === 0;
    if (framed === null || isHidden) {
      return;
    }
    map.fitBounds(framed, {animate: false, paddingTopLeft: [38, 38], paddingBottomRight: [12, 28]});
  }

  // Sets the view. The same bounds again leave the user's pan and zoom alone.
  function frame(bounds) {
    if (String(bounds) !== String(framed)) {
      framed = bounds;
      fitFrame();
    }
  }

  function forgetFrame() {
    framed = null;
  }

  // A hidden or resized frame has the wrong size at first, so the view is fitted again.
  function resize() {
    map.invalidateSize();
    fitFrame();
  }

  // Reruns the app, where `offline_map` returns `what`. `click` tells one click from the next.
  function sendClick(what) {
    const click = `${Date.now()} ${Math.random()}`;
    window.Streamlit.setComponentValue({...what, click});
  }

  document.head.append(make("style", "", style));
  if (L.Browser.mobile) {
    map.dragging.disable(); // one finger scrolls the page; two move the map
  }
  map.attributionControl.setPrefix(false);
  map.createPane("picture").style.zIndex = 350; // over the tiles, and under the lines
  L.control.scale({imperial: false, maxWidth: 90}).addTo(map);
  L.control.zoom({zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut}).addTo(map);
  const coast = makeCoast();
  const tiles = makeTiles();
  const tilesSwitch = addTilesSwitch();
  let framed = null;
  new ResizeObserver(resize).observe(map.getContainer());

  return {make, lines, control, controlAboveZoom, ground, frame, forgetFrame, sendClick};
}

var base = setUpBase(map_div, baseSettings);
