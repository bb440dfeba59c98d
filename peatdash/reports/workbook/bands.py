"""Each stratum's area by distance to a canal, and how much of it the blocked canals serve."""

from collections.abc import Sequence

from peatdash.model.scenario import BANDS_TOLERANCE, Bands, Scenario, Stratum, area_by_distance
from peatdash.reports.workbook import lifts, lists
from peatdash.reports.workbook.dam_values import StratumDams
from peatdash.reports.workbook.depths import depth_at, scaled, within_peat
from peatdash.reports.workbook.formula import (
    DASH,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    Formula,
    N,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import FOUR, TWO, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.names import BY_BANDS, EVEN_SHARE, IS_LEFT_OUT, PROFILE, STRATA
from peatdash.reports.workbook.rules import Between, breaks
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


def live_sheet(scenario: Scenario, strata: Sequence[StratumDams]) -> Sheet:
    rows = []
    for number, dams in enumerate(strata, 1):
        entries = _entries(number, dams.water.stratum)
        results = _results(scenario.factors, dams.water)
        if dams.geometry == "distance_bands":
            results = [result | cell for result, cell in zip(results, dams.cells, strict=True)]
        rows += [entry | result for entry, result in zip(entries, results, strict=True)]
    result_columns = _result_columns()
    spare: SheetRow = {column.key: 0 for column in result_columns}
    rows += [spare] * lists.SPARE_ROWS
    columns = [*_entry_columns(scenario), *result_columns, *_dam_columns()]
    return Sheet("bands", "inputs", columns, rows, is_list=True)


def _entry_columns(scenario: Scenario) -> list[SheetColumn]:
    return [
        *lists.stratum_columns(scenario),
        SheetColumn("distance", "m", TWO, label="key.canal_distance_m", rule=_DISTANCE_M),
        SheetColumn("area", "", TWO, label="key.area_ha", rule=_AREA_HA),
        SheetColumn("served", "ha", TWO, label="key.blocked_bands", rule=_AREA_HA, width=18),
    ]


def _result_columns() -> list[SheetColumn]:
    def derived(key: str, unit: str, style: str, formula: Formula) -> SheetColumn:
        label = f"audit.column.band_{key}"
        return SheetColumn(key, unit, style, IF(lists.IS_USED, formula, 0), label=label)

    area = N(here("area"))
    counted = first_of(
        (IS_LEFT_OUT, 0),
        (PROFILE["served_bands"] > 0, MIN(N(here("served")), area)),
        otherwise=area * EVEN_SHARE,
    )
    natural = IF(ISNUMBER(PROFILE["k"]), depth_at(here("distance")), 0)
    lift = IF(ISNUMBER(PROFILE["ceiling"]), MAX(0, here("depth") - PROFILE["ceiling"]), 0)
    return [
        derived("counted", "ha", TWO, counted),
        derived("rest", "ha", TWO, area - here("counted")),
        derived("natural", "m", FOUR, natural),
        derived("depth", "m", FOUR, within_peat(scaled(here("natural")))),
        derived("lift", "m", FOUR, lift),
        SheetColumn("faults", formula=_faults()),
    ]


def _dam_columns() -> list[SheetColumn]:
    """Each band of class C or D is one cell of its stratum."""

    def of_stratum(hectares: Formula) -> Formula:
        return STRATA["area_ha"] * hectares / PROFILE["bands_area"]

    area = IF(PROFILE["geometry"].equals(BY_BANDS), of_stratum(N(here("area"))), DASH)
    return lifts.columns(IF(lists.IS_USED, area, DASH), served_ha=of_stratum(here("counted")))


def _faults() -> Formula:
    wrong = [
        here("distance") < 0,
        here("area") < 0,
        breaks(here("served"), _AREA_HA) > 0,
        N(here("served")) > here("area") * (1 + BANDS_TOLERANCE),
    ]
    return lists.row_faults(["distance", "area"], wrong, optional=["served"])


def _entries(number: int, stratum: Stratum) -> list[SheetRow]:
    rows: list[SheetRow] = [
        {"number": number, "name": stratum.name, "distance": distance_m, "area": area_ha}
        for distance_m, area_ha in stratum.distance_bands
    ]
    if stratum.blocked_bands is not None:
        for row, served_ha in zip(rows, _served_ha(stratum, stratum.blocked_bands), strict=True):
            row["served"] = served_ha
    return rows


def _served_ha(stratum: Stratum, blocked_bands: Bands) -> list[float]:
    """For each of its bands, as given. Bands at one distance share in proportion to their areas."""
    whole_ha = area_by_distance(stratum.distance_bands)
    served_ha = area_by_distance(blocked_bands)
    return [
        served_ha.get(distance_m, 0.0) * (area_ha / whole_ha[distance_m]) if area_ha > 0 else 0.0
        for distance_m, area_ha in stratum.distance_bands
    ]


def _results(f: Factors, water: StratumWater) -> list[SheetRow]:
    stratum = water.stratum
    rows: list[SheetRow] = []
    served_shares = stratum.served_by_band()
    for (distance_m, area_ha), share in zip(stratum.distance_bands, served_shares, strict=True):
        natural_m = 0.0
        if stratum.land_cover in kfcp.CANAL_CLASSES:
            natural_m = float(kfcp.depth_at_distance(f, stratum.land_cover, distance_m))
        depth_m = water.start.depth_at(distance_m).item()
        rows.append(
            {
                "counted": area_ha * share,
                "rest": area_ha * (1 - share),
                "natural": natural_m,
                "depth": depth_m,
                "lift": water.lift_at(depth_m),
                "faults": 0,
            }
        )
    return rows
