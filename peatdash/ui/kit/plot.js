// Redraws a Plotly figure in place: at once if it is in view, and otherwise once the levers rest.
const REST_MS = 1200;

export default async function ({data: bytes, parentElement}) {
  const box = parentElement.querySelector(".pd-plot");
  const figure = new TextDecoder().decode(bytes), data = JSON.parse(figure);
  if (box.shown === figure) return;
  box.shown = figure;
  box.setAttribute("aria-label", data.alt);
  box.style.height = `${data.layout.height}px`;
  box.draw = () => {
    clearTimeout(box.timer);
    const width = box.clientWidth, wanted = `${width} ${figure}`;
    if (!window.Plotly || !width || box.drawn === wanted) return;
    box.drawn = wanted;
    Plotly.react(box, data.data, {...data.layout, width}, {displayModeBar: false});
  };

  window.plotlyLoaded ??= new Promise(onload => document.head.append(
    Object.assign(document.createElement("script"), {src: data.library, onload})));
  await window.plotlyLoaded;
  const schedule = () => {
    clearTimeout(box.timer);
    if (box.inView) box.draw();
    else box.timer = setTimeout(() => box.draw(), box.drawn ? REST_MS : 100);
  };
  if (box.watched) return schedule();
  box.watched = true;
  new IntersectionObserver(entries => {
    box.inView = entries.at(-1).isIntersecting;
    schedule();
  }).observe(box);
  new ResizeObserver(schedule).observe(box);
}
