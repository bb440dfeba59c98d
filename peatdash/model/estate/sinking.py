"""A block's subsidence, its years of peat, and its drainability screen."""

from dataclasses import dataclass

from peatdash.model.estate.emissions import Basis, depth_after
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
    ground, distance = block.ground_level_m, block.outlet_distance_km
    if outlet is None or ground is None or distance is None:
        return None
    rise = estate.sea_level_rise_mm_yr / 1000
    return Drainage(ground, outlet, distance, estate.gradient_m_km, estate.crop_depth_m, rise)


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


def sinking(basis: Basis, block: Block, *, what_if: bool = False) -> Sinking:
    depth = depth_after(basis.estate, block) if what_if else block.water_table_depth_m
    name, rate = _rate(basis, block, depth)
    site, peat = drainage(basis.estate, block), block.peat_depth_m
    left = None if peat is None or rate is None else plantation.years_of_peat(peat, rate)
    years, screen = None, "no_estimate"
    if what_if and block.plan == "rewet":
        screen = "retired"
    elif site and site.room_m <= 0:
        years, screen = 0.0, "reached"
    elif site and peat is not None and rate is not None and left is not None:
        years = site.years_to_limit(peat, rate)
        if years <= basis.f["drainability.years"]:
            screen = "within"
        else:
            screen = "peat_first" if left < years else "beyond"
    return Sinking(block, name, rate, left, site, years, screen)
