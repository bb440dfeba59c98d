"""Laying out two pathways for a stratum."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.model.pathways import land_use
from peatdash.model.pathways.inputs import MAX_EVENTS, Event, Pathway
from peatdash.present.pathways.side_by_side import COLOURS
from peatdash.science.ipcc import CROPS
from peatdash.science.transitions import TRANSITIONS
from peatdash.text import Say
from peatdash.ui.kit import fields, markup
from peatdash.ui.work.visit import Visit

_ActionAndCrop = tuple[str, str | None]


def _preset(visit: Visit, key: str) -> list[Pathway]:
    names = {name: visit.say(f"pathway.name.{name}") for name in land_use.PRESETS[key].pathways}
    return land_use.from_preset(visit.scenario, visit.stratum, key, names)


def shown(visit: Visit) -> list[Pathway]:
    """The open stratum's first two pathways. A preset stands in until the user makes their own."""
    stratum = visit.stratum
    own = [pathway for pathway in visit.scenario.pathways if pathway.stratum == stratum.name]
    if not own:
        suited = [
            key for key, each in land_use.PRESETS.items() if stratum.land_cover in each.covers
        ]
        return _preset(visit, suited[0])
    if len(own) == 1:
        own.append(Pathway(name=visit.say("pathway.name.keep"), stratum=stratum.name))
    return own[:2]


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
        if visit.index not in suited:
            visit.picked = suited[0]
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
    say = visit.say
    pathway = shown(visit)[side]
    events = pathway.events
    with st.container(border=True, gap="xsmall"):
        st.html(markup.swatch(COLOURS[side]))
        fields.text(
            f"pathway_{side}",
            say("pathway.side", number=side + 1),
            pathway.name,
            lambda name: _change(visit, side, name=name),
            max_chars=60,
        )
        for index in range(len(events)):
            _event_row(visit, side, events, index)
        if not events:
            st.html(markup.tag("p", say("pathway.no_events"), "note"))
        st.button(
            say("pathway.add"),
            key=f"add_event_{side}",
            on_click=partial(_set_events, visit, side, [*events, _next_event(visit, events)]),
            icon=":material/add:",
            disabled=len(events) >= MAX_EVENTS,
        )


def _change(visit: Visit, side: int, **values: object) -> None:
    pair = shown(visit)
    pair[side] = pair[side].changed(**values)
    _store(visit, pair)


def _set_events(visit: Visit, side: int, events: Sequence[Event]) -> None:
    _change(visit, side, events=sorted(events, key=lambda event: event.year))


def _next_event(visit: Visit, events: Sequence[Event]) -> Event:
    """What the button that adds an event offers."""
    start = visit.scenario.start_year
    if events:
        last_year = start + visit.scenario.years - 1
        return Event(year=min(events[-1].year + 1, last_year), action="burn")
    if visit.stratum.land_cover == "A":  # intact forest does not burn
        return Event(year=start, action="log")
    return Event(year=start, action="burn")


def _event_row(visit: Visit, side: int, events: Sequence[Event], index: int) -> None:
    say = visit.say
    key = f"event_{side}_{index}"
    event = events[index]
    before, after = events[:index], events[index + 1 :]

    def move(year: int) -> None:
        _set_events(visit, side, [*before, event.changed(year=year), *after])

    def act(choice: _ActionAndCrop) -> None:
        action, crop = choice
        new = Event.check({"year": event.year, "action": action, "crop": crop})
        _set_events(visit, side, [*before, new, *after])

    def remove() -> None:
        _set_events(visit, side, [*before, *after])

    start = visit.scenario.start_year
    years = sorted({event.year, *range(start, start + visit.scenario.years)})
    with st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center"):
        fields.choice(
            f"{key}_year",
            say("word.year"),
            {year: str(year) for year in years},
            event.year,
            move,
            width=92,
            label_visibility="collapsed",
        )
        fields.choice(
            f"{key}_action",
            say("pathway.action"),
            _actions(say),
            _action_of(event),
            act,
            label_visibility="collapsed",
        )
        st.button(say("lever.remove"), key=f"{key}_remove", on_click=remove, type="tertiary")


def _actions(say: Say) -> dict[_ActionAndCrop, str]:
    """Each action's label. Planting stands once for each crop."""
    labels: dict[_ActionAndCrop, str] = {}
    for action in TRANSITIONS:
        label = say(f"action.{action}")
        if action == "plant":
            for crop in CROPS:
                labels[action, crop] = f"{label}: {say(f'crop.{crop}')}"
        else:
            labels[action, None] = label
    return labels


def _action_of(event: Event) -> _ActionAndCrop:
    if event.action == "plant":
        return event.action, event.crop or "plantation"
    return event.action, None
