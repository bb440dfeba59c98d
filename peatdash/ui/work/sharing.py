"""Saving, opening and linking to a visitor's work."""

import re
from functools import partial
from urllib.parse import urljoin, urlsplit

import streamlit as st

from peatdash.inputs import scenario_file
from peatdash.messages import InputError
from peatdash.model.scenario import Scenario
from peatdash.ui.kit import fields, show
from peatdash.ui.server.launch import room_urls
from peatdash.ui.work import keeping
from peatdash.ui.work.visit import Visit
from peatdash.work import bundle, link, store
from peatdash.work.manifest import Work

_OPEN = "open_work"


def file_name(scenario: Scenario, suffix: str) -> str:
    return (re.sub(r"\W+", "_", scenario.name).strip("_")[:60] or "peatdash") + suffix


def save_buttons(visit: Visit) -> None:
    say, scenario, work = visit.say, visit.scenario, visit.work()
    show.heading(say("saving.save"), level="h3")
    show.small(say("saving.save_whole" if work.has_files else "saving.save_about"))
    with st.container(horizontal=True):
        if work.has_files:
            name, content = file_name(scenario, bundle.SUFFIX), partial(bundle.dumps, work)
            show.download(say("saving.bundle"), "save_bundle", name, content, type="primary")
        name, text = file_name(scenario, ".toml"), partial(scenario_file.dumps, scenario)
        show.download(
            say("saving.toml"),
            "save_scenario",
            name,
            text,
            type="secondary" if work.has_files else "primary",
        )


def opener(visit: Visit) -> None:
    say, state = visit.say, st.session_state
    show.heading(say("saving.open"), level="h3")
    show.small(say("saving.open_about"))
    key = f"{_OPEN}_{state.setdefault('opened_files', 0)}"
    file = st.file_uploader(
        say("saving.open"), key=key, label_visibility="collapsed", max_upload_size=bundle.LIMIT_MB
    )
    if file:
        state["opened_files"] += 1
        with st.spinner(say("saving.restoring")):
            fields.guarded(_OPEN, partial(_open, visit, file.name, file.getvalue()))()
        st.rerun()
    if error := visit.refused.get(_OPEN):
        show.problems([*error.lines(say), say("saving.unchanged")])
    elif opened := state.pop("just_opened", None):
        show.small(say("saving.opened", name=opened), kind="line")


def _open(visit: Visit, name: str, content: bytes) -> None:
    try:
        if bundle.is_bundle(content):
            visit.adopt(bundle.loads(content))
        else:
            scenario, notes, _ = scenario_file.loads(content)
            visit.adopt(Work(scenario))
            visit.alerts = list(notes)
    except InputError as error:
        raise error.at(name) from None
    st.session_state["just_opened"] = name


def link_box(visit: Visit) -> None:
    say = visit.say
    show.heading(say("saving.link"), level="h3")
    if (text := link.encode(visit.scenario)) is None:
        show.small(say("saving.too_large"), kind="absent")
        return
    show.small(say("saving.link_about"), *[say("saving.link_no_files")] * visit.work().has_files)
    with st.container(key="link"):
        st.code(f"{_address()}?{link.PARAMETER}={text}", language=None)


def _address() -> str:
    """This dashboard's. The facilitator's own `localhost` is of no use to the room."""
    here = urljoin(st.context.url if isinstance(st.context.url, str) else "", ".")
    shared = room_urls() if urlsplit(here).hostname in ("localhost", "127.0.0.1") else None
    return f"{shared[0]}/" if shared else here


def kept_note(visit: Visit) -> None:
    say = visit.say
    show.heading(say("saving.kept"), level="h3")
    show.small(say("saving.kept_about", days=store.KEPT_DAYS))
    with st.popover(say("saving.forget")):
        show.small(say("saving.forget_about"), kind="line")
        st.button(say("saving.forget_sure"), key="forget", on_click=keeping.forget, type="primary")
