"""How far the land sinks, when it settles or runs out of peat, and what is left after a century."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import Batch, batches
from peatdash.model.blocking.lifts import LiftRule
from peatdash.model.blocking.projection import avoided, first_year
from peatdash.model.scenario import Scenario
from peatdash.science.rewetting import ADJUSTING_LEVELS, LEVELS


@dataclass(frozen=True)
class Century:
    """One reference level over 100 years. The last axis is the lines; NaN is "none"."""

    subsidence_m: Array  # (year, stratum, line), cumulative; NaN for class B
    equilibrium_year: Array  # by stratum: when all of its surface has reached the water
    depleted_year: Array  # by stratum: when the peat first runs out anywhere in it
    left_tc: Array  # by stratum, at year 100; NaN where the peat depth is not known
    yearly_tc: Array  # by year, for the unit
    claimable_tc: Array  # by stratum: avoided within the period, before the reference runs out

    @property
    def difference_tc(self) -> float:
        """How much more peat carbon the project leaves at year 100."""
        return float(avoided(self.yearly_tc).sum())

    @property
    def capped_tc(self) -> float:
        """A screen after Verra's VM0033: claims stop at depletion, and at that difference."""
        return min(float(self.claimable_tc.sum()), self.difference_tc)


def century(scenario: Scenario, rule: LiftRule) -> dict[str, Century]:
    years = int(scenario.factors["limit.stock_horizon"])
    result = {level: _empty(years, len(scenario.strata), rule.lines) for level in LEVELS}
    last_year = scenario.start_year + scenario.years - 1
    for at, batch in batches(scenario.model_copy(update={"years": years}), rule):
        for level in LEVELS:
            _add_milestones(result[level], at, batch, level)
            _add_losses(result[level], at, batch, level, last_year=last_year)
    return result


def _empty(years: int, strata: int, lines: int) -> Century:
    return Century(
        subsidence_m=np.zeros((years, strata, lines), dtype=np.float32),
        equilibrium_year=np.full((strata, lines), np.nan),
        depleted_year=np.full((strata, lines), np.nan),
        left_tc=np.full((strata, lines), np.nan),
        yearly_tc=np.zeros((years, lines)),
        claimable_tc=np.zeros(strata),
    )


def _add_milestones(out: Century, at: list[int], batch: Batch, level: str) -> None:
    loss = batch.losses[level]
    start = batch.scenario.start_year
    if loss.depleted is not None:
        out.depleted_year[at] = first_year(batch.mean(loss.depleted) > 0, start)
    if batch.start.sinks and level in ADJUSTING_LEVELS:
        settled = first_year(batch.mean(loss.closing_m) == 0, start)
        gone_first = out.depleted_year[at] <= settled
        out.equilibrium_year[at] = np.where(gone_first, np.nan, settled)


def _add_losses(out: Century, at: list[int], batch: Batch, level: str, *, last_year: int) -> None:
    """Claims end at `last_year`, or at the depletion that `_add_milestones` has found."""
    land = batch.land
    oxidation, fire = batch.carbon(level)
    lost = oxidation + fire
    out.yearly_tc[:] += lost @ batch.area_ha

    if batch.strata[0].land_cover == "B":  # it sinks by compaction too (§6.1)
        out.subsidence_m[:, at] = np.nan
    else:
        sunk = oxidation / land.peat_carbon_m[:, 0] + fire / land.burnt_carbon_m[:, 0]
        out.subsidence_m[:, at] = sunk.cumsum(axis=0).swapaxes(1, 2)

    left = (land.stock[:, 0] - lost.sum(axis=0)).T * batch.area_ha[:, None]
    out.left_tc[at] = np.where(np.isinf(left), np.nan, np.maximum(left, 0.0))

    calendar = batch.scenario.start_year + np.arange(len(lost))[:, None]
    claimed = calendar <= np.fmin(out.depleted_year[at, 0], last_year)
    gain = np.where(claimed, lost[:, 0] - lost[:, 1], 0.0)
    out.claimable_tc[at] = gain.sum(axis=0) * batch.area_ha
