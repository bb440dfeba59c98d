"""Pick a unit, set the levers, and see everything at a glance."""

from functools import partial

import streamlit as st

from peatdash.model import units
from peatdash.present import comparison, inputs, stratum
from peatdash.present.blocking import reference_levels
from peatdash.ui import levers, shell
from peatdash.ui.blocking.answer import show_answer
from peatdash.ui.kit import fields, show
from peatdash.ui.maps.unit_map import unit_map

visit = shell.enter()
say, scenario, outcome, index = visit.say, visit.scenario, visit.outcome, visit.index
levers.sidebar(visit)

show.unit_heading()
levers.on_phone(visit)
show_answer(visit)

chart_column, map_column = st.columns([3, 2], gap="medium")
with chart_column:
    lines = reference_levels.lines(outcome, outcome.dams.level, say)
    show.exhibit(lines, height=250)

show.heading(
    say("app.stratum_heading", name=visit.stratum.name), say(f"cover.{visit.stratum.land_cover}")
)
show.row(
    *(draw(outcome, index, say) for draw in (stratum.routes, stratum.by_distance, stratum.by_depth))
)
show.row(stratum.fires(outcome, index, say), stratum.ledger(outcome, index, say))

show.heading(say("app.compare_heading"))
show.row(*comparison.unit_totals(outcome, say, ranges=False))


def sources() -> None:
    if unit := units.bundled().get(scenario.unit or ""):
        show.small(unit.description[say.language], kind="body")
    show.exhibit(inputs.sources(scenario, index, say))


show.on_demand("sources", say("inputs.title"), sources)

# The map's libraries are slow to load, so it is drawn last.
with map_column:
    if visit.work.mapped:
        from peatdash.ui.landscape.own_map import scenario_map

        picked = scenario_map(visit.work.mapped, say)
    elif scenario.map:
        from peatdash.ui.plan.plan_map import plan_map

        plan_map(visit.work, scenario.map, say, 300)
        picked = None
    else:
        picked = unit_map(scenario, say)
    if picked:
        fields.guarded("unit", partial(visit.open_unit, picked))()
        st.rerun()
