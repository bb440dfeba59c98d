"""An estate's blocks under each water-table relation: `science.plantation` in formulas."""

from peatdash.model.estate.check import EstateCheck
from peatdash.model.estate.inputs import Block
from peatdash.reports.workbook.grid import PER_YEAR, TEXT, TWO, Row, Sheet, SheetColumn
from peatdash.reports.workbook.inputs import bounds
from peatdash.science.plantation import KFCP_CLASS, RELATIONS, T_HA_YR_PER_MG_M2_H
from peatdash.text import Say

_DEPTH = "MAX([water],0)"


def _loss(relation: str) -> str:
    def line(cover: str) -> str:
        return f"[classes.a:{cover}]*{_DEPTH}+[classes.b:{cover}]"

    if cover := KFCP_CLASS.get(relation):
        return f"MAX({line('E')},{line('D')})" if cover == "E" else line(cover)
    flux = f"{{{relation}.slope}}*{_DEPTH}+{{{relation}.intercept}}"
    return f"({flux})*{T_HA_YR_PER_MG_M2_H:G}*12/44"


def blocks(check: EstateCheck, say: Say) -> Sheet:
    water = "water_table_depth_m"
    columns = [
        SheetColumn("name", style=TEXT, label="estate.column.name", width=24),
        SheetColumn("water", "m", TWO, label=f"key.{water}", rule=bounds(Block, water), width=18),
    ]
    for relation in RELATIONS:
        formula = f"IF(input_faults>0,NA(),IF(ISNUMBER([water]),{_loss(relation)},''))"
        label = f"estate.method.{relation}"
        columns.append(SheetColumn(relation, PER_YEAR, TWO, formula, label=label, width=18))
    columns.append(SheetColumn("note", style=TEXT, label="word.note", width=40))
    rows: list[Row] = [
        {
            "name": each.block.name,
            "water": each.depth_m,
            "note": say("estate.young") * each.young,
            **each.loss_tc,
        }
        for each in check.now
    ]
    return Sheet("blocks", "inputs", columns, rows, frozen=1)
