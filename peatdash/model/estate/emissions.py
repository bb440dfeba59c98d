"""A block's yearly emissions, today and under the what-if. Amounts of None have no estimate."""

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
    depth_m: float | None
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
        peat, fertiliser = self.peat_tco2e, self.fertiliser_tco2e
        return None if peat is None or fertiliser is None else peat + fertiliser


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
    known = [(v, each.block.area_ha) for each in blocks if (v := value(each)) is not None]
    amount = sum(v * area for v, area in known) if known else None
    return Total(amount, float(sum(area for _, area in known)))


def avoided(now: Sequence[Emissions], after: Iterable[Emissions], value: PerHectare) -> Total:
    """Over the blocks that have an estimate on both sides."""
    change = {
        old.block.name: a - b
        for old, new in zip(now, after, strict=True)
        if (a := value(old)) is not None and (b := value(new)) is not None
    }
    return total(now, lambda each: change.get(each.block.name))


def per_tonne(blocks: Iterable[Emissions], value: PerHectare) -> Total:
    """Per tonne of fruit, over blocks that have both. A yield of 0 adds emissions and no fruit."""
    both = [each for each in blocks if each.fruit_t is not None and value(each) is not None]
    emitted, fruit = total(both, value), total(both, lambda each: each.fruit_t).amount
    amount = emitted.amount / fruit if fruit and emitted.amount is not None else None
    return Total(amount, emitted.area_ha)


def is_young(basis: Basis, block: Block) -> bool:
    """In the five years from drainage, or from planting where that counts as a new peak."""
    years = [block.drained_year]
    if basis.planting_peak or block.drained_year is None:
        years.append(block.planted_year)
    return any(peak_years_left(basis.f, min(y, basis.year), basis.year) for y in years if y)


def depth_after(estate: Estate, block: Block) -> float | None:
    """Water is only ever raised."""
    target = estate.rewetted_depth_m if block.plan == "rewet" else estate.water_table_target_m
    depth = block.water_table_depth_m
    return depth if depth is None or target is None else min(depth, target)


def emissions(basis: Basis, block: Block, *, what_if: bool = False) -> Emissions:
    f, estate, young = basis.f, basis.estate, is_young(basis, block)
    plan = block.plan if what_if else "keep"
    depth = depth_after(estate, block) if what_if else block.water_table_depth_m
    losses: dict[str, float | None] = {
        name: None if depth is None else float(plantation.loss_tc_ha_yr(f, name, depth))
        for name in plantation.RELATIONS
    }
    if plan == "rewet":
        losses |= {"ipcc": f["ipcc.co2.rewetted"], "kfcp_factor": None}
    else:
        losses["ipcc"] = ipcc.oxidation(f, "E", block.crop)
        losses["kfcp_factor"] = kfcp.class_factor(f, "E", peak=young)

    nitrogen, fertiliser = block.fertiliser_kg_n_ha_yr, None
    fruit = block.yield_t_ha_yr if block.crop == "oil_palm" else None
    if nitrogen is not None:
        n2o = plantation.fertiliser_n2o_t_ha(f, nitrogen, high=estate.high_fertiliser_n2o)
        fertiliser = n2o * gases.warming(f, basis.gwp)[1] if plan == "keep" else 0.0
    if plan != "keep" and fruit is not None:
        fruit = 0.0
    by_gas = _gases(basis, block, losses[estate.relation], depth, rewetted=plan == "rewet")
    return Emissions(block, depth, young, losses, by_gas, fertiliser, fruit)


def _gases(
    basis: Basis, block: Block, carbon: float | None, depth_m: float | None, *, rewetted: bool
) -> dict[str, float] | None:
    if carbon is None:
        return None
    f, relation = basis.f, basis.estate.relation
    rates = gases.drained(f, block.crop)
    lifted = depth_m != block.water_table_depth_m
    if relation == "ipcc":
        rates = gases.rewetted(f) if rewetted else rates
    elif rewetted or (lifted and (depth_m or 0.0) <= f["limit.ipcc_rewetted_depth"]):
        rates = gases.blocked(f, rates)
    if plantation.KFCP_CLASS.get(relation) in kfcp.CANAL_CLASSES:
        carbon, rates = carbon - rates.ch4_c, rates._replace(doc_c=0.0)  # both are in that loss
    return {k: float(v) for k, v in gases.land_co2e(f, basis.gwp, carbon, rates).items()}
