"""The tabs of the Canal blocking page. Each is computed only while it is open."""

from collections.abc import Callable

import streamlit as st

from peatdash.present.blocking import benefit, causes, costs, peat_left, reference_levels
from peatdash.present.blocking.cross_section import cross_section
from peatdash.present.headline import NOTHING_TC, Headline, counting
from peatdash.science.gases import GWP_SETS
from peatdash.science.rewetting import LEVELS
from peatdash.text.species import C_PER_CO2
from peatdash.ui import levers
from peatdash.ui.blocking import water_levers
from peatdash.ui.blocking.alternatives import alternatives_tab
from peatdash.ui.blocking.uncertainty import uncertainty_tab
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.plan.tab import plan_tab
from peatdash.ui.work.visit import Visit

PLAN = "plan"


def _level(visit: Visit) -> None:
    Controls(visit, "reference", "tab").choice("level", LEVELS, width=300)


def _levels(visit: Visit) -> None:
    outcome, say = visit.outcome, visit.say
    show.exhibit(reference_levels.dams_and_ceiling(outcome, say))
    show.exhibit(reference_levels.levels_table(outcome, say))
    cumulative = st.toggle(say("lines.cumulative"), key="cumulative")
    for charts in reference_levels.each_level(outcome, say, cumulative=cumulative):
        show.row(*charts)


def _dams(visit: Visit) -> None:
    outcome, say = visit.outcome, visit.say
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show.exhibit(cross_section(outcome, visit.index, say), height=300)
    with right:
        water_levers.step(visit, "tab")
        water_levers.canal_level(visit, "tab")
        if outcome.dams.figures().high > NOTHING_TC:
            show.exhibit(costs.by_step(outcome, say))
    show.exhibit(benefit.legal_depth(outcome, say))


def _goal(visit: Visit) -> None:
    """It is typed in the species on show, and kept as CO2."""
    say, wanted_tco2 = visit.say, visit.scenario.goal.avoided_tco2
    counted = counting(visit.outcome, say)
    per_tco2 = counted.carbon(C_PER_CO2)

    def set_goal(typed: float | None) -> None:
        Controls(visit, "goal").set("avoided_tco2", None if typed is None else typed / per_tco2)

    label = say("benefit.wanted", unit=counted.unit("t"))
    wanted = None if wanted_tco2 is None else wanted_tco2 * per_tco2
    fields.number("goal.avoided_tco2", label, wanted, set_goal, large=True)


def _benefit(visit: Visit) -> None:
    outcome, say = visit.outcome, visit.say
    is_dammed = visit.scenario.has_canal_land
    if visit.scenario.lacks_mapped_canals:
        show.exhibit(say("coverage.no_chart"))
        return
    if not is_dammed and not visit.scenario.is_all_cropped:
        show.exhibit(say("benefit.nothing"))
        return
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show.exhibit(benefit.target_curve(outcome, say), height=280)
    with right:
        show.heading(say("benefit.backwards"), level="h3")
        _goal(visit)
        if lines := benefit.goal(outcome, say):
            show.finding(Headline(lines[0], lines[1:2], lines[2:]))
    if is_dammed:
        show.row(benefit.by_distance(outcome, say), benefit.by_stratum(outcome, say))


def _fire(visit: Visit) -> None:
    left, right = st.columns([2, 3], gap="medium")
    with left:
        show.heading(visit.stratum.name, level="h3")
        levers.fire_risk(visit, "tab")
    with right:
        show.exhibit(causes.fire_prevention(visit.outcome, visit.say))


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
    if (kept := peat_left.at_year_100(outcome, say)).rows:
        show.exhibit(kept)
    _level(visit)
    show.row(peat_left.subsidence(outcome, index, say), peat_left.milestones(outcome, index, say))


TABS: dict[str, Callable[[Visit], None]] = {
    PLAN: plan_tab,
    "levels": _levels,
    "dams": _dams,
    "uncertainty": uncertainty_tab,
    "benefit": _benefit,
    "fire": _fire,
    "gases": _gases,
    "peat": _peat,
    "alternatives": alternatives_tab,
}
