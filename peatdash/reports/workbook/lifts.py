"""One cell's lift and what it avoids, in formulas. A cell is a band, or a place between canals.

With the water table held, a cell's loss over the period is a straight line in its depth and its
lift, until its own peat runs out. So these totals need no row for each year.
"""

from peatdash.model.blocking.lifts import DamLine
from peatdash.reports.workbook.depths import within_stock
from peatdash.reports.workbook.formula import DASH, EXP, IF, ISNUMBER, MIN, Formula, here
from peatdash.reports.workbook.grid import FOUR, PER_HA, TWO, WHOLE, SheetColumn
from peatdash.reports.workbook.names import CANALS, PROFILE

CASES: tuple[DamLine, ...] = ("low", "middle", "high")
LINES: tuple[DamLine, ...] = (*CASES, "ceiling")
_ROUNDING_M = 1e-12  # a smaller lift must not call for dams


def columns(area_ha: Formula, served_ha: Formula) -> list[SheetColumn]:
    """For a sheet that has `distance` and `depth`. `area_ha` is a dash in a row that is no cell."""

    def in_cell(formula: Formula) -> Formula:
        return IF(ISNUMBER(here("hectares")), formula, DASH)

    loss = CANALS["base"] + CANALS["per_depth"] * here("depth")
    emitted = here("hectares") * within_stock(here("loss"))
    return [
        SheetColumn("hectares", "ha", TWO, area_ha),
        SheetColumn("served_ha", "ha", TWO, in_cell(served_ha)),
        SheetColumn("lift_ceiling", "m", FOUR, in_cell(_room()), label="audit.column.room"),
        *(
            case_column(f"lift_{case}", case, "audit.field_lift", "m", in_cell(_lift(case)))
            for case in CASES
        ),
        SheetColumn("loss", PER_HA, TWO, in_cell(loss), width=18),
        no_action_column(in_cell(emitted)),
        *(avoided_column(line, in_cell(_avoided(line))) for line in LINES),
    ]


def case_column(key: str, case: str, heading: str, unit: str, formula: Formula) -> SheetColumn:
    return SheetColumn(key, unit, FOUR, formula, label=f"audit.case.{case}", group=heading)


def no_action_column(formula: Formula) -> SheetColumn:
    return SheetColumn("no_action", "t C", WHOLE, formula, label="audit.total.no_action", width=16)


def avoided_column(line: DamLine, formula: Formula) -> SheetColumn:
    return SheetColumn(line, "t C", WHOLE, formula, label=f"audit.total.{line}", width=16)


def _room() -> Formula:
    room = here("depth") - PROFILE["target"]
    return IF(ISNUMBER(PROFILE["target"]), IF(room < _ROUNDING_M, 0, room), 0)


def _lift(case: DamLine) -> Formula:
    faded = CANALS["rise"] * EXP(-here("distance") / CANALS[f"length_{case}"])
    return MIN(faded, here("lift_ceiling"))


def _avoided(line: DamLine) -> Formula:
    lifted = here("loss") - CANALS["per_lift"] * here(f"lift_{line}")
    return here("served_ha") * (within_stock(here("loss")) - within_stock(lifted))
