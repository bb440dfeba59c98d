"""The user's own boundaries, land cover, canals and fires, or a table of strata."""

from peatdash.ui import landscape_layers, landscape_results, levers, shell, show
from peatdash.ui.hotspots import hotspots_tab
from peatdash.ui.strata_grid import strata_grid

visit = shell.enter()
levers.sidebar(visit)
show.unit_heading("landscape")

tabs = {
    "layers": landscape_layers.layers_tab,
    "classes": landscape_results.classes_tab,
    "results": landscape_results.results_tab,
    "hotspots": hotspots_tab,
    "table": strata_grid,
}
name, tab = show.open_tab("landscape", {key: visit.say(f"landscape.tab.{key}") for key in tabs})
with tab:
    tabs[name](visit)
