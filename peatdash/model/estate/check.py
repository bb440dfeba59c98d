"""Everything computed for an estate, each part when it is first asked for."""

from collections.abc import Iterable

from peatdash.caching import cached
from peatdash.model.estate.emissions import Basis, Emissions, emissions
from peatdash.model.estate.inputs import Block, Estate
from peatdash.model.estate.sinking import Sinking, sinking
from peatdash.model.scenario import Scenario


class EstateCheck:
    """`estate` is counted by the scenario's start year, warming potentials and factors."""

    def __init__(self, scenario: Scenario, estate: Estate) -> None:
        self.scenario = scenario
        self.estate = estate
        self.f = scenario.factors
        self.basis = Basis(
            estate=estate,
            f=scenario.factors,
            year=scenario.start_year,
            gwp=scenario.accounting.gwp,
            planting_peak=scenario.accounting.planting_peak,
        )

    @cached
    def now(self) -> list[Emissions]:
        return [emissions(self.basis, block) for block in self.estate.blocks]

    @cached
    def after(self) -> list[Emissions]:
        return [emissions(self.basis, block, what_if=True) for block in self.estate.blocks]

    @cached
    def sinking(self) -> list[Sinking]:
        return [sinking(self.basis, block) for block in self.estate.blocks]

    @cached
    def sinking_after(self) -> list[Sinking]:
        return [sinking(self.basis, block, what_if=True) for block in self.estate.blocks]

    @property
    def has_what_if(self) -> bool:
        planned = any(block.plan != "keep" for block in self.estate.blocks)
        return planned or self.estate.water_table_target_m is not None

    def deeper_than(self, factor: str) -> list[Block]:
        """The blocks whose water lies below the depth that a factor gives."""
        limit = self.f[factor]
        return [block for block in self.estate.blocks if (block.water_table_depth_m or 0) > limit]

    def screened(self, *results: str) -> list[Block]:
        return [each.block for each in self.sinking if each.screen in results]


def area_ha(blocks: Iterable[Block]) -> float:
    return float(sum(block.area_ha for block in blocks))
