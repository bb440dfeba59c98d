"""What holding its own target would avoid on class E: `model.blocking.cropland` in formulas."""

from collections.abc import Sequence
from math import inf

from peatdash.reports.workbook.depths import within_stock
from peatdash.reports.workbook.formula import DASH, IF, Formula, here
from peatdash.reports.workbook.grid import (
    FOUR,
    NAME,
    NUMBER,
    PER_HA,
    TWO,
    WHOLE,
    Sheet,
    SheetColumn,
    SheetRow,
)
from peatdash.reports.workbook.held import period_total, period_totals
from peatdash.reports.workbook.names import IS_CROPPED, PROFILE, STRATA
from peatdash.reports.workbook.water import StratumWater

# Each line of loss against depth, with how its columns end on the working sheet.
RELATIONS = {"burnt": "burnt_line", "couwenberg": "rate"}
_LANDS = {"before": "reference", "after": "served"}  # and how they begin
_FIRE = "reference_expected"  # with no fire prevention


def sheet(waters: Sequence[StratumWater], working: Sheet) -> Sheet:
    served_ha = STRATA["area_ha"] * PROFILE["served"]
    columns = [
        NUMBER,
        NAME,
        SheetColumn("served_ha", "ha", TWO, _cropped(served_ha)),
        SheetColumn("depth", "m", FOUR, _cropped(PROFILE["depth"])),
        SheetColumn("target", "m", FOUR, _cropped(PROFILE["target"])),
        SheetColumn("period_fire", PER_HA, TWO, _cropped(period_total(_FIRE))),
    ]
    for relation in RELATIONS:
        columns += _relation_columns(relation)
    return Sheet("cropland", "live", columns, _rows(waters, working))


def _cropped(formula: Formula) -> Formula:
    return IF(IS_CROPPED, formula, DASH)


def _relation_columns(relation: str) -> list[SheetColumn]:
    def column(key: str, unit: str, style: str, formula: Formula) -> SheetColumn:
        return SheetColumn(
            f"{relation}_{key}",
            unit,
            style,
            _cropped(formula),
            label=f"audit.cropland.{key}",
            group=f"audit.relation.{relation}",
            width=18,
        )

    columns = []
    for key, land in _LANDS.items():
        loss = period_total(f"{land}_{RELATIONS[relation]}") + here("period_fire")
        columns.append(column(key, PER_HA, TWO, within_stock(loss)))
    avoided = here("served_ha") * (here(f"{relation}_before") - here(f"{relation}_after"))
    return [*columns, column("avoided", "t C", WHOLE, avoided)]


def _rows(waters: Sequence[StratumWater], working: Sheet) -> list[SheetRow]:
    fire_tc_ha = period_totals(working, _FIRE)
    oxidation_tc_ha = {
        (relation, key): period_totals(working, f"{land}_{ending}")
        for relation, ending in RELATIONS.items()
        for key, land in _LANDS.items()
    }
    rows = []
    for number, water in enumerate(waters, 1):
        row: SheetRow = {"number": number, "name": water.stratum.name}
        rows.append(row)
        if water.stratum.land_cover != "E":
            continue
        served_ha = water.stratum.area_ha * water.served_share
        row |= {"served_ha": served_ha, "depth": water.depth_m, "target": water.target_m}
        row["period_fire"] = fire_tc_ha[number]
        stock_tc_ha = water.stock_tc_ha or inf
        for relation in RELATIONS:
            before, after = (
                min(oxidation_tc_ha[relation, key][number] + fire_tc_ha[number], stock_tc_ha)
                for key in _LANDS
            )
            row[f"{relation}_before"], row[f"{relation}_after"] = before, after
            row[f"{relation}_avoided"] = served_ha * (before - after)
    return rows
