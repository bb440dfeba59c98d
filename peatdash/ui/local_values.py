"""The form that replaces a published factor with a local value."""

from functools import partial

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.model.settings import Override, replaceable
from peatdash.present import caveats
from peatdash.science.factors import factor_rows
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.work.visit import Visit


def local_values(visit: Visit) -> None:
    show.small(visit.say("local.intro"), kind="body")
    _form(visit, _chosen_factor(visit.say))
    _in_use(visit)


def _chosen_factor(say: Say) -> str:
    rows = factor_rows()

    def label(key: str) -> str:
        table = say(f"factor_table.{rows[key].table}")
        return f"{table} · {rows[key].label[say.language]}"

    def place(key: str) -> tuple[bool, bool]:
        """KFCP's factors come before the others, and within each, those for fire come last."""
        return not key.startswith("kfcp"), "fire" in rows[key].table

    keys = sorted(replaceable(), key=place)
    return st.selectbox(say("local.factor"), keys, format_func=label, key="local_factor")


def _form(visit: Visit, key: str) -> None:
    say = visit.say
    published = factor_rows()[key]

    def use() -> None:
        value = fields.read_number(st.session_state["local_value"])
        source = st.session_state["local_source"]
        if value is None or not source.strip():
            raise InputError(Message("local.incomplete"))
        own = {"factor": key, "value": value, "source": source}
        visit.update(visit.scenario.changed(overrides=[*_without(visit, key), own]))
        st.session_state["local_value"] = ""

    with fields.form("local", say("local.use"), use):
        st.text_input(
            say("local.value", unit=say.measure(published.unit)),
            key="local_value",
            placeholder=say("local.published", value=published.value),
            width=240,
        )
        st.text_input(say("local.source"), key="local_source", max_chars=200, width=360)


def _in_use(visit: Visit) -> None:
    say = visit.say

    def remove(key: str) -> None:
        visit.update(visit.scenario.changed(overrides=_without(visit, key)))

    lines = caveats.local_values(visit.outcome, say)
    for own, line in zip(visit.scenario.overrides, lines, strict=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                say("lever.remove"),
                key=f"remove_{own.factor}",
                on_click=partial(remove, own.factor),
            )
            show.small(line, kind="line")


def _without(visit: Visit, key: str) -> list[Override]:
    return [own for own in visit.scenario.overrides if own.factor != key]
