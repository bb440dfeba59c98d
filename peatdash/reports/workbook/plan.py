"""The plan's canals, with the count of their dams in formulas."""

from collections.abc import Sequence

from peatdash.model.plan.inputs import PlanCanal
from peatdash.model.settings import Costs
from peatdash.present.plan.names import canal_name
from peatdash.reports.workbook.formula import MAX, ROUND, ROUNDUP, here
from peatdash.reports.workbook.grid import FOUR, TEXT, WHOLE, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.names import SLOPE, STEP
from peatdash.science.dams import COUNT_DECIMALS
from peatdash.text import Say


def sheet(canals: Sequence[PlanCanal], costs: Costs, say: Say) -> Sheet:
    """As `PlanCanal.new_dams`."""
    own = here("terrain_share")
    slope = own * here("terrain_slope") + (1 - own) * SLOPE
    needed = ROUNDUP(ROUND(here("length") * here("slope") / STEP, COUNT_DECIMALS), 0)
    new = MAX(0, here("needed") - here("standing"))
    columns = [
        SheetColumn("canal", label="plan.column.number", width=9),
        SheetColumn("name", style=TEXT, label="landscape.canal", width=34),
        SheetColumn("length", "km", FOUR),
        SheetColumn("terrain_share", "fraction", FOUR),
        SheetColumn("terrain_slope", "m/km", FOUR),
        SheetColumn("slope", "", FOUR, slope, label="plan.column.slope"),
        SheetColumn("needed", "", WHOLE, needed),
        SheetColumn("standing", "", WHOLE, label="plan.column.standing"),
        SheetColumn("new", "", WHOLE, new, label="plan.column.new"),
    ]
    rows: list[SheetRow] = [
        {
            "canal": canal.number,
            "name": canal_name(canal, say),
            "length": canal.length_km,
            "terrain_share": canal.own_slope_share,
            "terrain_slope": canal.slope_m_km,
            "slope": canal.mean_slope_m_km(costs),
            "needed": canal.needed_dams(costs),
            "standing": canal.standing_dams,
            "new": canal.new_dams(costs),
        }
        for canal in canals
    ]
    return Sheet("plan", "live", columns, rows)
