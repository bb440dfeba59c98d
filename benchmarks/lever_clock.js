// Times a key press to the frame after the last change to the page, or to the map's frame.
// Charts that are out of view wait until the levers rest or they are scrolled to, and don't count.

function startLeverClock() {
  const QUIET_MS = 700;
  let pressed = 0;
  let drawn = 0;

  function isSeen(change) {
    const plot = change.target.parentElement?.closest(".pd-plot") ?? change.target;
    return plot.inView !== false;
  }

  function onChanges(changes) {
    if (changes.some(isSeen)) {
      requestAnimationFrame(() => {
        drawn = performance.now();
      });
    }
  }

  function onKey() {
    pressed = performance.now();
    drawn = 0;
  }

  function isSettled() {
    const isQuiet = drawn > 0 && performance.now() - drawn > QUIET_MS;
    return isQuiet && document.querySelector("[data-test-script-state=notRunning]") !== null;
  }

  const main = document.querySelector("[data-testid=stMainBlockContainer]");
  const frames = [...main.querySelectorAll("iframe")].map(frame => frame.contentDocument.body);
  const watched = {subtree: true, childList: true, characterData: true, attributeFilter: ["d"]};
  for (const root of [main, ...frames]) {
    new MutationObserver(onChanges).observe(root, watched);
  }
  addEventListener("keydown", onKey, true);

  return {isSettled, takenMs: () => drawn - pressed};
}

var leverClock = startLeverClock();
