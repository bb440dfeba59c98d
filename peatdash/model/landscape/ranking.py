"""A landscape's results by unit, by canal and by land cover: where dams pay first."""

import numpy as np

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.model.landscape.mapped import MappedScenario
from peatdash.model.landscape.rates import PatchRates
from peatdash.model.landscape.strata import served_shares
from peatdash.model.landscape.sums import Sums
from peatdash.science.dams import dams_needed


class Ranking:
    """Of every unit, whichever is open. A stratum that is left out of the project gains nothing."""

    def __init__(self, mapped: MappedScenario) -> None:
        self.mapped, self.landscape, self.scenario = mapped, mapped.landscape, mapped.scenario

    @cached
    def rates(self) -> PatchRates:
        return PatchRates(self.landscape, self.mapped.whole.entered)

    @cached
    def served(self) -> Array:
        """Where the strata are split, they say for themselves which land is blocked."""
        shares = None if self.mapped.is_split else self.mapped.shares
        return served_shares(self.landscape.survey, shares)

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
        return Sums.by_canal(self._with_every_canal(), self.landscape.survey, self._new_shares)

    @cached
    def _new_shares(self) -> dict[int, float] | None:
        """Under a budget, standing dams have their share of each feature's land."""
        candidates = self.mapped.candidates
        if candidates is None or self.scenario.budget is None:
            return None
        shares = candidates.share[self.landscape.whole_index].tolist()
        return dict(zip(sorted(self.landscape.canal_numbers), shares, strict=True))

    @cached
    def canal_km(self) -> Array:
        return np.array([canal.length_km for canal in self.landscape.survey.canals or ()])

    @cached
    def canal_dams(self) -> Array:
        """That each feature would need by itself, at the slope of the canal that it is part of."""
        costs, wholes = self.scenario.dam_costs, self.landscape.plan_canals
        slopes = [wholes[index].mean_slope_m_km(costs) for index in self.landscape.whole_index]
        pairs = zip(self.canal_km.tolist(), slopes, strict=True)
        return np.array(
            [dams_needed(km, slope, costs.head_per_dam_m) for km, slope in pairs], float
        )

    @cached
    def canal_new_dams(self) -> Array:
        """Less those that stand. Features that share standing dams get a fraction each."""
        if self._new_shares is None:
            return self.canal_dams
        new: Array = self.canal_dams * list(self._new_shares.values())
        return new

    @cached
    def unit_order(self) -> list[int]:
        """By what the dams avoid on each hectare that is not cropped."""
        return self.units.by_dams(self.units.uncropped_ha)

    @cached
    def canal_order(self) -> list[int]:
        """The canals that drain any of the land, by what each of their dams avoids."""
        return [n for n in self.canals.by_dams(self.canal_new_dams) if self.canals.area_ha[n] > 0]

    @cached
    def unit_ranks(self) -> dict[int, int]:
        return self.units.ranks(self.unit_order)

    @cached
    def canal_ranks(self) -> dict[int, int]:
        return self.canals.ranks(self.canal_order)
