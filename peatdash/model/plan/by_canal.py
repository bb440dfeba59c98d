"""A landscape's whole canals as candidates, and the best of them for a budget."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.caching import cached
from peatdash.model.landscape.canals import WholeCanal, own_name
from peatdash.model.landscape.landscape import Landscape
from peatdash.model.landscape.rates import PatchRates
from peatdash.model.landscape.sums import LEAST_GAIN_TC, Sums
from peatdash.model.plan.inputs import DamPlan, PlanCanal
from peatdash.model.plan.optimum import best_choice, by_return
from peatdash.model.plan.spending import SpendingCurve, affordable_dams
from peatdash.model.scenario import Scenario


class Candidates:
    """Arrays have an entry for each whole canal. Only the open unit's land counts."""

    def __init__(self, landscape: Landscape, entered: Scenario) -> None:
        self._landscape, self._entered = landscape, entered
        self._asked = entered.plan or DamPlan()
        self.canals, self.costs = landscape.plan_canals, entered.dam_costs
        self.numbers = np.array([canal.number for canal in self.canals], dtype=int)

    @cached
    def _features(self) -> Sums:
        return Sums.by_canal(PatchRates(self._landscape, self._entered), self._landscape.survey)

    def _whole(self, by_feature: Array) -> Array:
        index = self._landscape.whole_index
        return np.bincount(index, np.nan_to_num(by_feature), len(self.canals)).astype(float)

    @cached
    def needed_dams(self) -> Indices:
        return np.array([canal.needed_dams(self.costs) for canal in self.canals], dtype=int)

    @cached
    def new_dams(self) -> Indices:
        standing = np.array([canal.standing_dams for canal in self.canals], dtype=int)
        new: Indices = np.maximum(self.needed_dams - standing, 0)
        return new

    @cached
    def share(self) -> Array:
        """Of a canal's land, that which its new dams answer for."""
        return self.new_dams / np.maximum(self.needed_dams, 1)

    @cached
    def whole_tc(self) -> Array:
        """From all of a canal's dams, standing or not."""
        return self._whole(self._features.dams_tc)

    @cached
    def _gain_tc(self) -> Array:
        return self.whole_tc * self.share

    @cached
    def avoided_tc(self) -> Array:
        """The lift never quite fades to nothing, so a trace is taken as none."""
        return np.where(self._gain_tc < LEAST_GAIN_TC, 0.0, self._gain_tc)

    @cached
    def cropland_ha(self) -> Array:
        return self._whole(self._features.cropland_ha)

    @cached
    def forced(self) -> Mask:
        has_crest = self._entered.project.water_table_target_m is not None
        return np.isin(self.numbers, self._asked.forced_in if has_crest else ())

    @cached
    def _free(self) -> Indices:
        """Those that the budget may choose, best first."""
        is_settled = self.forced | np.isin(self.numbers, self._asked.forced_out)
        free = np.flatnonzero((self.avoided_tc > 0) & ~is_settled)
        return free[by_return(self.new_dams[free], self.avoided_tc[free])]

    @property
    def forced_dams(self) -> int:
        return int(self.new_dams[self.forced].sum())

    @property
    def curve(self) -> SpendingCurve:
        """The forced canals come first. At each point, no other choice does better."""
        order = np.append(np.flatnonzero(self.forced), self._free)
        return SpendingCurve.of(self.new_dams[order].astype(float), self.avoided_tc[order])

    @cached
    def chosen(self) -> Mask:
        """For the budget. Where the forced canals alone pass it, they are all there is."""
        room = affordable_dams(self._entered, self._asked.budget or 0.0) - self.forced_dams
        chosen, free = self.forced.copy(), self._free
        chosen[free] = best_choice(self.new_dams[free], self.avoided_tc[free], max(room, 0))
        return chosen

    def shares(self) -> Mapping[int, float]:
        """For each chosen feature, by its number."""
        whole = self._landscape.survey.whole_canals
        return {
            number: float(self.share[index])
            for index in np.flatnonzero(self.chosen)
            for number in whole[index].numbers
        }

    def for_budget(self) -> DamPlan:
        listed = [
            self._with_figures(self._with_land(n), self._gain_tc[n], self.cropland_ha[n])
            for n in np.flatnonzero(self.chosen).tolist()
        ]
        left = self.new_dams[self._free[~self.chosen[self._free]]]
        answer = {
            "canals": self._best_first(listed),
            "avoided_tc": float(self._gain_tc[self.chosen].sum()),
            "cheapest_dams": int(left.min()) if len(left) else None,
        }
        return self._asked.model_copy(update=answer)

    def _with_land(self, index: int) -> PlanCanal:
        canal = self.canals[index]
        if not canal.standing_dams:
            return canal
        land = self._landscape.dammed_land.get(index, ())
        return canal.model_copy(update={"land": land, "land_share": float(self.share[index])})

    def by_hand(self, chosen: Collection[int]) -> DamPlan | None:
        """Of these features, those that avoid anything. None where there are none.

        All their land is counted, so all their dams are, standing or not.
        """
        gain_tc = np.nan_to_num(self._features.dams_tc).tolist()
        cropland_ha = np.nan_to_num(self._features.cropland_ha).tolist()
        survey, listed, total_tc = self._landscape.survey, [], 0.0
        place = {canal.number: n for n, canal in enumerate(survey.canals or ())}
        for whole, canal in zip(survey.whole_canals, self.canals, strict=True):
            for each, numbers in _chosen_parts(whole, canal, chosen):
                gain = sum(gain_tc[place[number]] for number in numbers)
                total_tc += gain
                if gain >= LEAST_GAIN_TC:
                    cropland = sum(cropland_ha[place[number]] for number in numbers)
                    listed.append(self._with_figures(each, gain, cropland, standing_dams=0))
        if not listed:
            return None
        return DamPlan.model_construct(canals=self._best_first(listed), avoided_tc=total_tc)

    @staticmethod
    def _with_figures(canal: PlanCanal, tc: float, cropland_ha: float, **more: int) -> PlanCanal:
        figures = {"avoided_tc": float(tc), "cropland_ha": round(float(cropland_ha), 2)}
        return canal.model_copy(update=figures | more)

    def _best_first(self, canals: Sequence[PlanCanal]) -> tuple[PlanCanal, ...]:
        def per_dam_tc(canal: PlanCanal) -> float:
            return (canal.avoided_tc or 0.0) / max(canal.new_dams(self.costs), 1)

        return tuple(sorted(canals, key=per_dam_tc, reverse=True))


def _chosen_parts(
    whole: WholeCanal, canal: PlanCanal, chosen: Collection[int]
) -> list[tuple[PlanCanal, tuple[int, ...]]]:
    """The whole canal or, where only some of its features are chosen, each of those."""
    features = [feature for feature in whole.features if feature.number in chosen]
    if len(features) == len(whole.features):
        return [(canal, whole.numbers)]
    parts: list[tuple[PlanCanal, tuple[int, ...]]] = []
    for feature in features:
        own = {"number": feature.number, "features": (), "length_km": feature.length_km}
        name = f"{own_name(feature)} ({feature.number})" if own_name(feature) else None
        parts.append((canal.model_copy(update=own | {"name": name}), (feature.number,)))
    return parts
