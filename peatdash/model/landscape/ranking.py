"""A landscape's results summed by unit, by canal and by land cover: where dams pay first."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.caching import cached
from peatdash.model.landscape.mapped import MappedScenario
from peatdash.model.landscape.rates import PatchRates
from peatdash.model.landscape.strata import served_patches

LEAST_RANKED_TC = 1.0  # the lift never quite fades to nothing, however far away the land is


@dataclass(frozen=True)
class Sums:
    """For each group of patches. A group with no estimate has NaN, not zero."""

    rates: PatchRates
    served: Mask  # the patches whose canal is blocked
    group: Indices  # of each patch, or −1 for none
    count: int

    def _total(self, per_ha: Array | Mask | float) -> Array:
        counted = (self.rates.area_ha > 0) & (self.group >= 0)
        amounts = (self.rates.area_ha * per_ha)[counted]
        return np.bincount(self.group[counted], amounts, self.count).astype(float)

    def _summed(self, per_ha: Array | Mask) -> Array:
        return np.where(self.area_ha > 0, self._total(per_ha), np.nan)

    def _where_served(self, per_ha: Array | Mask) -> Array:
        return self._summed(np.where(self.served, per_ha, 0.0))

    @cached
    def area_ha(self) -> Array:
        return self._total(1.0)

    @cached
    def uncropped_ha(self) -> Array:
        return self._total(~self.rates.is_cropped)

    @cached
    def cropland_ha(self) -> Array:
        """That which the blocked canals serve too."""
        return self._where_served(self.rates.is_cropped)

    @cached
    def present_tc_yr(self) -> Array:
        return self._summed(self.rates.present_tc_ha_yr)

    @cached
    def dams_tc(self) -> Array:
        return self._where_served(self.rates.dams_tc_ha)

    @cached
    def ceiling_tc(self) -> Array:
        return self._where_served(self.rates.ceiling_tc_ha)

    @cached
    def avoidable_tc(self) -> Array:
        """With the target met, on cropped land too. This is for the released export fields."""
        return self._where_served(self.rates.avoidable_tc_ha)

    def _ordered(self, gain_tc: Array, per: Array) -> list[int]:
        """By the gain for each of `per`, then by present loss."""
        gain = np.nan_to_num(gain_tc / np.maximum(per, 1e-9), nan=-np.inf)
        order: list[int] = np.lexsort((-np.nan_to_num(self.present_tc_yr), -gain.round(9))).tolist()
        return order

    def by_dams(self, per: Array) -> list[int]:
        """Those whose dams avoid nothing come last, by present loss."""
        return self._ordered(np.where(self.dams_tc < LEAST_RANKED_TC, 0.0, self.dams_tc), per)

    def by_target_met(self, per: Array) -> list[int]:
        return self._ordered(self.avoidable_tc, per)

    def ranks(self, order: list[int]) -> dict[int, int]:
        """From 1, for those of `order` whose dams avoid anything."""
        gaining = [index for index in order if self.dams_tc[index] >= LEAST_RANKED_TC]
        return {index: rank for rank, index in enumerate(gaining, 1)}


class Ranking:
    """Of every unit, whichever is open. A stratum that is left out of the project gains nothing."""

    def __init__(self, mapped: MappedScenario) -> None:
        self.mapped, self.landscape, self.scenario = mapped, mapped.landscape, mapped.scenario

    @cached
    def rates(self) -> PatchRates:
        return PatchRates(self.landscape, self.mapped.whole.entered)

    @cached
    def served(self) -> Mask:
        """Where the strata are split, they say for themselves which land is blocked."""
        chosen = None if self.mapped.is_split else self.mapped.chosen
        return served_patches(self.landscape.survey, chosen)

    def _with_every_canal(self) -> PatchRates:
        if not self.mapped.is_split:
            return self.rates
        whole, strata = self.mapped.whole.entered, []
        for stratum in whole.strata:
            part = self.landscape.parts.get(stratum.map_part)
            is_open_half = part is not None and not part.stratum.blocked
            strata.append(stratum.changed(blocked=True) if is_open_half else stratum)
        return PatchRates(self.landscape, whole.changed(strata=strata))

    @cached
    def units(self) -> Sums:
        count = len(self.landscape.survey.units)
        return Sums(self.rates, self.served, self.landscape.patch_unit, count)

    @cached
    def pieces(self) -> Sums:
        survey = self.landscape.survey
        return Sums(self.rates, self.served, survey.patches["piece"], len(survey.pieces))

    @cached
    def canals(self) -> Sums:
        """What each canal's own land would gain if it were blocked, whether or not it is."""
        survey = self.landscape.survey
        everywhere, count = served_patches(survey, None), len(survey.canals or ())
        return Sums(self._with_every_canal(), everywhere, survey.patches["canal"], count)

    @cached
    def canal_km(self) -> Array:
        return np.array([canal.length_km for canal in self.landscape.survey.canals or ()])

    @cached
    def unit_order(self) -> list[int]:
        """By what the dams avoid on each hectare that is not cropped."""
        return self.units.by_dams(self.units.uncropped_ha)

    @cached
    def canal_order(self) -> list[int]:
        """The canals that drain any of the land, by what their dams avoid for each kilometre."""
        return [n for n in self.canals.by_dams(self.canal_km) if self.canals.area_ha[n] > 0]

    @cached
    def unit_ranks(self) -> dict[int, int]:
        return self.units.ranks(self.unit_order)

    @cached
    def canal_ranks(self) -> dict[int, int]:
        return self.canals.ranks(self.canal_order)

    @property
    def best_canals(self) -> list[int]:
        """By their number in the layer, best first. None of them avoids nothing."""
        canals = self.landscape.survey.canals or []
        return [canals[index].number for index in self.canal_ranks]
