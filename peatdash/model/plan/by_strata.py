"""A budget with no canal map: the strata are filled in order of what each dam avoids."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.model.blocking import costs
from peatdash.model.blocking.lifts import ByDams, water_only
from peatdash.model.blocking.projection import avoided, project
from peatdash.model.plan.optimum import by_return
from peatdash.model.plan.spending import SpendingCurve, affordable_dams
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science.kfcp import CANAL_CLASSES

_NOTHING_TC = 1e-6


class FilledStratum(NamedTuple):
    """What the budget does in one stratum."""

    stratum: int  # its place in the scenario
    share: float
    length_km: float
    dams: int
    avoided_tc: float


class StrataPlan:
    """Any choice of canals that the strata already have is set aside."""

    def __init__(self, scenario: Scenario) -> None:
        self._all = scenario.of_strata(each.with_every_canal() for each in scenario.strata)
        self._dams_per_km = scenario.dam_costs.slope_m_km / scenario.step_m

    @cached
    def _gain_tc(self) -> Array:
        scenario = water_only(self._all)
        lines = project(scenario, rule=ByDams.middle_case(scenario)).levels
        return avoided(lines[scenario.reference.kfcp_level].strata_tc)

    @cached
    def _gaining(self) -> list[int]:
        gaining: list[int] = np.flatnonzero(self._gain_tc > _NOTHING_TC).tolist()
        return gaining

    @cached
    def _length_km(self) -> dict[int, float]:
        """Of the gaining strata that can be planned. A total for the unit is shared among them."""
        strata = {n: self._all.strata[n] for n in self._gaining}
        strata = {n: each for n, each in strata.items() if not has_mapped_canals(each)}
        lengths = {n: km for n, each in strata.items() if (km := costs.canal_length_km(each))}
        total_km = self._all.dam_costs.canal_length_km
        if total_km is None:
            return lengths
        if len(lengths) < len(strata):
            lengths = {n: each.area_ha for n, each in strata.items()}
        whole = sum(lengths.values())
        return {n: total_km * weight / whole for n, weight in lengths.items()}

    @property
    def unplanned(self) -> list[Stratum]:
        """Those that dams would help, but whose dams cannot be counted."""
        return [self._all.strata[n] for n in self._gaining if n not in self._length_km]

    @cached
    def _order(self) -> list[int]:
        places, lengths = list(self._length_km), np.array(list(self._length_km.values()))
        return [places[n] for n in by_return(lengths, self._gain_tc[places])]

    @property
    def curve(self) -> SpendingCurve:
        lengths = np.array([self._length_km[n] for n in self._order])
        return SpendingCurve.of(lengths * self._dams_per_km, self._gain_tc[self._order])

    @cached
    def filled(self) -> list[FilledStratum]:
        """Best first. A dam that two strata share is counted with the earlier."""
        plan, room_km = self._all.plan, np.inf
        if plan is not None and plan.budget is not None:
            room_km = affordable_dams(self._all, plan.budget) / self._dams_per_km
        rows, done_km, built = [], 0.0, 0
        for n in self._order:
            length_km = min(self._length_km[n], room_km - done_km)
            if length_km < 1e-9:
                break
            done_km += length_km
            dams = costs.dams_along(done_km, self._all.dam_costs) - built
            built += dams
            share = length_km / self._length_km[n]
            rows.append(FilledStratum(n, share, length_km, dams, share * float(self._gain_tc[n])))
        return rows

    def scenario(self) -> Scenario:
        """With `blocked_share` set on every stratum that dams could lift."""
        strata, rows = list(self._all.strata), {row.stratum: row for row in self.filled}
        for n, stratum in enumerate(strata):
            if n in rows:
                chosen = {"blocked_share": rows[n].share, "blocked_length_km": rows[n].length_km}
                strata[n] = stratum.model_copy(update=chosen)
            elif stratum.land_cover in CANAL_CLASSES:
                strata[n] = stratum.model_copy(update={"blocked_share": 0.0})
        is_finished = len(rows) == len(self._order) and all(r.share == 1 for r in rows.values())
        plan = self._all.plan
        if plan is not None:
            plan = plan.model_copy(update={"cheapest_dams": None if is_finished else 1})
        return self._all.model_copy(update={"strata": tuple(strata), "plan": plan})


def has_mapped_canals(stratum: Stratum) -> bool:
    """Such canals run through several strata, so they can only be chosen on their map."""
    return stratum.is_on_the_map and bool(stratum.distance_bands)
