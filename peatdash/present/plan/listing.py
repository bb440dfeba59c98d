"""What a plan blocks, as a table: its canals or, with no canal map, its strata."""

import re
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
from peatdash.science.factors import PUBLISHED
from peatdash.text import Say, numbers

_JOINED = 12


class _Column(NamedTuple):
    heading: str
    cells: Sequence[Cell]
    total: Cell = ""
    is_estimate: bool = False  # and so is shown to two figures
    decimals: int = 1  # otherwise

    def shown(self) -> list[Cell]:
        cells = [self.total, *self.cells]
        if self.is_estimate:
            return [numbers.rounded(c, FIGURES) if isinstance(c, float) else c for c in cells]
        return [round(cell, self.decimals) if isinstance(cell, float) else cell for cell in cells]


def table(outcome: Outcome, say: Say) -> Table | None:
    """None where there is no plan, or nothing in it."""
    plan = outcome.scenario.plan
    if outcome.strata_plan is not None and outcome.strata_plan.filled:
        return _strata(outcome, outcome.strata_plan, say)
    if plan is not None and plan.canals:
        return _canals(outcome, plan, plan.canals, say)
    return None


def _canals(outcome: Outcome, plan: DamPlan, canals: Sequence[PlanCanal], say: Say) -> Table:
    """What a phone's width can hold comes first."""
    costs, names = outcome.scenario.dam_costs, [_listed_name(each, plan, say) for each in canals]
    columns = [
        _Column(say("landscape.canal"), names, say("word.total")),
        *_dams_and_cost(outcome, [canal.new_dams(costs) for canal in canals], say),
    ]
    notes = [_count_note(outcome, plan, say)]
    gains = [canal.avoided_tc for canal in canals if canal.avoided_tc is not None]
    has_gains = len(gains) == len(canals) and not is_outdated(outcome.dams)
    if has_gains:
        columns.append(_avoided(gains, say))
        notes.insert(0, _basis(outcome, say))
    columns.append(_summed(say("landscape.length"), [canal.length_km for canal in canals]))
    if plan.has_terrain:
        slopes = [canal.mean_slope_m_km(costs) for canal in canals]
        columns.append(_Column(say("plan.column.slope"), slopes, is_estimate=True))
    if any(canal.standing_dams for canal in canals):
        columns.append(_summed(say("plan.column.standing"), [c.standing_dams for c in canals]))
    if any(canal.cropland_ha for canal in canals):
        hectares = _summed(say("landscape.cropland"), [canal.cropland_ha for canal in canals])
        columns.append(hectares._replace(decimals=0))
    if joined := [" + ".join(map(str, canal.features)) for canal in canals if canal.features]:
        lines = "; ".join(joined[:_JOINED]) + ("; …" if len(joined) > _JOINED else "")
        notes.append(say("plan.joined", lines=lines))
    notes += caveats.with_code(outcome, say, "terrain_gaps")
    notes += caveats.with_code(outcome, say, "plan_outdated")
    if plan.budget is None:
        notes.append(say("plan.no_budget_note"))
    title = say("plan.canals_title" if has_gains else "plan.canals_layer")
    return _table("plan_canals", title, columns, notes)


def _listed_name(canal: PlanCanal, plan: DamPlan, say: Say) -> str:
    """Always with its number, which is its label on the map."""
    name = canal_name(canal, say)
    if canal.name and re.findall(r"\d+", name)[-1:] != [str(canal.number)]:
        name = say("plan.numbered", name=name, number=canal.number)
    return say("plan.forced_name", name=name) if canal.number in plan.forced_in else name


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


def _count_note(outcome: Outcome, plan: DamPlan, say: Say) -> str:
    step, slope = outcome.scenario.step_m, outcome.scenario.dam_costs.slope_m_km
    if plan.has_terrain:
        return say("plan.count_by_terrain", step=step, least=PUBLISHED["dams.least_slope"])
    return say("plan.count_by_slope", step=step, slope=slope)


def _table(key: str, title: str, columns: Sequence[_Column], notes: list[str]) -> Table:
    """The total comes first. Only the download is unrounded."""
    head = [column.heading for column in columns]
    rows = list(zip(*(column.shown() for column in columns), strict=True))
    exact = zip(*([column.total, *column.cells] for column in columns), strict=True)
    return Table(key, title, head, rows, figures=12, notes=notes, unscaled=[head, *exact])
