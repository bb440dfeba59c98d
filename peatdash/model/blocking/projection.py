"""The reference and project lines of a whole unit, under each reference level."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.model.blocking.batch import Batch, batches
from peatdash.model.blocking.lifts import LiftRule, ToTarget
from peatdash.model.scenario import Scenario
from peatdash.science.factors import Factors
from peatdash.science.gases import FIRE_SOURCES, LAND_SOURCES
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS
from peatdash.text.species import C_PER_CO2


@dataclass(frozen=True)
class Lines:
    """Peat carbon lost under one reference level, in t C.

    The last axis is (reference, project), and then any further lines of the rule that lifted.
    """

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


def avoided(lines: Array, line: int = 1) -> Array:
    """The reference minus a project line, for an array whose last axis is the lines."""
    return lines[..., 0] - lines[..., line]


@dataclass(frozen=True)
class Projection:
    """`gas_levels` holds all gases as t CO2e × 12/44, so that they are worded as carbon is."""

    years: range
    all_gases: bool
    levels: dict[str, Lines]
    gas_levels: dict[str, Lines]
    sources_tco2e: dict[str, dict[str, Array]]  # by level and source, for each line
    mean_depth_m: Array  # by stratum, at its own date, whatever the depth of the peat
    deepest_m: Array
    carried_depth_m: Array  # the mean that the adjusting levels start from
    mean_lift_m: Array  # under the answer's level
    lifted_share: Array  # under any level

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
    land = sum(co2e[source] for source in LAND_SOURCES)
    fire = sum(co2e[source] for source in FIRE_SOURCES)
    return np.asarray(land) * C_PER_CO2, np.asarray(fire) * C_PER_CO2


def project(
    scenario: Scenario,
    f: Factors | None = None,
    rule: LiftRule | None = None,
    *,
    every_gas: bool = False,
) -> Projection:
    """`f` stands in for the scenario's own factors. With no `rule`, the target is met.

    The other gases double the work, so they are left out unless the scenario counts them or
    `every_gas` asks for them.
    """
    rule = rule or ToTarget()
    gas_levels = LEVELS if every_gas or scenario.accounting.all_gases else ()
    result = _empty(scenario, rule.lines, gas_levels)
    for at, batch in batches(scenario, rule, f):
        _add_water(result, at, batch)
        for level in LEVELS:
            _add_losses(result, at, batch, level)
        for level in gas_levels:
            _add_gases(result, at, batch, level)
    return result


def _empty(scenario: Scenario, line_count: int, gas_levels: Sequence[str]) -> Projection:
    count = len(scenario.strata)
    # Peat carbon and all gases share these years.
    depleted_year = {level: np.full((count, line_count), np.nan) for level in LEVELS}

    def lines(level: str) -> Lines:
        return Lines(
            oxidation_tc=np.zeros((scenario.years, line_count)),
            fire_tc=np.zeros((scenario.years, line_count)),
            strata_tc=np.zeros((count, line_count)),
            depleted_year=depleted_year[level],
        )

    def by_source() -> dict[str, Array]:
        return {source: np.zeros(line_count) for source in (*LAND_SOURCES, *FIRE_SOURCES)}

    return Projection(
        years=range(scenario.start_year, scenario.start_year + scenario.years),
        all_gases=scenario.accounting.all_gases,
        levels={level: lines(level) for level in LEVELS},
        gas_levels={level: lines(level) for level in gas_levels},
        sources_tco2e={level: by_source() for level in gas_levels},
        mean_depth_m=np.zeros(count),
        deepest_m=np.zeros(count),
        carried_depth_m=np.zeros(count),
        mean_lift_m=np.zeros(count),
        lifted_share=np.zeros(count),
    )


def _add_water(result: Projection, at: list[int], batch: Batch) -> None:
    share, waters, profile = batch.field.share, batch.field.waters, batch.start.profile
    dated = profile.depth_at(batch.field.distance_m)
    result.mean_depth_m[at] = profile.mean_depth_m
    result.deepest_m[at] = np.where(share > 0, dated, 0.0).max(axis=1)
    result.carried_depth_m[at] = (waters.under("adjusting").depth_m * share).sum(axis=1)
    water = waters.under(batch.scenario.reference.kfcp_level)
    result.mean_lift_m[at] = (water.lift_m[1] * share).sum(axis=1)
    lifted = (waters.held.lift_m[1] > 0) | (waters.under("adjusting").lift_m[1] > 0)
    result.lifted_share[at] = np.where(lifted, share, 0.0).sum(axis=1)


def _add_gases(result: Projection, at: list[int], batch: Batch, level: str) -> None:
    co2e = batch.co2e(level)
    result.gas_levels[level].add(at, batch.area_ha, *land_and_fire(co2e))
    for source, values in co2e.items():
        result.sources_tco2e[level][source] += values.sum(axis=0) @ batch.area_ha


def _add_losses(result: Projection, at: list[int], batch: Batch, level: str) -> None:
    result.levels[level].add(at, batch.area_ha, *batch.carbon(level))
    depleted = batch.losses[level].depleted
    if depleted is not None:
        gone = batch.mean(depleted) > 0
        result.levels[level].depleted_year[at] = first_year(gone, result.years.start)


def first_year(happened: Mask, start_year: int) -> Array:
    """From (year, line, row) to each row's first such year on each line, else NaN."""
    return np.where(happened.any(axis=0), start_year + happened.argmax(axis=0), np.nan).T
