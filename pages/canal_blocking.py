"""Canal blocking: the answer first, then how sure it is, where it lies and what it costs."""

import streamlit as st

from peatdash.ui import levers, shell
from peatdash.ui.blocking.answer import show_answer
from peatdash.ui.blocking.tabs import TABS
from peatdash.ui.kit import show

visit = shell.enter()
say = visit.say
levers.sidebar(visit)

show.unit_heading("canal_blocking")
levers.on_phone(visit)
show_answer(visit)

name, tab = show.open_tab("canal_blocking", {key: say(f"tab.{key}") for key in TABS})
with tab, st.spinner(say("tab.working")):
    TABS[name](visit)
