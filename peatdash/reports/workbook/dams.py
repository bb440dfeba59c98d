"""What the dams avoid in each stratum with the water table held, and how many dams that takes."""

from peatdash.model.blocking import costs
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook import unmapped
from peatdash.reports.workbook.formula import (
    AND,
    COUNT,
    COUNTIFS,
    DASH,
    IF,
    ISNUMBER,
    OR,
    ROUND,
    ROUNDUP,
    SUM,
    SUMIFS,
    Formula,
    added,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import NAME, NUMBER, TWO, Sheet, SheetColumn, SheetRow
from peatdash.reports.workbook.held import period_total
from peatdash.reports.workbook.lifts import LINES, avoided_column, no_action_column
from peatdash.reports.workbook.names import (
    BANDS,
    CANAL_LENGTH,
    CANALS,
    CELLS,
    DAMS,
    IS_C_OR_D,
    IS_GRID,
    PLAN,
    PROFILE,
    SLOPE,
    STEP,
    STRATA,
    STRATUM_NUMBER,
    TARGET,
)
from peatdash.reports.workbook.unmapped import NOT_KNOWN
from peatdash.science.kfcp import CANAL_CLASSES
from peatdash.text import Say

_KM_PER_HA_AT_1_M = 10
_COUNT_DECIMALS = 9  # so that rounding error adds no dam


def sheet(outcome: Outcome, say: Say) -> Sheet:
    def avoided(line: str) -> Formula:
        return unmapped.where_known(outcome.scenario, IF(IS_C_OR_D, _over_cells(line), DASH))

    at_one_depth = period_total("reference_oxidation") + period_total("reference_fire")
    length = _length()
    if _lists_canals(outcome.scenario):
        length = IF(here("in_plan").equals(1), 0, length)
    columns = [
        NUMBER,
        NAME,
        no_action_column(IF(IS_C_OR_D, _over_cells("no_action"), at_one_depth)),
        *(avoided_column(line, avoided(line)) for line in LINES),
        SheetColumn("lifted", formula=IF(IS_C_OR_D, _lifted(), 0), width=16),
        SheetColumn("length", "km", TWO, IF(here("lifted").equals(1), length, DASH), width=16),
    ]
    if _lists_canals(outcome.scenario):
        columns.append(SheetColumn("in_plan", width=16))
    columns += unmapped.columns(outcome.scenario)
    return Sheet("dams", "live", columns, _rows(outcome, say))


def _lists_canals(scenario: Scenario) -> bool:
    return scenario.plan is not None and scenario.plan.canals is not None


def _over_cells(key: str) -> Formula:
    return added(
        SUMIFS(cells.column(key), cells.column("number"), STRATUM_NUMBER)
        for cells in (CELLS, BANDS)
    )


def _lifted() -> Formula:
    lifted_cells = added(
        COUNTIFS(
            *(cells.column("number"), STRATUM_NUMBER),
            *(cells.column("served_ha"), ">0"),
            *(cells.column("lift_middle"), ">0"),
        )
        for cells in (CELLS, BANDS)
    )
    in_project = AND(PROFILE["served"] > 0, ISNUMBER(PROFILE["target"]))
    return IF(OR(lifted_cells > 0, AND(CANALS["lifted_later"].equals(1), in_project)), 1, 0)


def _length() -> Formula:
    """As `costs.blocked_length_km`."""
    spacing = STRATA["canal_spacing_m"]
    by_spacing = IF(IS_GRID, 2, 1) * _KM_PER_HA_AT_1_M * STRATA["area_ha"] / spacing
    return first_of(
        (ISNUMBER(STRATA["blocked_length_km"]), STRATA["blocked_length_km"]),
        (ISNUMBER(STRATA["canal_length_km"]), STRATA["canal_length_km"] * PROFILE["served"]),
        (ISNUMBER(spacing), by_spacing * PROFILE["served"]),
        otherwise=DASH,
    )


def totals(scenario: Scenario) -> tuple[Formula, Formula]:
    """The length to dam and the count of dams, as `costs.planned_budget`."""
    lifted, lengths = SUM(DAMS.column("lifted")), DAMS.column("length")
    is_unknown = COUNT(lengths) < lifted  # a length that one lifted stratum lacks
    if scenario.plan is None:
        length = first_of(
            (lifted.equals(0), 0),
            (ISNUMBER(CANAL_LENGTH), CANAL_LENGTH),
            (OR(is_unknown, SUM(lengths).equals(0)), NOT_KNOWN),
            otherwise=SUM(lengths),
        )
        return length, IF(ISNUMBER(length), _count(length), length)
    length, dams = SUM(lengths), _count(SUM(lengths))
    if scenario.plan.canals:
        length, dams = length + SUM(PLAN.column("length")), dams + SUM(PLAN.column("new"))
    return (
        IF(ISNUMBER(TARGET), IF(is_unknown, NOT_KNOWN, length), 0),
        IF(ISNUMBER(TARGET), IF(is_unknown, NOT_KNOWN, dams), 0),
    )


def _count(length_km: Formula) -> Formula:
    return ROUNDUP(ROUND(length_km * SLOPE / STEP, _COUNT_DECIMALS), 0)


def _rows(outcome: Outcome, say: Say) -> list[SheetRow]:
    dams = outcome.dams
    emitted_tc = dams.projection.levels["held"].strata_tc[:, 0].tolist()
    avoided_tc = {line: dams.by_stratum("held", line, all_gases=False).tolist() for line in LINES}
    lengths_km = costs.lengths_to_block(dams.scenario, dams.projection)
    own_lengths = costs.lengths_beside_plan(dams.scenario, dams.projection)
    rows = []
    for at, stratum in enumerate(dams.scenario.strata):
        row: SheetRow = {
            "number": at + 1,
            "name": stratum.name,
            "no_action": emitted_tc[at],
            "lifted": 1 if stratum.name in lengths_km else 0,
            "length": own_lengths.get(stratum.name, 0 if stratum.name in lengths_km else None),
            "in_plan": 1 if stratum.is_on_the_map else 0,
            **unmapped.cells(stratum),
        }
        if stratum.lacks_mapped_canals:
            row |= dict.fromkeys(LINES, say(NOT_KNOWN.key))
        elif stratum.land_cover in CANAL_CLASSES:
            row |= {line: tonnes[at] for line, tonnes in avoided_tc.items()}
        rows.append(row)
    return rows
