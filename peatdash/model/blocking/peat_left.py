"""How far the land sinks, when it settles or runs out of peat, and what is left after a century."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import batches
from peatdash.model.blocking.projection import avoided, first_year
from peatdash.model.scenario import Scenario
from peatdash.science.rewetting import LEVELS


@dataclass(frozen=True)
class Century:
    """One reference level over 100 years. The last axis is (reference, project); NaN is "none"."""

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


def century(scenario: Scenario) -> dict[str, Century]:
    count, start = len(scenario.strata), scenario.start_year
    years = int(scenario.factors["limit.stock_horizon"])
    result = {
        level: Century(
            np.zeros((years, count, 2), dtype=np.float32),
            np.full((count, 2), np.nan),
            np.full((count, 2), np.nan),
            np.full((count, 2), np.nan),
            np.zeros((years, 2)),
            np.zeros(count),
        )
        for level in LEVELS
    }
    calendar = np.arange(start, start + years)[:, None]
    for at, batch in batches(scenario.model_copy(update={"years": years}), scenario.factors):
        land, area = batch.land, batch.area_ha
        for level, loss in batch.losses.items():
            out, (oxidation, fire) = result[level], batch.carbon(level)
            lost = oxidation + fire
            sunk = oxidation / land.peat_carbon_m[:, 0] + fire / land.burnt_carbon_m[:, 0]
            is_b = batch.strata[0].land_cover == "B"  # it sinks by compaction too (§6.1)
            out.subsidence_m[:, at] = np.nan if is_b else sunk.cumsum(axis=0).swapaxes(1, 2)
            if loss.depleted is not None:
                out.depleted_year[at] = first_year(batch.mean(loss.depleted) > 0, start)
            if batch.field.water.sinks and level.startswith("adjusting"):
                settled = first_year(batch.mean(loss.depth_m) == 0, start)
                out.equilibrium_year[at] = np.where(
                    out.depleted_year[at] <= settled, np.nan, settled
                )
            left = (land.stock[:, 0] - lost.sum(axis=0)).T * area[:, None]
            out.left_tc[at] = np.where(np.isinf(left), np.nan, np.maximum(left, 0.0))
            out.yearly_tc[:] += lost @ area
            last = np.fmin(out.depleted_year[at, 0], start + scenario.years - 1)
            out.claimable_tc[at] = ((lost[:, 0] - lost[:, 1]) * (calendar <= last)).sum(
                axis=0
            ) * area
    return result
