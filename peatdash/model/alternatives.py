"""Named versions of a scenario, kept inside it."""

from peatdash.messages import InputError, Message
from peatdash.model.scenario import MAX_ALTERNATIVES, Alternative, Scenario


def keep(scenario: Scenario, name: str) -> Scenario:
    if len(scenario.alternatives) >= MAX_ALTERNATIVES:
        raise InputError(Message("alternatives.full", limit=MAX_ALTERNATIVES))
    kept = Alternative.check({"name": name, "scenario": scenario.changed(alternatives=())})
    return scenario.changed(alternatives=(*scenario.alternatives, kept))


def restore(scenario: Scenario, index: int) -> Scenario:
    return scenario.alternatives[index].scenario.changed(alternatives=scenario.alternatives)


def drop(scenario: Scenario, index: int) -> Scenario:
    kept = scenario.alternatives
    return scenario.changed(alternatives=kept[:index] + kept[index + 1 :])


def carry_over(old: Scenario, new: Scenario) -> Scenario:
    """`new`, with what outlasts a reset or a change of unit, as it belongs to no unit."""
    kept = ("alternatives", "estate", "carbon_budget")
    return new.changed(**{key: getattr(old, key) for key in kept})
