"""The estate on show, widgets for its keys, and the what-ifs in the sidebar."""

from functools import partial
from typing import Any

import streamlit as st

from peatdash.inputs import estate_table
from peatdash.model.estate.check import EstateCheck
from peatdash.model.estate.inputs import Estate
from peatdash.ui.kit import fields, show
from peatdash.ui.work.visit import Visit

_TARGETS_M = (None, 0.6, 0.5, 0.4)


def shown(visit: Visit) -> Estate:
    """The example stands in, and enters the scenario only when something in it is changed."""
    return visit.scenario.estate or estate_table.example()


def check(visit: Visit) -> EstateCheck:
    return EstateCheck(visit.scenario, shown(visit))


def keep(visit: Visit, estate: Estate | None) -> None:
    visit.update(visit.scenario.changed(estate=estate))


def bound(visit: Visit, key: str, place: str = "estate", **changes: Any) -> dict[str, Any]:
    """The arguments that tie one of `fields`' widgets to a key of the estate."""
    return {
        "key": f"{place}.{key}",
        "label": visit.say(f"estate.key.{key}"),
        "value": getattr(shown(visit), key),
        "apply": lambda value: keep(visit, shown(visit).changed(**{key: value})),
        **changes,
    }


def _target(visit: Visit, place: str) -> None:
    say, values = visit.say, bound(visit, "water_table_target_m", place)
    options = {
        depth: say("estate.as_today") if depth is None else say.value(depth, "cm")
        for depth in (*_TARGETS_M, values["value"])
    }
    fields.choice(options=options, **values)


def _plan(visit: Visit, plan: str, names: list[str]) -> None:
    keep(visit, shown(visit).with_plan(plan, set(names)))


def sidebar(visit: Visit) -> None:
    say, estate = visit.say, shown(visit)
    names = {block.name: block.name for block in estate.blocks}
    with st.sidebar:
        show.heading(say("estate.what_if"), level="h3")
        _target(visit, "estate")
        for plan in ("rewet", "set_aside"):
            why = say(f"estate.why.{plan}", depth=estate.rewetted_depth_m)
            label, apply = say(f"estate.key.{plan}"), partial(_plan, visit, plan)
            fields.several(f"estate.{plan}", label, names, estate.planned(plan), apply, why)
        with st.container(horizontal=True, gap="xsmall", key="unit_buttons"):
            st.button(say("lever.undo"), "undo", on_click=visit.undo, disabled=not visit.history)
            st.button(
                say("estate.own_blocks"),
                "estate_own",
                on_click=lambda: st.session_state.update(plantation_check_next_tab="edit"),
            )


def on_phone(visit: Visit) -> None:
    with st.container(key="phone_lever", gap="xxsmall"):
        _target(visit, "phone.estate")
        show.small(visit.say("app.phone_hint"))
