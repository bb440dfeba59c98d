"""A block's subsidence, its years of peat, and its drainability screen."""

from dataclasses import dataclass

from peatdash.model.estate.emissions import Basis, depth_after, within_peat
from peatdash.model.estate.inputs import Block, Estate
from peatdash.science import plantation
from peatdash.science.plantation import Drainage


@dataclass(frozen=True)
class Sinking:
    """Years are None where there is no estimate, and infinite where the event never comes.

    `screen` is `reached`, `within` (the horizon), `beyond`, `peat_first`, `no_estimate`, or
    `retired` for a block that is no longer drained.
    """

    block: Block
    rate: str  # `measured`, or the relation that gave it
    rate_m_yr: float | None
    peat_years: float | None
    drainage: Drainage | None
    limit_years: float | None
    screen: str


def drainage(estate: Estate, block: Block) -> Drainage | None:
    outlet = estate.outlet_level_m if block.outlet_level_m is None else block.outlet_level_m
    if outlet is None or block.ground_level_m is None or block.outlet_distance_km is None:
        return None
    return Drainage(
        ground_m=block.ground_level_m,
        outlet_m=outlet,
        distance_km=block.outlet_distance_km,
        gradient_m_km=estate.gradient_m_km,
        crop_depth_m=estate.crop_depth_m,
        rise_m_yr=estate.sea_level_rise_mm_yr / 1000,
    )


def _rate(basis: Basis, block: Block, depth_m: float | None) -> tuple[str, float | None]:
    """A measured rate does not answer to a what-if: nothing says by how much it would."""
    name: str = basis.estate.subsidence_rate
    if name == "measured":
        if block.subsidence_cm_yr is not None:
            return name, block.subsidence_cm_yr / 100
        name = "acacia"
    if depth_m is None:
        return name, None
    return name, float(plantation.subsidence_m_yr(basis.f, name, depth_m))


def _screen(
    basis: Basis, site: Drainage | None, peat_m: float | None, rate_m_yr: float | None
) -> tuple[str, float | None]:
    """The result for a drained block, and the years until it reaches its limit."""
    if site is not None and site.room_m <= 0:
        return "reached", 0.0
    if site is None or peat_m is None or rate_m_yr is None:
        return "no_estimate", None
    years = site.years_to_limit(peat_m, rate_m_yr)
    if years <= basis.f["drainability.years"]:
        return "within", years
    if plantation.years_of_peat(peat_m, rate_m_yr) < years:
        return "peat_first", years
    return "beyond", years


def sinking(basis: Basis, block: Block, *, what_if: bool = False) -> Sinking:
    depth = depth_after(basis.estate, block) if what_if else block.water_table_depth_m
    name, rate = _rate(basis, block, within_peat(block, depth))
    site = drainage(basis.estate, block)
    peat_years = None
    if block.peat_depth_m is not None and rate is not None:
        peat_years = plantation.years_of_peat(block.peat_depth_m, rate)
    if what_if and block.plan == "rewet":
        screen, limit_years = "retired", None
    else:
        screen, limit_years = _screen(basis, site, block.peat_depth_m, rate)
    return Sinking(
        block=block,
        rate=name,
        rate_m_yr=rate,
        peat_years=peat_years,
        drainage=site,
        limit_years=limit_years,
        screen=screen,
    )
