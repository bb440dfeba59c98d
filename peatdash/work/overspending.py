"""Canals that the user forces into a plan must fit its budget."""

from peatdash.messages import InputError, Message
from peatdash.model.blocking.costs import dam_price
from peatdash.model.plan.spending import affordable_dams
from peatdash.present.money import Sum
from peatdash.work.version import Version


def refuse_overspending(before: Version | None, after: Version) -> None:
    """A change that passes the budget by no more than it was passed already is let through."""
    if _excess(after) <= (_excess(before) if before else 0):
        return
    scenario, dams = after.entered, _forced_dams(after)
    currency = scenario.dam_costs.currency
    cost, budget = Sum(currency, dams * dam_price(scenario)), Sum(currency, scenario.budget or 0)
    raise InputError(Message("plan.forced_too_dear", dams=dams, cost=cost, budget=budget))


def _forced_dams(version: Version) -> int:
    plan = version.entered.plan
    if plan is None or not plan.forced_in or not (version.mapped and version.mapped.candidates):
        return 0
    return version.mapped.candidates.forced_dams


def _excess(version: Version) -> int:
    """In dams."""
    budget = version.entered.budget
    if budget is None:
        return 0
    return max(_forced_dams(version) - affordable_dams(version.entered, budget), 0)
