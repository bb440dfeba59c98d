"""What the map shows of each stratum: its area, its canals and its present oxidation."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.profile import Profile, Shape, geometry, shape
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import ipcc, kfcp
from peatdash.science.ledger import peak_years_left

MAX_BANDS = 24  # more strata than this are merged by class
# Shares of the way from a canal to mid-field, closest together where the loss changes fastest.
STEPS = np.linspace(0, 1, 65) ** 2


@dataclass(frozen=True)
class Band:
    """A strip of the schematic: one stratum or, with no name, all the strata of a class."""

    name: str | None
    cover: str
    area_ha: float
    mean_tc_ha_yr: float
    spacing_m: float | None = None
    grid: bool = False
    profile_tc_ha_yr: tuple[float, ...] = ()  # at `STEPS`; empty where the loss is even


def bands(scenario: Scenario) -> tuple[Band, ...]:
    """Plain values that hold all that the drawing depends on, so they can key a cache."""
    means = present_tc_ha_yr(scenario)
    if len(scenario.strata) > MAX_BANDS:
        return _merged_by_class(scenario.strata, means)
    return tuple(
        _band(scenario, stratum, mean)
        for stratum, mean in zip(scenario.strata, means.tolist(), strict=True)
    )


def _merged_by_class(strata: Sequence[Stratum], means: Array) -> tuple[Band, ...]:
    covers = np.array([stratum.land_cover for stratum in strata])
    areas = np.array([stratum.area_ha for stratum in strata])
    merged = []
    for cover in kfcp.CLASSES:
        members = covers == cover
        if members.any():
            area_ha = float(areas[members].sum())
            mean = float(np.average(means[members], weights=areas[members]))
            merged.append(Band(name=None, cover=cover, area_ha=area_ha, mean_tc_ha_yr=mean))
    return tuple(merged)


def present_tc_ha_yr(scenario: Scenario) -> Array:
    """Each stratum's oxidation by its driving route, without the cost of `assess`'s ledger."""
    f, strata = scenario.factors, scenario.strata
    losses = np.empty(len(strata))
    alike: dict[Shape, list[int]] = defaultdict(list)
    for index, stratum in enumerate(strata):
        factor = _flat_factor(scenario, stratum)
        if factor is None:
            alike[shape(stratum)].append(index)
        else:
            losses[index] = factor
    for kind, rows in alike.items():
        depth_m = Profile(f, [strata[row] for row in rows]).mean_depth_m
        losses[rows] = kfcp.loss_from_depth(f, kind.cover, depth_m)
    return losses


def _flat_factor(scenario: Scenario, stratum: Stratum) -> float | None:
    """The factor where one drives the stratum, whatever its water table."""
    peak = peak_years_left(scenario.factors, stratum.drained_year, scenario.start_year) > 0
    if peak or stratum.land_cover not in kfcp.PEAK_CLASSES:
        return float(kfcp.class_factor(scenario.factors, stratum.land_cover, peak=peak))
    if stratum.crop in ipcc.WET_CROPS:
        return float(ipcc.oxidation(scenario.factors, stratum.land_cover, stratum.crop))
    return None


def _band(scenario: Scenario, stratum: Stratum, mean: float) -> Band:
    f, cover = scenario.factors, stratum.land_cover
    # Classes A and B have no large canals, even if a spacing is left over from another class.
    spacing = stratum.canal_spacing_m if cover in kfcp.PEAK_CLASSES else None
    profile: tuple[float, ...] = ()
    varies = geometry(stratum) == "canal_spacing_m" and _flat_factor(scenario, stratum) is None
    if spacing and varies:
        depth_m = Profile(f, [stratum]).depth_at(STEPS * spacing / 2)[0]
        profile = tuple(kfcp.loss_from_depth(f, cover, depth_m).tolist())
    return Band(
        name=stratum.name,
        cover=cover,
        area_ha=stratum.area_ha,
        mean_tc_ha_yr=mean,
        spacing_m=spacing,
        grid=stratum.canal_layout == "grid",
        profile_tc_ha_yr=profile,
    )
