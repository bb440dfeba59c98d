"""The form that replaces a published factor with a local value."""

from functools import partial

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.model.settings import replaceable
from peatdash.present import caveats
from peatdash.science.factors import factor_rows
from peatdash.ui.kit import fields, show
from peatdash.ui.work.visit import Visit


def local_values(visit: Visit) -> None:
    say, rows = visit.say, factor_rows()

    def without(key: str) -> list[object]:
        return [own for own in visit.scenario.overrides if own.factor != key]

    def use() -> None:
        value, source = (
            fields.read_number(st.session_state["local_value"]),
            st.session_state["local_source"],
        )
        if value is None or not source.strip():
            raise InputError(Message("local.incomplete"))
        own = {"factor": key, "value": value, "source": source}
        visit.update(visit.scenario.changed(overrides=[*without(key), own]))
        st.session_state["local_value"] = ""

    def remove(key: str) -> None:
        visit.update(visit.scenario.changed(overrides=without(key)))

    show.small(say("local.intro"), kind="body")
    labels = {
        k: f"{say(f'factor_table.{rows[k].table}')} · {rows[k].label[say.language]}"
        for k in replaceable()
    }
    order = sorted(labels, key=lambda k: (not k.startswith("kfcp"), "fire" in rows[k].table))
    key = st.selectbox(
        say("local.factor"), order, format_func=labels.__getitem__, key="local_factor"
    )
    with fields.form("local", say("local.use"), use):
        label, published = say("local.value", unit=say.measure(rows[key].unit)), rows[key].value
        st.text_input(
            label, key="local_value", placeholder=say("local.published", value=published), width=240
        )
        st.text_input(say("local.source"), key="local_source", max_chars=200, width=360)
    lines = caveats.local_values(visit.outcome, say)
    for own, line in zip(visit.scenario.overrides, lines, strict=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                say("lever.remove"),
                key=f"remove_{own.factor}",
                on_click=partial(remove, own.factor),
            )
            show.small(line, kind="line")
