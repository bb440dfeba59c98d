"""The Canal blocking page's uncertainty, and the measurements that narrow it."""

import streamlit as st

from peatdash.model.blocking.uncertainty import DRAWS, affordable_draws
from peatdash.present.blocking import uncertainty
from peatdash.present.headline import Headline
from peatdash.ui.blocking import water_levers
from peatdash.ui.kit import show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.work.visit import Visit

_SPREADS = [percent / 100 for percent in range(0, 101, 5)]


def uncertainty_tab(visit: Visit) -> None:
    outcome, say = visit.outcome, visit.say
    draws = affordable_draws(visit.scenario)
    can_draw = uncertainty.has_interval(outcome) and draws > 0
    if can_draw:
        first, *rest = uncertainty.how_sure(outcome, draws, say)
        is_fewer = draws < (visit.scenario.uncertainty.draws or DRAWS)
        show.finding(Headline(first, rest, [say("uncertainty.fewer")] if is_fewer else []))
        if measuring := uncertainty.what_to_measure(outcome, draws, say):
            show.finding(Headline(measuring[0], measuring[1:], []))
        show.row(uncertainty.tornado(outcome, say), uncertainty.intervals(outcome, draws, say))
    elif draws:
        show.exhibit(uncertainty.why_no_interval(outcome, say))
    else:
        show.exhibit(say("uncertainty.too_large"))
    if visit.scenario.has_canal_land and not visit.scenario.lacks_mapped_canals:
        _narrowing(visit)
    if can_draw:
        _spreads(visit, draws)


def _narrowing(visit: Visit) -> None:
    say = visit.say
    show.heading(say("narrow.title"))
    length, canal, depth = st.columns(3, gap="medium")
    with length:
        water_levers.lift_length(visit, "tab", uncertainty.with_a_fitted_length(visit.outcome, say))
    with canal:
        water_levers.canal_level(visit, "tab")
    with depth:
        show.small(say("narrow.depth"), kind="body")
        if st.button(say("narrow.dipwells"), key="to_dipwells"):
            show.go_to_page("field_data", tab="dipwells")
    show.on_demand("pilot", say("narrow.pilot"), lambda: _pilot(visit))


def _pilot(visit: Visit) -> None:
    """The Field data page's own tab, whose downloads have another subject and other caveats."""
    from peatdash import field
    from peatdash.ui.field.tab import field_tab

    subject, caveats = visit.subject, visit.caveats
    field_tab(visit, field.kind("pilot"))
    visit.subject, visit.caveats = subject, caveats


def _spreads(visit: Visit, draws: int) -> None:
    say = visit.say
    show.heading(say("uncertainty.over_time"))
    chart, spreads = st.columns([3, 2], gap="medium")
    with chart:
        show.exhibit(uncertainty.avoided_so_far(visit.outcome, draws, say))
    with spreads:
        for key in ("depth_spread", "lift_spread"):
            Controls(visit, "uncertainty").slider(
                key, _SPREADS, help=say("uncertainty.spread_help")
            )
