"""Canal blocking: a plan and its cost first, then the answer's levels and how sure it is."""

import streamlit as st

from peatdash.ui import levers, shell
from peatdash.ui.blocking.answer import show_answer
from peatdash.ui.blocking.tabs import PLAN, TABS
from peatdash.ui.kit import show

visit = shell.enter()
say = visit.say
levers.sidebar(visit)

show.unit_heading("canal_blocking")
levers.on_phone(visit)

name, tab = show.open_tab("canal_blocking", {key: say(f"tab.{key}") for key in TABS})
with tab, st.spinner(say("tab.working")):
    if name != PLAN:  # which gives the answer with its cost
        show_answer(visit)
    TABS[name](visit)
