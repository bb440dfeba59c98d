// Keeps this browser tab's name in its address, so that a refresh finds the tab's own work.
function keepTab({ parameter, tab, language }) {
  document.documentElement.lang = language;

  function withTab(address) {
    const url = new URL(address, location.href);
    url.searchParams.set(parameter, tab);
    return url;
  }
  history.replaceState(history.state, "", withTab(location.href));
  // Streamlit drops the query on its way to another page.
  history.pushState = function (state, title, address) {
    History.prototype.pushState.call(history, state, title, withTab(address ?? location.href));
  };

  // After a restart the browser reconnects but runs nothing, and would spend the next move on that.
  const app = document.querySelector("[data-test-connection-state]");
  function runAgain() {
    document.querySelector(".st-key-reconnected button")?.click();
  }
  window.reconnection?.disconnect();
  window.reconnection = new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") {
      setTimeout(runAgain, 50);
    }
  });
  window.reconnection.observe(app, { attributeFilter: ["data-test-connection-state"] });
}
