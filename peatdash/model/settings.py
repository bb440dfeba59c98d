"""The scenario's tables of settings: the project, and the rules to count and cost it by."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field

from peatdash.formats.checked import Checked, Finding, Name, Number, Text, Whole, choice
from peatdash.messages import Message, nearest
from peatdash.model.values import Distance, Share, upper_case
from peatdash.science.factors import PUBLISHED, factor_rows

MAX_DRAWS = 20_000
OVERRIDE_RATIO = 10  # a local value further than this from the published one is a slip of units
PROJECT_SOURCES = {"lift_length_m": "lift_length_source"}  # the key that holds each one's source

Flag = Annotated[bool, Field(strict=True)]
Money = Annotated[Number, Field(ge=0, le=1e15)]
Level = Annotated[
    Literal["held", "adjusting", "adjusting_residual", "ipcc"], BeforeValidator(choice)
]


def _gwp_name(value: object) -> object:
    return choice(value, lambda text: text[:3].upper() + text[3:].lower())


class Project(Checked):
    water_table_target_m: Annotated[Number, Field(ge=0, le=5)] | None = None
    cropland_target_m: Annotated[Number, Field(ge=0, le=5)] | None = None
    lift_length_m: Annotated[Number, Field(ge=1, le=5000)] | None = None
    lift_length_source: Text | None = None
    reach_m: Distance | None = None
    ramp_years: Annotated[Whole, Field(ge=1, le=100)] = 1
    fire_reduction: Share = 0.0
    erosion_reduction: Share = 0.0

    def changed(self, **changes: object) -> Self:
        """A changed value loses its source."""
        for key, source_key in PROJECT_SOURCES.items():
            if key in changes and changes[key] != getattr(self, key):
                changes.setdefault(source_key, None)
        return super().changed(**changes)

    def target_for(self, cover: str) -> float | None:
        """Cropped land follows the main target unless it has one of its own."""
        if cover == "E" and self.cropland_target_m is not None:
            return self.cropland_target_m
        return self.water_table_target_m


class Reference(Checked):
    level: Level = "adjusting_residual"
    canal_erosion_m_yr: Annotated[Number, Field(ge=0, le=0.2)] = 0.0

    @property
    def kfcp_level(self) -> str:
        """The level of the answer. Tier 1 gives none, so the default stands in for it."""
        return Reference().level if self.level == "ipcc" else self.level


class Accounting(Checked):
    gwp: Annotated[
        Literal["SAR", "AR4", "AR5", "AR5_feedback", "AR6"], BeforeValidator(_gwp_name)
    ] = "AR5"
    all_gases: Flag = False
    tier3_fire_density: Flag = False
    planting_peak: Flag = True  # whether planting on drained land starts a new initial peak


class Uncertainty(Checked):
    """Each spread is one standard deviation, as a share of the value."""

    draws: Annotated[Whole, Field(ge=20, le=MAX_DRAWS)] | None = None
    seed: Annotated[Whole, Field(ge=0, le=2**32)] = 1
    depth_spread: Share = PUBLISHED["start.depth_spread"]
    lift_spread: Share = PUBLISHED["start.lift_spread"]


class Costs(Checked):
    """A price that is not given takes an illustrative starting value, and is flagged."""

    currency: Annotated[Literal["IDR", "USD"], BeforeValidator(upper_case)] = "IDR"
    canal_length_km: Annotated[Number, Field(gt=0, le=1e7)] | None = None
    slope_m_km: Annotated[Number, Field(gt=0, le=50)] = PUBLISHED["start.slope_m_km"]
    head_per_dam_m: Annotated[Number, Field(ge=0.01, le=5)] = PUBLISHED["start.head_per_dam_m"]
    dam_cost: Money | None = None
    upkeep_per_dam_yr: Money | None = None
    replacement_cost: Money | None = None
    dam_life_years: Annotated[Whole, Field(ge=1, le=200)] | None = None
    other_cost_yr: Money = 0.0
    discount_rate: Annotated[Number, Field(ge=0, le=0.5)] | None = None


class Goal(Checked):
    avoided_tco2: Annotated[Number, Field(gt=0, le=1e13)] | None = None


class Override(Checked):
    """A local value in place of a published factor."""

    factor: Name
    value: Number
    source: Name

    def findings(self) -> Iterator[Finding]:
        if self.factor not in replaceable():
            near = nearest(self.factor, replaceable())
            yield ("factor",), Message("problem.unknown_factor", name=self.factor, nearest=near)
            return
        low, high = override_bounds(self.factor)
        if not low <= self.value <= high:
            values = {"low": low, "high": high, "unit": factor_rows()[self.factor].unit}
            yield ("value",), Message("problem.override_range", value=self.value, **values)


def replaceable() -> list[str]:
    return [key for key, row in factor_rows().items() if row.role in ("factor", "coefficient")]


def override_bounds(key: str) -> tuple[float, float]:
    row = factor_rows()[key]
    if row.role == "coefficient":
        low = row.value / OVERRIDE_RATIO
    else:
        low = min(0.0, row.low or 0.0)
    if row.unit == "fraction":
        high = 1.0
    elif row.value != 0:
        high = OVERRIDE_RATIO * row.value
    else:
        peers = [other.value for other in factor_rows().values() if other.unit == row.unit]
        high = OVERRIDE_RATIO * max(peers)
    return round(low, 12), round(high, 12)
