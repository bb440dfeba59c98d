"""The Canal blocking page's costs."""

import streamlit as st

from peatdash.model.blocking.costs import prices
from peatdash.model.settings import Costs
from peatdash.present.blocking import costs
from peatdash.present.inputs import shown
from peatdash.ui.blocking import water_levers
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.work.visit import Visit

_MONEY = {"dam_cost", "upkeep_per_dam_yr", "replacement_cost", "other_cost_yr"}


def cost_tab(visit: Visit) -> None:
    outcome, say, controls = visit.outcome, visit.say, Controls(visit, "costs")
    if budget := outcome.dams.budget:
        summary = costs.summary(outcome, budget, say)
        show.finding(summary)
        show.exhibit(costs.per_tonne(outcome, budget, say))
        show.exhibit(costs.parts(outcome, budget, say))
    else:
        show.exhibit(costs.why_none(outcome, say))
    show.heading(say("cost.inputs"))
    starting = prices(visit.scenario.costs or Costs())

    def price(key: str) -> None:
        controls.number(key, large=True, placeholder=say("cost.example", value=starting[key]))

    first, second, third = st.columns(3, gap="medium")
    with first:
        _currency(visit)
        price("dam_cost")
        price("upkeep_per_dam_yr")
        price("replacement_cost")
    with second:
        price("dam_life_years")
        controls.number("other_cost_yr", large=True)
        rates = [percent / 100 for percent in range(21)]
        controls.slider("discount_rate", rates, usual=starting["discount_rate"])
    with third:
        controls.number("canal_length_km", placeholder=say("cost.from_strata"))
        controls.number("slope_m_km")
        water_levers.step(visit, "tab")


def _currency(visit: Visit) -> None:
    say = visit.say

    def switch(currency: str) -> None:
        """Nothing is converted, so each currency's prices come back with it."""
        old = visit.scenario.costs or Costs()
        aside = st.session_state.setdefault(f"prices_aside_{visit.desk.piece.card.piece}", {})
        aside[old.currency] = old.model_dump(include=_MONEY)
        typed = aside.get(currency) or Costs().model_dump(include=_MONEY)
        visit.update(visit.scenario.changed(costs=old.changed(currency=currency, **typed)))

    options = {code: shown("currency", code, say) for code in ("IDR", "USD")}
    value, why = (visit.scenario.costs or Costs()).currency, say("cost.not_converted")
    fields.choice("costs.currency", say("key.currency"), options, value, switch, why)
