"""What a plan blocks, as a table: its canals or, with no canal map, its strata."""

from collections.abc import Sequence
from typing import NamedTuple

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.costs import dam_price
from peatdash.model.outcome import Outcome
from peatdash.model.plan.by_strata import StrataPlan
from peatdash.model.plan.inputs import DamPlan, PlanCanal
from peatdash.model.plan.notes import is_outdated
from peatdash.present import caveats
from peatdash.present.exhibits import Table
from peatdash.present.headline import FIGURES, period
from peatdash.present.money import SIGNS
from peatdash.present.plan.names import canal_name
from peatdash.text import Say, numbers


class _Column(NamedTuple):
    heading: str
    cells: Sequence[Cell]
    total: Cell = ""
    is_estimate: bool = False  # and so is shown to two figures

    def shown(self) -> list[Cell]:
        cells = [self.total, *self.cells]
        if self.is_estimate:
            return [numbers.rounded(c, FIGURES) if isinstance(c, float) else c for c in cells]
        return [round(cell, 1) if isinstance(cell, float) else cell for cell in cells]


def table(outcome: Outcome, say: Say) -> Table | None:
    """None where there is no plan, or nothing in it."""
    plan = outcome.scenario.plan
    if outcome.strata_plan is not None and outcome.strata_plan.filled:
        return _strata(outcome, outcome.strata_plan, say)
    if plan is not None and plan.canals:
        return _canals(outcome, plan, plan.canals, say)
    return None


def _canals(outcome: Outcome, plan: DamPlan, canals: Sequence[PlanCanal], say: Say) -> Table:
    costs, forced = outcome.scenario.dam_costs, set(plan.forced_in)
    names = [canal_name(canal, say) for canal in canals]
    for index, canal in enumerate(canals):
        if canal.number in forced:
            names[index] = say("plan.forced_name", name=names[index])
    columns = [
        _Column(say("plan.column.number"), [canal.number for canal in canals]),
        _Column(say("landscape.canal"), names, say("word.total")),
        _summed(say("landscape.length"), [canal.length_km for canal in canals]),
    ]
    if any(canal.own_slope_share for canal in canals):
        slopes = [canal.mean_slope_m_km(costs) for canal in canals]
        columns.append(_Column(say("plan.column.slope"), slopes, is_estimate=True))
    if any(canal.standing_dams for canal in canals):
        columns.append(_summed(say("plan.column.standing"), [c.standing_dams for c in canals]))
    columns += _dams_and_cost(outcome, [canal.new_dams(costs) for canal in canals], say)
    gains = [canal.avoided_tc for canal in canals if canal.avoided_tc is not None]
    notes = [_count_note(outcome, canals, say)]
    if len(gains) == len(canals) and not is_outdated(outcome.dams):
        columns.append(_avoided(gains, say))
        notes.insert(0, _basis(outcome, say))
    if any(canal.cropland_ha for canal in canals):
        hectares = [float(round(canal.cropland_ha)) for canal in canals]
        columns.append(_summed(say("landscape.cropland"), hectares))
    notes += caveats.with_code(outcome, say, "terrain_gaps")
    notes += caveats.with_code(outcome, say, "plan_outdated")
    if plan.budget is None:
        notes.append(say("plan.no_budget_note"))
    return _table("plan_canals", say("plan.canals_title"), columns, notes)


def _strata(outcome: Outcome, plan: StrataPlan, say: Say) -> Table:
    scenario, rows = outcome.scenario, plan.filled
    names = [scenario.strata[row.stratum].name for row in rows]
    columns = [
        _Column(say("word.stratum"), names, say("word.total")),
        _Column(say("plan.column.share"), [say.value(row.share, "pct") for row in rows]),
        _summed(say("plan.column.canal_km"), [row.length_km for row in rows]),
        *_dams_and_cost(outcome, [row.dams for row in rows], say),
        _avoided([row.avoided_tc for row in rows], say),
    ]
    spacing_m = 1000 * scenario.step_m / scenario.dam_costs.slope_m_km
    notes = [_basis(outcome, say), say("plan.strata_note", spacing=round(spacing_m))]
    return _table("plan_strata", say("plan.strata_title"), columns, notes)


def _summed(heading: str, values: Sequence[float]) -> _Column:
    return _Column(heading, values, sum(values))


def _dams_and_cost(outcome: Outcome, dams: Sequence[int], say: Say) -> list[_Column]:
    price, sign = dam_price(outcome.scenario), SIGNS[outcome.scenario.dam_costs.currency]
    if price >= 1e6:
        price, sign = price / 1e6, say("plan.in_millions", sign=sign)
    return [
        _summed(say("plan.column.new"), dams),
        _summed(say("plan.column.cost", sign=sign), [round(count * price, 2) for count in dams]),
    ]


def _avoided(tc: Sequence[float], say: Say) -> _Column:
    heading = say("landscape.dams_avoid", unit=say.unit("t").replace(" ", "\u00a0"))
    return _summed(heading, [say.carbon(each) for each in tc])._replace(is_estimate=True)


def _basis(outcome: Outcome, say: Say) -> str:
    return say("plan.basis", period=period(outcome.scenario.years, say))


def _count_note(outcome: Outcome, canals: Sequence[PlanCanal], say: Say) -> str:
    step, slope = outcome.scenario.step_m, outcome.scenario.dam_costs.slope_m_km
    if any(canal.own_slope_share for canal in canals):
        return say("plan.count_by_terrain", step=step)
    return say("plan.count_by_slope", step=step, slope=slope)


def _table(key: str, title: str, columns: Sequence[_Column], notes: list[str]) -> Table:
    """The total comes first. Only the download is unrounded."""
    head = [column.heading for column in columns]
    rows = list(zip(*(column.shown() for column in columns), strict=True))
    exact = zip(*([column.total, *column.cells] for column in columns), strict=True)
    return Table(key, title, head, rows, figures=12, notes=notes, unscaled=[head, *exact])
