"""Following a stratum through dated events. Its past and its future are one ledger."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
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
    # Both have the axes (year, KFCP or IPCC).
    lost_so_far = _yearly_loss(scenario, stratum, states, entries).cumsum(axis=0)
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
        notes=_notes(scenario, pathway, steps=steps, entries=entries, gone=gone),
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


def _yearly_loss(
    scenario: Scenario, stratum: Stratum, states: list[State], entries: list[Entry]
) -> Array:
    """t C/ha by (year, KFCP or IPCC). Rewetted years oxidise as the canal-blocking model says."""
    oxidation = np.array([(entry.oxidation, entry.ipcc_oxidation) for entry in entries])
    fire = np.array([(entry.fire_added, entry.ipcc_fire) for entry in entries])
    lines: dict[State, Array] = {}
    for index, state in enumerate(states):
        if state.rewetted is not None:
            if state not in lines:
                lines[state] = _rewetted(scenario, stratum, state, state.rewetted)
            years_since = scenario.start_year + index - state.rewetted.year
            oxidation[index] = lines[state][years_since]
    lost: Array = oxidation + fire
    return lost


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
            steps.append(Step(event, before, state.cover))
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
    has_target = event.target_m is not None or scenario.project.water_table_target_m is not None
    if event.action == "rewet" and not has_target:
        return Message("pathway.no_target", year=event.year)
    return None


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
            return replace(state, rewetted=event)
    return new


def _rewetted(scenario: Scenario, stratum: Stratum, state: State, event: Event) -> Array:
    """The canal-blocking model's project line from the year of rewetting: (year, KFCP or IPCC)."""
    same = state.cover == stratum.land_cover and state.drained_year == stratum.drained_year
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
    plan = scenario.project
    if event.target_m is not None:
        plan = plan.changed(water_table_target_m=event.target_m)
    alone = scenario.model_copy(
        update={"start_year": event.year, "strata": (land,), "project": plan}
    )
    levels = project(alone).levels
    lines = [levels[level].yearly_tc[:, 1] for level in (scenario.reference.kfcp_level, "ipcc")]
    return np.column_stack(lines) / stratum.area_ha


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
    if any(step.event.action == "rewet" for step in steps):
        notes.append(
            Message("pathway.rewetted", level=Message(f"level.{scenario.reference.kfcp_level}"))
        )
    if any(step.event.crop in ("sago", "rice") for step in steps):
        notes.append(Message("note.crop_overstated"))
    if gone.any():
        notes.append(Message("pathway.depleted", year=entries[int(gone.argmax())].year))
    return notes
