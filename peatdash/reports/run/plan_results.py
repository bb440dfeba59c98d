"""A plan as plain data. Carbon is peat carbon, in t C, and money is in the plan's currency."""

from peatdash.model.blocking.costs import dam_price
from peatdash.model.outcome import Outcome
from peatdash.model.plan.inputs import PlanCanal
from peatdash.model.plan.notes import is_outdated
from peatdash.model.settings import Costs
from peatdash.present.plan.names import canal_name
from peatdash.reports.json_data import JsonObject
from peatdash.text import Say


def as_dict(outcome: Outcome, say: Say) -> JsonObject | None:
    scenario, plan, dams = outcome.scenario, outcome.scenario.plan, outcome.dams
    if plan is None:
        return None
    price = dam_price(scenario)
    return {
        "canals": sorted(canal.number for canal in scenario.listed_canals),
        "dams": dams.count,
        "cost": None if dams.count is None else dams.count * price,
        "avoided_tc": dams.figures(all_gases=False).middle,
        "budget": plan.budget,
        "currency": scenario.dam_costs.currency,
        "dam_cost": price,
        "is_price_illustrative": scenario.dam_costs.dam_cost is None,
        "lifetime_cost": dams.budget.present_value() if dams.budget else None,
        "length_km": dams.budget.canal_length_km if dams.budget else None,
        "cheapest_left_cost": None if plan.cheapest_dams is None else plan.cheapest_dams * price,
        "by_canal": _by_canal(outcome, say),
        "by_stratum": _by_stratum(outcome),
    }


def canal_facts(canal: PlanCanal, costs: Costs, say: Say) -> JsonObject:
    return {
        "canal": canal.number,
        "name": canal_name(canal, say),
        "features": list(canal.features or [canal.number]),
        "length_km": canal.length_km,
        "slope_m_km": canal.mean_slope_m_km(costs),
        "terrain_share": canal.terrain_share,
        "standing_dams": canal.standing_dams,
        "new_dams": canal.new_dams(costs),
    }


def _by_canal(outcome: Outcome, say: Say) -> list[JsonObject]:
    costs = outcome.scenario.dam_costs
    is_current = not is_outdated(outcome.dams)
    return [
        {
            **canal_facts(canal, costs, say),
            "avoided_tc": canal.avoided_tc if is_current else None,
            "cropland_ha": canal.cropland_ha,
        }
        for canal in outcome.scenario.listed_canals
    ]


def _by_stratum(outcome: Outcome) -> list[JsonObject]:
    return [
        {
            "stratum": outcome.scenario.strata[row.stratum].name,
            "blocked_share": row.share,
            "length_km": row.length_km,
            "new_dams": row.dams,
            "avoided_tc": row.avoided_tc,
        }
        for row in (outcome.strata_plan.filled if outcome.strata_plan else ())
    ]
