"""A scenario: every input, declared once with its bounds. docs/formats.md lists the keys."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Annotated, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field

from peatdash.caching import cached
from peatdash.formats.checked import Checked, Finding, Name, Number, Text, Whole, choice
from peatdash.messages import Message
from peatdash.model.estate.inputs import Estate
from peatdash.model.pathways.fluxes import CarbonBudget
from peatdash.model.pathways.inputs import Pathway
from peatdash.model.plan.inputs import DamPlan, PlanCanal, SiteMap
from peatdash.model.settings import (
    Accounting,
    Costs,
    Flag,
    Goal,
    Override,
    Project,
    Reference,
    Uncertainty,
)
from peatdash.model.values import Crop, Distance, Share, Year, upper_case
from peatdash.science import kfcp
from peatdash.science.factors import PUBLISHED, Factors
from peatdash.science.kfcp import CANAL_CLASSES
from peatdash.science.national import klhk_classes
from peatdash.science.warren import T_HA_PER_KG_M2

FORMAT = 1
MAPPED = "mapped"  # the source of a value from the landscape's layers
HOTSPOTS = "hotspots"  # and of one from its hotspots
DOUBTED = " ⚠ "  # in a source, leads the doubt that the user chose to accept
ASSUMED = "assumed"  # the source of a value that nobody measured
ADDED = "added-"  # in a `map_part`, marks a stratum that the user added to a unit
NO_CANALS = "-no-canals"  # ends the `map_part` of land that the canal map does not reach
OF_THE_DEPTH = ("water_table_year", "water_table_error_m")  # untrue of any other depth
MAX_STRATA = 100_000
MAX_BANDS = 1_000
BANDS_TOLERANCE = 1e-3  # how far the bands' areas may be from the stratum's, as a share of it
MAX_ALTERNATIVES = 6
MAX_PATHWAYS = 1_000
_STARTING_COSTS = Costs()
_FLATTEST = 500  # the distance equation's constant over its slope; past this, exp() overflows

Cover = Annotated[Literal["A", "B", "C", "D", "E"], BeforeValidator(upper_case)]
DistanceBand = tuple[Distance, Annotated[Number, Field(ge=0, le=1e8)]]  # and its hectares
Bands = Annotated[tuple[DistanceBand, ...], Field(max_length=MAX_BANDS)]
_Item = TypeVar("_Item", bound=Hashable)


class Stratum(Checked):
    """A part of a peatland unit that has one land-cover class."""

    name: Name
    area_ha: Annotated[Number, Field(gt=0, le=1e8)]
    land_cover: Cover
    crop: Crop | None = None
    converted_from: Annotated[Literal["forest", "cleared"], BeforeValidator(choice)] | None = None
    peat_depth_m: Annotated[Number, Field(gt=0, le=30)] | None = None
    drained_year: Year | None = None
    fire_years: Annotated[tuple[Year, ...], Field(max_length=100)] = ()
    earlier_fires: Annotated[Whole, Field(ge=0, le=50)] = 0
    fire_probability: Share = 0.0
    canal_spacing_m: Annotated[Number, Field(ge=10, le=100_000)] | None = None
    canal_layout: Annotated[Literal["parallel", "grid"], BeforeValidator(choice)] = "parallel"
    canal_distance_m: Distance | None = None
    distance_bands: Bands = ()
    water_table_depth_m: Annotated[Number, Field(ge=-2, le=5)] | None = None
    water_table_year: Year | None = None  # that the depth, given or estimated, describes
    water_table_error_m: Annotated[Number, Field(ge=0, le=2)] | None = None  # one standard error
    canal_water_depth_m: Annotated[Number, Field(le=10)] | None = None  # open, below its bank
    canal_length_km: Annotated[Number, Field(ge=0, le=1e6)] | None = None
    klhk_code: Whole | None = None
    vegetation_tc_ha: Annotated[Number, Field(ge=0, le=2000)] | None = None
    dead_wood_tc_ha: Annotated[Number, Field(ge=0, le=1000)] | None = None
    litter_tc_ha: Annotated[Number, Field(ge=0, le=1000)] | None = None
    carbon_density_kg_m3: Annotated[Number, Field(ge=5, le=300)] | None = None
    measured_loss_tc_ha_yr: Annotated[Number, Field(ge=-100, le=500)] | None = None
    blocked: Flag = True  # whether the project dams the canals that drain it
    # Where only some canals are dammed. No bands at all means that none of them serves this land.
    blocked_bands: Bands | None = None  # the part of `distance_bands` that they serve
    blocked_share: Share = 1.0  # the same, evenly, for a stratum with no bands
    blocked_length_km: Annotated[Number, Field(ge=0, le=1e6)] | None = None  # their length
    map_part: Name | None = None  # which land of a mapped landscape this is, whatever its name
    sources: dict[Name, Text] = Field(default_factory=dict)  # where a key's value came from

    def findings(self) -> Iterator[Finding]:
        for key in ("crop", "converted_from"):
            if self.land_cover != "E" and getattr(self, key) is not None:
                yield (key,), Message("problem.class_e_only", cover=self.land_cover)
        if len(set(self.fire_years)) < len(self.fire_years):
            yield ("fire_years",), Message("problem.repeated_year", years=_twice(self.fire_years))
        if self.canal_water_depth_m is not None and self.canal_water_depth_m < 0:
            above = Message("problem.canal_above_bank", value=self.canal_water_depth_m)
            yield ("canal_water_depth_m",), above
        if self.klhk_code is not None and self.klhk_code not in klhk_classes():
            codes = list(klhk_classes())
            yield ("klhk_code",), Message("problem.choice", value=self.klhk_code, limit=codes)
        banded = sum(area for _, area in self.distance_bands)
        if self.distance_bands and not math.isclose(banded, self.area_ha, rel_tol=BANDS_TOLERANCE):
            yield ("distance_bands",), Message("problem.bands_sum", sum=banded, area=self.area_ha)
        if self.blocked_bands is not None:
            for problem in self._problems_of_blocked_bands(self.blocked_bands):
                yield ("blocked_bands",), problem

    def _problems_of_blocked_bands(self, blocked_bands: Bands) -> Iterator[Message]:
        if not self.distance_bands:
            yield Message("problem.blocked_without_bands")
            return
        if self.blocked_share != 1:
            yield Message("problem.blocked_twice")
        whole = area_by_distance(self.distance_bands)
        for distance, area in area_by_distance(blocked_bands).items():
            if distance not in whole:
                nearest = min(whole, key=lambda known: abs(known - distance))
                yield Message("problem.blocked_distance", distance=distance, nearest=nearest)
            elif area > whole[distance] * (1 + BANDS_TOLERANCE):
                areas = {"area": area, "whole": whole[distance]}
                yield Message("problem.blocked_area", distance=distance, **areas)

    @property
    def is_on_the_map(self) -> bool:
        return self.map_part is not None and ADDED not in self.map_part

    @property
    def is_beyond_canal_map(self) -> bool:
        return self.map_part is not None and self.map_part.endswith(NO_CANALS)

    @property
    def lacks_mapped_canals(self) -> bool:
        """Whether dams might lift it, but no canal is mapped to say. Forest may well have some."""
        return self.land_cover != "E" and self.is_beyond_canal_map and not self.served_share

    @property
    def partly_blocked(self) -> bool:
        """Whether it is in the project, with only some of its canals chosen."""
        return self.blocked and (self.blocked_bands is not None or self.blocked_share < 1)

    @property
    def served_share(self) -> float:
        """How much of its area the dammed canals serve."""
        if not self.blocked:
            return 0.0
        if self.blocked_bands is None:
            return self.blocked_share
        areas = [area for _, area in self.distance_bands]
        shares = self.served_by_band()
        return sum(area * share for area, share in zip(areas, shares, strict=True)) / sum(areas)

    def served_by_band(self) -> list[float]:
        """The same share within each of `distance_bands`."""
        if not self.blocked or self.blocked_bands is None:
            return [self.served_share] * len(self.distance_bands)
        whole = area_by_distance(self.distance_bands)
        served = area_by_distance(self.blocked_bands)
        shares = []
        for distance, _ in self.distance_bands:
            if whole[distance] > 0:
                shares.append(min(served.get(distance, 0.0) / whole[distance], 1.0))
            else:
                shares.append(0.0)
        return shares

    def with_every_canal(self) -> Self:
        """As if no choice had been made among its canals."""
        if (self.blocked_bands, self.blocked_share, self.blocked_length_km) == (None, 1, None):
            return self
        no_choice = {"blocked_bands": None, "blocked_share": 1.0, "blocked_length_km": None}
        return self.model_copy(update=no_choice)

    @property
    def fires_so_far(self) -> int:
        """Class D has burnt at least once, whether or not that fire is recorded."""
        recorded = len(self.fire_years) + self.earlier_fires
        if self.land_cover == "D":
            return max(recorded, 1)
        return recorded

    def peat_carbon_tc_ha_m(self, f: Factors) -> float:
        """In a metre of its peat: as measured, or else KFCP's."""
        if self.carbon_density_kg_m3 is None:
            return kfcp.peat_carbon_tc_ha_m(f)
        return self.carbon_density_kg_m3 * T_HA_PER_KG_M2

    def edited(self, **changes: object) -> Self:
        """A changed copy. A changed value loses its source, and bands follow a changed area.

        A date or an error that came with a depth goes when the depth changes. A typed one stays.
        """
        if changes.get("water_table_depth_m", self.water_table_depth_m) != self.water_table_depth_m:
            changes = {key: None for key in OF_THE_DEPTH if key in self.sources} | changes
        stale = {key for key, value in changes.items() if value != getattr(self, key)}
        follow: dict[str, object] = {
            "sources": {key: text for key, text in self.sources.items() if key not in stale}
        }
        if changes.get("land_cover", "E") != "E":
            follow |= {"crop": None, "converted_from": None}
        new_area = changes.get("area_ha")
        if "area_ha" in stale and isinstance(new_area, int | float) and new_area > 0:
            ratio = new_area / self.area_ha
            follow["distance_bands"] = [(x, area * ratio) for x, area in self.distance_bands]
            if self.blocked_bands is not None:
                follow["blocked_bands"] = [(x, area * ratio) for x, area in self.blocked_bands]
        return self.changed(**(follow | changes))


class Excluded(Checked):
    """Land in the unit that has no estimate. It is listed, and never counted as zero."""

    name: Name
    area_ha: Annotated[Number, Field(gt=0, le=1e9)]
    distance_bands: Bands = ()


class Alternative(Checked):
    """A named version of the scenario, kept for comparison."""

    name: Name
    scenario: Scenario

    def findings(self) -> Iterator[Finding]:
        if self.scenario.alternatives:
            yield ("scenario", "alternatives"), Message("problem.nested_alternatives")


class Scenario(Checked):
    """A peatland unit, a plan for it, and the rules to count by. It cannot be changed in place."""

    format: Annotated[Whole, Field(ge=1, le=FORMAT)] = FORMAT
    name: Name = "Scenario"
    unit: Name | None = None  # the unit on the map that it started from
    start_year: Year
    years: Annotated[Whole, Field(ge=1, le=100)] = 30
    strata: Annotated[tuple[Stratum, ...], Field(min_length=1, max_length=MAX_STRATA)]
    excluded: Annotated[tuple[Excluded, ...], Field(max_length=MAX_STRATA)] = ()
    taken_as_peat: Flag = False  # mapped with no peat extent
    remarks: Annotated[tuple[Text, ...], Field(max_length=50)] = ()  # caveats in free text
    project: Project = Project()
    reference: Reference = Reference()
    accounting: Accounting = Accounting()
    uncertainty: Uncertainty = Uncertainty()
    costs: Costs | None = None
    plan: DamPlan | None = None
    map: SiteMap | None = None
    goal: Goal = Goal()
    pathways: Annotated[tuple[Pathway, ...], Field(max_length=MAX_PATHWAYS)] = ()
    carbon_budget: CarbonBudget = CarbonBudget()
    estate: Estate | None = None
    overrides: tuple[Override, ...] = ()
    alternatives: Annotated[tuple[Alternative, ...], Field(max_length=MAX_ALTERNATIVES)] = ()

    def findings(self) -> Iterator[Finding]:
        yield from self._findings_in_strata()
        if twice := _twice(override.factor for override in self.overrides):
            yield ("overrides",), Message("problem.repeated_factor", names=twice)
        for name in _twice(alternative.name for alternative in self.alternatives):
            yield ("alternatives",), Message("problem.repeated_name", name=name)
        if self.budget is not None and self.dam_costs.dam_cost == 0:
            yield ("costs", "dam_cost"), Message("plan.problem.free_dams")
        for cover in CANAL_CLASSES:
            constant = self.factors[f"kfcp.distance_intercept.{cover}"]
            slope = self.factors[f"kfcp.distance_slope.{cover}"]
            if constant > _FLATTEST * slope:
                yield ("overrides",), Message("problem.flat_equation", cover=cover)

    def _findings_in_strata(self) -> Iterator[Finding]:
        start = self.start_year
        seen = set()
        for index, stratum in enumerate(self.strata):
            if stratum.name in seen:
                yield ("strata", index, "name"), Message("problem.repeated_name", name=stratum.name)
            seen.add(stratum.name)
            if stratum.drained_year is not None and stratum.drained_year > start:
                late = Message("problem.drained_late", year=stratum.drained_year, start=start)
                yield ("strata", index, "drained_year"), late
            if stratum.water_table_year is not None and stratum.water_table_year > start:
                late = Message("problem.depth_late", year=stratum.water_table_year, start=start)
                yield ("strata", index, "water_table_year"), late
            if years := [year for year in stratum.fire_years if year >= start]:
                late = Message("problem.fire_late", years=years, start=start)
                yield ("strata", index, "fire_years"), late

    @cached
    def factors(self) -> Factors:
        own = {override.factor: override.value for override in self.overrides}
        return Factors(own) if own else PUBLISHED

    @property
    def area_ha(self) -> float:
        return sum(stratum.area_ha for stratum in self.strata)

    @property
    def served_ha(self) -> float:
        """The land that the dammed canals serve."""
        return sum(stratum.area_ha * stratum.served_share for stratum in self.strata)

    @property
    def dam_costs(self) -> Costs:
        """Its `costs`, or else the starting values."""
        return self.costs or _STARTING_COSTS

    @property
    def budget(self) -> float | None:
        return self.plan.budget if self.plan else None

    @property
    def listed_canals(self) -> tuple[PlanCanal, ...]:
        """Those of its plan, if it has one that lists any."""
        if self.plan is None or self.plan.canals is None:
            return ()
        return self.plan.canals

    @property
    def is_costed(self) -> bool:
        """Whether the user has said anything of money."""
        return self.costs is not None or self.budget is not None

    @property
    def step_m(self) -> float:
        """How far the ground climbs from one dam to the next."""
        return self.dam_costs.head_per_dam_m

    @property
    def has_canal_land(self) -> bool:
        """Whether any of it is of the classes that dams lift."""
        return any(stratum.land_cover in CANAL_CLASSES for stratum in self.strata)

    @property
    def lacks_mapped_canals(self) -> bool:
        """Whether all the land that dams could lift lies beyond the canal map."""
        if not any(stratum.lacks_mapped_canals for stratum in self.strata):
            return False
        drained = (stratum for stratum in self.strata if stratum.land_cover in CANAL_CLASSES)
        return all(stratum.lacks_mapped_canals for stratum in drained)

    @property
    def has_no_known_lift(self) -> bool:
        """The same, with no cropped land either, so that no target's gain is known."""
        return self.lacks_mapped_canals and all(each.land_cover != "E" for each in self.strata)

    @property
    def is_all_cropped(self) -> bool:
        return all(stratum.land_cover == "E" for stratum in self.strata)

    @property
    def main_target_key(self) -> str:
        """Which target the main lever moves."""
        if self.is_all_cropped and self.project.cropland_target_m is not None:
            return "cropland_target_m"
        return "water_table_target_m"

    def of_strata(self, strata: Iterable[Stratum]) -> Self:
        """For computing on other strata, unchecked."""
        return self.model_copy(update={"strata": tuple(strata)})

    def as_asked(self) -> Self:
        """Without the choice of canals, which follows from a budget or a map."""
        strata = tuple(stratum.with_every_canal() for stratum in self.strata)
        plan = self.plan.as_asked() if self.plan else None
        return self.model_copy(update={"strata": strata, "plan": plan})

    def without_shapes(self) -> Self:
        """The same figures, with no map."""
        alternatives = tuple(
            each.model_copy(update={"scenario": each.scenario.without_shapes()})
            for each in self.alternatives
        )
        plan = self.plan.without_shapes() if self.plan else None
        return self.model_copy(update={"plan": plan, "map": None, "alternatives": alternatives})

    def with_project(self, **changes: object) -> Self:
        return self.changed(project=self.project.changed(**changes))

    def with_targets(self, target_m: float | None, cropland_target_m: float | None) -> Self:
        """As the command line's flags: the first sets both, unless the second is given."""
        changes = {}
        if target_m is not None:
            changes["water_table_target_m"] = target_m
            if self.project.cropland_target_m is not None:
                changes["cropland_target_m"] = target_m
        if cropland_target_m is not None:
            changes["cropland_target_m"] = cropland_target_m
        return self.with_project(**changes) if changes else self

    def with_stratum(self, index: int, **changes: object) -> Self:
        strata = list(self.strata)
        strata[index] = strata[index].edited(**changes)
        return self.with_renamed(strata)

    def with_renamed(self, strata: Sequence[Stratum], **changes: object) -> Self:
        """With each stratum replaced in its place, and its pathways following any new name."""
        names = {old.name: new.name for old, new in zip(self.strata, strata, strict=True)}
        pathways = [p.changed(stratum=names.get(p.stratum, p.stratum)) for p in self.pathways]
        return self.changed(strata=strata, pathways=pathways, **changes)

    def without_stale_pathways(self) -> Self:
        if not self.pathways:
            return self
        names = {stratum.name for stratum in self.strata}
        kept = tuple(pathway for pathway in self.pathways if pathway.stratum in names)
        return self if kept == self.pathways else self.changed(pathways=kept)


def area_by_distance(bands: Bands) -> dict[float, float]:
    areas: dict[float, float] = {}
    for distance, area in bands:
        areas[distance] = areas.get(distance, 0.0) + area
    return areas


def _twice(items: Iterable[_Item]) -> list[_Item]:
    return [item for item, count in Counter(items).items() if count > 1]
