"""Where the water's benefit lies, how it grows with the target, and what target a goal needs."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import batches, groups, merged
from peatdash.model.blocking.cropland import Cropland
from peatdash.model.blocking.dams import Dams
from peatdash.model.blocking.lifts import ByDams, LiftRule, ToTarget, lift_lengths, water_only
from peatdash.model.blocking.projection import project
from peatdash.model.blocking.start import Start
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science.rewetting import LEVELS

BAND_EDGES_M = (100.0, 200.0, 400.0, 600.0, 1000.0)
_HAIR_M = 1e-9
_PANELS_FOR_A_STEP = 400
_CURVE_POINTS = 21
_CURVE_END_CM = 150
_STEP_BEYOND_CM = 10  # between the targets that are tried past the curve's end


@dataclass(frozen=True)
class ByDistance:
    """Peat carbon by band of distance. The last entry is land that has no distance."""

    area_ha: Array
    avoided_tc: dict[str, Array]


def by_distance(scenario: Scenario, rule: LiftRule) -> ByDistance:
    """`rule` has one project line."""
    bands = len(BAND_EDGES_M) + 2
    result = ByDistance(np.zeros(bands), {level: np.zeros(bands) for level in LEVELS})
    for _, batch in batches(water_only(scenario), replace(rule, breaks_m=BAND_EDGES_M)):
        distance = batch.field.distance_m
        area = batch.field.share * batch.area_ha[:, None]
        band = np.where(np.isnan(distance), bands - 1, np.searchsorted(BAND_EDGES_M, distance))
        result.area_ha[:] += np.bincount(band.ravel(), area.ravel(), bands)
        for level, loss in batch.losses.items():
            reference, with_project = (loss.oxidation + loss.fire).sum(axis=0)
            gain = (reference - with_project) * area
            result.avoided_tc[level] += np.bincount(band.ravel(), gain.ravel(), bands)
    return result


def target_met(scenario: Scenario) -> dict[str, float]:
    return {level: lines.avoided_tc for level, lines in project(scenario).counted.items()}


def from_dams(scenario: Scenario) -> dict[str, float]:
    return Dams(scenario).figures()._asdict()


def from_cropland(scenario: Scenario) -> dict[str, float]:
    low, high = Cropland(scenario).avoided_tc()
    return {"low": low, "high": high}


class TargetCurve:
    """What raising the water avoids at any value of the main target, by each of `figures`."""

    def __init__(self, scenario: Scenario, figures: Callable[[Scenario], dict[str, float]]) -> None:
        self._scenario = water_only(merged(scenario))
        self._figures = figures
        self._known: dict[int, dict[str, float]] = {}
        self._deepest_cm = int(np.ceil(100 * project(self._scenario).deepest_m.max()))

    def at(self, target_cm: int) -> dict[str, float]:
        if target_cm not in self._known:
            target = {self._scenario.main_target_key: min(target_cm / 100, 5.0)}
            plan = self._scenario.project.changed(**target)
            varied = self._scenario.model_copy(update={"project": plan})
            self._known[target_cm] = self._figures(varied)
        return self._known[target_cm]

    def points(self) -> dict[int, dict[str, float]]:
        end = min(self._deepest_cm, _CURVE_END_CM)
        step = max(1, round(end / _CURVE_POINTS))
        return {cm: self.at(cm) for cm in range(0, end + step + 1, step)}

    def needed_cm(self, figure: str, wanted_tc: float) -> int | None:
        """The deepest whole-centimetre target that avoids `wanted_tc`, or None if none does."""

        def enough(target_cm: int) -> bool:
            return self.at(target_cm)[figure] >= wanted_tc

        # Methane makes the curve dip, so it is scanned from the deep end rather than bisected.
        beyond = range(_CURVE_END_CM, self._deepest_cm + _STEP_BEYOND_CM, _STEP_BEYOND_CM)
        grid = sorted({*self.points(), *beyond}, reverse=True)
        too_deep = grid[0] + 1
        for target in grid:
            if enough(target):
                return next(cm for cm in range(too_deep - 1, target - 1, -1) if enough(cm))
            too_deep = target
        return None


def deeper_than_rule(scenario: Scenario) -> Array:
    """By stratum, the share of its area deeper than the legal 0.4 m: (as dated, target met)."""
    limit = scenario.factors["limit.legal_depth"]
    shares = np.zeros((len(scenario.strata), 2))
    for at, strata in groups(scenario, ToTarget()):
        start = Start.of(scenario, strata)
        distance, share = start.profile.points(limit)
        too_deep = start.profile.depth_at(distance) > limit + _HAIR_M
        before = np.where(too_deep, share, 0.0)
        raised = np.where(start.ceiling_m <= limit, before, 0.0)
        if start.profile.served is not None:
            raised = raised * start.profile.served
        shares[at] = np.column_stack([before.sum(axis=1), (before - raised).sum(axis=1)])
    return shares


def deeper_with_dams(scenario: Scenario) -> Array:
    """The same in the first year, under the answer's level: (no action, with the dams)."""
    limit, level = scenario.factors["limit.legal_depth"], scenario.reference.kfcp_level
    rule = ByDams((lift_lengths(scenario).middle,), panels=_PANELS_FOR_A_STEP)
    shares = np.zeros((len(scenario.strata), 2))
    for at, strata in groups(scenario, rule):
        start = Start.of(scenario, strata)
        field = rule.field(start)
        depth = start.under(level).water_table_at(field.distance_m)
        too_deep = depth - field.waters.under(level).lift_m > limit + _HAIR_M
        shares[at] = (too_deep * field.share).sum(axis=-1).T
    return shares


def fire_record(stratum: Stratum, start_year: int) -> tuple[int, int] | None:
    """Dated fires since drainage, or since the first of them, and the years that this covers."""
    first = min([*stratum.fire_years, stratum.drained_year or start_year])
    if first >= start_year:
        return None
    return len(stratum.fire_years), start_year - first


def _fires_a_year(stratum: Stratum, start_year: int) -> float | None:
    record = fire_record(stratum, start_year)
    if record is None:
        return None
    fires, years = record
    return fires / years


def suggested_fire_chances(scenario: Scenario) -> list[float | None]:
    """Each stratum's own fires a year or, where it has had none, the area mean over the unit."""
    rates = [_fires_a_year(stratum, scenario.start_year) for stratum in scenario.strata]
    known = [
        (stratum.area_ha, rate)
        for stratum, rate in zip(scenario.strata, rates, strict=True)
        if rate is not None
    ]
    burnt_ha_yr = sum(area * rate for area, rate in known)
    if burnt_ha_yr == 0:
        return [None] * len(rates)
    mean = burnt_ha_yr / sum(area for area, _ in known)
    return [rate or mean for rate in rates]
