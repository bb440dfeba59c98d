"""Strata of one shape, or one stratum under many draws, simulated as a single array."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from peatdash.arrays import Array
from peatdash.model.blocking.profile import Profile, Shape, WaterField, shape
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import cells, gases, ipcc, kfcp
from peatdash.science.factors import Drawn, Factors, FactorSet
from peatdash.science.ledger import peak_years_left
from peatdash.science.rewetting import Land, Plan, simulate

BATCH_VALUES = 200_000  # cell-years computed at once: small enough to stay in the cache

_LossLine = tuple[Drawn, Drawn]  # slope and intercept


class Batch:
    """Yearly results per hectare have the axes (year, line, row)."""

    def __init__(
        self, f: FactorSet[Drawn], scenario: Scenario, strata: Sequence[Stratum], field: WaterField
    ) -> None:
        self.f = f
        self.scenario = scenario
        self.strata = strata
        self.field = field
        self.plan = Plan(
            years=scenario.years,
            ramp_years=scenario.project.ramp_years,
            fire_reduction=scenario.project.fire_reduction,
            erosion_m_yr=scenario.reference.canal_erosion_m_yr,
        )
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
        both_as_reference = [0, 0]
        lines = {source: values[:, both_as_reference] for source, values in whole.items()}
        for side in self.field.sides():
            area = side.sum(axis=1)
            share = side / np.where(area > 0, area, 1.0)[:, None]
            on_side = self._co2e(
                level, share, _mean(loss.oxidation, share), _mean(loss.fire, share)
            )
            for source, values in on_side.items():
                change_from_reference = values - values[:, :1]
                lines[source] = lines[source] + area * change_from_reference
        return lines

    def _co2e(self, level: str, share: Array, oxidation: Array, fire: Array) -> dict[str, Array]:
        gwp = self.scenario.accounting.gwp
        depleted = self.losses[level].depleted
        peat = np.ones((1, 1, 1, 1)) if depleted is None else 1 - depleted
        on_peat = _mean(peat, share)
        wet = self.plan.ramp()[..., 0] * _mean(peat * self.field.water.rewetted, share)
        rates = self._gas_rates(level, on_peat, wet)
        if level == "ipcc":
            co2_c = oxidation
        else:
            co2_c, doc_c = self._split(level, oxidation, rates, share=share, on_peat=on_peat)
            rates = replace(rates, doc_c=doc_c)
        land = gases.land_co2e(self.f, gwp, co2_c, rates)
        burnt = gases.fire_co2e(self.f, gwp, fire, all_carbon=level != "ipcc")
        return {source: np.asarray(values) for source, values in land.items()} | burnt

    def _gas_rates(self, level: str, on_peat: Array, wet: Array) -> gases.GasRates[Drawn]:
        """The area mean, from the shares of the land that still have peat and that are rewetted."""
        stratum = self.strata[0]
        before = gases.drained(self.f, ipcc.land_use(stratum.land_cover, stratum.crop))
        if level == "ipcc":
            after = gases.rewetted(self.f)
        elif stratum.land_cover == "B":
            after = before  # KFCP has no method for rewetting class B
        else:
            after = gases.blocked(self.f, before)

        def mixed(drained: Drawn, rewetted: Drawn) -> Drawn:
            return drained * on_peat + (rewetted - drained) * wet

        return gases.GasRates(
            doc_c=mixed(before.doc_c, after.doc_c),
            ch4_land=mixed(before.ch4_land, after.ch4_land),
            ch4_ditch=mixed(before.ch4_ditch, after.ch4_ditch),
            n2o=mixed(before.n2o, after.n2o),
        )

    def _split(
        self, level: str, loss: Array, rates: gases.GasRates[Drawn], *, share: Array, on_peat: Array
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
    alike: dict[tuple[Hashable, ...], list[Stratum]] = defaultdict(list)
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


def _loss_lines(f: FactorSet[Drawn], cover: str) -> tuple[_LossLine, _LossLine]:
    """A class's loss against depth: until its next fire, and after it."""
    if cover == "A":
        level = (0.0, kfcp.class_factor(f, "A"))
        return level, level
    if cover == "B":
        return (0.0, kfcp.class_factor(f, "B")), (0.0, kfcp.class_factor(f, "D"))
    if cover == "E":
        return kfcp.depth_line(f, "E"), kfcp.depth_line(f, "E")
    return kfcp.depth_line(f, cover), kfcp.depth_line(f, "D")


def _land(f: FactorSet[Drawn], scenario: Scenario, strata: Sequence[Stratum], rows: int) -> Land:
    """The factors of strata of one shape, or of one stratum under `rows` draws of the factors."""
    cover = strata[0].land_cover
    tier3 = scenario.accounting.tier3_fire_density
    fires = {number: kfcp.fire_factor(f, cover, number, tier3=tier3) for number in (1, 2, 3)}

    def column(values: ArrayLike) -> Array:
        filled = np.empty((rows, 1))
        filled[:, 0] = np.ravel(values)
        return filled

    def fire_ahead(count: int) -> Array:
        return column(np.array([fires[min(each.fires_so_far + count, 3)] for each in strata]))

    (slope, intercept), (burnt_slope, burnt_intercept) = _loss_lines(f, cover)
    floor_slope, floor_intercept = kfcp.depth_line(f, "D") if cover == "E" else (0.0, 0.0)
    peak_years = [0]
    if cover in kfcp.PEAK_CLASSES:
        start = scenario.start_year
        peak_years = [
            peak_years_left(scenario.factors, each.drained_year, start) for each in strata
        ]
    fire_chance = [0.0] if cover == "A" else [each.fire_probability for each in strata]
    # A measured density keeps the error of KFCP's, whenever `f` is a draw of the factors.
    drawn = kfcp.peat_carbon_tc_ha_m(f) / kfcp.peat_carbon_tc_ha_m(scenario.factors)
    peat_carbon = np.array([each.peat_carbon_tc_ha_m(scenario.factors) for each in strata]) * drawn
    peat_depth = np.array([each.peat_depth_m or np.inf for each in strata])
    return Land(
        slope=column(slope),
        intercept=column(intercept),
        burnt_slope=column(burnt_slope),
        burnt_intercept=column(burnt_intercept),
        floor_slope=column(floor_slope),
        floor_intercept=column(floor_intercept),
        peak_years=column(peak_years),
        peak_loss=column(kfcp.class_factor(f, cover, peak=True)),
        fire_chance=column(fire_chance),
        next_fire=fire_ahead(1),
        following_fire=fire_ahead(2),
        later_fire=fire_ahead(3),
        peat_carbon_m=column(peat_carbon),
        burnt_carbon_m=column(kfcp.burnt_carbon_tc_ha_m(f)),
        stock=column(peat_depth * peat_carbon),
        ipcc_drained=column(ipcc.oxidation(f, cover, strata[0].crop)),
        ipcc_rewetted=column(f["ipcc.co2.rewetted"]),
        ipcc_fire=column(ipcc.fire(f)),
    )
