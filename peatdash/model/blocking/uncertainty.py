"""Monte Carlo intervals within each reference level, and a ranking of what drives them."""

from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import BATCH_VALUES, Batch, merged
from peatdash.model.blocking.profile import Profile, shape
from peatdash.model.blocking.projection import land_and_fire
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import errors
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS

DRAWS = 2000
FEWEST_DRAWS = 100
PERCENTILES = (5, 95)
_PANELS = 10  # coarser than the central estimate's: its error is far below the sampling error
_BUDGET = 300_000_000  # cell-years that a page will wait for
_STRATUM_COST = 100_000  # what starting on a stratum costs, in the same terms


@dataclass(frozen=True)
class Sample:
    """The unit's yearly loss in each draw, by level: (draw, year, line), as in `Projection`."""

    carbon: dict[str, Array]
    gases: dict[str, Array]

    def yearly(self, level: str, all_gases: bool) -> Array:
        return self.gases[level] if all_gases else self.carbon[level]

    def avoided(self, level: str, all_gases: bool) -> Array:
        total: Array = self.yearly(level, all_gases).sum(axis=1) @ np.array([1.0, -1.0])
        return total

    def interval(self, level: str, all_gases: bool) -> tuple[float, float]:
        low, high = np.percentile(self.avoided(level, all_gases), PERCENTILES)
        return float(low), float(high)

    def conservative(self, all_gases: bool) -> float:
        """The low end of the lowest KFCP reference level."""
        return min(self.interval(level, all_gases)[0] for level in KFCP_LEVELS)


class Swing(NamedTuple):
    """Avoided emissions at the two ends of one source of error."""

    source: str
    low: float
    high: float

    @property
    def width(self) -> float:
        return self.high - self.low


def _sources() -> list[str]:
    return ["depth", "lift", *errors.sources()]


def monte_carlo(scenario: Scenario, draws: int) -> Sample:
    # A stream for each source keeps old results the same when a new source is added.
    seeds = {name: [scenario.uncertainty.seed, *name.encode()] for name in _sources()}
    z = {name: np.random.default_rng(seed).standard_normal(draws) for name, seed in seeds.items()}
    return _evaluate(scenario, z)


def affordable_draws(scenario: Scenario) -> int:
    """As many of the wanted draws as a page can wait for, or 0 if that is too few to be of use."""
    wanted = scenario.uncertainty.draws or DRAWS
    strata = merged(scenario).strata
    cost_of_draw = scenario.years * sum(shape(stratum).cells(_PANELS) + 5 for stratum in strata)
    possible = (_BUDGET - _STRATUM_COST * len(strata)) // cost_of_draw
    if possible >= wanted:
        return wanted
    return max(0, possible // FEWEST_DRAWS * FEWEST_DRAWS)


def tornado(scenario: Scenario, level: str) -> list[Swing]:
    """Avoided emissions with one source at a time at its 5th and 95th percentile, widest first."""
    names = _sources()
    far = NormalDist().inv_cdf(PERCENTILES[1] / 100)
    # Each source has two draws of its own, in which every other source stays at 0.
    steps = np.kron(np.eye(len(names)), [-far, far])
    sample = _evaluate(scenario, dict(zip(names, steps, strict=True)))
    ends = np.sort(sample.avoided(level, scenario.accounting.all_gases).reshape(-1, 2))
    swings = [
        Swing(name, low, high) for name, (low, high) in zip(names, ends.tolist(), strict=True)
    ]
    swings.sort(key=lambda swing: swing.width, reverse=True)
    least = max(swings[0].width / 100, 1e-6)
    return [swing for swing in swings if swing.width > least]


def _evaluate(scenario: Scenario, z: dict[str, Array]) -> Sample:
    draws = len(z["depth"])
    carbon = {level: np.zeros((draws, scenario.years, 2)) for level in LEVELS}
    gases = {level: np.zeros((draws, scenario.years, 2)) for level in LEVELS}
    for stratum in merged(scenario).strata:
        size = max(1, BATCH_VALUES // (shape(stratum).cells(_PANELS) * scenario.years))
        for first in range(0, draws, size):
            part = slice(first, first + size)
            batch = _varied(scenario, stratum, {name: values[part] for name, values in z.items()})
            for level in LEVELS:
                oxidation, fire = batch.carbon(level)
                land_gases, fire_gases = land_and_fire(batch.co2e(level, oxidation, fire))
                carbon[level][part] += np.moveaxis(oxidation + fire, 2, 0) * stratum.area_ha
                gases[level][part] += np.moveaxis(land_gases + fire_gases, 2, 0) * stratum.area_ha
    return Sample(carbon, gases)


def _varied(scenario: Scenario, stratum: Stratum, z: dict[str, Array]) -> Batch:
    """One stratum, with a row for each draw of its depth, its lift and the factors."""
    depth_factor = errors.multiplier(z["depth"], scenario.uncertainty.depth_spread)
    lift_factor = errors.multiplier(z["lift"], scenario.uncertainty.lift_spread)
    field = Profile(scenario.factors, [stratum], depth_factor).field(scenario.project, _PANELS)
    lift = np.minimum(field.water.lift_m * lift_factor[:, None], field.water.depth_m)
    field = replace(field, water=replace(field.water, lift_m=lift))
    f = errors.drawn(scenario.factors, z, tier3=scenario.accounting.tier3_fire_density)
    return Batch(f, scenario, [stratum], field)
