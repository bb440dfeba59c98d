"""The reference and project lines of a whole unit, under each reference level."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import batches
from peatdash.model.scenario import Scenario
from peatdash.science.factors import Factors
from peatdash.science.gases import FIRE_SOURCES, LAND_SOURCES
from peatdash.science.kfcp import C_PER_CO2
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS


@dataclass(frozen=True)
class Lines:
    """Peat carbon lost under one reference level, in t C. The last axis is (reference, project)."""

    oxidation_tc: Array  # by year
    fire_tc: Array  # by year
    strata_tc: Array  # by stratum, over all years
    depleted_year: Array  # by stratum: when the peat first runs out anywhere in it, else NaN

    def add(self, indices: list[int], area_ha: Array, oxidation: Array, fire: Array) -> None:
        """Take in a batch's losses per hectare, each (year, line, row)."""
        self.oxidation_tc[:] += oxidation @ area_ha
        self.fire_tc[:] += fire @ area_ha
        self.strata_tc[indices] = ((oxidation + fire).sum(axis=0) * area_ha).T

    @property
    def yearly_tc(self) -> Array:
        return self.oxidation_tc + self.fire_tc

    @property
    def reference_tc(self) -> float:
        return float(self.yearly_tc[:, 0].sum())

    @property
    def project_tc(self) -> float:
        return float(self.yearly_tc[:, 1].sum())

    @property
    def avoided_oxidation_tc(self) -> float:
        return float(avoided(self.oxidation_tc).sum())

    @property
    def avoided_fire_tc(self) -> float:
        return float(avoided(self.fire_tc).sum())

    @property
    def avoided_tc(self) -> float:
        return self.avoided_oxidation_tc + self.avoided_fire_tc


def avoided(lines: Array) -> Array:
    """Reference minus project, for an array whose last axis is those two."""
    return lines[..., 0] - lines[..., 1]


@dataclass(frozen=True)
class Projection:
    """`gas_levels` holds all gases as t CO2e × 12/44, so that they are worded as carbon is."""

    years: range
    all_gases: bool
    levels: dict[str, Lines]
    gas_levels: dict[str, Lines]
    sources_tco2e: dict[str, dict[str, Array]]  # by level and source: (reference, project)
    mean_depth_m: Array  # by stratum, at the start
    deepest_m: Array
    mean_lift_m: Array
    lifted_share: Array

    def counting(self, all_gases: bool) -> dict[str, Lines]:
        return self.gas_levels if all_gases else self.levels

    @property
    def counted(self) -> dict[str, Lines]:
        """Peat carbon or all gases, whichever the scenario counts."""
        return self.counting(self.all_gases)

    @property
    def kfcp_avoided_tc(self) -> list[float]:
        return [self.counted[level].avoided_tc for level in KFCP_LEVELS]


def land_and_fire(co2e: dict[str, Array]) -> tuple[Array, Array]:
    """Gases by source, summed into the two parts of `Projection.gas_levels`."""
    land, fire = (sum(co2e[source] for source in part) for part in (LAND_SOURCES, FIRE_SOURCES))
    return np.asarray(land) * C_PER_CO2, np.asarray(fire) * C_PER_CO2


def project(scenario: Scenario, f: Factors | None = None) -> Projection:
    """`f` stands in for the scenario's own factors."""
    count, start = len(scenario.strata), scenario.start_year
    gone = {level: np.full((count, 2), np.nan) for level in LEVELS}

    yearly = (scenario.years, 2)

    def empty() -> dict[str, Lines]:
        return {
            level: Lines(np.zeros(yearly), np.zeros(yearly), np.zeros((count, 2)), gone[level])
            for level in LEVELS
        }

    sources = {level: {s: np.zeros(2) for s in (*LAND_SOURCES, *FIRE_SOURCES)} for level in LEVELS}
    years, all_gases = range(start, start + scenario.years), scenario.accounting.all_gases
    result = Projection(years, all_gases, empty(), empty(), sources, *np.zeros((4, count)))
    for at, batch in batches(scenario, f or scenario.factors):
        share, water, area = batch.field.share, batch.field.water, batch.area_ha
        result.mean_depth_m[at] = batch.field.mean_depth_m
        result.deepest_m[at] = (water.depth_m * (share > 0)).max(axis=1)
        result.mean_lift_m[at] = (water.lift_m * share).sum(axis=1)
        result.lifted_share[at] = ((water.lift_m > 0) * share).sum(axis=1)
        for level, loss in batch.losses.items():
            carbon = batch.carbon(level)
            co2e = batch.co2e(level, *carbon)
            result.levels[level].add(at, area, *carbon)
            result.gas_levels[level].add(at, area, *land_and_fire(co2e))
            for source, values in co2e.items():
                sources[level][source] += values.sum(axis=0) @ area
            if loss.depleted is not None:
                gone[level][at] = first_year(batch.mean(loss.depleted) > 0, start)
    return result


def first_year(happened: np.ndarray, start_year: int) -> Array:
    """From (year, line, row) to each row's first such year on each line, else NaN."""
    return np.where(happened.any(axis=0), start_year + happened.argmax(axis=0), np.nan).T
