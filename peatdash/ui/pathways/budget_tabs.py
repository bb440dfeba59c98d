"""The tabs of the Land-use change page that hold Hergoualc'h and Verchot's budgets."""

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.model.pathways.fluxes import CarbonBudget
from peatdash.present.pathways import budgets
from peatdash.science import hergoualch as hv
from peatdash.ui.kit import fields, show
from peatdash.ui.work.visit import Visit


def stocks_and_fires(visit: Visit) -> None:
    f, say = visit.scenario.factors, visit.say
    show.finding(budgets.stocks_summary(f, say))
    show.row(budgets.stocks(f, say), budgets.vegetation_losses(f, say))
    show.exhibit(budgets.pools(f, say))
    show.exhibit(budgets.fires(f, say))
    show.exhibit(budgets.fire_parts(f, say))


def balance(visit: Visit) -> None:
    scenario, say = visit.scenario, visit.say
    use = scenario.carbon_budget.land_use
    show.finding(budgets.balance_summary(scenario, say))
    fields.choice(
        "budget_land_use",
        say("budget.land_use"),
        {each: say(f"land_use.{each}") for each in hv.LAND_USES},
        use,
        lambda chosen: _keep(visit, visit.scenario.carbon_budget.changed(land_use=chosen)),
        width=300,
    )
    left, right = st.columns(2, gap="medium")
    with left:
        show.exhibit(budgets.fluxes(scenario, say))
    with right:
        _own_fluxes(visit, use)
    show.row(
        *filter(None, (budgets.against_forest(scenario, say), budgets.conversion(scenario, say)))
    )


def _keep(visit: Visit, budget: CarbonBudget) -> None:
    visit.update(visit.scenario.changed(carbon_budget=budget))


def _own_fluxes(visit: Visit, use: str) -> None:
    say = visit.say

    def clear() -> None:
        budget = visit.scenario.carbon_budget
        _keep(visit, budget.changed(fluxes=[e for e in budget.fluxes if e.land_use != use]))
        for key in [key for key in visit.refused if key.startswith(f"budget_{use}_")]:
            del visit.refused[key]

    show.heading(say("budget.own.title"), level="h3")
    show.small(say("budget.own.help"))
    with st.container(gap="xsmall"):
        for flux in hv.FLUXES:
            _own_flux(visit, use, flux)
    if any(each.land_use == use for each in visit.scenario.carbon_budget.fluxes):
        st.button(say("budget.own.clear"), key="budget_clear", on_click=clear)


def _own_flux(visit: Visit, use: str, flux: str) -> None:
    say, key = visit.say, f"budget_{use}_{flux}"
    se_key, own = f"{key}_se", visit.scenario.carbon_budget.given(use, flux)

    def set_mean(mean: float | None) -> None:
        budget = visit.scenario.carbon_budget
        given = budget.given(use, flux)
        _keep(visit, budget.with_flux(use, flux, mean, given.se_tc_ha_yr if given else None))
        if visit.refused.pop(se_key, None) and mean is not None:  # its error was typed first
            fields.guarded(se_key, lambda: set_se(fields.read_number(st.session_state[se_key])))()

    def set_se(se: float | None) -> None:
        budget = visit.scenario.carbon_budget
        if given := budget.given(use, flux):
            _keep(visit, budget.with_flux(use, flux, given.mean_tc_ha_yr, se))
        elif se is not None:
            raise InputError(Message("budget.own.mean_first"))

    mean_hint, se_hint = say("budget.missing"), say("word.not_given")
    if paper := hv.published_flux(visit.scenario.factors, use, flux):
        mean_hint = say("budget.own.paper", value=say.number(paper.mean, figures=2))
        if not own:
            se_hint = say("budget.own.paper", value=say.number(paper.se, figures=2))
    with st.container(horizontal=True, wrap=False):
        with st.container():
            label, mean = say(f"budget.flux.{flux}"), own.mean_tc_ha_yr if own else None
            fields.number(key, label, mean, set_mean, placeholder=mean_hint)
        with st.container():
            se = own.se_tc_ha_yr if own else None
            fields.number(se_key, say("budget.own.se"), se, set_se, placeholder=se_hint)
