"""The answer as a plan: what the dams avoid, what they cost, and what a tonne costs."""

from collections.abc import Iterator

from peatdash.model.blocking.costs import Budget, dam_price
from peatdash.model.outcome import Outcome
from peatdash.present.answer import beside, foremost, main
from peatdash.present.blocking import costs
from peatdash.present.headline import Headline, KeyFigure, counting, period
from peatdash.present.money import Sum
from peatdash.text import Say


def headline(outcome: Outcome, say: Say) -> Headline:
    """Where there are no dams to cost, it is the answer with the reason."""
    budget, say = outcome.dams.budget, counting(outcome, say)
    sentence = main.sentence(outcome, say)
    if budget is None:
        details = beside.reasons_and_limits(outcome, say)
        if outcome.dams.count is None:
            details.append(costs.why_none(outcome, say))
        return Headline(sentence, details, foremost.caveats(outcome, say))
    figures = [figure for figure in main.figures(outcome, say) if figure.kind == "dams"]
    figures += [_building(outcome, budget, say), *_per_tonne(outcome, say)]
    spending = " ".join([*_left_over(outcome, budget, say), *_of_the_canals(outcome, say)])
    details = [*filter(None, [spending]), *beside.limits(outcome, say)]
    of_the_dams = foremost.caveats(outcome, say, with_cropland=False)
    caveats = list(dict.fromkeys([*of_the_dams, *costs.caveats(outcome, say)]))
    return Headline(sentence, details, caveats, figures)


def _building(outcome: Outcome, budget: Budget, say: Say) -> KeyFigure:
    scenario = outcome.scenario
    currency = scenario.dam_costs.currency
    span = say(
        "plan.span.illustrative" if scenario.dam_costs.dam_cost is None else "plan.span.priced",
        price=Sum(currency, dam_price(scenario)),
        lifetime=costs.money(outcome, say, budget.present_value()),
        period=period(scenario.years, say),
    )
    label = say("plan.label.building", dams=main.dam_count(budget.dams, say))
    return KeyFigure("cost", label, Sum(currency, budget.present_value("build")).worded(say), span)


def _per_tonne(outcome: Outcome, say: Say) -> Iterator[KeyFigure]:
    figures = outcome.dams.figures()
    middle = costs.price_per_tonne(outcome, say, figures.middle)
    if middle is None:
        return
    ends = costs.price_per_tonne(outcome, say, figures.low, figures.high)
    span = say("plan.span.per_tonne", range=ends) if ends else say("plan.span.open_ended")
    yield KeyFigure("cost", say("plan.label.per_tonne", unit=say.unit("t")), middle, span)


def _left_over(outcome: Outcome, budget: Budget, say: Say) -> Iterator[str]:
    scenario, plan = outcome.scenario, outcome.scenario.plan
    if plan is None or plan.budget is None:
        return
    currency, left = scenario.dam_costs.currency, plan.budget - budget.present_value("build")
    words = {"budget": Sum(currency, plan.budget), "left": Sum(currency, left)}
    if left < -0.005:
        return  # the first caveat says so
    if left < 0.005:
        yield say("plan.all_spent", **words)
    elif plan.cheapest_dams is None:
        yield say("plan.nothing_more", **words)
    else:
        yield say("plan.left_over", **words)


def _of_the_canals(outcome: Outcome, say: Say) -> Iterator[str]:
    plan = outcome.scenario.plan
    if plan is None or not plan.canals:
        return
    if plan.forced_in or plan.forced_out:
        counts = {"forced_in": len(plan.forced_in), "forced_out": len(plan.forced_out)}
        yield say("plan.forced_counts", **counts)
    if area := sum(canal.cropland_ha for canal in plan.canals):
        yield say("plan.cropland", area=area)
