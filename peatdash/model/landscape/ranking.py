"""A landscape's results summed by unit, by canal and by land cover: where blocking pays first."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.model.landscape.landscape import Landscape, PatchRates
from peatdash.model.scenario import Scenario


@dataclass(frozen=True)
class Sums:
    """Over the land that has an estimate. The rest is NaN, not zero."""

    area_ha: Array
    present_tc_yr: Array
    avoidable_tc: Array

    def ranked(self, per: Array | list[float]) -> list[int]:
        """By what is avoidable for each of `per`, then by present loss."""
        gain = np.nan_to_num(self.avoidable_tc / np.maximum(per, 1e-9), nan=-np.inf)
        order: list[int] = np.lexsort((-np.nan_to_num(self.present_tc_yr), -gain.round(9))).tolist()
        return order


class Ranking:
    def __init__(self, landscape: Landscape, scenario: Scenario) -> None:
        self.landscape, self.scenario = landscape, scenario
        self._whole = landscape.whole(scenario)

    @cached
    def rates(self) -> PatchRates:
        return self.landscape.rates(self._whole)

    def _sums(self, rates: PatchRates, group: np.ndarray, count: int) -> Sums:
        known = ~np.isnan(rates.present_tc_ha_yr) & (group >= 0)
        area, group = self.landscape.survey.patches["area_ha"][known], group[known]
        total = np.bincount(group, area, count).astype(float)
        present, avoidable = (
            np.where(total > 0, np.bincount(group, area * per_ha[known], count), np.nan)
            for per_ha in (rates.present_tc_ha_yr, rates.avoidable_tc_ha)
        )
        return Sums(total, present, avoidable)

    @cached
    def units(self) -> Sums:
        return self._sums(self.rates, self.landscape.patch_unit, len(self.landscape.survey.units))

    @cached
    def pieces(self) -> Sums:
        survey = self.landscape.survey
        return self._sums(self.rates, survey.patches["piece"], len(survey.pieces))

    @cached
    def canals(self) -> Sums:
        """What each canal's own land would gain if it were blocked, whether or not it is."""
        survey = self.landscape.survey
        rates = self.rates
        if not all(stratum.blocked for stratum in self._whole.strata):
            rates = self.landscape.rates(self._whole, all_blocked=True)
        return self._sums(rates, survey.patches["canal"], len(survey.canals or ()))

    @property
    def unit_order(self) -> list[int]:
        return self.units.ranked(self.units.area_ha)

    @property
    def canal_order(self) -> list[int]:
        """The canals that drain any of the land, by what is avoidable for each kilometre."""
        lengths = [canal.length_km for canal in self.landscape.survey.canals or ()]
        return [n for n in self.canals.ranked(lengths) if self.canals.area_ha[n] > 0]
