"""Monte Carlo intervals within each reference level, and a ranking of what drives them."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.model.blocking.batch import Batch, merged, rows_at_once
from peatdash.model.blocking.lifts import ByDams, LiftRule, ToTarget, lift_lengths
from peatdash.model.blocking.profile import Profile, shape
from peatdash.model.blocking.projection import land_and_fire
from peatdash.model.blocking.start import Start
from peatdash.model.scenario import ASSUMED, Scenario, Stratum
from peatdash.science import errors, kfcp
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS

DRAWS = 2000
FEWEST_DRAWS = 100
PERCENTILES = (5, 95)
_FAR = NormalDist().inv_cdf(PERCENTILES[1] / 100)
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


class Doubt:
    """The draws about one figure, each set made once. The target is met, unless `by_dams`."""

    def __init__(self, scenario: Scenario, level: str, *, by_dams: bool = False) -> None:
        self.scenario, self.level, self.by_dams = scenario, level, by_dams
        self._samples: dict[tuple[int, str | None], Sample] = {}

    def sample(self, draws: int, measured: str | None = None) -> Sample:
        """`measured` names a source of error that is taken as measured at its present value."""
        if (draws, measured) not in self._samples:
            scenario, known = self.scenario, measured
            if measured == "lift_length":  # even a fitted one has its low and high cases
                scenario = scenario.with_project(lift_length_m=lift_lengths(scenario).middle)
                known = None
            drawn = monte_carlo(scenario, draws, by_dams=self.by_dams, known=known)
            self._samples[draws, measured] = drawn
        return self._samples[draws, measured]

    def interval(self, draws: int, measured: str | None = None) -> tuple[float, float]:
        """In the gases that the scenario counts."""
        return self.sample(draws, measured).interval(self.level, self.scenario.accounting.all_gases)

    @cached
    def swings(self) -> list[Swing]:
        return tornado(self.scenario, self.level, by_dams=self.by_dams)

    @property
    def most_worth_measuring(self) -> Swing | None:
        """The widest swing of those that have not been measured yet."""
        lifted = kfcp.CANAL_CLASSES if self.by_dams else kfcp.PEAK_CLASSES
        strata = [s for s in self.scenario.strata if s.land_cover in lifted and s.served_share > 0]
        measured = set()
        project = self.scenario.project
        if project.lift_length_m is not None and project.lift_length_source != ASSUMED:
            measured.add("lift_length")
        if all(None not in (s.water_table_depth_m, s.water_table_error_m) for s in strata):
            measured.add("depth")
        return next((swing for swing in self.swings if swing.source not in measured), None)


def _sources(by_dams: bool) -> list[str]:
    of_the_dams = ["lift_length", "canal"] if by_dams else []
    return ["depth", "lift", *of_the_dams, *errors.sources()]


def monte_carlo(
    scenario: Scenario, draws: int, *, by_dams: bool = False, known: str | None = None
) -> Sample:
    """The target is met, unless `by_dams`. The source that is `known` is not varied."""
    z = {}
    for name in _sources(by_dams):
        if name in ("canal", known):  # nothing says how an unmeasured canal's level is spread
            z[name] = np.zeros(draws)
        else:
            # A stream for each source keeps old results the same when a new source is added.
            stream = np.random.default_rng([scenario.uncertainty.seed, *name.encode()])
            z[name] = stream.standard_normal(draws)
    return _evaluate(scenario, z, by_dams)


def affordable_draws(scenario: Scenario) -> int:
    """As many of the wanted draws as a page can wait for, or 0 if that is too few to be of use."""
    wanted = scenario.uncertainty.draws or DRAWS
    strata = merged(scenario).strata
    cost_of_draw = scenario.years * sum(shape(stratum).cells(_PANELS) + 5 for stratum in strata)
    possible = (_BUDGET - _STRATUM_COST * len(strata)) // cost_of_draw
    if possible >= wanted:
        return wanted
    return max(0, possible // FEWEST_DRAWS * FEWEST_DRAWS)


def tornado(scenario: Scenario, level: str, *, by_dams: bool = False) -> list[Swing]:
    """Avoided emissions with one source at a time at its 5th and 95th percentile, widest first."""
    names = _sources(by_dams)
    # Each source has two draws of its own, in which every other source stays at 0.
    steps = np.kron(np.eye(len(names)), [-_FAR, _FAR])
    sample = _evaluate(scenario, dict(zip(names, steps, strict=True)), by_dams)
    ends = np.sort(sample.avoided(level, scenario.accounting.all_gases).reshape(-1, 2))
    swings = [
        Swing(name, low, high) for name, (low, high) in zip(names, ends.tolist(), strict=True)
    ]
    swings.sort(key=lambda swing: swing.width, reverse=True)
    least = max(swings[0].width / 100, 1e-6)
    return [swing for swing in swings if swing.width > least]


def _evaluate(scenario: Scenario, z: dict[str, Array], by_dams: bool) -> Sample:
    draws = len(z["depth"])
    carbon = {level: np.zeros((draws, scenario.years, 2)) for level in LEVELS}
    gases = {level: np.zeros((draws, scenario.years, 2)) for level in LEVELS}
    for stratum in merged(scenario).strata:
        size = rows_at_once(scenario, shape(stratum), ToTarget(_PANELS))
        for first in range(0, draws, size):
            part = slice(first, first + size)
            some = {name: values[part, None] for name, values in z.items()}
            batch = Batch(_varied_start(scenario, stratum, some), _rule(scenario, some, by_dams))
            for level in LEVELS:
                oxidation, fire = batch.carbon(level)
                land_gases, fire_gases = land_and_fire(batch.co2e(level))
                carbon[level][part] += np.moveaxis(oxidation + fire, 2, 0) * stratum.area_ha
                gases[level][part] += np.moveaxis(land_gases + fire_gases, 2, 0) * stratum.area_ha
    return Sample(carbon, gases)


def depth_spread(scenario: Scenario, stratum: Stratum) -> float:
    """One standard deviation, as a share of the depth. A measured depth brings its own."""
    depth, error = stratum.water_table_depth_m, stratum.water_table_error_m
    if depth is None or error is None:
        return scenario.uncertainty.depth_spread
    return error / depth if depth > 0 else 0.0


def _varied_start(scenario: Scenario, stratum: Stratum, z: dict[str, Array]) -> Start:
    """One stratum, with a row for each draw of its depth and the factors. Each `z` is a column."""
    depth_factor = errors.multiplier(z["depth"][:, 0], depth_spread(scenario, stratum))
    f = errors.drawn(scenario.factors, z, tier3=scenario.accounting.tier3_fire_density)
    return Start.of(scenario, [stratum], f, Profile(scenario.factors, [stratum], depth_factor))


def _rule(scenario: Scenario, z: dict[str, Array], by_dams: bool) -> LiftRule:
    achieved = errors.multiplier(z["lift"], scenario.uncertainty.lift_spread)
    if not by_dams:
        return ToTarget(_PANELS, achieved=achieved)
    return ByDams(
        lengths_m=(lift_lengths(scenario).drawn(z["lift_length"]),),
        panels=_PANELS,
        achieved=achieved,
        canal_shift_m=z["canal"] / _FAR * scenario.factors["dams.canal_doubt"],
    )
