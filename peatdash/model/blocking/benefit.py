"""Where the water's benefit lies, how it grows with the target, and what target a goal needs."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.batch import batches, groups, merged
from peatdash.model.blocking.profile import Profile
from peatdash.model.blocking.projection import project
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS

BAND_EDGES_M = (100.0, 200.0, 400.0, 600.0, 1000.0)
_CURVE_POINTS = 21


@dataclass(frozen=True)
class ByDistance:
    """Peat carbon by band of distance. The last entry is land that has no distance."""

    area_ha: Array
    avoided_tc: dict[str, Array]


def by_distance(scenario: Scenario) -> ByDistance:
    bands = len(BAND_EDGES_M) + 2
    result = ByDistance(np.zeros(bands), {level: np.zeros(bands) for level in LEVELS})
    for _, batch in batches(scenario, scenario.factors, BAND_EDGES_M):
        distance, area = batch.field.distance_m, batch.field.share * batch.area_ha[:, None]
        band = np.where(np.isnan(distance), bands - 1, np.searchsorted(BAND_EDGES_M, distance))
        result.area_ha[:] += np.bincount(band.ravel(), area.ravel(), bands)
        for level, loss in batch.losses.items():
            reference, with_project = (loss.oxidation + loss.fire).sum(axis=0)
            gain = (reference - with_project) * area
            result.avoided_tc[level] += np.bincount(band.ravel(), gain.ravel(), bands)
    return result


class TargetCurve:
    """What raising the water avoids at any target, without fire prevention."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = merged(scenario)
        self._known: dict[int, dict[str, float]] = {}
        self._deepest_cm = int(np.ceil(100 * project(self._scenario).deepest_m.max()))

    def at(self, target_cm: int) -> dict[str, float]:
        if target_cm not in self._known:
            plan = self._scenario.project.changed(
                water_table_target_m=min(target_cm / 100, 5.0), fire_reduction=0.0
            )
            levels = project(self._scenario.model_copy(update={"project": plan})).counted
            self._known[target_cm] = {level: lines.avoided_tc for level, lines in levels.items()}
        return self._known[target_cm]

    def points(self) -> dict[int, dict[str, float]]:
        step = max(1, round(min(self._deepest_cm, 150) / _CURVE_POINTS))
        return {cm: self.at(cm) for cm in range(0, min(self._deepest_cm, 150) + step + 1, step)}

    def needed_cm(self, wanted_tc: float) -> dict[str, int | None]:
        """The deepest whole-centimetre target that avoids `wanted_tc`, or None if none does."""
        return {level: self._deepest(level, wanted_tc) for level in KFCP_LEVELS}

    def _deepest(self, level: str, wanted_tc: float) -> int | None:
        # Methane makes the curve dip, so it is scanned from the deep end rather than bisected.
        grid = sorted({*self.points(), *range(150, self._deepest_cm + 10, 10)}, reverse=True)
        for deeper, target in zip([grid[0] + 1, *grid], grid, strict=False):
            if self.at(target)[level] >= wanted_tc:
                between = range(deeper - 1, target - 1, -1)
                return next(cm for cm in between if self.at(cm)[level] >= wanted_tc)
        return None


def deeper_than_rule(scenario: Scenario) -> Array:
    """By stratum, the share of its area deeper than the legal 0.4 m: (before, after)."""
    limit, shares = scenario.factors["limit.legal_depth"], np.zeros((len(scenario.strata), 2))
    for at, strata in groups(scenario):
        profile = Profile(scenario.factors, strata)
        distance, share = profile.points(limit)
        too_deep = profile.depth_at(distance) > limit + 1e-9
        raised = too_deep & (profile.ceiling_m(scenario.project) <= limit)
        before = np.where(too_deep, share, 0.0)
        after = before - np.where(raised, profile.served(share), 0.0)
        shares[at] = np.column_stack([before.sum(axis=1), after.sum(axis=1)])
    return shares


def fire_record(stratum: Stratum, start_year: int) -> tuple[int, int] | None:
    """Dated fires since drainage, or since the first of them, and the years that this covers."""
    first = min([*stratum.fire_years, stratum.drained_year or start_year])
    return (len(stratum.fire_years), start_year - first) if first < start_year else None


def suggested_fire_chances(scenario: Scenario) -> list[float | None]:
    """Each stratum's own fires a year or, where it has had none, the area mean over the unit."""
    records = [fire_record(stratum, scenario.start_year) for stratum in scenario.strata]
    rates = [record[0] / record[1] if record else None for record in records]
    known = [(s.area_ha, r) for s, r in zip(scenario.strata, rates, strict=True) if r is not None]
    burnt = sum(area * rate for area, rate in known)
    mean = burnt / sum(area for area, _ in known) if burnt else None
    return [rate or mean for rate in rates]
