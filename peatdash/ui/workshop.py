"""The Workshop page's tabs: a view for the projector, exercises, and how to join."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from peatdash.model.outcome import Outcome
from peatdash.present import exercises
from peatdash.present.blocking import reference_levels
from peatdash.ui.blocking import water_levers
from peatdash.ui.blocking.answer import show_answer
from peatdash.ui.kit import fields, show
from peatdash.ui.server import room
from peatdash.ui.server.launch import room_urls
from peatdash.ui.work.visit import Visit
from peatdash.work.work import Work


def _present(visit: Visit) -> None:
    say, scenario = visit.say, visit.scenario

    def set_chance(chance: float) -> None:
        strata = [
            stratum if stratum.land_cover == "A" else stratum.edited(fire_probability=chance)
            for stratum in visit.scenario.strata
        ]
        visit.update(visit.scenario.changed(strata=strata))

    show_answer(visit)
    controls, chart = st.columns([2, 3], gap="large")
    with controls:
        water_levers.target(visit, "large")
        water_levers.step(visit, "large")
        at_risk = [stratum for stratum in scenario.strata if stratum.land_cover != "A"]
        chances = {stratum.fire_probability for stratum in at_risk} or {0.0}
        if len(chances) > 1:
            why = say("workshop.mixed_chances")
        else:
            why = "" if at_risk else say("lever.never_burns")
        steps, word = [percent / 100 for percent in range(0, 31)], partial(say.value, spec="pct")
        fields.slider(
            "large.fire", say("key.fire_probability"), steps, max(chances), set_chance, word, why
        )
    with chart:
        show.exhibit(
            reference_levels.lines(visit.outcome, visit.outcome.dams.level, say),
            height=200,
            large=True,
        )


def _exercises(visit: Visit) -> None:
    say, state = visit.say, st.session_state

    def start(key: str) -> None:
        visit.start(Work.of(exercises.scenario(key, say)), "exercise")
        state["exercise"], state["guess"] = key, None

    with st.container(horizontal=True):
        for number, key in enumerate(exercises.EXERCISES, 1):
            label = f"{number} · {say(f'exercise.{key}.title')}"
            chosen = state.get("exercise") == key
            st.button(
                label,
                key=f"exercise_{key}",
                on_click=start,
                args=(key,),
                type="primary" if chosen else "secondary",
            )
    key, guess = state.get("exercise", ""), state.get("guess")
    if key not in exercises.EXERCISES:
        show.small(say("exercise.intro"), kind="body")
        return
    show.small(say(f"exercise.{key}.question"), kind="sentence")
    if guess is None:
        with st.container(horizontal=True):
            for choice in exercises.CHOICES:
                guessed = partial(state.__setitem__, "guess", choice)
                st.button(say(f"exercise.{key}.{choice}"), key=f"guess_{choice}", on_click=guessed)
        return
    answer = exercises.EXERCISES[key](Outcome(exercises.scenario(key, say)), say)
    verdict = "exercise.right" if guess == answer.choice else "exercise.wrong"
    said, right = (say(f"exercise.{key}.{choice}") for choice in (guess, answer.choice))
    show.small(say(verdict, guess=said, answer=right), kind="line")
    show.answer(answer.headline, folded=True)
    show.exhibit(answer.exhibit, large=True)
    show.small(say(f"exercise.{key}.next"), kind="body")


def _join(visit: Visit) -> None:
    say = visit.say
    urls = room_urls()
    if urls is None:
        show.small(say("room.closed"), kind="body")
        st.code("peatdash --room", language=None, width="content")
        return
    if not urls:
        show.exhibit(say("room.no_network"))
        return
    code, words = st.columns(2, gap="medium")
    with words:
        url = st.selectbox(say("room.which"), urls) if len(urls) > 1 else urls[0]
        show.small(url, kind="address")
        show.small(say("room.how"), say("room.private"), kind="body")
    with code:
        picture = room.qr_code(url).svg_data_uri(scale=12, light="white")
        st.html(f'<img class="pd-qr" src="{picture}" alt="QR: {url}">')


TABS: dict[str, Callable[[Visit], None]] = {
    "present": _present,
    "exercises": _exercises,
    "join": _join,
}
