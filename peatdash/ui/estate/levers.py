"""The estate on show, widgets for its keys, and the what-ifs in the sidebar."""

from functools import partial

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


def named(visit: Visit, key: str, place: str = "estate") -> tuple[str, str]:
    """The widget's own key and its label, for a key of the estate."""
    return f"{place}.{key}", visit.say(f"estate.key.{key}")


def setting(visit: Visit, key: str) -> fields.Apply[object]:
    return lambda value: keep(visit, shown(visit).changed(**{key: value}))


def _target(visit: Visit, place: str) -> None:
    say, key, target = visit.say, "water_table_target_m", shown(visit).water_table_target_m
    options = {
        depth: say("estate.as_today") if depth is None else say.value(depth, "cm")
        for depth in (*_TARGETS_M, target)
    }
    fields.choice(*named(visit, key, place), options, target, setting(visit, key))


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
        st.button(
            say("estate.own_blocks"),
            "estate_own",
            on_click=lambda: st.session_state.update(plantation_check_next_tab="edit"),
        )


def on_phone(visit: Visit) -> None:
    with st.container(key="phone_lever", gap="xxsmall"):
        _target(visit, "phone.estate")
        show.small(visit.say("app.phone_hint"))
