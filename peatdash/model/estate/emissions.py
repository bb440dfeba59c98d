"""A block's yearly emissions, today and under the what-if. Amounts of None have no estimate."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from peatdash.model.estate.inputs import Block, Estate
from peatdash.science import gases, ipcc, kfcp, plantation
from peatdash.science.factors import Factors
from peatdash.science.ledger import peak_years_left

METHODS = (*plantation.PEAT_RELATIONS, "ipcc", "kfcp_factor", "jauhiainen_roots")


@dataclass(frozen=True)
class Basis:
    """What an estate takes from its scenario."""

    estate: Estate
    f: Factors
    year: int
    gwp: str
    planting_peak: bool


@dataclass(frozen=True)
class Emissions:
    """One hectare of a block, for one year."""

    block: Block
    depth_m: float | None  # as given or raised, even where that is beneath the peat
    young: bool
    loss_tc: dict[str, float | None]  # by each of `METHODS`
    gases_tco2e: dict[str, float] | None  # from the peat, by the estate's chosen relation
    fertiliser_tco2e: float | None
    fruit_t: float | None

    @property
    def peat_tco2e(self) -> float | None:
        return None if self.gases_tco2e is None else sum(self.gases_tco2e.values())

    @property
    def total_tco2e(self) -> float | None:
        peat = self.peat_tco2e
        if peat is None or self.fertiliser_tco2e is None:
            return None
        return peat + self.fertiliser_tco2e


PerHectare = Callable[[Emissions], float | None]


class Total(NamedTuple):
    """A sum over the blocks that have an estimate, and their area."""

    amount: float | None
    area_ha: float

    @property
    def per_ha(self) -> float | None:
        return None if self.amount is None else self.amount / self.area_ha


def loss(method: str) -> PerHectare:
    return lambda each: each.loss_tc[method]


def gas(source: str) -> PerHectare:
    return lambda each: None if each.gases_tco2e is None else each.gases_tco2e[source]


def total(blocks: Iterable[Emissions], value: PerHectare) -> Total:
    amounts = []
    areas = []
    for each in blocks:
        per_ha = value(each)
        if per_ha is not None:
            amounts.append(per_ha * each.block.area_ha)
            areas.append(each.block.area_ha)
    if not amounts:
        return Total(None, 0.0)
    return Total(sum(amounts), sum(areas))


def avoided(now: Sequence[Emissions], after: Iterable[Emissions], value: PerHectare) -> Total:
    """Over the blocks that have an estimate on both sides."""
    change = {}
    for old, new in zip(now, after, strict=True):
        old_per_ha = value(old)
        new_per_ha = value(new)
        if old_per_ha is not None and new_per_ha is not None:
            change[old.block.name] = old_per_ha - new_per_ha
    return total(now, lambda each: change.get(each.block.name))


def per_tonne(blocks: Iterable[Emissions], value: PerHectare) -> Total:
    """Per tonne of fruit, over blocks that have both. A yield of 0 adds emissions and no fruit."""
    both = [each for each in blocks if each.fruit_t is not None and value(each) is not None]
    emitted = total(both, value)
    fruit = total(both, lambda each: each.fruit_t)
    if emitted.amount is None or not fruit.amount:
        return Total(None, emitted.area_ha)
    return Total(emitted.amount / fruit.amount, emitted.area_ha)


def is_young(basis: Basis, block: Block) -> bool:
    """In the five years from drainage, or from planting where that counts as a new peak."""
    years = [block.drained_year]
    if basis.planting_peak or block.drained_year is None:
        years.append(block.planted_year)
    starts = [min(year, basis.year) for year in years if year is not None]
    return any(peak_years_left(basis.f, start, basis.year) > 0 for start in starts)


def is_newly_drained(basis: Basis, block: Block) -> bool:
    """In the initial peak of the stratum that it would make. Replanting does not start that."""
    year = block.drained_year or block.planted_year
    return year is not None and peak_years_left(basis.f, min(year, basis.year), basis.year) > 0


def depth_after(estate: Estate, block: Block) -> float | None:
    """Water is only ever raised."""
    target = estate.rewetted_depth_m if block.plan == "rewet" else estate.water_table_target_m
    depth = block.water_table_depth_m
    if depth is None or target is None:
        return depth
    return min(depth, target)


def within_peat(block: Block, depth_m: float | None) -> float | None:
    """How much peat lies above the water. Water that moves beneath the peat earns nothing."""
    if depth_m is None:
        return None
    return min(max(depth_m, 0.0), block.peat_depth_m or math.inf)


def emissions(basis: Basis, block: Block, *, what_if: bool = False) -> Emissions:
    plan = block.plan if what_if else "keep"
    depth = depth_after(basis.estate, block) if what_if else block.water_table_depth_m
    dry_today = within_peat(block, block.water_table_depth_m)
    dry = within_peat(block, depth)
    # With no water table given, a block that is rewetted is taken to have needed it.
    rewetted = plan == "rewet" and (dry is None or dry != dry_today)
    young = is_young(basis, block)
    # No relation covers the years just after drainage, so a lift earns nothing in them.
    losses = _by_relation(basis.f, block, dry_today if is_newly_drained(basis, block) else dry)
    if rewetted:
        losses["ipcc"] = basis.f["ipcc.co2.rewetted"]
    else:
        losses["ipcc"] = ipcc.oxidation(basis.f, "E", block.crop)
    losses["kfcp_factor"] = None if plan == "rewet" else kfcp.class_factor(basis.f, "E", peak=young)
    return Emissions(
        block=block,
        depth_m=depth,
        young=young,
        loss_tc=losses,
        gases_tco2e=_gases(basis, block, losses[basis.estate.relation], dry, rewetted=rewetted),
        fertiliser_tco2e=_fertiliser_tco2e(basis, block, plan),
        fruit_t=_fruit_t(block, plan),
    )


def _by_relation(f: Factors, block: Block, depth_m: float | None) -> dict[str, float | None]:
    if depth_m is None:
        return dict.fromkeys(plantation.RELATIONS)
    if block.crop in ipcc.WET_CROPS:
        return dict.fromkeys(plantation.RELATIONS, ipcc.oxidation(f, "E", block.crop))
    return {
        relation: float(plantation.loss_tc_ha_yr(f, relation, depth_m))
        for relation in plantation.RELATIONS
    }


def _fertiliser_tco2e(basis: Basis, block: Block, plan: str) -> float | None:
    nitrogen = block.fertiliser_kg_n_ha_yr
    if nitrogen is None:
        return None
    if plan != "keep":
        return 0.0
    n2o = plantation.fertiliser_n2o_t_ha(basis.f, nitrogen, high=basis.estate.high_fertiliser_n2o)
    _, potential = gases.warming(basis.f, basis.gwp)
    return n2o * potential


def _fruit_t(block: Block, plan: str) -> float | None:
    if block.crop != "oil_palm" or block.yield_t_ha_yr is None:
        return None
    return block.yield_t_ha_yr if plan == "keep" else 0.0


def _gases(
    basis: Basis, block: Block, carbon: float | None, depth_m: float | None, *, rewetted: bool
) -> dict[str, float] | None:
    f = basis.f
    if carbon is None:
        return None
    if basis.estate.relation == "ipcc":
        tier1 = gases.rewetted(f) if rewetted else gases.drained(f, block.crop)
        return gases.land_co2e(f, basis.gwp, carbon, tier1)
    if depth_m is None:
        return None
    all_carbon, co2_c = _kinds_of_carbon(basis, block, carbon, depth_m)
    rates = gases.at_depth(f, block.crop, depth_m)
    by_source = gases.peat_co2e(f, basis.gwp, rates, all_carbon=all_carbon, co2_c=co2_c)
    return {source: float(tco2e) for source, tco2e in by_source.items()}


def _kinds_of_carbon(
    basis: Basis, block: Block, carbon: float, depth_m: float
) -> tuple[float, float | None]:
    """The loss as `gases.peat_co2e` takes it: as all the carbon, and as CO2 alone if it is that."""
    relation = basis.estate.relation
    if is_newly_drained(basis, block):
        return kfcp.class_factor(basis.f, "E", peak=True), None
    if block.crop in ipcc.WET_CROPS or relation == "jauhiainen":
        return carbon, carbon
    if relation == "couwenberg":  # near the surface, `carbon` is its floor, which is KFCP's
        slope, intercept = kfcp.depth_line(basis.f, "E")
        return carbon, slope * depth_m + intercept
    return carbon, None
