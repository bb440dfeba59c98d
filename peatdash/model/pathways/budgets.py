"""Hergoualc'h and Verchot's peat budgets, with the scenario's own fluxes in place of theirs."""

from peatdash.model.pathways.fluxes import OwnFlux
from peatdash.model.scenario import Scenario
from peatdash.science import hergoualch
from peatdash.science.hergoualch import FOREST, Balance, ConversionLoss, Estimate


def balance(scenario: Scenario, use: str) -> Balance:
    return hergoualch.balance(scenario.factors, use, scenario.carbon_budget.own)


def peat_loss(scenario: Scenario, use: str) -> Estimate | None:
    """In t C/ha/yr against virgin forest, or None while a flux is missing."""
    return hergoualch.peat_loss_on_conversion(scenario.factors, use, scenario.carbon_budget.own)


def conversion(scenario: Scenario, use: str) -> ConversionLoss | None:
    return hergoualch.conversion(scenario.factors, use, scenario.carbon_budget.own)


def own_fluxes(scenario: Scenario, use: str) -> list[OwnFlux]:
    """Those that a conversion to `use` rests on, which include the virgin forest's."""
    return [each for each in scenario.carbon_budget.fluxes if each.land_use in (use, FOREST)]
