"""Each stratum's canal, open and dammed, in formulas: `science.dams`, and what its cells share."""

from collections.abc import Sequence
from dataclasses import replace

from peatdash.model.blocking.lifts import lift_lengths
from peatdash.model.blocking.start import Start
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook.dam_values import StratumDams
from peatdash.reports.workbook.depths import depth_at, distance_of, scaled, within_peat
from peatdash.reports.workbook.formula import (
    DASH,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    NOT,
    OR,
    Formula,
    factor,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import (
    FOUR,
    NAME,
    NUMBER,
    PER_HA,
    PLAIN,
    TWO,
    Sheet,
    SheetColumn,
    SheetRow,
)
from peatdash.reports.workbook.held import period_total, period_totals
from peatdash.reports.workbook.lifts import CASES, case_column
from peatdash.reports.workbook.names import (
    BY_SPACING,
    IS_C_OR_D,
    LIFT_LENGTH,
    PROFILE,
    STEP,
    STRATA,
    UNIFORM,
    case_name,
)
from peatdash.science.dams import canal_rise_m

_PERIOD_UNITS = {"base": PER_HA, "per_depth": f"{PER_HA}/m", "per_lift": f"{PER_HA}/m"}
_NEAREST = factor("limit.nearest_distance")
_TARGET = PROFILE["target"]
_IS_SPACED = PROFILE["geometry"].equals(BY_SPACING)
_IS_UNIFORM = PROFILE["geometry"].equals(UNIFORM)


def sheet(outcome: Outcome, strata: Sequence[StratumDams], working: Sheet) -> Sheet:
    given = STRATA["canal_water_depth_m"]
    canal = within_peat(IF(ISNUMBER(given), given, here("estimate")))
    head = IF(ISNUMBER(_TARGET), MAX(0, here("canal") - _TARGET), 0)
    columns = [
        NUMBER,
        NAME,
        SheetColumn("estimate", "m", FOUR, _dammed(_estimate())),
        SheetColumn("canal", "m", FOUR, _dammed(canal)),
        SheetColumn("crest", "m", FOUR, _dammed(_TARGET)),
        SheetColumn("head", "m", FOUR, _dammed(head)),
        SheetColumn("rise", "m", FOUR, _dammed(_rise())),
        *_length_columns(),
        *(
            SheetColumn(key, unit, TWO, _dammed(period_total(f"period_{key}")), width=18)
            for key, unit in _PERIOD_UNITS.items()
        ),
        *_layout_columns(),
        SheetColumn("lifted_later", width=26),
    ]
    totals = {key: period_totals(working, f"period_{key}") for key in _PERIOD_UNITS}
    lifted_shares = outcome.dams.projection.lifted_share
    rows = []
    for number, dams in enumerate(strata, 1):
        row: SheetRow = {"number": number, "name": dams.water.stratum.name}
        row["lifted_later"] = 1 if lifted_shares[number - 1] > 0 and not dams.lifted else 0
        if dams.cells:
            row |= _results(outcome.scenario, dams)
            row |= {key: by_number[number] for key, by_number in totals.items()}
        rows.append(row)
    return Sheet("canals", "live", columns, rows)


def _dammed(formula: Formula) -> Formula:
    return IF(IS_C_OR_D, formula, DASH)


def _estimate() -> Formula:
    beside_canal = scaled(depth_at(_NEAREST))
    deepest = PROFILE["whole_depth"] + factor("dams.canal_below_given")
    estimate = first_of(
        (_IS_UNIFORM, PROFILE["level"] + factor("dams.canal_below_field")),
        (ISNUMBER(STRATA["water_table_depth_m"]), MIN(beside_canal, deepest)),
        otherwise=beside_canal,
    )
    return within_peat(estimate)


def _rise() -> Formula:
    head = here("head")
    return IF(head >= STEP, head - STEP / 2, head * head / (2 * STEP))


def _length_columns() -> list[SheetColumn]:
    ratio = factor("dams.given_length_ratio")
    given = {"low": LIFT_LENGTH / ratio, "middle": LIFT_LENGTH, "high": LIFT_LENGTH * ratio}
    usual = {
        "low": case_name("dams.lift_length", "low"),
        "middle": factor("dams.lift_length"),
        "high": case_name("dams.lift_length", "high"),
    }
    columns = []
    for case in CASES:
        length = _dammed(IF(ISNUMBER(LIFT_LENGTH), given[case], usual[case]))
        column = case_column(f"length_{case}", case, "audit.lift_length", "m", length)
        columns.append(replace(column, style=PLAIN))
    return columns


def _layout_columns() -> list[SheetColumn]:
    def distance(key: str, formula: Formula) -> SheetColumn:
        return SheetColumn(key, "m", TWO, IF(ISNUMBER(here("half")), formula, DASH), width=16)

    near, far = here("near"), here("far")
    half = first_of(
        (_IS_SPACED, STRATA["canal_spacing_m"] / 2),
        (_IS_UNIFORM, factor("dams.assumed_spacing") / 2),
        otherwise=DASH,
    )
    split = first_of(
        (OR(_IS_UNIFORM, NOT(ISNUMBER(_TARGET))), near),
        (PROFILE["scale"].equals(0), IF(_TARGET.equals(0), far, near)),
        otherwise=MAX(near, MIN(distance_of(_TARGET), far)),
    )
    level_from = IF(_IS_UNIFORM, here("half"), MAX(near, MIN(PROFILE["x0"], here("half"))))
    return [
        SheetColumn("half", "m", TWO, _dammed(half), width=16),
        distance("near", MIN(_NEAREST, here("half"))),
        distance("far", level_from),
        distance("split", split),
    ]


def _results(scenario: Scenario, dams: StratumDams) -> SheetRow:
    water = dams.water
    unmeasured = water.stratum.model_copy(update={"canal_water_depth_m": None})
    canal_m = water.start.canal_m()
    row: SheetRow = {
        "estimate": Start.of(scenario, [unmeasured]).canal_m().item(),
        "canal": canal_m.item(),
        "crest": water.target_m,
        "head": max(0.0, (canal_m - water.start.target_m).item()),
        "rise": canal_rise_m(canal_m, water.start.target_m, scenario.step_m).item(),
    }
    for case, length_m in lift_lengths(scenario)._asdict().items():
        row[f"length_{case}"] = length_m
    if layout := dams.layout:
        row["half"], row["near"] = layout.half_m, layout.near_m
        row["far"], row["split"] = layout.far_m, layout.split_m
    return row
