"""The caveats on a plan, as codes with values."""

import math

from peatdash.model.blocking.costs import dam_price
from peatdash.model.blocking.dams import Dams
from peatdash.model.blocking.notes import FoundNotes
from peatdash.model.plan.by_strata import StrataPlan, has_mapped_canals
from peatdash.model.plan.spending import affordable_dams


def is_outdated(dams: Dams) -> bool:
    """Whether a file's inputs have changed since its canals were chosen on their map."""
    scenario, plan = dams.scenario, dams.scenario.plan
    if plan is None or plan.avoided_tc is None:
        return False
    gains = dams.by_stratum(dams.level, "middle", all_gases=False)
    now_tc = float(gains[[stratum.is_on_the_map for stratum in scenario.strata]].sum())
    return not math.isclose(now_tc, plan.avoided_tc, rel_tol=1e-4, abs_tol=0.01)


def of_canals(dams: Dams) -> FoundNotes:
    scenario, plan, costs = dams.scenario, dams.scenario.plan, dams.scenario.dam_costs
    if plan is None or plan.canals is None:
        return
    if plan.budget is not None and (dams.count or 0) > affordable_dams(scenario, plan.budget):
        cost = (dams.count or 0) * dam_price(scenario)
        yield "plan_over_budget", {"currency": costs.currency, "cost": cost, "budget": plan.budget}
    if plan.budget is not None and plan.cheapest_dams is not None:
        left = affordable_dams(scenario, plan.budget) - (dams.count or 0)
        if left >= plan.cheapest_dams:
            yield "plan_underspent", {"currency": costs.currency, "budget": plan.budget}
    if is_outdated(dams):
        yield "plan_outdated", {}
    if plan.budget is not None and plan.has_terrain:
        yield "terrain_favours_flat", {}
    with_gaps = [c for c in plan.canals if c.terrain_share is not None and c.own_slope_share < 1]
    if with_gaps:
        length = sum(canal.length_km * (1 - canal.own_slope_share) for canal in with_gaps)
        yield "terrain_gaps", {"count": len(with_gaps), "length": length, "slope": costs.slope_m_km}
    if costs.canal_length_km is not None:
        yield "total_length_not_used", {"length": costs.canal_length_km}


def of_strata(plan: StrataPlan) -> FoundNotes:
    mapped = [stratum for stratum in plan.unplanned if has_mapped_canals(stratum)]
    others = [stratum.name for stratum in plan.unplanned if not has_mapped_canals(stratum)]
    if mapped:
        yield "plan_needs_layers", {}
    if others:
        yield "plan_needs_spacing", {"count": len(others), "names": "; ".join(others[:3])}
