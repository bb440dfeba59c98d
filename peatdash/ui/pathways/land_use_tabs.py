"""The tabs of the Land-use change page that follow the pathways."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from peatdash.messages import InputError
from peatdash.model.pathways.courses import Course, follow
from peatdash.present import methods
from peatdash.present.pathways import side_by_side, transitions
from peatdash.reports.csv_out import exhibit_csv
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.pathways import editor
from peatdash.ui.work.visit import Visit


def answer(visit: Visit) -> list[Course]:
    """Draw the headline, or what stops it, and return the pathways that can be followed."""
    courses = []
    problems = []
    for pathway in editor.shown(visit):
        try:
            courses.append(follow(visit.scenario, pathway))
        except InputError as error:
            problems += [f"{pathway.name}: {reason}" for reason in error.reasons(visit.say)]
    if problems:
        show.problems(problems)
        return []
    headline = side_by_side.headline(visit.scenario, courses[0], courses[1], visit.say)
    show.answer(headline, folded=True)
    return courses


def pathways_tab(visit: Visit, courses: Sequence[Course]) -> None:
    say, scenario = visit.say, visit.scenario
    left, right = st.columns(2, gap="medium")
    with left:
        editor.presets(visit)
        for side in (0, 1):
            editor.editor(visit, side)
        Controls(visit, "accounting").toggle("planting_peak", why=say("pathway.peak_why"))
    if courses:
        with right:
            show.exhibit(side_by_side.cumulative_chart(scenario, courses, say), height=230)
            show.exhibit(side_by_side.yearly_chart(courses, say), height=200)
        show.exhibit(side_by_side.table(scenario, courses, say))


def diagram_tab(visit: Visit, courses: Sequence[Course]) -> None:
    if not courses:
        return
    say = visit.say
    moves = transitions.moves_table(visit.scenario, courses, say)
    keys = [
        (course.pathway.name, colour, "line")
        for course, colour in zip(courses, side_by_side.COLOURS, strict=True)
    ]
    show.keys(moves.title, keys)
    show.small(*moves.notes)
    st.graphviz_chart(transitions.diagram(visit.scenario, courses, say), width="content")
    data = partial(exhibit_csv, moves, say)
    show.download_link(
        say("app.download"),
        "download_transitions",
        "peatdash_transitions.csv",
        data,
    )


def sources_tab(visit: Visit) -> None:
    say = visit.say
    crop = st.session_state.get("compared_crop", "oil_palm")

    def choose(chosen: str) -> None:
        st.session_state["compared_crop"] = chosen

    left, right = st.columns(2, gap="medium")
    with left:
        crops = {key: say(f"crop.{key}") for key in ("oil_palm", "acacia", "rice", "cropland")}
        fields.choice("sources_crop", say("key.crop"), crops, crop, choose)
        show.exhibit(side_by_side.by_source(visit.scenario, crop, say))
    with right:
        show.heading(say("sources.why"), level="h3")
        show.terms(methods.entries("sources", say))
