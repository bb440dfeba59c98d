"""What follows from a scenario's plan when its layers are not at hand."""

from collections import defaultdict

from peatdash.model.plan.by_strata import StrataPlan
from peatdash.model.scenario import Scenario, Stratum, area_by_distance


def with_plan_applied(scenario: Scenario) -> Scenario:
    """A budget alone is spent on the strata. A list of canals stays, and is recounted."""
    if scenario.plan is None:
        return scenario
    if scenario.plan.fills_strata:
        return StrataPlan(scenario).scenario()
    return recounted(scenario)


def recounted(scenario: Scenario) -> Scenario:
    """Where dams stand already, a new step or slope changes the new ones' share of the land."""
    if scenario.plan is None or not scenario.plan.canals:
        return scenario
    gained: dict[str | None, dict[float, float]] = defaultdict(lambda: defaultdict(float))
    canals = []
    for canal in scenario.plan.canals:
        share = canal.new_share(scenario.dam_costs)
        if canal.land and share != canal.land_share:
            for map_part, distance_m, of_band in canal.land:
                gained[map_part][distance_m] += (share - canal.land_share) * of_band
            canal = canal.model_copy(update={"land_share": share})
        canals.append(canal)
    if not gained:
        return scenario
    plan = scenario.plan.model_copy(update={"canals": tuple(canals)})
    strata = tuple(_serving_more(each, gained.get(each.map_part)) for each in scenario.strata)
    return scenario.model_copy(update={"plan": plan, "strata": strata})


def _serving_more(stratum: Stratum, gained: dict[float, float] | None) -> Stratum:
    """`gained` is a share of each band, by its distance. It may be negative."""
    if not gained or stratum.blocked_bands is None:
        return stratum
    served, bands = area_by_distance(stratum.blocked_bands), []
    for distance_m, area_ha in area_by_distance(stratum.distance_bands).items():
        now_ha = served.get(distance_m, 0.0) + gained.get(distance_m, 0.0) * area_ha
        if now_ha > 0:
            bands.append((distance_m, min(now_ha, area_ha)))
    return stratum.model_copy(update={"blocked_bands": tuple(bands)})
