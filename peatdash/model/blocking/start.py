"""The water of strata of one shape in the first year: in the field, and in the open canal."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from peatdash.arrays import Array
from peatdash.model.blocking.land import land_of
from peatdash.model.blocking.profile import Profile, column
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import kfcp
from peatdash.science.factors import Drawn, FactorSet
from peatdash.science.rewetting import ADJUSTING_LEVELS, Land, carried_depth_m


@dataclass(frozen=True)
class Start:
    """Depths are in metres, with a row for each stratum or draw."""

    scenario: Scenario
    strata: Sequence[Stratum]
    f: FactorSet[Drawn]
    profile: Profile
    land: Land
    carried: bool = False  # whether a dated depth has been brought forward to the first year

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        strata: Sequence[Stratum],
        f: FactorSet[Drawn] | None = None,
        profile: Profile | None = None,
    ) -> "Start":
        """Under `held` and Tier 1. `f` and `profile` stand in for the scenario's own."""
        f = f or scenario.factors
        profile = profile or Profile(scenario.factors, strata)
        return cls(scenario, strata, f, profile, land_of(f, scenario, strata, len(profile.level)))

    @property
    def sinks(self) -> bool:
        return self.profile.cover in kfcp.CANAL_CLASSES

    def under(self, level: str) -> "Start":
        carried = level in ADJUSTING_LEVELS and bool(self.land.carried_years.any())
        return self if carried == self.carried else replace(self, carried=carried)

    def depth_at(self, distance_m: ArrayLike) -> Array:
        """(rows, distances). Water that moves beneath the peat earns nothing."""
        depth = self._within_peat(self.profile.depth_at(distance_m))
        return self._within_peat(self._in_first_year(depth))

    def water_table_at(self, distance_m: ArrayLike) -> Array:
        """The same, but down to the water itself where that lies beneath the peat."""
        dated = self.profile.depth_at(distance_m)
        in_peat = self._within_peat(dated)
        return self._in_first_year(in_peat) + (dated - in_peat)

    def _in_first_year(self, depth_m: Array) -> Array:
        if not self.carried:
            return depth_m
        return carried_depth_m(self.land, depth_m, self.scenario.reference.canal_erosion_m_yr)

    def _within_peat(self, depth_m: Array) -> Array:
        capped: Array = np.fmin(depth_m, column(self.strata, "peat_depth_m")[:, None])
        return capped

    @property
    def target_m(self) -> Array:
        """(rows, 1). It is infinite with no target, and on land left out of the project."""
        target = self.scenario.project.target_for(self.profile.cover)
        blocked = np.array([[stratum.blocked] for stratum in self.strata])
        return np.where(blocked, np.inf if target is None else target, np.inf)

    @property
    def ceiling_m(self) -> Array:
        """The same, or the depth at the edge of a stated reach if that is more."""
        reach = self.scenario.project.reach_m
        if reach is None or self.profile.geometry is None:
            return self.target_m
        return np.maximum(self.target_m, self.depth_at(reach))

    def canal_m(self, shift_m: float | Array = 0.0) -> Array:
        """The open canal below its bank, (rows, 1). `shift_m` moves it where it is an estimate."""
        f, profile = self.scenario.factors, self.profile
        estimate = self.depth_at(f["limit.nearest_distance"])
        if profile.geometry is None:
            estimate = estimate + f["dams.canal_below_field"]
        else:
            deepest = profile.mean_depth_m[:, None] + f["dams.canal_below_given"]
            estimate = np.where(profile.is_given, np.minimum(estimate, deepest), estimate)
        estimate = np.maximum(estimate + shift_m, 0.0)
        given = column(self.strata, "canal_water_depth_m")[:, None]
        return self._within_peat(np.where(np.isnan(given), estimate, given))
