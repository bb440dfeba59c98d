"""All four reference levels year by year, as exported: no action, the dams, and the ceiling."""

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.lifts import DAM_LINES
from peatdash.model.outcome import Outcome
from peatdash.reports.workbook.formula import DASH
from peatdash.reports.workbook.grid import TEXT, WHOLE, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.lifts import LINES
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say
from peatdash.text.species import CO2_PER_C

FIGURES = ("no_action", *LINES)


def figures(
    level: str, lost: list[float], per_tc: float = 1.0, *, is_known: bool
) -> dict[str, Cell]:
    """Each of `FIGURES`, from the tonnes of carbon lost on each line. Tier 1 has no dams figure."""
    found: dict[str, Cell] = {"no_action": lost[0] * per_tc}
    for line in LINES:
        if not is_known or (level == "ipcc" and line != "ceiling"):
            found[line] = DASH
        else:
            found[line] = (lost[0] - lost[DAM_LINES[line]]) * per_tc
    return found


def sheet(outcome: Outcome, say: Say) -> Sheet:
    def yearly(key: str, label: str, group: str = "", unit: str = "t C") -> SheetColumn:
        return SheetColumn(key, f"{unit}/yr", WHOLE, label=label, group=group, width=17)

    projection = outcome.dams.projection
    columns = [
        SheetColumn("level", style=TEXT, label="word.level", width=34),
        SheetColumn("year", label="word.year", width=8),
        yearly("oxidation", "word.oxidation", "audit.no_action"),
        yearly("fire", "word.fire", "audit.no_action"),
        *(yearly(key, f"audit.total.{key}") for key in FIGURES),
    ]
    if projection.all_gases:
        columns += [
            yearly(f"{key}_gases", f"audit.total.{key}", "audit.all_gases", "t CO2e")
            for key in FIGURES
        ]
    is_known = not outcome.scenario.lacks_mapped_canals
    rows = []
    for level in LEVELS:
        lines = projection.levels[level]
        for elapsed, year in enumerate(projection.years):
            row: SheetRow = {
                "level": say(f"level.{level}"),
                "year": year,
                "oxidation": float(lines.oxidation_tc[elapsed, 0]),
                "fire": float(lines.fire_tc[elapsed, 0]),
                **figures(level, lines.yearly_tc[elapsed].tolist(), is_known=is_known),
            }
            if projection.all_gases:
                lost = projection.gas_levels[level].yearly_tc[elapsed].tolist()
                for key, value in figures(level, lost, CO2_PER_C, is_known=is_known).items():
                    row[f"{key}_gases"] = value
            rows.append(row)
    return Sheet("levels", "fixed", columns, rows)
