"""The user's own boundaries, land cover, canals and fires, or a table of strata."""

from peatdash.ui import levers, shell
from peatdash.ui.kit import show
from peatdash.ui.landscape import layers, results
from peatdash.ui.landscape.hotspots import hotspots_tab
from peatdash.ui.landscape.strata_grid import strata_grid
from peatdash.work.tables import STRATA

visit = shell.enter()
levers.sidebar(visit)
show.unit_heading("landscape")

tabs = {
    "layers": layers.layers_tab,
    "classes": results.classes_tab,
    "results": results.results_tab,
    "hotspots": hotspots_tab,
    "table": strata_grid,
}
name, tab = show.open_tab("landscape", {key: visit.say(f"landscape.tab.{key}") for key in tabs})
with tab:
    if name != "table" and STRATA in visit.work.typed:
        show.notice([visit.say("strata_table.waiting", tab=visit.say("landscape.tab.table"))])
    tabs[name](visit)
