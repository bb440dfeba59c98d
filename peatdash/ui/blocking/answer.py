"""The answer at the head of a page."""

import streamlit as st

from peatdash.model.presets import dating_estimates
from peatdash.present.answer import answer
from peatdash.present.headline import Headline
from peatdash.ui.kit import show
from peatdash.ui.work.visit import Visit


def show_answer(visit: Visit) -> Headline:
    found = answer(visit.outcome, visit.say)
    show.answer(found)
    offer_dating(visit)
    return found


def offer_dating(visit: Visit) -> None:
    if any(note.code == "depth_undated" for note in visit.outcome.notes):
        st.button(
            visit.say("answer.date_it"),
            key="date_estimates",
            on_click=lambda: visit.update(dating_estimates(visit.scenario)),
            icon=":material/event:",
        )
