"""Large type for a projector: three levers and a chart, exercises, and the room's address."""

import streamlit as st

from peatdash.ui import levers, shell
from peatdash.ui.kit import show
from peatdash.ui.workshop import TABS

visit = shell.enter()
with st.sidebar:
    levers.unit(visit)

with st.container(key="large", gap="xsmall"):
    show.unit_heading()
    name, tab = show.open_tab("workshop", {key: visit.say(f"workshop.{key}") for key in TABS})
    with tab:
        TABS[name](visit)
