"""Canal blocking under the four reference levels."""

import streamlit as st

from peatdash.present import blocking
from peatdash.present.headline import headline
from peatdash.science.rewetting import LEVELS
from peatdash.ui import levers, shell, show

visit = shell.enter()
say, outcome = visit.say, visit.outcome
levers.sidebar(visit)

show.unit_heading("canal_blocking")
answer = headline(outcome, say)
show.answer(answer)

name, tab = show.open_tab("canal_blocking", {key: say(f"tab.{key}") for key in ("levels", "reach")})
with tab:
    if name == "levels":
        show.exhibit(blocking.levels_table(outcome, say), caveats=answer.caveats)
        cumulative = st.toggle(say("lines.cumulative"), key="cumulative")
        charts = [blocking.lines(outcome, level, say, cumulative=cumulative) for level in LEVELS]
        show.row(*charts[:2], caveats=answer.caveats)
        show.row(*charts[2:], caveats=answer.caveats)
    else:
        section = blocking.cross_section(outcome, visit.index, say)
        show.row(section, blocking.reach(outcome, say), height=380, caveats=answer.caveats)
