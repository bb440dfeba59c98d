"""Carbon lost year by year from a hectare, by KFCP's class factors and by IPCC Tier 1.

KFCP's first-five-years factor already includes fire (Hooijer et al. 2014, Table 6 and §6.1), so
a fire in those years is counted and shown but not added. Our rule: once those fires together pass
five times the factor, the excess is added in the fire's own year.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from peatdash.science import ipcc, kfcp
from peatdash.science.factors import Factors


class LandYear(NamedTuple):
    """What the land is in one year, and whether it burns."""

    year: int
    cover: str
    crop: str | None = None
    oxidises: bool = True
    drained_year: int | None = None  # starts the initial peak; None if that is long past
    burns: bool = False
    from_forest: bool = True  # for class E: converted straight from forest
    clears_land: bool = False  # the fire is set to clear land for planting


class Entry(NamedTuple):
    """One year of the ledger, in t C/ha. `fire` is the event; `fire_added` is what counts."""

    year: int
    cover: str
    peak: bool
    oxidation: float
    fire_number: int | None
    fire: float
    fire_added: float
    ipcc_oxidation: float
    ipcc_fire: float

    @property
    def kfcp_total(self) -> float:
        return self.oxidation + self.fire_added

    @property
    def ipcc_total(self) -> float:
        return self.ipcc_oxidation + self.ipcc_fire


def peak_years_left(f: Factors, drained_year: int | None, year: int) -> int:
    """How many of the first five years after drainage remain, counting `year` itself."""
    if drained_year is None or year < drained_year:
        return 0
    return max(0, drained_year + int(f["limit.peak_years"]) - year)


def ledger(
    f: Factors, years: Iterable[LandYear], earlier_fires: int = 0, *, tier3: bool = False
) -> list[Entry]:
    entries = []
    fires = earlier_fires
    burnt_in_peak: dict[int | None, float] = defaultdict(float)  # by the year of drainage
    for land in years:
        entry = _without_fire(f, land)
        if land.cover == "D":  # it has burnt at least once (§7.3c)
            fires = max(fires, 1)
        if land.burns:
            fires += 1
            clears = entry.peak and land.from_forest
            fire = kfcp.fire_factor(f, land.cover, fires, clears_forest=clears, tier3=tier3)
            added = fire
            if entry.peak and land.cover in kfcp.PEAK_CLASSES:
                burnt_in_peak[land.drained_year] += fire
                excess = burnt_in_peak[land.drained_year] - f["limit.peak_years"] * entry.oxidation
                added = min(fire, max(0.0, excess))
            entry = entry._replace(
                fire_number=fires,
                fire=fire,
                fire_added=added,
                ipcc_fire=ipcc.fire(f, prescribed=land.clears_land),
            )
        entries.append(entry)
    return entries


def _without_fire(f: Factors, land: LandYear) -> Entry:
    peak = peak_years_left(f, land.drained_year, land.year) > 0
    oxidation = ipcc_oxidation = 0.0
    if land.oxidises:
        oxidation = kfcp.class_factor(f, land.cover, peak=peak)
        ipcc_oxidation = ipcc.oxidation(f, land.cover, land.crop)
    return Entry(
        year=land.year,
        cover=land.cover,
        peak=peak,
        oxidation=oxidation,
        fire_number=None,
        fire=0.0,
        fire_added=0.0,
        ipcc_oxidation=ipcc_oxidation,
        ipcc_fire=0.0,
    )
