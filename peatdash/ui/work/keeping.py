"""Bringing a visitor's work back when they return or follow a link, and saving it as they go."""

import json
import re
from functools import cache, partial
from pathlib import Path

import streamlit as st

from peatdash.messages import InputError
from peatdash.model import units
from peatdash.text import LANGUAGES, Say
from peatdash.ui.kit import echoes, show
from peatdash.ui.server import cookie
from peatdash.ui.work import open_tabs, sharing
from peatdash.ui.work.visit import KEY, Visit, visit
from peatdash.work import actions, link, old_saves, store
from peatdash.work.card import ID_PATTERN, new_id
from peatdash.work.desk import Desk
from peatdash.work.work import Work

_TAB = "tab"  # in the address
_OLD_TAB = "peatdash_tab"  # the cookie that named a tab in format 1
_SCRIPT = Path(__file__).with_name("tab.js").read_text("utf-8")
_RETRY_S = 5
_LINK = "link"

_forget_idle_once = cache(store.forget_idle)


def resume() -> Visit:
    """Call at the start of each run."""
    if KEY not in st.session_state:
        _arrive()
    current = visit()
    if current.desk.follow_erasure(current.opening_work()):
        forget_widgets(current)
    if text := st.query_params.get(link.PARAMETER):
        del st.query_params[link.PARAMETER]  # or each refresh would open another copy
        try:
            current.start(Work.of(link.decode(text)), "link")
        except InputError as error:
            current.refused[_LINK] = error
    settings = {"parameter": _TAB, "tab": current.desk.tab, "language": current.say.language}
    with st.container(key="unseen"):
        script = f"<script>{_SCRIPT}\nkeepTab({json.dumps(settings)});</script>"
        st.html(script, unsafe_allow_javascript=True)
        st.button("↻", key="reconnected")
    return current


def _arrive() -> None:
    _forget_idle_once()
    asked = st.query_params.get("lang")
    language = _spoken(asked, (st.context.locale or "").split("-")[0])
    shelf = store.Shelf(cookie.secret(st.context.cookies))
    claimed = _claimed_tab(shelf)
    other_tabs = partial(open_tabs.others, shelf)
    if claimed is None or claimed in other_tabs():  # a duplicated tab has the same address
        tab = new_id()
    else:
        tab = claimed
    desk = Desk(shelf, tab, actions.bundled_unit(units.OPENING, language), other_tabs)
    current = Visit(desk, Say(language))
    with st.spinner(current.say("saving.restoring")):
        old_saves.take_over(desk)
        resumed = desk.resume(claimed)
    if resumed:
        view = desk.piece.card.view
        current = Visit(desk, Say(view.language, view.species), view.index, dict(view.tabs))
        if asked in LANGUAGES and asked != view.language:
            current.speak(asked)
    open_tabs.register(desk)
    st.session_state[KEY] = current


def _spoken(*wanted: str | None) -> str:
    for language in wanted:
        if language in LANGUAGES:
            return language
    return "en"


def _claimed_tab(shelf: store.Shelf) -> str | None:
    tab, old_tab = st.query_params.get(_TAB, ""), st.context.cookies.get(_OLD_TAB)
    if re.fullmatch(ID_PATTERN, tab):
        return tab
    if old_tab in [file.stem for file in shelf.old_saves()]:
        return old_saves.tab_id(old_tab or "")
    return None


def forget_widgets(current: Visit) -> None:
    """After an erasure, nothing that was read from the work stays in the session."""
    kept = {KEY, *echoes.widget_keys()}  # each run sets those from the work
    for key in list(st.session_state):
        if key not in kept:
            del st.session_state[key]
    current.pick(0)


def save(current: Visit) -> None:
    current.desk.save(current.view)


def notices(current: Visit) -> None:
    """What the visitor must know of their work, above every page."""
    say = current.say
    if error := current.refused.get(_LINK):
        show.problems(error.lines(say))
    if current.desk.notes:
        show.notice(dict.fromkeys(note.worded(say) for note in current.desk.notes))
    if current.desk.failure:
        unsaved()


def clear_notices(current: Visit) -> None:
    current.desk.notes = []
    current.refused.pop(_LINK, None)


@st.fragment(run_every=_RETRY_S)
def unsaved() -> None:
    """It stands, and tries again by itself, until the work is on disk."""
    current = visit()
    say = current.say
    save(current)
    if current.desk.failure is None:
        show.notice([say("saving.saved_now")])
        return
    unsaved = current.desk.unsaved()
    if isinstance(current.desk.failure, store.QuotaError):
        why = say("saving.over_quota", limit=store.quota_mb())
    else:
        reason = current.desk.failure.strerror or type(current.desk.failure).__name__
        why = say("saving.failed", reason=reason)
    show.problems([say("saving.unsaved", names=[f"“{card.name}”" for card in unsaved]), why])
    if current.desk.piece.card in unsaved:
        sharing.whole_work_button(current, "save_unsaved", say("saving.save"))
