"""The tabs of the Land-use change page that hold Hergoualc'h and Verchot's budgets."""

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.model.pathways.fluxes import CarbonBudget
from peatdash.present.pathways import budgets
from peatdash.science import hergoualch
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

    def choose(land_use: str) -> None:
        _keep(visit, visit.scenario.carbon_budget.changed(land_use=land_use))

    uses = {each: say(f"land_use.{each}") for each in hergoualch.LAND_USES}
    fields.choice("budget_land_use", say("budget.land_use"), uses, use, choose, width=300)
    left, right = st.columns(2, gap="medium")
    with left:
        show.exhibit(budgets.fluxes(scenario, say))
    with right:
        _own_fluxes(visit, use)
    comparisons = (budgets.against_forest(scenario, say), budgets.conversion(scenario, say))
    show.row(*(each for each in comparisons if each))


def _keep(visit: Visit, budget: CarbonBudget) -> None:
    visit.update(visit.scenario.changed(carbon_budget=budget))


def _own_fluxes(visit: Visit, use: str) -> None:
    say = visit.say

    def clear() -> None:
        budget = visit.scenario.carbon_budget
        others = [each for each in budget.fluxes if each.land_use != use]
        _keep(visit, budget.changed(fluxes=others))
        for key in [key for key in visit.refused if key.startswith(f"budget_{use}_")]:
            del visit.refused[key]

    show.heading(say("budget.own.title"), level="h3")
    show.small(say("budget.own.help"))
    with st.container(gap="xsmall"):
        for flux in hergoualch.FLUXES:
            _own_flux(visit, use, flux)
    if any(each.land_use == use for each in visit.scenario.carbon_budget.fluxes):
        st.button(say("budget.own.clear"), key="budget_clear", on_click=clear)


def _own_flux(visit: Visit, use: str, flux: str) -> None:
    say = visit.say
    key = f"budget_{use}_{flux}"
    se_key = f"{key}_se"

    def set_mean(mean: float | None) -> None:
        budget = visit.scenario.carbon_budget
        given = budget.given(use, flux)
        se = given.se_tc_ha_yr if given else None
        _keep(visit, budget.with_flux(use, flux, mean, se))
        se_was_typed_first = visit.refused.pop(se_key, None) is not None
        if se_was_typed_first and mean is not None:
            retry = fields.guarded(se_key, set_typed_se)
            retry()

    def set_typed_se() -> None:
        set_se(fields.read_number(st.session_state[se_key]))

    def set_se(se: float | None) -> None:
        budget = visit.scenario.carbon_budget
        given = budget.given(use, flux)
        if given:
            _keep(visit, budget.with_flux(use, flux, given.mean_tc_ha_yr, se))
        elif se is not None:
            raise InputError(Message("budget.own.mean_first"))

    own = visit.scenario.carbon_budget.given(use, flux)
    own_mean = own.mean_tc_ha_yr if own else None
    own_se = own.se_tc_ha_yr if own else None
    mean_hint, se_hint = _hints(visit, use, flux)
    with st.container(horizontal=True, wrap=False):
        with st.container():
            fields.number(
                key, say(f"budget.flux.{flux}"), own_mean, set_mean, placeholder=mean_hint
            )
        with st.container():
            fields.number(se_key, say("budget.own.se"), own_se, set_se, placeholder=se_hint)


def _hints(visit: Visit, use: str, flux: str) -> tuple[str, str]:
    """What an empty box stands for: that of the mean, and that of its standard error."""
    say = visit.say
    paper = hergoualch.published_flux(visit.scenario.factors, use, flux)
    if paper is None:
        return say("budget.missing"), say("word.not_given")
    mean_hint = say("budget.own.paper", value=say.number(paper.mean, figures=2))
    if visit.scenario.carbon_budget.given(use, flux):  # the paper's error is not this mean's
        return mean_hint, say("word.not_given")
    return mean_hint, say("budget.own.paper", value=say.number(paper.se, figures=2))
