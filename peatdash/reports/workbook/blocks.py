"""An estate's blocks under each water-table relation: `science.plantation` in formulas."""

from peatdash.model.estate.check import EstateCheck
from peatdash.model.estate.inputs import Block
from peatdash.reports.workbook.classes import loss_in_class
from peatdash.reports.workbook.formula import (
    DASH,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    NA,
    Formula,
    as_carbon,
    factor,
    here,
)
from peatdash.reports.workbook.grid import (
    PER_YEAR,
    TEXT,
    TWO,
    FormulaCell,
    Sheet,
    SheetColumn,
    SheetRow,
)
from peatdash.reports.workbook.names import INPUT_FAULTS
from peatdash.reports.workbook.rules import bounds
from peatdash.science.ipcc import WET_CROPS
from peatdash.science.plantation import KFCP_CLASS, RELATIONS, T_HA_YR_PER_MG_M2_H
from peatdash.text import Say


def sheet(check: EstateCheck, say: Say) -> Sheet:
    water = "water_table_depth_m"
    peat = "peat_depth_m"
    columns = [
        SheetColumn("name", style=TEXT, label="estate.column.name", width=24),
        SheetColumn("water", "m", TWO, label=f"key.{water}", rule=bounds(Block, water), width=18),
        SheetColumn("peat", "m", TWO, label=f"key.{peat}", rule=bounds(Block, peat), width=18),
        SheetColumn("wet_crop", PER_YEAR, TWO, label="estate.head.wet_crop", width=18),
        *(_relation_column(relation) for relation in RELATIONS),
        SheetColumn("note", style=TEXT, label="word.note", width=40),
    ]
    rows: list[SheetRow] = [
        {
            "name": each.block.name,
            "water": each.depth_m,
            "peat": each.block.peat_depth_m,
            "wet_crop": _wet_crop_factor(check, each.block),
            "note": say("estate.young") if each.young else None,
            **each.loss_tc,
        }
        for each in check.now
    ]
    return Sheet("blocks", "inputs", columns, rows, frozen=1)


def _wet_crop_factor(check: EstateCheck, block: Block) -> FormulaCell | None:
    if block.crop not in WET_CROPS:
        return None
    key = f"ipcc.co2.{block.crop}"
    return FormulaCell(factor(key), check.f[key])


def _relation_column(relation: str) -> SheetColumn:
    water, peat, wet_crop = here("water"), here("peat"), here("wet_crop")
    depth = MAX(IF(ISNUMBER(peat), MIN(water, peat), water), 0)
    loss = IF(ISNUMBER(water), IF(ISNUMBER(wet_crop), wet_crop, _loss(relation, depth)), DASH)
    formula = IF(INPUT_FAULTS > 0, NA(), loss)
    label = f"estate.method.{relation}"
    return SheetColumn(relation, PER_YEAR, TWO, formula, label=label, width=18)


def _loss(relation: str, depth: Formula) -> Formula:
    cover = KFCP_CLASS.get(relation)
    if cover is None:
        flux = factor(f"{relation}.slope") * depth + factor(f"{relation}.intercept")
        return as_carbon(flux * T_HA_YR_PER_MG_M2_H)
    if cover == "E":
        return MAX(loss_in_class("E", depth), loss_in_class("D", depth))
    return loss_in_class(cover, depth)
