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
from peatdash.ui.work.visit import Visit
from peatdash.work import bundle, link
from peatdash.work.manifest import Restored
from peatdash.work.work import Work

_OPEN = "open_work"


def file_name(scenario: Scenario, suffix: str) -> str:
    return (re.sub(r"\W+", "_", scenario.name).strip("_")[:60] or "peatdash") + suffix


def whole_work_button(visit: Visit, key: str, label: str) -> None:
    name = file_name(visit.scenario, bundle.SUFFIX)
    show.download(label, key, name, partial(bundle.dumps, visit.work), primary=True)


def save_buttons(visit: Visit) -> None:
    say, scenario, has_more = visit.say, visit.scenario, visit.work.exceeds_scenario
    show.heading(say("saving.save"), level="h3")
    show.small(say("saving.save_whole" if has_more else "saving.save_about"))
    with st.container(horizontal=True):
        if has_more:
            whole_work_button(visit, "save_bundle", say("saving.bundle"))
        name, text = file_name(scenario, ".toml"), partial(_scenario_text, visit.work)
        show.download(say("saving.toml"), "save_scenario", name, text, primary=not has_more)


def _scenario_text(work: Work) -> str:
    return scenario_file.dumps(work.drawn)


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
            fields.guarded(_OPEN, partial(open_file, visit, file.name, file.getvalue()))()
        st.rerun()
    if error := visit.refused.get(_OPEN):
        show.problems([*error.lines(say), say("saving.unchanged")])
    elif opened := state.pop("just_opened", None):
        show.small(say("saving.opened", name=opened), kind="line")


def open_file(visit: Visit, name: str, content: bytes) -> None:
    try:
        if bundle.is_bundle(content) or name.lower().endswith(bundle.SUFFIX):
            restored = bundle.loads(content).restore()
        else:
            scenario, notes = scenario_file.loads(content)
            restored = Restored(Work.of(scenario), notes=notes)
    except InputError as error:
        raise error.at(name) from None
    visit.start(restored, "file", name.strip()[:200] or None)
    st.session_state["just_opened"] = name


def link_box(visit: Visit) -> None:
    say, text = visit.say, link.encode(visit.scenario)
    show.heading(say("saving.link"), level="h3")
    if text is None:
        show.small(say("saving.too_large"), kind="absent")
        return
    lines = [say("saving.link_about")]
    if visit.work.exceeds_scenario:
        lines.append(say("saving.link_no_files"))
    if visit.work.mapped or visit.scenario.map:
        lines.append(say("plan.link_no_map"))
    show.small(*lines)
    with st.container(key="link"):
        st.code(f"{_address()}?{link.PARAMETER}={text}", language=None)


def _address() -> str:
    """This dashboard's. The facilitator's own `localhost` is of no use to the room."""
    here = urljoin(st.context.url if isinstance(st.context.url, str) else "", ".")
    shared = room_urls() if urlsplit(here).hostname in ("localhost", "127.0.0.1") else None
    return f"{shared[0]}/" if shared else here
