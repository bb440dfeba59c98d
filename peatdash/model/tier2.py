"""One stratum by Tier 2: its oxidation by each route, its fires, and its ledger since drainage."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from peatdash.model.blocking.profile import geometry
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import ipcc, kfcp
from peatdash.science.factors import Factors
from peatdash.science.ledger import Entry, LandYear, ledger, peak_years_left

_ROUTE_OF_KEY = {
    "distance_bands": "distance_bands",
    "canal_spacing_m": "canal_spacing",
    "canal_distance_m": "canal_distance",
    None: "mean_depth",
}


@dataclass(frozen=True)
class Assessment:
    stratum: Stratum
    routes: dict[str, float | None]  # t C/ha/yr; None where a route does not apply
    driver: str  # the route that the projection starts from
    history: list[Entry]
    next_fire_tc_ha: float
    peak_years_left: int

    @property
    def fires(self) -> list[Entry]:
        return [entry for entry in self.history if entry.fire_number]

    @property
    def history_tc_ha(self) -> dict[str, float]:
        return {
            "kfcp": float(sum(entry.kfcp_total for entry in self.history)),
            "ipcc": float(sum(entry.ipcc_total for entry in self.history)),
        }

    @property
    def present_tc_ha_yr(self) -> float:
        """Oxidation at today's water table, by the route that drives the projection."""
        return self.routes[self.driver] or 0.0


def assess(scenario: Scenario, stratum: Stratum, f: Factors | None = None) -> Assessment:
    """`f` stands in for the scenario's own factors."""
    if f is None:
        f = scenario.factors
    cover = stratum.land_cover
    tier3 = scenario.accounting.tier3_fire_density
    peak_left = peak_years_left(f, stratum.drained_year, scenario.start_year)
    in_peak = peak_left > 0
    if in_peak or cover in ("A", "B"):
        driver = "class_factor"
    elif stratum.crop in ipcc.WET_CROPS:
        driver = "ipcc"
    elif stratum.water_table_depth_m is not None:
        driver = "water_table"
    else:
        driver = _ROUTE_OF_KEY[geometry(stratum)]
    clears = in_peak and stratum.converted_from != "cleared"
    number = stratum.fires_so_far + 1
    return Assessment(
        stratum=stratum,
        routes=_routes(f, stratum, driver, peak=in_peak),
        driver=driver,
        history=ledger(f, past(stratum, scenario.start_year), stratum.earlier_fires, tier3=tier3),
        next_fire_tc_ha=kfcp.fire_factor(f, cover, number, clears_forest=clears, tier3=tier3),
        peak_years_left=peak_left if cover in kfcp.PEAK_CLASSES else 0,
    )


def _routes(f: Factors, stratum: Stratum, driver: str, *, peak: bool) -> dict[str, float | None]:
    cover = stratum.land_cover
    routes: dict[str, float | None] = {"class_factor": kfcp.class_factor(f, cover, peak=peak)}
    routes |= dict.fromkeys(("water_table", *_ROUTE_OF_KEY.values()))
    routes["measured"] = stratum.measured_loss_tc_ha_yr
    routes["ipcc"] = ipcc.oxidation(f, cover, stratum.crop)
    if cover in kfcp.PEAK_CLASSES and stratum.water_table_depth_m is not None:
        routes["water_table"] = float(kfcp.loss_from_depth(f, cover, stratum.water_table_depth_m))
    by_class_mean = driver == "ipcc" and stratum.water_table_depth_m is None
    if driver == "mean_depth" or by_class_mean:
        routes["mean_depth"] = float(kfcp.loss_from_depth(f, cover, f[f"kfcp.mean_depth.{cover}"]))
    if cover not in kfcp.CANAL_CLASSES:
        return routes
    distance = stratum.canal_distance_m
    if distance is not None:
        routes["canal_distance"] = float(kfcp.loss_from_distance(f, cover, distance))
    spacing = stratum.canal_spacing_m
    if spacing is not None:
        grid = stratum.canal_layout == "grid"
        routes["canal_spacing"] = float(kfcp.loss_from_spacing(f, cover, spacing, grid))
    if stratum.distance_bands:
        distances, areas = np.array(stratum.distance_bands).T
        losses = kfcp.loss_from_distance(f, cover, distances)
        routes["distance_bands"] = float(losses @ areas / areas.sum())
    return routes


def past(stratum: Stratum, start_year: int) -> Iterator[LandYear]:
    """The years from drainage, or from the first dated fire if that is earlier, to the start."""
    drained = stratum.drained_year
    fires = set(stratum.fire_years)
    first_fire = min(fires, default=start_year)
    first_year = first_fire if drained is None else min(drained, first_fire)
    # Class D was forest until it first burnt, but an undated fire leaves that year unknown.
    was_forest = stratum.land_cover == "D" and len(fires) > 0 and stratum.earlier_fires == 0
    from_forest = stratum.converted_from != "cleared"
    for year in range(first_year, start_year):
        yield LandYear(
            year=year,
            cover="C" if was_forest and year <= first_fire else stratum.land_cover,
            crop=stratum.crop,
            oxidises=drained is not None and year >= drained,
            drained_year=drained,
            burns=year in fires,
            from_forest=from_forest,
        )
