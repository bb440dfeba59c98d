"""The scenario's `[estate]` table. docs/plantation.md lists the keys."""

from collections.abc import Collection, Iterator
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field

from peatdash.formats.checked import Checked, Finding, Name, Number, choice
from peatdash.messages import Message
from peatdash.model.settings import Flag
from peatdash.model.values import Crop, Year
from peatdash.science.factors import PUBLISHED

MAX_BLOCKS = 5_000

Height = Annotated[Number, Field(ge=-20, le=5000)]
Depth = Annotated[Number, Field(ge=0, le=2)]
RewettedDepth = Annotated[Depth, Field(le=PUBLISHED["limit.ipcc_rewetted_depth"])]


class Block(Checked):
    name: Name
    area_ha: Annotated[Number, Field(gt=0, le=1e8)]
    crop: Crop = "plantation"
    planted_year: Year | None = None
    drained_year: Year | None = None
    peat_depth_m: Annotated[Number, Field(gt=0, le=30)] | None = None
    water_table_depth_m: Annotated[Number, Field(ge=-2, le=5)] | None = None
    fertiliser_kg_n_ha_yr: Annotated[Number, Field(ge=0, le=1000)] | None = None
    yield_t_ha_yr: Annotated[Number, Field(ge=0, le=60)] | None = None
    subsidence_cm_yr: Annotated[Number, Field(ge=0, le=100)] | None = None
    ground_level_m: Height | None = None
    outlet_level_m: Height | None = None
    outlet_distance_km: Annotated[Number, Field(ge=0, le=200)] | None = None
    plan: Annotated[Literal["keep", "rewet", "set_aside"], BeforeValidator(choice)] = "keep"


class Estate(Checked):
    name: Name | None = None
    illustrative: Flag = False
    relation: Annotated[
        Literal["kfcp_burnt", "kfcp_forest", "couwenberg", "jauhiainen", "ipcc"],
        BeforeValidator(choice),
    ] = "couwenberg"
    subsidence_rate: Annotated[
        Literal["measured", "acacia", "forest", "carbon"], BeforeValidator(choice)
    ] = "measured"
    water_table_target_m: Depth | None = None
    rewetted_depth_m: RewettedDepth = PUBLISHED["estate.rewetted_depth_m"]
    high_fertiliser_n2o: Flag = False
    outlet_level_m: Height | None = None  # for blocks that give none
    gradient_m_km: Annotated[Number, Field(ge=0, le=5)] = PUBLISHED["drainability.gradient_m_km"]
    crop_depth_m: Depth = PUBLISHED["drainability.crop_depth_m"]
    sea_level_rise_mm_yr: Annotated[Number, Field(ge=0, le=50)] = 0.0
    blocks: Annotated[tuple[Block, ...], Field(min_length=1, max_length=MAX_BLOCKS)]

    def findings(self) -> Iterator[Finding]:
        seen = set()
        for index, block in enumerate(self.blocks):
            if block.name in seen:
                yield ("blocks", index, "name"), Message("problem.repeated_name", name=block.name)
            seen.add(block.name)

    @property
    def area_ha(self) -> float:
        return sum(block.area_ha for block in self.blocks)

    def planned(self, plan: str) -> list[str]:
        return [block.name for block in self.blocks if block.plan == plan]

    def with_plan(self, plan: str, names: Collection[str]) -> Self:
        """The named blocks, and no others, follow `plan`."""

        def follow(block: Block) -> Block:
            if block.name in names:
                return block.changed(plan=plan)
            return block.changed(plan="keep") if block.plan == plan else block

        return self.changed(blocks=[follow(block) for block in self.blocks])
