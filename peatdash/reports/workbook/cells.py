"""The land from a canal to mid-field, cell by cell: `science.cells` in formulas.

They are the engine's own cells, so the totals agree to rounding. Every stratum has the rows, since
an edit of its class or its geometry can call for them.
"""

from collections.abc import Sequence
from math import cbrt, sqrt
from typing import NamedTuple

from peatdash.reports.workbook import lifts
from peatdash.reports.workbook.dam_values import PanelLayout, StratumDams
from peatdash.reports.workbook.depths import depth_at, scaled, within_peat
from peatdash.reports.workbook.formula import (
    AND,
    DASH,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    OR,
    POWER,
    Formula,
    Operation,
    above,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import FOUR, NAME, NUMBER, TWO, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.names import (
    BY_DISTANCE,
    BY_SPACING,
    CANALS,
    IS_GRID,
    PROFILE,
    STRATA,
)
from peatdash.science.cells import BANK_POWER, PANELS, bank_panels

_BANK_PANELS = bank_panels(PANELS)
_LAST_PANEL = _BANK_PANELS + PANELS + 2  # one more for the split, and one for the level land
_IS_SPREAD = ISNUMBER(CANALS["half"])
_PANEL = here("panel")


class _Place(NamedTuple):
    panel: int
    position: float  # across its panel, from 0 to 1
    weight: float  # its share of the panel


def _places() -> list[_Place]:
    gauss = (0.5 - 0.5 / sqrt(3), 0.5 + 0.5 / sqrt(3))
    pairs = [_Place(panel, at, 0.5) for panel in range(1, _LAST_PANEL) for at in gauss]
    return [*pairs, _Place(_LAST_PANEL, 0.5, 1.0)]


def sheet(strata: Sequence[StratumDams]) -> Sheet:
    def bound(key: str, formula: Formula) -> SheetColumn:
        return SheetColumn(key, "m", TWO, IF(_IS_SPREAD, formula, DASH), width=11)

    is_second = _PANEL.equals(above("panel"))
    start = first_of((_PANEL.equals(1), 0), (is_second, above("start")), otherwise=above("end"))
    end = first_of(
        (OR(_PANEL.equals(1), _PANEL.equals(_LAST_PANEL)), here("mark")),
        (is_second, above("end")),
        otherwise=MAX(above("mark"), MIN(CANALS["split"], here("mark"))),
    )
    depth = IF(ISNUMBER(here("distance")), within_peat(scaled(depth_at(here("distance")))), DASH)
    columns = [
        NUMBER,
        NAME,
        SheetColumn("panel", width=8),
        SheetColumn("position", style=FOUR, width=11),
        SheetColumn("weight", style=TWO, width=11),
        bound("mark", _mark()),
        bound("start", start),
        bound("end", end),
        SheetColumn("distance", "m", TWO, _distance(), label="key.canal_distance_m"),
        SheetColumn("depth", "m", FOUR, depth, label="audit.column.band_depth"),
        *lifts.columns(_area(), served_ha=here("hectares") * PROFILE["served"]),
    ]
    rows = []
    for number, dams in enumerate(strata, 1):
        rows += _rows(number, dams)
    return Sheet("cells", "live", columns, rows)


def _mark() -> Formula:
    """Where a panel would end, if none were split."""
    third = Operation(1, "/", 3)
    near, far = POWER(CANALS["near"], third), POWER(CANALS["far"], third)
    step = MIN(_PANEL - _BANK_PANELS, PANELS) / PANELS
    return first_of(
        (_PANEL < _BANK_PANELS, POWER(_PANEL / _BANK_PANELS, BANK_POWER) * CANALS["near"]),
        (_PANEL.equals(_LAST_PANEL), CANALS["half"]),
        otherwise=POWER(near + step * (far - near), 3),
    )


def _distance() -> Formula:
    is_first = AND(_PANEL.equals(1), here("position") < 0.5)
    return first_of(
        (_IS_SPREAD, here("start") + here("position") * (here("end") - here("start"))),
        (AND(PROFILE["geometry"].equals(BY_DISTANCE), is_first), STRATA["canal_distance_m"]),
        otherwise=DASH,
    )


def _area() -> Formula:
    in_grid = AND(PROFILE["geometry"].equals(BY_SPACING), IS_GRID)
    strip_length = IF(in_grid, 2 * (1 - here("distance") / CANALS["half"]), 1)
    share = here("weight") * (here("end") - here("start")) / CANALS["half"] * strip_length
    return first_of(
        (_IS_SPREAD, STRATA["area_ha"] * share),
        (ISNUMBER(here("distance")), STRATA["area_ha"]),
        otherwise=DASH,
    )


def _rows(number: int, dams: StratumDams) -> list[SheetRow]:
    places = _places()
    name = dams.water.stratum.name
    rows: list[SheetRow] = [{"number": number, "name": name, **each._asdict()} for each in places]
    if dams.geometry != "distance_bands":  # whose cells are on the sheet of bands
        for at, cell in enumerate(dams.cells):
            rows[at] |= cell | {"distance": dams.distances_m[at]}
    if layout := dams.layout:
        marks = _marks_m(layout)
        ends = sorted([*marks[:-2], layout.split_m, layout.half_m])
        for row, place in zip(rows, places, strict=True):
            row["mark"] = marks[place.panel]
            row["start"], row["end"] = ends[place.panel - 1], ends[place.panel]
    return rows


def _marks_m(layout: PanelLayout) -> list[float]:
    """By panel, after a 0 for the bank."""
    near, far = cbrt(layout.near_m), cbrt(layout.far_m)
    steps = [(near + step / PANELS * (far - near)) ** 3 for step in range(PANELS + 1)]
    bank = [(panel / _BANK_PANELS) ** BANK_POWER * layout.near_m for panel in range(_BANK_PANELS)]
    return [*bank, *steps, layout.far_m, layout.half_m]
