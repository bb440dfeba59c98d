"""Around the pathways: common pairs to start from, vegetation, and other sources' figures."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.model.pathways import budgets
from peatdash.model.pathways.courses import CLEARED, Course, State, follow, vegetation_of
from peatdash.model.pathways.inputs import Event, Pathway
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import hergoualch
from peatdash.science.hergoualch import ZERO, Estimate

COMPARED_YEARS = 25  # one oil-palm rotation, the period that Hergoualc'h and Verchot use


class Preset(NamedTuple):
    """Two pathways by name. An event is its delay in years, its action, and any crop."""

    covers: str
    pathways: Mapping[str, list[tuple[int, str, str | None]]]


PRESETS = {
    "protect_or_drain": Preset("AB", {"drain": [(0, "drain", None)], "protect": []}),
    "oil_palm": Preset("ABC", {"oil_palm": [(0, "plant", "oil_palm")], "keep": []}),
    "acacia": Preset("ABC", {"acacia": [(0, "plant", "acacia")], "keep": []}),
    "rehabilitate": Preset(
        "D",
        {
            "oil_palm": [(0, "plant", "oil_palm")],
            "rehabilitate": [(0, "rewet", None), (10, "regrow", None)],
        },
    ),
    "retire": Preset("E", {"carry_on": [], "retire": [(0, "abandon", None), (0, "rewet", None)]}),
}
_REWET_TO_M = 0.1  # where the project has no target


def from_preset(
    scenario: Scenario, stratum: Stratum, key: str, names: Mapping[str, str]
) -> list[Pathway]:
    def event(delay: int, action: str, crop: str | None) -> Event:
        needs_target = action == "rewet" and scenario.project.water_table_target_m is None
        values = {"crop": crop, "target_m": _REWET_TO_M if needs_target else None}
        return Event.check({"year": scenario.start_year + delay, "action": action, **values})

    return [
        Pathway(name=names[name], stratum=stratum.name, events=tuple(event(*e) for e in events))
        for name, events in PRESETS[key].pathways.items()
    ]


def vegetation_loss(scenario: Scenario, course: Course) -> Estimate | None:
    """t C/ha from today's vegetation to the last one's usual stock, or None if one has none."""
    return _lost_on_reaching(scenario, course, course.last)


def vegetation_lost_so_far(scenario: Scenario, course: Course) -> Array:
    """t C/ha by year, each change in full in its event's year. A stock not known is passed over."""
    lost = np.zeros(scenario.years)
    for step in course.steps:
        change = _lost_on_reaching(scenario, course, step.state)
        if change is not None:
            lost[step.event.year - scenario.start_year :] = change.mean
    return lost


def with_vegetation(scenario: Scenario, course: Course) -> dict[str, float] | None:
    """`Course.totals` plus the vegetation lost, or None where that is not known."""
    vegetation = vegetation_loss(scenario, course)
    if vegetation is None:
        return None
    return {source: peat + vegetation.mean for source, peat in course.totals.items()}


def _lost_on_reaching(scenario: Scenario, course: Course, state: State) -> Estimate | None:
    first = course.first
    if first.vegetation == state.vegetation and first.crop == state.crop:
        return ZERO
    before = _measured(scenario, course)
    if before is None:
        before = _usual_stock(scenario, first.vegetation)
    after = _usual_stock(scenario, state.vegetation)
    if before is None or after is None:
        return None
    return before - after


def _usual_stock(scenario: Scenario, use: str | None) -> Estimate | None:
    if use is None:
        return None
    if use == CLEARED:
        return ZERO
    return hergoualch.stock(scenario.factors, use)


def _measured(scenario: Scenario, course: Course) -> Estimate | None:
    """Today's vegetation from the user's own pools. Unmeasured trees take their usual stock."""
    stratum = course.stratum
    use = course.first.vegetation
    dead = [tc for tc in (stratum.dead_wood_tc_ha, stratum.litter_tc_ha) if tc is not None]
    if stratum.vegetation_tc_ha is not None:
        return Estimate(stratum.vegetation_tc_ha + sum(dead))
    if not dead or use is None:
        return None
    usual = hergoualch.pools(scenario.factors, use)
    living = [pool for pool in (usual["above_ground"], usual["below_ground"]) if pool is not None]
    return sum(living, Estimate(sum(dead)))


def by_source(scenario: Scenario, crop: str) -> dict[str, Estimate | float | None]:
    """Peat lost in 25 years when primary forest is planted with no fire, t C/ha."""
    forest = {"name": "forest", "area_ha": 1, "land_cover": "A"}
    plain = scenario.changed(years=COMPARED_YEARS, strata=[forest], pathways=())
    events = [{"year": scenario.start_year, "action": "plant", "crop": crop}]
    course = follow(plain, Pathway.check({"name": crop, "stratum": "forest", "events": events}))
    use = vegetation_of("E", crop)
    yearly = budgets.peat_loss(scenario, use) if use else None
    whole = None if yearly is None else yearly * COMPARED_YEARS
    return {**course.totals, "hergoualch": whole}
