"""The reference and project lines of a whole unit, under each reference level."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.model.profile import Field, Profile, Shape, shape
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import cells, ipcc, kfcp
from peatdash.science.factors import Factors
from peatdash.science.kfcp import Array
from peatdash.science.ledger import peak_years_left
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS, Land, Loss, Plan, simulate

_BATCH_VALUES = 200_000  # cell-years computed at once: small enough to stay in the cache


@dataclass(frozen=True)
class Lines:
    """Peat carbon lost under one reference level, in t C. The last axis is (reference, project)."""

    oxidation_tc: Array  # by year
    fire_tc: Array  # by year
    strata_tc: Array  # by stratum, over all years
    depleted_year: Array  # by stratum: when the peat first runs out anywhere in it, else NaN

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
    years: range
    levels: dict[str, Lines]
    mean_depth_m: Array  # by stratum, at the start
    deepest_m: Array
    mean_lift_m: Array
    lifted_share: Array

    @property
    def kfcp_avoided_tc(self) -> list[float]:
        return [self.levels[level].avoided_tc for level in KFCP_LEVELS]


@dataclass(frozen=True)
class Batch:
    """Strata of one shape, simulated together."""

    indices: list[int]
    strata: list[Stratum]
    profile: Profile
    field: Field
    land: Land
    losses: dict[str, Loss]

    @property
    def area_ha(self) -> Array:
        return np.array([stratum.area_ha for stratum in self.strata])


def plan(scenario: Scenario) -> Plan:
    project, erosion = scenario.project, scenario.reference.canal_erosion_m_yr
    return Plan(scenario.years, project.ramp_years, project.fire_reduction, erosion)


def land(f: Factors, scenario: Scenario, strata: Sequence[Stratum], rows: int) -> Land:
    """The factors of strata of one class, or of one stratum under `rows` draws of the factors."""
    cover, tier3 = strata[0].land_cover, scenario.accounting.tier3_fire_density
    if cover in ("A", "B"):
        line = (0.0, kfcp.class_factor(f, cover))
        burnt = line if cover == "A" else (0.0, kfcp.class_factor(f, "D"))
    else:
        line = kfcp.depth_line(f, cover)
        burnt = line if cover == "E" else kfcp.depth_line(f, "D")
    floor = kfcp.depth_line(f, "D") if cover == "E" else (0.0, 0.0)
    fires = {number: kfcp.fire_factor(f, cover, number, tier3=tier3) for number in (1, 2, 3)}
    peat_carbon = kfcp.peat_carbon_tc_ha_m(f)
    has_peak = cover in kfcp.PEAK_CLASSES
    columns = (
        *line,
        *burnt,
        *floor,
        [has_peak * peak_years_left(f, s.drained_year, scenario.start_year) for s in strata],
        kfcp.class_factor(f, cover, peak=True),
        [s.fire_probability * (cover != "A") for s in strata],
        *([fires[min(s.fires_so_far + ahead, 3)] for s in strata] for ahead in (1, 2, 3)),
        peat_carbon,
        kfcp.burnt_carbon_tc_ha_m(f),
        [(s.peat_depth_m or np.inf) * peat_carbon for s in strata],
        [ipcc.oxidation(f, cover, s.crop) for s in strata],
        f["ipcc.co2.rewetted"],
        ipcc.fire(f),
    )
    table = np.empty((len(columns), rows, 1))
    for row, column in zip(table, columns, strict=True):
        row[:, 0] = np.ravel(column)
    return Land(*table)


def batches(scenario: Scenario, f: Factors) -> Iterator[Batch]:
    groups: dict[Shape, list[int]] = defaultdict(list)
    for index, stratum in enumerate(scenario.strata):
        groups[shape(stratum)].append(index)
    for key, members in groups.items():
        width = 2 * cells.PANELS if key.geometry == "canal_spacing_m" else max(key.bands, 1)
        size = max(1, _BATCH_VALUES // (width * scenario.years))
        for first in range(0, len(members), size):
            indices = members[first : first + size]
            strata = [scenario.strata[index] for index in indices]
            profile = Profile(f, strata)
            field, rows = profile.field(scenario.project), land(f, scenario, strata, len(strata))
            losses = simulate(rows, field.water, plan(scenario))
            yield Batch(indices, strata, profile, field, rows, losses)


def area_mean(values: Array, share: Array) -> Array:
    """(year, line, row, cell) to (year, row, line)."""
    mean = values[..., 0] if values.shape[-1] == 1 else np.einsum("ylrc,rc->ylr", values, share)
    return np.moveaxis(mean, 1, 2)


def project(scenario: Scenario, f: Factors | None = None) -> Projection:
    """`f` stands in for the scenario's own factors."""
    count, start = len(scenario.strata), scenario.start_year
    levels = {
        level: Lines(
            oxidation_tc=np.zeros((scenario.years, 2)),
            fire_tc=np.zeros((scenario.years, 2)),
            strata_tc=np.zeros((count, 2)),
            depleted_year=np.full((count, 2), np.nan),
        )
        for level in LEVELS
    }
    result = Projection(range(start, start + scenario.years), levels, *np.zeros((4, count)))
    for batch in batches(scenario, f or scenario.factors):
        at, share, water = batch.indices, batch.field.share, batch.field.water
        area = batch.area_ha[:, None]
        result.mean_depth_m[at] = batch.profile.mean_depth_m
        result.deepest_m[at] = (water.depth_m * (share > 0)).max(axis=1)
        result.mean_lift_m[at] = (water.lift_m * share).sum(axis=1)
        result.lifted_share[at] = ((water.lift_m > 0) * share).sum(axis=1)
        for level, loss in batch.losses.items():
            lines = levels[level]
            oxidation, fire = (
                area * area_mean(part, share) for part in (loss.oxidation, loss.fire)
            )
            lines.oxidation_tc[:] += oxidation.sum(axis=1)
            lines.fire_tc[:] += fire.sum(axis=1)
            lines.strata_tc[at] = (oxidation + fire).sum(axis=0)
            if loss.depleted is not None:
                gone = area_mean(loss.depleted, share) > 0
                lines.depleted_year[at] = np.where(gone[-1], start + gone.argmax(axis=0), np.nan)
    return result
