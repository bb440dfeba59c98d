"""What it costs to convert a stratum, or gains to keep it."""

from collections.abc import Callable
from functools import partial

from peatdash.ui import levers, shell
from peatdash.ui.kit import show
from peatdash.ui.pathways import budget_tabs, land_use_tabs
from peatdash.ui.work.visit import Visit

visit = shell.enter()
levers.sidebar(visit)

show.unit_heading("land_use_change")
courses = land_use_tabs.answer(visit)

tabs: dict[str, Callable[[Visit], None]] = {
    "pathways": partial(land_use_tabs.pathways_tab, courses=courses),
    "diagram": partial(land_use_tabs.diagram_tab, courses=courses),
    "sources": land_use_tabs.sources_tab,
    "vegetation": budget_tabs.stocks_and_fires,
    "balance": budget_tabs.balance,
}
name, tab = show.open_tab("land_use_change", {key: visit.say(f"pathway.tab.{key}") for key in tabs})
with tab:
    tabs[name](visit)
