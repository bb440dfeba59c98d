"""What the dams avoid on classes C and D, and the ceiling above it."""

from typing import NamedTuple

from peatdash.arrays import Array
from peatdash.caching import cached
from peatdash.model.blocking import cap, costs
from peatdash.model.blocking.lifts import DAM_LINES, ByDams, DamLine, lift_lengths, water_only
from peatdash.model.blocking.projection import Lines, Projection, avoided, project
from peatdash.model.scenario import Scenario
from peatdash.science import kfcp
from peatdash.science.rewetting import KFCP_LEVELS


class DamFigures(NamedTuple):
    """t C, or t CO2e × 12/44. Each range spans the three KFCP levels."""

    middle: float  # the middle case, under the answer's level
    low: float
    high: float
    ceiling_low: float
    ceiling_high: float


class Dams:
    """`all_gases` says whether a figure counts them; None is as the scenario does."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = water_only(scenario)
        self.level = scenario.reference.kfcp_level
        self.lift_lengths = lift_lengths(scenario)
        self.rule = ByDams.every_case(scenario)

    @cached
    def projection(self) -> Projection:
        """The whole unit. Its project line is the middle case, and the rest are in `DAM_LINES`."""
        return project(self.scenario, rule=self.rule)

    @cached
    def with_every_gas(self) -> Projection:
        if self.scenario.accounting.all_gases:
            return self.projection
        return project(self.scenario, rule=self.rule, every_gas=True)

    def levels(self, all_gases: bool | None = None) -> dict[str, Lines]:
        if all_gases is None:
            return self.projection.counted
        return self.with_every_gas.gas_levels if all_gases else self.projection.levels

    @property
    def served_ha(self) -> float:
        strata = [s for s in self.scenario.strata if s.land_cover in kfcp.CANAL_CLASSES]
        return sum(stratum.area_ha * stratum.served_share for stratum in strata)

    def by_stratum(self, level: str, line: DamLine, all_gases: bool | None = None) -> Array:
        return avoided(self.levels(all_gases)[level].strata_tc, DAM_LINES[line])

    def avoided_tc(
        self, level: str, line: DamLine, all_gases: bool | None = None, *, capped: bool = False
    ) -> float:
        gain = self.by_stratum(level, line, all_gases)
        if capped:
            gain = gain * self._lasting[level][:, DAM_LINES[line]]
        return float(gain.sum())

    def figures(self, all_gases: bool | None = None, *, capped: bool = False) -> DamFigures:
        """`capped` keeps them within the year-100 cap."""

        def over_levels(*lines: DamLine) -> list[float]:
            pairs = [(level, line) for level in KFCP_LEVELS for line in lines]
            return [self.avoided_tc(*pair, all_gases, capped=capped) for pair in pairs]

        cases, ceilings = over_levels("low", "middle", "high"), over_levels("ceiling")
        return DamFigures(
            middle=self.avoided_tc(self.level, "middle", all_gases, capped=capped),
            low=min(cases),
            high=max(cases),
            ceiling_low=min(ceilings),
            ceiling_high=max(ceilings),
        )

    def lasting_share(self, level: str) -> float:
        """The least share that is within the cap, of the three cases."""
        shares = [1.0]
        for line in ("low", "middle", "high"):
            whole = self.avoided_tc(level, line, all_gases=False)
            if whole > 0:
                shares.append(self.avoided_tc(level, line, all_gases=False, capped=True) / whole)
        return max(min(shares), 0.0)

    @cached
    def _lasting(self) -> dict[str, Array]:
        return cap.lasting_shares(self.scenario, self.rule, self.projection)

    @cached
    def budget(self) -> costs.Budget | None:
        return costs.planned_budget(self.scenario, self.projection)

    @property
    def count(self) -> int | None:
        """The dams to build, or None where the length of canal is not known."""
        if self.budget is not None:
            return self.budget.dams
        return None if self.projection.lifted_share.any() else 0
