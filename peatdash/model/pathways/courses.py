"""Following a stratum through dated events. Its past and its future are one ledger."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.messages import InputError, Message, nearest, problem_at
from peatdash.model.pathways.inputs import Event, Pathway
from peatdash.model.pathways.rewetting import Rewetting, RewettingEffect, effect
from peatdash.model.scenario import OF_THE_DEPTH, Scenario, Stratum
from peatdash.model.tier2 import past
from peatdash.science import ipcc, kfcp
from peatdash.science.ledger import Entry, LandYear, ledger
from peatdash.science.transitions import TRANSITIONS

CLEARED = "cleared"  # vegetation that is gone, with nothing yet in its place
_ROUNDING_TC = 1e-9
_GROWS_ON = {
    "A": "virgin_forest",
    "B": "logged_forest",
    "C": "logged_forest",
    "D": "cropland_shrub",
}
_CROP_USE: dict[str | None, str] = {
    "oil_palm": "oil_palm",
    "acacia": "acacia",
    "rice": "rice",
    "cropland": "cropland_shrub",
}


@dataclass(frozen=True)
class State:
    """`vegetation` is a land use of Hergoualc'h and Verchot, `CLEARED`, or None if not known."""

    cover: str
    crop: str | None
    drained_year: int | None
    from_forest: bool
    vegetation: str | None
    rewetted: Rewetting | None = None


class Step(NamedTuple):
    event: Event
    before: str
    after: str
    state: State  # that the event leaves


@dataclass(frozen=True)
class Course:
    """A pathway's years. The arrays are t C/ha of peat, within the peat that there is."""

    pathway: Pathway
    stratum: Stratum
    steps: list[Step]
    entries: list[Entry]
    kfcp: Array
    ipcc: Array
    first: State
    last: State
    is_ceiling: bool  # whether rewetting lowers a line, by a target that is taken as met
    notes: list[Message]

    @property
    def totals(self) -> dict[str, float]:
        return {"kfcp": float(self.kfcp.sum()), "ipcc": float(self.ipcc.sum())}


def vegetation_of(cover: str, crop: str | None) -> str | None:
    return _CROP_USE.get(crop) if cover == "E" else _GROWS_ON[cover]


def follow_all(scenario: Scenario) -> list[Course]:
    """Every pathway, or an `InputError` that names each one that cannot be followed."""
    courses = []
    problems: list[Message] = []
    for number, pathway in enumerate(scenario.pathways, 1):
        try:
            courses.append(follow(scenario, pathway))
        except InputError as error:
            problems += error.at(f'pathways[{number}] "{pathway.name}"').problems
    if problems:
        raise InputError(*problems)
    return courses


def follow(scenario: Scenario, pathway: Pathway) -> Course:
    stratum = _stratum_of(scenario, pathway)
    first = _first_state(stratum)
    steps, states, last = _walk(scenario, pathway, first)
    entries = _entries(scenario, stratum, steps, states)
    # The arrays have the axes (year, KFCP or IPCC).
    drained = np.array([(entry.oxidation, entry.ipcc_oxidation) for entry in entries])
    fire = np.array([(entry.fire_added, entry.ipcc_fire) for entry in entries])
    oxidation = _with_rewetting(scenario, stratum, states, drained)
    is_ceiling = not np.allclose(oxidation, drained, rtol=0, atol=_ROUNDING_TC)
    lost_so_far = (oxidation + fire).cumsum(axis=0)
    stock = (stratum.peat_depth_m or np.inf) * stratum.peat_carbon_tc_ha_m(scenario.factors)
    capped = np.diff(np.minimum(lost_so_far, stock), axis=0, prepend=0.0)
    gone = lost_so_far.max(axis=1) > stock
    return Course(
        pathway=pathway,
        stratum=stratum,
        steps=steps,
        entries=entries,
        kfcp=capped[:, 0],
        ipcc=capped[:, 1],
        first=first,
        last=last,
        is_ceiling=is_ceiling,
        notes=[
            *_rewetting_notes(steps, is_ceiling=is_ceiling),
            *_crop_notes(states),
            *_notes(scenario, pathway, steps=steps, entries=entries, gone=gone),
        ],
    )


def _stratum_of(scenario: Scenario, pathway: Pathway) -> Stratum:
    strata = {stratum.name: stratum for stratum in scenario.strata}
    if pathway.stratum not in strata:
        near = nearest(pathway.stratum, strata)
        raise InputError(Message("pathway.no_stratum", name=pathway.stratum, nearest=near))
    return strata[pathway.stratum]


def _first_state(stratum: Stratum) -> State:
    vegetation = vegetation_of(stratum.land_cover, stratum.crop)
    if stratum.land_cover == "C" and stratum.fires_so_far:
        vegetation = "burnt_forest"
    return State(
        cover=stratum.land_cover,
        crop=stratum.crop,
        drained_year=stratum.drained_year,
        from_forest=stratum.converted_from != "cleared",
        vegetation=vegetation,
    )


def _entries(
    scenario: Scenario, stratum: Stratum, steps: list[Step], states: list[State]
) -> list[Entry]:
    """The years ahead, from a ledger that starts with the stratum's past."""
    planted = {step.event.year for step in steps if step.event.action == "plant"}
    burnt = {step.event.year for step in steps if step.event.action == "burn"}
    future = [
        LandYear(
            year=year,
            cover=state.cover,
            crop=state.crop,
            drained_year=state.drained_year,
            burns=year in burnt,
            from_forest=state.from_forest,
            clears_land=year in planted or year + 1 in planted,
        )
        for year, state in enumerate(states, scenario.start_year)
    ]
    years = [*past(stratum, scenario.start_year), *future]
    undated = stratum.fires_so_far - len(stratum.fire_years)
    entries = ledger(scenario.factors, years, undated, tier3=scenario.accounting.tier3_fire_density)
    return entries[-len(future) :]


def _with_rewetting(
    scenario: Scenario, stratum: Stratum, states: list[State], drained: Array
) -> Array:
    """The ledger's oxidation, by (year, KFCP or IPCC), less what rewetting takes off it."""
    oxidation = drained.copy()
    effects: dict[State, RewettingEffect] = {}
    for index, state in enumerate(states):
        if state.rewetted is None:
            continue
        if state not in effects:
            effects[state] = effect(scenario, _as_stratum(stratum, state), state.rewetted)
        years_since = scenario.start_year + index - state.rewetted.year
        oxidation[index, 0] *= effects[state].kfcp_share[years_since]
        oxidation[index, 1] = effects[state].ipcc_tc_ha[years_since]
    return oxidation


def _as_stratum(stratum: Stratum, state: State) -> Stratum:
    """The land in a later state. Its depth holds for as long as the same canals drain it."""
    covers = {stratum.land_cover, state.cover}
    same_kind = len(covers) == 1 or covers == set(kfcp.CANAL_CLASSES)
    changes: dict[str, object] = {
        "land_cover": state.cover,
        "crop": state.crop,
        "drained_year": state.drained_year,
    }
    if not same_kind or state.drained_year != stratum.drained_year:
        changes |= dict.fromkeys(("water_table_depth_m", *OF_THE_DEPTH))
    return stratum.model_copy(update=changes)


def _walk(
    scenario: Scenario, pathway: Pathway, state: State
) -> tuple[list[Step], list[State], State]:
    """The events that happen, what the land is in each year, and what it is at the end."""
    start = scenario.start_year
    steps = []
    states = []
    problems = []
    for number, event in enumerate(pathway.events, 1):
        if event.year < start:
            early = Message("pathway.early", year=event.year, start=start)
            problems.append(problem_at(f"events[{number}]", early))
    for year in range(start, start + scenario.years):
        counted = state  # what the land counts as in this year
        burnt = False
        for number, event in enumerate(pathway.events, 1):
            if event.year != year:
                continue
            if problem := _refusal(scenario, state, event, burnt):
                problems.append(problem_at(f"events[{number}]", problem))
                continue
            # Land that is burnt and planted in one year is converted from what it was before.
            origin = counted if event.action == "plant" else state
            before = state.cover
            state = _after(scenario, origin, event)
            steps.append(Step(event, before, state.cover, state))
            if event.action == "burn":
                burnt = True
            # Forest that burns is class D only from the year after.
            if burnt and state.cover == "D" and counted.cover in ("B", "C"):
                counted = replace(counted, rewetted=state.rewetted)
            else:
                counted = state
        states.append(counted)
    if problems:
        raise InputError(*problems)
    return steps, states, state


def _refusal(scenario: Scenario, state: State, event: Event, burnt: bool) -> Message | None:
    allowed = list(TRANSITIONS[event.action])
    if state.cover not in allowed:
        key = "pathway.a_cannot_burn" if event.action == "burn" else "pathway.wrong_class"
        action = Message(f"action.{event.action}")
        return Message(key, action=action, year=event.year, cover=state.cover, allowed=allowed)
    if event.action == "burn" and burnt:
        return Message("pathway.two_fires", year=event.year)
    if event.action == "rewet" and _rewetting(scenario, state, event) is None:
        return Message("pathway.no_target", year=event.year)
    return None


def _rewetting(scenario: Scenario, state: State, event: Event) -> Rewetting | None:
    """None without a target. On land that is rewetted already, the event moves only the target."""
    target = event.target_m
    if target is None:
        target = scenario.project.target_for(state.cover)
    if target is None:
        return None
    return Rewetting(event.year if state.rewetted is None else state.rewetted.year, target)


def planting_starts_peak(scenario: Scenario, cover: str) -> bool:
    """Whether planting on land of this class starts a new initial peak."""
    return cover in ("A", "B") or scenario.accounting.planting_peak


def _after(scenario: Scenario, state: State, event: Event) -> State:
    cover = TRANSITIONS[event.action][state.cover]
    if event.action == "plant":
        crop: str | None = event.crop
    elif cover == "E":
        crop = state.crop
    else:
        crop = None
    new = replace(state, cover=cover, crop=crop, vegetation=vegetation_of(cover, crop))
    match event.action:
        case "drain":
            return replace(new, drained_year=event.year, rewetted=None)
        case "plant":
            peaks = planting_starts_peak(scenario, state.cover)
            forest = state.cover in ("A", "B", "C") and state.vegetation != CLEARED
            drained = event.year if peaks else state.drained_year
            return replace(new, drained_year=drained, from_forest=forest, rewetted=None)
        case "clear":
            return replace(new, vegetation=CLEARED)
        case "regrow":
            return replace(new, vegetation="burnt_forest")
        case "rewet":
            return replace(state, rewetted=_rewetting(scenario, state, event))
    return new


def _rewetting_notes(steps: list[Step], *, is_ceiling: bool) -> list[Message]:
    targets = [step.state.rewetted.target_m for step in steps if step.state.rewetted is not None]
    if not targets:
        return []
    key = "pathway.rewetted" if is_ceiling else "pathway.rewetting_earns_nothing"
    return [Message(key, targets=list(dict.fromkeys(targets)))]


def _crop_notes(states: list[State]) -> list[Message]:
    if any(state.crop in ipcc.WET_CROPS for state in states):
        return [Message("pathway.wet_crop")]
    return []


def _notes(
    scenario: Scenario, pathway: Pathway, *, steps: list[Step], entries: list[Entry], gone: Mask
) -> list[Message]:
    notes = []
    last = entries[-1].year
    if late := sorted({event.year for event in pathway.events if event.year > last}):
        notes.append(Message("pathway.late", years=late, last=last))
    if inside := [entry.year for entry in entries if entry.fire_added < entry.fire]:
        notes.append(Message("note.fire_in_first_five_years", years=inside))
    if any(step.event.action == "plant" and step.before in ("C", "D", "E") for step in steps):
        if scenario.accounting.planting_peak:
            notes.append(Message("pathway.new_peak"))
        else:
            notes.append(Message("pathway.no_peak"))
    if gone.any():
        notes.append(Message("pathway.depleted", year=entries[int(gone.argmax())].year))
    return notes
