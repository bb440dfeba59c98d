"""Cores, dipwells, a pilot dam, poles, trees and gas fluxes, turned into the scenario's numbers."""

from peatdash import field
from peatdash.ui import levers, shell
from peatdash.ui.field.tab import field_tab
from peatdash.ui.kit import show

visit = shell.enter()
levers.sidebar(visit)
show.heading(visit.say("page.field_data"), level="h1")

name, tab = show.open_tab("field_data", {key: visit.say(f"{key}.title") for key in field.KINDS})
with tab:
    field_tab(visit, field.kind(name))
