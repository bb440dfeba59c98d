"""The budget, the price of a dam and their currency."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from peatdash.inputs.amounts import read_amount, typable_amount
from peatdash.messages import Message
from peatdash.model.blocking.costs import dam_price
from peatdash.model.settings import Costs
from peatdash.present.inputs import shown
from peatdash.present.money import SIGNS, Sum
from peatdash.ui.kit import fields
from peatdash.ui.kit.controls import Controls
from peatdash.ui.work.visit import Visit
from peatdash.work import plan

_BUDGET, _PRICE = "budget", "costs.dam_cost"
_PRICES = {"dam_cost", "upkeep_per_dam_yr", "replacement_cost", "other_cost_yr"}


def budget(visit: Visit) -> None:
    say, currency = visit.say, visit.scenario.dam_costs.currency

    def set_budget(typed: str) -> None:
        changed = plan.set_budget(visit.work, read_amount(typed, currency))
        visit.do(changed.work, *changed.notes)

    label = say("plan.budget_label", sign=SIGNS[currency])
    hint, off = say(f"plan.budget_example.{currency}"), plan.needs_layers(visit.work)
    _box(visit, _BUDGET, label, visit.scenario.budget, set_budget, hint, disabled=off)


def dam_cost(visit: Visit) -> None:
    """An empty box goes back to the illustrative price."""
    say, costs = visit.say, visit.scenario.dam_costs

    def set_price(typed: str) -> None:
        price = read_amount(typed, costs.currency) if typed.strip() else None
        Controls(visit, "costs").set("dam_cost", price)

    starting = dam_price(visit.scenario.model_copy(update={"costs": costs.changed(dam_cost=None)}))
    label = say("plan.price_label", sign=SIGNS[costs.currency])
    hint = say("plan.price_example", price=Sum(costs.currency, starting))
    _box(visit, _PRICE, label, costs.dam_cost, set_price, hint, disabled=False)


def refusals() -> None:
    """Of the two boxes, which are too narrow for them."""
    fields.after(_BUDGET)
    fields.after(_PRICE)


def _box(
    visit: Visit,
    key: str,
    label: str,
    value: float | None,
    apply: Callable[[str], None],
    hint: str,
    *,
    disabled: bool,
) -> None:
    text = "" if value is None else typable_amount(value, visit.say.language)
    fields.text_box(key, label, text, apply, hint, disabled=disabled)


def currency(visit: Visit) -> None:
    say = visit.say
    options = {code: shown("currency", code, say) for code in SIGNS}
    value, why = visit.scenario.dam_costs.currency, say("cost.not_converted")
    off = plan.needs_layers(visit.work) and visit.scenario.budget is not None
    switch = partial(_switch_currency, visit)
    fields.choice(
        "costs.currency", say("key.currency"), options, value, switch, help=why, disabled=off
    )


def _switch_currency(visit: Visit, code: str) -> None:
    """Nothing is converted, so each currency's prices and budget come back with it."""
    work, old = visit.work, visit.scenario.dam_costs
    aside = st.session_state.setdefault(f"prices_aside_{visit.desk.piece.card.piece}", {})
    aside[old.currency] = old.model_dump(include=_PRICES), work.scenario.budget
    prices, earlier_budget = aside.get(code) or (Costs().model_dump(include=_PRICES), None)
    work = plan.without_budget(work)
    work = work.with_scenario(work.scenario.changed(costs=old.changed(currency=code, **prices)))
    if earlier_budget is not None:
        work = plan.set_budget(work, earlier_budget).work
    notes = []
    if visit.scenario.budget is not None and earlier_budget is None:
        notes.append(Message("plan.budget_set_aside"))
    visit.do(work, *notes)
