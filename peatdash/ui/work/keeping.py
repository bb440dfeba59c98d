"""Bringing a visitor's work back when they return or follow a link, and saving it as they go."""

import logging
from functools import cache
from typing import Any

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.text import LANGUAGES, SPECIES, Say
from peatdash.ui.work.visit import Visit
from peatdash.work import link, store
from peatdash.work.manifest import Work

_SECRET, _TAB = "peatdash_visitor", "peatdash_tab"
# A reload or a reconnection sends the cookies again, and so says which tab it is continuing.
_SCRIPT = """<script>(() => {
  const set = (name, value) =>
    document.cookie = `${name}=${value}; path=/; max-age=%(seconds)d; samesite=strict`;
  set("%(secret_name)s", "%(secret)s");
  const claim = () => set("%(tab_name)s", "%(tab)s");
  (window.onfocus = window.onpagehide = window.onbeforeunload = claim)();
  // After a restart the browser reconnects but runs nothing, and would spend the next move on that.
  const app = document.querySelector("[data-test-connection-state]");
  window.reconnection?.disconnect();
  window.reconnection = new MutationObserver(() => {
    if (app.dataset.testConnectionState !== "CONNECTED") return claim();
    setTimeout(() => document.querySelector(".st-key-reconnected button")?.click(), 50);
  });
  window.reconnection.observe(app, {attributeFilter: ["data-test-connection-state"]});
  document.documentElement.lang = "%(language)s";
})()</script>"""

_forget_idle_once = cache(store.forget_idle)


def resume(visit: Visit) -> None:
    """Call at the start of each run. Anything that goes wrong is left in `visit.alerts`."""
    if "shelf" not in st.session_state:
        _restore(visit)
    if text := st.query_params.get(link.PARAMETER):
        del st.query_params[link.PARAMETER]  # or a refresh would undo every later edit
        try:
            visit.adopt(Work(link.decode(text)))
            visit.alerts = []
        except InputError as error:
            visit.alerts = list(error.problems)
    shelf = st.session_state["shelf"]
    values = {"secret_name": _SECRET, "secret": shelf.secret, "tab_name": _TAB, "tab": shelf.tab}
    values |= {"seconds": store.KEPT_DAYS * 86_400, "language": visit.say.language}
    with st.container(key="unseen"):
        st.html(_SCRIPT % values, unsafe_allow_javascript=True)
        st.button("↻", key="reconnected")


def _restore(visit: Visit) -> None:
    _forget_idle_once()
    shelf = store.Shelf(store.token(st.context.cookies.get(_SECRET)))
    restored = None
    try:
        if restored := shelf.load(st.context.cookies.get(_TAB)):
            work, view = restored
            with st.spinner(visit.say("saving.restoring")):
                visit.adopt(work, fresh=True)
            _resume_view(visit, view)
    except InputError as error:
        visit.alerts = list(error.problems)
    # Work that has come back is saved again under this tab; an untouched visit is not saved.
    st.session_state["saved"] = None if restored else _snapshot(visit)
    st.session_state["shelf"] = shelf


def _resume_view(visit: Visit, view: dict[str, Any]) -> None:
    asked = st.query_params.get("lang")
    language = next(code for code in (asked, view.get("language"), "en") if code in LANGUAGES)
    visit.say = Say(str(language), view["species"] if view.get("species") in SPECIES else "co2")
    if language != view.get("language"):
        visit.speak(str(language))
    visit.index = min(int(view.get("index", 0)), len(visit.scenario.strata) - 1)
    visit.tabs = dict(view.get("tabs", {}))


def _snapshot(visit: Visit) -> tuple[Work, dict[str, Any]]:
    say = visit.say
    view = {
        "language": say.language,
        "species": say.species,
        "index": visit.index,
        "tabs": dict(visit.tabs),
    }
    return visit.work(), view


def save(visit: Visit) -> None:
    if (
        "shelf" not in st.session_state
        or (snapshot := _snapshot(visit)) == st.session_state["saved"]
    ):
        return
    st.session_state["saved"] = snapshot
    try:
        st.session_state["shelf"].save(*snapshot)
    except OSError as error:
        logging.getLogger("peatdash").warning("Work could not be saved: %s", error)
        visit.alerts = [Message("saving.failed")]


def forget() -> None:
    """Erase this browser's work from the server, and start again."""
    shelf = st.session_state["shelf"]
    shelf.clear()
    st.session_state.clear()
