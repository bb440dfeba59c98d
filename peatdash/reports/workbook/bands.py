"""Each stratum's area by distance to a canal."""

from collections.abc import Sequence

from peatdash.model.scenario import Scenario, Stratum
from peatdash.reports.workbook import lists
from peatdash.reports.workbook.depths import depth_at
from peatdash.reports.workbook.formula import IF, ISNUMBER, MAX, here
from peatdash.reports.workbook.grid import FOUR, TWO, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.names import PROFILE
from peatdash.reports.workbook.rules import Between
from peatdash.reports.workbook.water import StratumWater
from peatdash.science import kfcp
from peatdash.science.factors import Factors

_DISTANCE_M = Between(0, 1e6)
_AREA_HA = Between(0, 1e8)


def fixed_sheet(scenario: Scenario) -> Sheet:
    rows = []
    for number, stratum in enumerate(scenario.strata, 1):
        rows += _entries(number, stratum)
    return Sheet("bands", "inputs", _entry_columns(scenario), rows, is_list=True)


def live_sheet(scenario: Scenario, waters: Sequence[StratumWater]) -> Sheet:
    rows = []
    for number, water in enumerate(waters, 1):
        entries = _entries(number, water.stratum)
        results = _results(scenario.factors, water)
        rows += [entry | result for entry, result in zip(entries, results, strict=True)]
    result_columns = _result_columns()
    spare: SheetRow = {column.key: 0 for column in result_columns}
    rows += [spare] * lists.SPARE_ROWS
    columns = [*_entry_columns(scenario), *result_columns]
    return Sheet("bands", "inputs", columns, rows, is_list=True)


def _entry_columns(scenario: Scenario) -> list[SheetColumn]:
    return [
        *lists.stratum_columns(scenario),
        SheetColumn("distance", "m", TWO, label="key.canal_distance_m", rule=_DISTANCE_M),
        SheetColumn("area", "", TWO, label="key.area_ha", rule=_AREA_HA),
    ]


def _result_columns() -> list[SheetColumn]:
    natural = IF(ISNUMBER(PROFILE["k"]), depth_at(here("distance")), 0)
    depth = PROFILE["scale"] * here("natural") + PROFILE["level"]
    lift = IF(ISNUMBER(PROFILE["ceiling"]), MAX(0, depth - PROFILE["ceiling"]), 0)
    faults = lists.row_faults(("distance", "area"), [here("distance") < 0, here("area") < 0])
    return [
        SheetColumn(
            "natural", "m", FOUR, IF(lists.IS_USED, natural, 0), label="audit.column.band_natural"
        ),
        SheetColumn("lift", "m", FOUR, IF(lists.IS_USED, lift, 0), label="audit.column.band_lift"),
        SheetColumn("faults", formula=faults),
    ]


def _entries(number: int, stratum: Stratum) -> list[SheetRow]:
    return [
        {"number": number, "name": stratum.name, "distance": distance_m, "area": area_ha}
        for distance_m, area_ha in stratum.distance_bands
    ]


def _results(f: Factors, water: StratumWater) -> list[SheetRow]:
    cover = water.stratum.land_cover
    rows: list[SheetRow] = []
    for distance_m, _ in water.stratum.distance_bands:
        natural_m = 0.0
        if cover in kfcp.CANAL_CLASSES:
            natural_m = float(kfcp.depth_at_distance(f, cover, distance_m))
        lift_m = water.lift_at(water.scale * natural_m + water.level_m)
        rows.append({"natural": natural_m, "lift": lift_m, "faults": 0})
    return rows
