"""What the dams cost over their life, and the inputs to that other than their price."""

import streamlit as st

from peatdash.model.blocking.costs import prices
from peatdash.present.blocking import costs
from peatdash.ui.blocking import water_levers
from peatdash.ui.kit import show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.work.visit import Visit


def costs_in_full(visit: Visit) -> None:
    outcome, say, controls = visit.outcome, visit.say, Controls(visit, "costs")
    if budget := outcome.dams.budget:
        summary = costs.summary(outcome, budget, say)
        show.finding(summary)
        show.exhibit(costs.per_tonne(outcome, budget, say))
        show.exhibit(costs.parts(outcome, budget, say))
    else:
        show.exhibit(costs.why_none(outcome, say))
    show.heading(say("cost.inputs"))
    starting = prices(visit.scenario.dam_costs)

    def price(key: str) -> None:
        controls.number(key, large=True, placeholder=say("cost.example", value=starting[key]))

    first, second, third = st.columns(3, gap="medium")
    with first:
        price("upkeep_per_dam_yr")
        price("replacement_cost")
        price("dam_life_years")
    with second:
        controls.number("other_cost_yr", large=True)
        rates = [percent / 100 for percent in range(21)]
        controls.slider("discount_rate", rates, usual=starting["discount_rate"])
    with third:
        controls.number("canal_length_km", placeholder=say("cost.from_strata"))
        controls.number("slope_m_km")
        water_levers.step(visit, "tab")
