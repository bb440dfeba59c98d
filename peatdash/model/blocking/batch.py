"""Strata of one shape, or one stratum under many draws, simulated as a single array."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.lifts import LiftRule
from peatdash.model.blocking.profile import Profile, Shape, shape
from peatdash.model.blocking.start import Start
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import gases, ipcc, kfcp
from peatdash.science.factors import Drawn, Factors
from peatdash.science.rewetting import Loss, Plan, simulate

_BATCH_VALUES = 400_000  # computed at once: few enough to stay in the cache


class Batch:
    """Yearly results per hectare have the axes (year, line, row)."""

    def __init__(self, start: Start, rule: LiftRule) -> None:
        self.start = start
        self.scenario, self.strata, self.land = start.scenario, start.strata, start.land
        self.field = rule.field(start)
        self.plan = plan_of(start.scenario)
        self.losses = simulate(self.land, self.field.waters, self.plan)
        self.area_ha = np.array([stratum.area_ha for stratum in self.strata])
        self._shape = (self.plan.years, rule.lines, len(self.field.share))

    def mean(self, values: Drawn) -> Array:
        """The area mean over the cells of anything that broadcasts to (year, line, row, cell)."""
        by_cell = np.atleast_1d(values)
        if by_cell.shape[-1] == 1:
            return np.broadcast_to(by_cell[..., 0], self._shape)
        return np.broadcast_to(np.einsum("...rc,rc->...r", by_cell, self.field.share), self._shape)

    def carbon(self, level: str) -> tuple[Array, Array]:
        """Oxidation and fire, t C/ha."""
        return self.mean(self.losses[level].oxidation), self.mean(self.losses[level].fire)

    def co2e(self, level: str) -> dict[str, Array]:
        """All gases by source, t CO2e/ha."""
        loss = self.losses[level]
        land = self._tier1_gases(loss) if level == "ipcc" else self._kfcp_gases(loss)
        fire = self.mean(loss.fire)[..., None]
        gwp = self.scenario.accounting.gwp
        burnt = gases.fire_co2e(self.start.f, gwp, fire, all_carbon=level != "ipcc")
        return {source: self.mean(values) for source, values in {**land, **burnt}.items()}

    @property
    def _land_use(self) -> str | None:
        return ipcc.land_use(self.strata[0].land_cover, self.strata[0].crop)

    def _tier1_gases(self, loss: Loss) -> dict[str, Drawn]:
        """They are in proportion to the area, so they are worked out on its means."""
        f = self.start.f
        on_peat = 1.0 if loss.depleted is None else 1 - loss.depleted
        wet = self.plan.ramp() * self.mean(on_peat * self.field.waters.rewetted)[..., None]
        dry = self.mean(on_peat)[..., None] - wet
        rates = gases.drained(f, self._land_use).on(dry).plus(gases.rewetted(f).on(wet))
        oxidation = self.mean(loss.oxidation)[..., None]
        return gases.land_co2e(f, self.scenario.accounting.gwp, oxidation, rates)

    def _kfcp_gases(self, loss: Loss) -> dict[str, Drawn]:
        f, cover = self.start.f, self.strata[0].land_cover
        if cover in kfcp.PEAK_CLASSES:
            rates = gases.at_depth(f, self._land_use, loss.opening_m)
        else:
            rates = gases.drained(f, self._land_use)
        if loss.depleted is not None:
            rates = rates.on(1 - loss.depleted)
        co2_c = self._co2_line(loss) if cover == "E" else None
        gwp = self.scenario.accounting.gwp
        return gases.peat_co2e(f, gwp, rates, all_carbon=loss.oxidation, co2_c=co2_c)

    def _co2_line(self, loss: Loss) -> Array:
        """Class E's own line, without its floor. The initial peak has none."""
        line = np.minimum(self.land.slope * loss.opening_m + self.land.intercept, loss.oxidation)
        peak = np.arange(self.plan.years)[:, None, None, None] < self.land.peak_years
        return np.where(peak, 0.0, line)


def plan_of(scenario: Scenario) -> Plan:
    return Plan(
        years=scenario.years,
        ramp_years=scenario.project.ramp_years,
        fire_reduction=scenario.project.fire_reduction,
        erosion_m_yr=scenario.reference.canal_erosion_m_yr,
        erosion_reduction=scenario.project.erosion_reduction,
        erosion_lift_m=scenario.factors["dams.erosion_lift"],
    )


def batches(
    scenario: Scenario, rule: LiftRule, f: Factors | None = None
) -> Iterator[tuple[list[int], Batch]]:
    """Every stratum once, with its place in the scenario. `f` stands in for its own factors."""
    for indices, strata in groups(scenario, rule):
        profile = Profile(f or scenario.factors, strata)
        yield indices, Batch(Start.of(scenario, strata, f, profile), rule)


def rows_at_once(scenario: Scenario, key: Shape, rule: LiftRule) -> int:
    return max(1, _BATCH_VALUES // (key.cells(rule.panels) * rule.lines * scenario.years))


def groups(scenario: Scenario, rule: LiftRule) -> Iterator[tuple[list[int], list[Stratum]]]:
    members: dict[Shape, list[int]] = defaultdict(list)
    for index, stratum in enumerate(scenario.strata):
        members[shape(stratum)].append(index)
    for key, indices in members.items():
        size = rows_at_once(scenario, key, rule)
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
