"""A landscape's results summed by unit, by canal and by land cover: where blocking pays first."""

from dataclasses import dataclass, replace

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.caching import cached
from peatdash.model.landscape.mapped import MappedScenario
from peatdash.model.landscape.rates import PatchRates, patch_rates
from peatdash.model.landscape.strata import served_patches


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
    """Of every unit, whichever is open. A stratum that is left out of the project gains nothing."""

    def __init__(self, mapped: MappedScenario) -> None:
        self.mapped, self.landscape, self.scenario = mapped, mapped.landscape, mapped.scenario

    @cached
    def _as_entered(self) -> PatchRates:
        return patch_rates(self.landscape, self.mapped.whole.entered)

    @cached
    def rates(self) -> PatchRates:
        """With the chosen canals blocked."""
        rates = self._as_entered
        if self.mapped.is_split:
            return rates
        served = served_patches(self.landscape.survey, self.mapped.chosen)
        unchanged = served | np.isnan(rates.avoidable_tc_ha)
        return replace(rates, avoidable_tc_ha=np.where(unchanged, rates.avoidable_tc_ha, 0.0))

    def _with_every_canal(self) -> PatchRates:
        if not self.mapped.is_split:
            return self._as_entered
        whole, strata = self.mapped.whole.entered, []
        for stratum in whole.strata:
            part = self.landscape.parts.get(stratum.map_part)
            is_open_half = part is not None and not part.stratum.blocked
            strata.append(stratum.changed(blocked=True) if is_open_half else stratum)
        return patch_rates(self.landscape, whole.changed(strata=strata))

    def _sums(self, rates: PatchRates, group: Indices, count: int) -> Sums:
        known = ~np.isnan(rates.present_tc_ha_yr) & (group >= 0)
        area, group = self.landscape.survey.patches["area_ha"][known], group[known]
        total = np.bincount(group, area, count).astype(float)

        def summed(per_ha: Array) -> Array:
            return np.where(total > 0, np.bincount(group, area * per_ha[known], count), np.nan)

        return Sums(total, summed(rates.present_tc_ha_yr), summed(rates.avoidable_tc_ha))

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
        count = len(survey.canals or ())
        return self._sums(self._with_every_canal(), survey.patches["canal"], count)

    @property
    def unit_order(self) -> list[int]:
        return self.units.ranked(self.units.area_ha)

    @property
    def canal_order(self) -> list[int]:
        """The canals that drain any of the land, by what is avoidable for each kilometre."""
        lengths = [canal.length_km for canal in self.landscape.survey.canals or ()]
        return [n for n in self.canals.ranked(lengths) if self.canals.area_ha[n] > 0]
