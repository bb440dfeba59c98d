"""Following a stratum through dated events. Its past and its future are one ledger."""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.messages import InputError, Message, nearest, problem_at
from peatdash.model.blocking.projection import project
from peatdash.model.pathways.inputs import Event, Pathway
from peatdash.model.scenario import Scenario, Stratum
from peatdash.model.tier2 import past
from peatdash.science.ledger import Entry, LandYear, ledger
from peatdash.science.transitions import TRANSITIONS

CLEARED = "cleared"  # vegetation that is gone, with nothing yet in its place
_GROWS_ON = {
    "A": "virgin_forest",
    "B": "logged_forest",
    "C": "logged_forest",
    "D": "cropland_shrub",
}
_CROP_USE = {crop: crop for crop in ("oil_palm", "acacia", "rice")} | {"cropland": "cropland_shrub"}


@dataclass(frozen=True)
class State:
    """`vegetation` is a land use of Hergoualc'h and Verchot, `CLEARED`, or None if not known."""

    cover: str
    crop: str | None
    drained_year: int | None
    from_forest: bool
    vegetation: str | None
    rewetted: Event | None = None


class Step(NamedTuple):
    event: Event
    before: str
    after: str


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
    notes: list[Message]

    @property
    def totals(self) -> dict[str, float]:
        return {"kfcp": float(self.kfcp.sum()), "ipcc": float(self.ipcc.sum())}


def vegetation_of(cover: str, crop: str | None) -> str | None:
    return _CROP_USE.get(crop or "") if cover == "E" else _GROWS_ON[cover]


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
    strata = {stratum.name: stratum for stratum in scenario.strata}
    if (stratum := strata.get(pathway.stratum)) is None:
        near = nearest(pathway.stratum, strata)
        raise InputError(Message("pathway.no_stratum", name=pathway.stratum, nearest=near))
    f, cover, start = scenario.factors, stratum.land_cover, scenario.start_year
    from_forest = stratum.converted_from != "cleared"
    first = State(
        cover, stratum.crop, stratum.drained_year, from_forest, vegetation_of(cover, stratum.crop)
    )
    if cover == "C" and stratum.fires_so_far:
        first = replace(first, vegetation="burnt_forest")
    steps, states, last = _walk(scenario, pathway, first)

    planted = {step.event.year for step in steps if step.event.action == "plant"}
    burnt = {step.event.year for step in steps if step.event.action == "burn"}
    future = [
        LandYear(
            year,
            s.cover,
            s.crop,
            True,
            s.drained_year,
            year in burnt,
            s.from_forest,
            bool({year, year + 1} & planted),
        )
        for year, s in enumerate(states, start)
    ]
    undated, tier3 = (
        stratum.fires_so_far - len(stratum.fire_years),
        scenario.accounting.tier3_fire_density,
    )
    entries = ledger(f, [*past(stratum, start), *future], undated, tier3=tier3)[-len(future) :]

    oxidation = np.array([(entry.oxidation, entry.ipcc_oxidation) for entry in entries])
    rewetted = cache(lambda state: _rewetted(scenario, stratum, state))
    for index, state in enumerate(states):
        if state.rewetted:
            oxidation[index] = rewetted(state)[start + index - state.rewetted.year]
    lost = oxidation + [(entry.fire_added, entry.ipcc_fire) for entry in entries]
    stock = (stratum.peat_depth_m or np.inf) * stratum.peat_carbon_tc_ha_m(f)
    capped = np.diff(np.minimum(lost.cumsum(axis=0), stock), axis=0, prepend=0.0)
    notes = _notes(scenario, pathway, steps, entries, lost.cumsum(axis=0).max(axis=1) > stock)
    return Course(pathway, stratum, steps, entries, capped[:, 0], capped[:, 1], first, last, notes)


def _walk(
    scenario: Scenario, pathway: Pathway, state: State
) -> tuple[list[Step], list[State], State]:
    """The events that happen, what the land is in each year, and what it is at the end."""
    steps: list[Step] = []
    states, problems, start = [], [], scenario.start_year
    for number, event in enumerate(pathway.events, 1):
        if event.year < start:
            problems.append(
                problem_at(
                    f"events[{number}]", Message("pathway.early", year=event.year, start=start)
                )
            )
    for year in range(start, start + scenario.years):
        counted, burnt = state, False
        for number, event in enumerate(pathway.events, 1):
            if event.year != year:
                continue
            if problem := _refusal(scenario, state, event, burnt):
                problems.append(problem_at(f"events[{number}]", problem))
                continue
            # Land that is burnt and planted in one year is converted from what it was before.
            origin = counted if event.action == "plant" else state
            before, state = state, _after(scenario, origin, event)
            steps.append(Step(event, before.cover, state.cover))
            burnt |= event.action == "burn"
            # Forest that burns is class D only from the year after.
            still_forest = burnt and state.cover == "D" and counted.cover in "BC"
            counted = replace(counted, rewetted=state.rewetted) if still_forest else state
        states.append(counted)
    if problems:
        raise InputError(*problems)
    return steps, states, state


def _refusal(scenario: Scenario, state: State, event: Event, burnt: bool) -> Message | None:
    action, allowed = Message(f"action.{event.action}"), list(TRANSITIONS[event.action])
    if state.cover not in allowed:
        key = "pathway.a_cannot_burn" if event.action == "burn" else "pathway.wrong_class"
        return Message(key, action=action, year=event.year, cover=state.cover, allowed=allowed)
    if event.action == "burn" and burnt:
        return Message("pathway.two_fires", year=event.year)
    if (
        event.action == "rewet"
        and event.target_m is None
        and scenario.project.water_table_target_m is None
    ):
        return Message("pathway.no_target", year=event.year)
    return None


def _after(scenario: Scenario, state: State, event: Event) -> State:
    cover = TRANSITIONS[event.action][state.cover]
    crop = event.crop if event.action == "plant" else state.crop if cover == "E" else None
    new = replace(state, cover=cover, crop=crop, vegetation=vegetation_of(cover, crop))
    match event.action:
        case "drain":
            return replace(new, drained_year=event.year, rewetted=None)
        case "plant":
            peaks = state.cover in "AB" or scenario.accounting.planting_peak
            forest = state.cover in "ABC" and state.vegetation != CLEARED
            drained = event.year if peaks else state.drained_year
            return replace(new, drained_year=drained, from_forest=forest, rewetted=None)
        case "clear":
            return replace(new, vegetation=CLEARED)
        case "regrow":
            return replace(new, vegetation="burnt_forest")
        case "rewet":
            return replace(state, rewetted=event)
    return new


def _rewetted(scenario: Scenario, stratum: Stratum, state: State) -> Array:
    """The canal-blocking model's project line from the year of rewetting: (year, KFCP or IPCC)."""
    assert state.rewetted
    year, target = state.rewetted.year, state.rewetted.target_m
    same = (state.cover, state.drained_year) == (stratum.land_cover, stratum.drained_year)
    land = stratum.with_every_canal().model_copy(
        update={
            "land_cover": state.cover,
            "crop": state.crop,
            "drained_year": state.drained_year,
            "water_table_depth_m": stratum.water_table_depth_m if same else None,
            "fire_probability": 0.0,
            "peat_depth_m": None,  # the whole pathway is capped, once
            "blocked": True,
        }
    )
    plan = (
        scenario.project
        if target is None
        else scenario.project.changed(water_table_target_m=target)
    )
    levels = project(
        scenario.model_copy(update={"start_year": year, "strata": (land,), "project": plan})
    ).levels
    lines = (levels[key].yearly_tc[:, 1] for key in (kfcp_level(scenario), "ipcc"))
    return np.column_stack(list(lines)) / stratum.area_ha


def kfcp_level(scenario: Scenario) -> str:
    level = scenario.reference.level
    return "adjusting_residual" if level == "ipcc" else level


def _notes(
    scenario: Scenario, pathway: Pathway, steps: list[Step], entries: list[Entry], gone: np.ndarray
) -> list[Message]:
    notes, last = [], entries[-1].year
    if late := sorted({event.year for event in pathway.events if event.year > last}):
        notes.append(Message("pathway.late", years=late, last=last))
    if inside := [entry.year for entry in entries if entry.fire_added < entry.fire]:
        notes.append(Message("note.fire_in_first_five_years", years=inside))
    if any(step.event.action == "plant" and step.before in "CDE" for step in steps):
        notes.append(
            Message(f"pathway.{'new' if scenario.accounting.planting_peak else 'no'}_peak")
        )
    if any(step.event.action == "rewet" for step in steps):
        notes.append(Message("pathway.rewetted", level=Message(f"level.{kfcp_level(scenario)}")))
    if any(step.event.crop in ("sago", "rice") for step in steps):
        notes.append(Message("note.crop_overstated"))
    if gone.any():
        notes.append(Message("pathway.depleted", year=entries[int(gone.argmax())].year))
    return notes
