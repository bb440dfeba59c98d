"""The tabs of the Canal blocking page. Each is computed only while it is open."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from peatdash.model import alternatives as versions
from peatdash.model.blocking.costs import prices
from peatdash.model.blocking.uncertainty import DRAWS, affordable_draws
from peatdash.model.settings import Costs
from peatdash.present.blocking import (
    alternatives,
    benefit,
    causes,
    costs,
    peat_left,
    reference_levels,
    uncertainty,
)
from peatdash.present.headline import Headline, counting
from peatdash.science.gases import GWP_SETS
from peatdash.science.kfcp import C_PER_CO2
from peatdash.science.rewetting import LEVELS
from peatdash.ui import levers
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.work.visit import Visit

_MONEY = {"dam_cost", "upkeep_per_dam_yr", "replacement_cost", "other_cost_yr"}
_SPREADS = [percent / 100 for percent in range(0, 101, 5)]


def _level(visit: Visit) -> None:
    Controls(visit, "reference", "tab").choice("level", LEVELS, width=300)


def _levels(visit: Visit) -> None:
    outcome, say = visit.outcome, visit.say
    show.exhibit(reference_levels.levels_table(outcome, say))
    cumulative = st.toggle(say("lines.cumulative"), key="cumulative")
    charts = [
        reference_levels.lines(outcome, level, say, cumulative=cumulative) for level in LEVELS
    ]
    show.row(*charts[:2])
    show.row(*charts[2:])


def _reach(visit: Visit) -> None:
    outcome, say = visit.outcome, visit.say
    left, right = st.columns(2, gap="medium")
    with left:
        show.exhibit(reference_levels.cross_section(outcome, visit.index, say), height=300)
        show.exhibit(benefit.legal_depth(outcome, say))
    with right:
        show.exhibit(reference_levels.reach(outcome, say))


def _uncertainty(visit: Visit) -> None:
    outcome, say = visit.outcome, visit.say
    if not any(outcome.projection.kfcp_avoided_tc):
        show.exhibit(say("uncertainty.nothing"))
        return
    if not (draws := affordable_draws(visit.scenario)):
        show.exhibit(say("uncertainty.too_large"))
        return
    first, *rest = uncertainty.sentences(outcome, draws, say)
    fewer = draws < (visit.scenario.uncertainty.draws or DRAWS)
    show.finding(Headline(first, rest, [say("uncertainty.fewer")] * fewer))
    show.row(uncertainty.intervals(outcome, draws, say), uncertainty.tornado(outcome, say))
    level, *spreads = st.columns(3, gap="medium")
    with level:
        _level(visit)
    for column, key in zip(spreads, ("depth_spread", "lift_spread"), strict=True):
        with column:
            Controls(visit, "uncertainty").slider(
                key, _SPREADS, help=say("uncertainty.spread_help")
            )
    show.row(*uncertainty.bands(outcome, draws, say))


def _benefit(visit: Visit) -> None:
    outcome, say = visit.outcome, visit.say
    if all(stratum.land_cover in "AB" for stratum in visit.scenario.strata):
        show.exhibit(say("benefit.nothing"))
        return
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show.exhibit(benefit.target_curve(outcome, say), height=280)
    with right:
        show.heading(say("benefit.backwards"), level="h3")
        counted, wanted = counting(outcome, say), visit.scenario.goal.avoided_tco2
        per_tco2, goal = counted.carbon(C_PER_CO2), Controls(visit, "goal")
        goal.number(
            "avoided_tco2",
            large=True,
            label=say("benefit.wanted", unit=counted.unit("t")),
            value=wanted and wanted * per_tco2,
            apply=lambda typed: goal.set("avoided_tco2", typed and typed / per_tco2),
        )
        if lines := benefit.goal(outcome, say):
            show.finding(Headline(lines[0], lines[1:2], lines[2:]))
    _level(visit)
    show.row(benefit.by_distance(outcome, say), benefit.by_stratum(outcome, say))


def _fire(visit: Visit) -> None:
    left, right = st.columns([2, 3], gap="medium")
    with left:
        show.heading(visit.stratum.name, level="h3")
        levers.fire_risk(visit, "tab")
    with right:
        show.exhibit(causes.fire_and_oxidation(visit.outcome, visit.say))


def _gases(visit: Visit) -> None:
    accounting = Controls(visit, "accounting", "tab")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        accounting.toggle("all_gases")
        accounting.choice("gwp", GWP_SETS, width=240)
        _level(visit)
    show.row(
        causes.by_gas(visit.outcome, visit.say), causes.carbon_and_gases(visit.outcome, visit.say)
    )


def _peat(visit: Visit) -> None:
    outcome, index, say = visit.outcome, visit.index, visit.say
    show.exhibit(peat_left.at_year_100(outcome, say))
    _level(visit)
    show.row(peat_left.subsidence(outcome, index, say), peat_left.milestones(outcome, index, say))


def _cost(visit: Visit) -> None:
    outcome, say, controls = visit.outcome, visit.say, Controls(visit, "costs")
    if budget := outcome.budget:
        summary = costs.summary(outcome, budget, say)
        show.finding(summary)
        show.row(costs.per_tonne(outcome, budget, say), costs.parts(outcome, budget, say))
    else:
        show.exhibit(costs.why_none(outcome, say))
    show.heading(say("cost.inputs"))
    starting = prices(controls.values)

    def price(key: str) -> None:
        controls.number(key, large=True, placeholder=say("cost.example", value=starting[key]))

    def switch_currency(currency: str) -> None:
        """Nothing is converted, so each currency keeps the prices that were typed in it."""
        costs, aside = controls.values, st.session_state.setdefault("prices_aside", {})
        aside[costs.currency] = costs.model_dump(include=_MONEY)
        typed = aside.get(currency) or Costs().model_dump(include=_MONEY)
        visit.update(visit.scenario.changed(costs=costs.changed(currency=currency, **typed)))

    first, second, third = st.columns(3, gap="medium")
    with first:
        controls.choice(
            "currency", ("IDR", "USD"), why=say("cost.not_converted"), apply=switch_currency
        )
        price("dam_cost")
        price("upkeep_per_dam_yr")
        price("replacement_cost")
    with second:
        price("dam_life_years")
        controls.number("other_cost_yr", large=True)
        rates = [percent / 100 for percent in range(21)]
        controls.slider("discount_rate", rates, value=starting["discount_rate"])
    with third:
        controls.number("canal_length_km", placeholder=say("cost.from_strata"))
        controls.number("slope_m_km")
        controls.slider("head_per_dam_m", [cm / 100 for cm in range(10, 101, 5)])


def _alternatives(visit: Visit) -> None:
    say = visit.say

    def keep() -> None:
        kept, name = visit.scenario.alternatives, st.session_state["version_name"]
        if (
            not name.strip()
            and kept
            and kept[-1].scenario == visit.scenario.changed(alternatives=())
        ):
            return  # Enter, and then the button too
        visit.update(versions.keep(visit.scenario, name))
        st.session_state["version_name"] = ""

    def restore(index: int) -> None:
        visit.replace(versions.restore(visit.scenario, index))

    def drop(index: int) -> None:
        visit.update(versions.drop(visit.scenario, index))

    show.small(say("alternatives.intro"), kind="body")
    with fields.form("keep_version", say("alternatives.keep"), keep):
        st.text_input(say("alternatives.name"), key="version_name", max_chars=60, width=360)
    for index, each in enumerate(visit.scenario.alternatives):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                say("alternatives.restore"),
                key=f"restore_{index}",
                on_click=partial(restore, index),
                help=say("alternatives.restore_help"),
            )
            st.button(say("lever.remove"), key=f"drop_{index}", on_click=partial(drop, index))
            show.small(each.name, kind="line")
    if visit.scenario.alternatives:
        show.exhibit(alternatives.chart(visit.outcome, say))
        show.exhibit(alternatives.table(visit.outcome, say))


TABS: dict[str, Callable[[Visit], None]] = {
    "levels": _levels,
    "reach": _reach,
    "uncertainty": _uncertainty,
    "benefit": _benefit,
    "fire": _fire,
    "gases": _gases,
    "peat": _peat,
    "cost": _cost,
    "alternatives": _alternatives,
}
