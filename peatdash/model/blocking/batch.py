"""Strata of one shape, or one stratum under many draws, simulated as a single array."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.profile import Profile, Shape, WaterField, shape
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import cells, gases, ipcc, kfcp
from peatdash.science.factors import Factors
from peatdash.science.ledger import peak_years_left
from peatdash.science.rewetting import Land, Plan, simulate

BATCH_VALUES = 200_000  # cell-years computed at once: small enough to stay in the cache


class Batch:
    """Yearly results per hectare have the axes (year, line, row)."""

    def __init__(
        self, f: Factors, scenario: Scenario, strata: Sequence[Stratum], field: WaterField
    ) -> None:
        self.f, self.scenario, self.strata, self.field = f, scenario, strata, field
        project, erosion = scenario.project, scenario.reference.canal_erosion_m_yr
        self.plan = Plan(scenario.years, project.ramp_years, project.fire_reduction, erosion)
        self.land = _land(f, scenario, strata, len(field.share))
        self.losses = simulate(self.land, field.water, self.plan)
        self.area_ha = np.array([stratum.area_ha for stratum in strata])

    def mean(self, values: Array) -> Array:
        """The area mean over the cells of (year, line, row, cell)."""
        return _mean(values, self.field.share)

    def carbon(self, level: str) -> tuple[Array, Array]:
        """Oxidation and fire, t C/ha."""
        return self.mean(self.losses[level].oxidation), self.mean(self.losses[level].fire)

    def co2e(self, level: str, oxidation: Array, fire: Array) -> dict[str, Array]:
        """All gases by source, t CO2e/ha, from the `carbon` of the same level."""
        whole = self._co2e(level, self.field.share, oxidation, fire)
        if not self.strata[0].partly_blocked:
            return whole
        # The split into gases is made on area means, and raised land must not be averaged with
        # the rest. The reference stays the whole stratum's, whichever canals are chosen.
        loss = self.losses[level]
        lines = {source: values[:, [0, 0]] for source, values in whole.items()}
        for side in self.field.sides():
            area = side.sum(axis=1)
            share = side / np.where(area > 0, area, 1.0)[:, None]
            carbon = _mean(loss.oxidation, share), _mean(loss.fire, share)
            for source, values in self._co2e(level, share, *carbon).items():
                lines[source] = lines[source] + area * (values - values[:, :1])
        return lines

    def _co2e(self, level: str, share: Array, oxidation: Array, fire: Array) -> dict[str, Array]:
        f, gwp, loss = self.f, self.scenario.accounting.gwp, self.losses[level]
        cover, water, tier1 = self.strata[0].land_cover, self.field.water, level == "ipcc"
        peat = np.ones((1, 1, 1, 1)) if loss.depleted is None else 1 - loss.depleted
        on_peat = _mean(peat, share)
        wet = self.plan.ramp()[..., 0] * _mean(peat * water.rewetted, share)
        before = gases.drained(f, ipcc.land_use(cover, self.strata[0].crop))
        if tier1:
            after = gases.rewetted(f)
        elif cover == "B":
            after = before  # KFCP has no method for rewetting class B
        else:
            after = gases.blocked(f, before)
        rates = gases.GasRates(
            *(b * on_peat + (a - b) * wet for b, a in zip(before, after, strict=True))
        )
        co2_c = oxidation
        if not tier1:
            co2_c, doc_c = self._split(level, share, oxidation, rates, on_peat)
            rates = rates._replace(doc_c=doc_c)
        burnt = gases.fire_co2e(f, gwp, fire, all_carbon=not tier1)
        return gases.land_co2e(f, gwp, co2_c, rates) | burnt

    def _split(
        self, level: str, share: Array, loss: Array, rates: gases.GasRates, on_peat: Array
    ) -> tuple[Array, Array]:
        """A KFCP loss as CO2 and as DOC to add, once the carbon in CH4 is taken out.

        KFCP's losses hold all the carbon already. Couwenberg's line, for class E, is CO2 alone.
        """
        inclusive = np.maximum(loss - rates.ch4_c, 0.0)
        if self.strata[0].land_cover != "E":
            return inclusive, np.zeros_like(loss)
        line = _mean(self.land.slope * self.losses[level].depth_m, share) * on_peat
        peak = np.arange(self.plan.years)[:, None, None] < self.land.peak_years[:, 0]
        co2_alone = ~peak & (line + rates.doc_c > inclusive)
        return np.where(co2_alone, line, inclusive), np.where(co2_alone, rates.doc_c, 0.0)


def _mean(values: Array, share: Array) -> Array:
    if values.shape[-1] == 1:
        return values[..., 0]
    mean: Array = np.einsum("ylrc,rc->ylr", values, share)
    return mean


def batches(
    scenario: Scenario, f: Factors, breaks_m: Sequence[float] = ()
) -> Iterator[tuple[list[int], Batch]]:
    """Every stratum once, with its place in the scenario."""
    for indices, strata in groups(scenario):
        field = Profile(f, strata).field(scenario.project, breaks_m=breaks_m)
        yield indices, Batch(f, scenario, strata, field)


def groups(scenario: Scenario) -> Iterator[tuple[list[int], list[Stratum]]]:
    members: dict[Shape, list[int]] = defaultdict(list)
    for index, stratum in enumerate(scenario.strata):
        members[shape(stratum)].append(index)
    for key, indices in members.items():
        size = max(1, BATCH_VALUES // (key.cells(cells.PANELS) * scenario.years))
        for first in range(0, len(indices), size):
            some = indices[first : first + size]
            yield some, [scenario.strata[index] for index in some]


def merged(scenario: Scenario) -> Scenario:
    """The same unit totals from fewer strata: those that differ only in area become one."""
    alike: dict[tuple[Any, ...], list[Stratum]] = defaultdict(list)
    keys = [key for key in Stratum.model_fields if key not in _NOT_PER_HECTARE]
    for stratum in scenario.strata:
        alike[tuple(getattr(stratum, key) for key in keys)].append(stratum)
    strata = tuple(
        same[0].model_copy(update={"area_ha": sum(stratum.area_ha for stratum in same)})
        for same in alike.values()
    )
    return scenario.model_copy(update={"strata": strata})


_NOT_PER_HECTARE = {
    "name",
    "area_ha",
    "sources",
    "map_part",
    "canal_length_km",
    "blocked_length_km",
    "klhk_code",
    "vegetation_tc_ha",
    "dead_wood_tc_ha",
    "litter_tc_ha",
    "measured_loss_tc_ha_yr",
}


def _land(f: Factors, scenario: Scenario, strata: Sequence[Stratum], rows: int) -> Land:
    """The factors of strata of one shape, or of one stratum under `rows` draws of the factors."""
    cover, tier3 = strata[0].land_cover, scenario.accounting.tier3_fire_density
    if cover in ("A", "B"):
        line = (0.0, kfcp.class_factor(f, cover))
        burnt = line if cover == "A" else (0.0, kfcp.class_factor(f, "D"))
    else:
        line = kfcp.depth_line(f, cover)
        burnt = line if cover == "E" else kfcp.depth_line(f, "D")
    floor = kfcp.depth_line(f, "D") if cover == "E" else (0.0, 0.0)
    fires = {number: kfcp.fire_factor(f, cover, number, tier3=tier3) for number in (1, 2, 3)}
    # A measured density keeps the error of KFCP's, whenever `f` is a draw of the factors.
    drawn = kfcp.peat_carbon_tc_ha_m(f) / kfcp.peat_carbon_tc_ha_m(scenario.factors)
    peat_carbon = np.array([s.peat_carbon_tc_ha_m(scenario.factors) for s in strata]) * drawn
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
        np.array([s.peat_depth_m or np.inf for s in strata]) * peat_carbon,
        ipcc.oxidation(f, cover, strata[0].crop),
        f["ipcc.co2.rewetted"],
        ipcc.fire(f),
    )
    table = np.empty((len(columns), rows, 1))
    for row, column in zip(table, columns, strict=True):
        row[:, 0] = np.ravel(column)
    return Land(*table)
