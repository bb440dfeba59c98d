"""Laying out two pathways for a stratum."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.model.pathways import land_use
from peatdash.model.pathways.inputs import MAX_EVENTS, Event, Pathway
from peatdash.present.pathways.side_by_side import COLOURS
from peatdash.science.ipcc import CROPS
from peatdash.science.transitions import TRANSITIONS
from peatdash.ui.kit import fields, markup
from peatdash.ui.work.visit import Visit


def _preset(visit: Visit, key: str) -> list[Pathway]:
    names = {name: visit.say(f"pathway.name.{name}") for name in land_use.PRESETS[key].pathways}
    return land_use.from_preset(visit.scenario, visit.stratum, key, names)


def shown(visit: Visit) -> list[Pathway]:
    """The open stratum's first two pathways. A preset stands in until the user makes their own."""
    own = [pathway for pathway in visit.scenario.pathways if pathway.stratum == visit.stratum.name]
    key = next(
        k for k, preset in land_use.PRESETS.items() if visit.stratum.land_cover in preset.covers
    )
    if len(own) == 1:
        own.append(Pathway(name=visit.say("pathway.name.keep"), stratum=visit.stratum.name))
    return own[:2] or _preset(visit, key)


def _store(visit: Visit, pair: Sequence[Pathway]) -> None:
    old = shown(visit)
    others = [p for p in visit.scenario.pathways if not any(p is each for each in old)]
    visit.update(visit.scenario.changed(pathways=[*pair, *others]))


def presets(visit: Visit) -> None:
    say = visit.say

    def use(key: str) -> None:
        covers = land_use.PRESETS[key].covers
        suited = [n for n, s in enumerate(visit.scenario.strata) if s.land_cover in covers]
        if not suited:
            raise InputError(Message("pathway.preset_needs", covers=list(covers)))
        visit.index = visit.index if visit.index in suited else suited[0]
        _store(visit, _preset(visit, key))

    options = {key: say(f"pathway.preset.{key}") for key in land_use.PRESETS}
    fields.choice(
        "pathway_preset",
        say("pathway.start_from"),
        options,
        None,
        use,
        placeholder=say("landscape.choose"),
    )


def editor(visit: Visit, side: int) -> None:
    say, pathway = visit.say, shown(visit)[side]
    events, start = list(pathway.events), visit.scenario.start_year

    def change(**values: Any) -> None:
        pair = shown(visit)
        pair[side] = pair[side].changed(**values)
        _store(visit, pair)

    def put(index: int, event: Event | None) -> None:
        edited = [*events[:index], *[event] * bool(event), *events[index + 1 :]]
        change(events=sorted(edited, key=lambda each: each.year if each else 0))

    def move(index: int, year: int) -> None:
        put(index, events[index].changed(year=year))

    def act(index: int, choice: tuple[str, str | None]) -> None:
        put(
            index, Event.check({"year": events[index].year, "action": choice[0], "crop": choice[1]})
        )

    actions: dict[tuple[str, str | None], str] = {}
    for action in TRANSITIONS:
        for crop in CROPS if action == "plant" else [None]:
            actions[action, crop] = say(f"action.{action}") + (
                f": {say(f'crop.{crop}')}" if crop else ""
            )
    with st.container(border=True, gap="xsmall"):
        st.html(markup.swatch(COLOURS[side]))
        fields.text(
            f"pathway_{side}",
            say("pathway.side", number=side + 1),
            pathway.name,
            lambda name: change(name=name),
            max_chars=60,
        )
        for index, event in enumerate(events):
            key, hidden = f"event_{side}_{index}", {"label_visibility": "collapsed"}
            years = {
                y: str(y) for y in sorted({event.year, *range(start, start + visit.scenario.years)})
            }
            crop = event.crop or "plantation" if event.action == "plant" else None
            with st.container(
                horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center"
            ):
                fields.choice(
                    f"{key}_year",
                    say("word.year"),
                    years,
                    event.year,
                    partial(move, index),
                    width=92,
                    **hidden,
                )
                fields.choice(
                    f"{key}_action",
                    say("pathway.action"),
                    actions,
                    (event.action, crop),
                    partial(act, index),
                    **hidden,
                )
                st.button(
                    say("lever.remove"),
                    key=f"{key}_remove",
                    on_click=partial(put, index, None),
                    type="tertiary",
                )
        if not events:
            st.html(markup.tag("p", say("pathway.no_events"), "note"))
        year = min(events[-1].year + 1, start + visit.scenario.years - 1) if events else start
        new = Event(
            year=year, action="log" if visit.stratum.land_cover == "A" and not events else "burn"
        )
        st.button(
            say("pathway.add"),
            key=f"add_event_{side}",
            on_click=partial(put, len(events), new),
            icon=":material/add:",
            disabled=len(events) >= MAX_EVENTS,
        )
