"""Monte Carlo intervals within each reference level, and a ranking of what drives them."""

from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import BATCH_VALUES, Batch, merged
from peatdash.model.blocking.profile import Profile, shape
from peatdash.model.blocking.projection import land_and_fire
from peatdash.model.scenario import Scenario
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
        return (self.gases if all_gases else self.carbon)[level]

    def avoided(self, level: str, all_gases: bool) -> Array:
        total: Array = self.yearly(level, all_gases).sum(axis=1) @ np.array([1.0, -1.0])
        return total

    def interval(self, level: str, all_gases: bool) -> tuple[float, float]:
        low, high = np.percentile(self.avoided(level, all_gases), PERCENTILES)
        return float(low), float(high)

    def conservative(self, all_gases: bool) -> float:
        """The low end of the lowest KFCP reference level."""
        return min(self.interval(level, all_gases)[0] for level in KFCP_LEVELS)


def _sources() -> list[str]:
    return ["depth", "lift", *errors.sources()]


def monte_carlo(scenario: Scenario, draws: int) -> Sample:
    # A stream for each source keeps old results the same when a new source is added.
    seeds = {name: [scenario.uncertainty.seed, *name.encode()] for name in _sources()}
    z = {name: np.random.default_rng(seed).standard_normal(draws) for name, seed in seeds.items()}
    return _evaluate(scenario, z)


def affordable_draws(scenario: Scenario) -> int:
    """As many of the wanted draws as a page can wait for, or 0 if that is too few to be of use."""
    wanted, strata = scenario.uncertainty.draws or DRAWS, merged(scenario).strata
    each = scenario.years * sum(shape(stratum).cells(_PANELS) + 5 for stratum in strata)
    possible = (_BUDGET - _STRATUM_COST * len(strata)) // each
    return wanted if possible >= wanted else max(0, possible // FEWEST_DRAWS * FEWEST_DRAWS)


def tornado(scenario: Scenario, level: str) -> list[tuple[str, float, float]]:
    """Avoided emissions with one source at a time at its 5th and 95th percentile, widest first."""
    names, far = _sources(), NormalDist().inv_cdf(PERCENTILES[1] / 100)
    steps = np.kron(np.eye(len(names)), [-far, far])
    sample = _evaluate(scenario, dict(zip(names, steps, strict=True)))
    ends = np.sort(sample.avoided(level, scenario.accounting.all_gases).reshape(-1, 2))
    swings = [
        (name, float(low), float(high)) for name, (low, high) in zip(names, ends, strict=True)
    ]
    swings.sort(key=lambda swing: swing[1] - swing[2])
    widest = swings[0][2] - swings[0][1]
    return [swing for swing in swings if swing[2] - swing[1] > max(widest / 100, 1e-6)]


def _evaluate(scenario: Scenario, z: dict[str, Array]) -> Sample:
    draws, f, spreads = len(z["depth"]), scenario.factors, scenario.uncertainty
    carbon, gases = ({key: np.zeros((draws, scenario.years, 2)) for key in LEVELS} for _ in "cg")
    for stratum in merged(scenario).strata:
        size = max(1, BATCH_VALUES // (shape(stratum).cells(_PANELS) * scenario.years))
        for first in range(0, draws, size):
            part = slice(first, first + size)
            some = {name: values[part] for name, values in z.items()}
            depth = errors.multiplier(some["depth"], spreads.depth_spread)
            field = Profile(f, [stratum], depth).field(scenario.project, _PANELS)
            lift = (
                field.water.lift_m * errors.multiplier(some["lift"], spreads.lift_spread)[:, None]
            )
            water = replace(field.water, lift_m=np.minimum(lift, field.water.depth_m))
            varied = errors.drawn(f, some, tier3=scenario.accounting.tier3_fire_density)
            batch = Batch(varied, scenario, [stratum], replace(field, water=water))
            for level in LEVELS:
                lost = batch.carbon(level)
                emitted = land_and_fire(batch.co2e(level, *lost))
                for totals, (land, fire) in ((carbon, lost), (gases, emitted)):
                    totals[level][part] += np.moveaxis(land + fire, 2, 0) * stratum.area_ha
    return Sample(carbon, gases)
