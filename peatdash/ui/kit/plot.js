// Redraws a Plotly figure in place: at once if it is in view, and otherwise once the levers rest.
// What must outlast one call is kept on the figure's element, `box`.

const REST_MS = 1200;
const FIRST_DRAW_MS = 100;

// Every chart on the page waits for the same download.
function loadPlotly(address) {
  if (!window.plotlyLoaded) {
    window.plotlyLoaded = new Promise(resolve => {
      const script = document.createElement("script");
      script.src = address;
      script.onload = resolve;
      document.head.append(script);
    });
  }
  return window.plotlyLoaded;
}

function draw(box) {
  clearTimeout(box.timer);
  const width = box.clientWidth;
  const wanted = `${width} ${box.json}`;
  if (!window.Plotly || width === 0 || box.drawn === wanted) {
    return;
  }
  box.drawn = wanted;
  Plotly.react(box, box.figure.data, {...box.figure.layout, width}, {displayModeBar: false});
}

function schedule(box) {
  clearTimeout(box.timer);
  if (box.inView) {
    draw(box);
  } else {
    const delay = box.drawn ? REST_MS : FIRST_DRAW_MS;
    box.timer = setTimeout(() => draw(box), delay);
  }
}

// Each observer also reports once at the start, which brings the first drawing.
function watch(box) {
  box.watched = true;
  const onScroll = entries => {
    box.inView = entries.at(-1).isIntersecting;
    schedule(box);
  };
  new IntersectionObserver(onScroll).observe(box);
  new ResizeObserver(() => schedule(box)).observe(box);
}

export default async function ({data: bytes, parentElement}) {
  const box = parentElement.querySelector(".pd-plot");
  const json = new TextDecoder().decode(bytes);
  if (box.json === json) {
    return;
  }
  box.json = json;
  box.figure = JSON.parse(json);
  box.setAttribute("role", "img");
  box.setAttribute("aria-label", box.figure.alt);
  box.style.height = `${box.figure.layout.height}px`;

  await loadPlotly(box.figure.library);
  if (box.watched) {
    schedule(box);
  } else {
    watch(box);
  }
}
