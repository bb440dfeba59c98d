"""The factors of strata, laid out in rows for the year loop."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from peatdash.arrays import Array
from peatdash.model.scenario import Scenario, Stratum
from peatdash.science import ipcc, kfcp
from peatdash.science.factors import Drawn, FactorSet
from peatdash.science.ledger import peak_years_left
from peatdash.science.rewetting import Land

_LossLine = tuple[Drawn, Drawn]  # slope and intercept


def carried_years(scenario: Scenario, stratum: Stratum) -> int:
    """From its depth's date to the start, less the years before the initial peak had ended."""
    first = stratum.water_table_year
    if first is None or stratum.land_cover not in kfcp.CANAL_CLASSES:
        return 0
    if stratum.drained_year is not None:
        first = max(first, stratum.drained_year + int(scenario.factors["limit.peak_years"]))
    return max(scenario.start_year - first, 0)


def _loss_lines(f: FactorSet[Drawn], cover: str, crop: str | None) -> tuple[_LossLine, _LossLine]:
    """A class's loss against depth: until its next fire, and after it."""
    if cover == "A":
        level = (0.0, kfcp.class_factor(f, "A"))
        return level, level
    if cover == "B":
        return (0.0, kfcp.class_factor(f, "B")), (0.0, kfcp.class_factor(f, "D"))
    if crop in ipcc.WET_CROPS:
        level = (0.0, ipcc.oxidation(f, cover, crop))
        return level, level
    if cover == "E":
        return kfcp.depth_line(f, "E"), kfcp.depth_line(f, "E")
    return kfcp.depth_line(f, cover), kfcp.depth_line(f, "D")


def land_of(f: FactorSet[Drawn], scenario: Scenario, strata: Sequence[Stratum], rows: int) -> Land:
    """The factors of strata of one shape, or of one stratum under `rows` draws of the factors."""
    cover, crop = strata[0].land_cover, strata[0].crop
    tier3 = scenario.accounting.tier3_fire_density
    fires = {number: kfcp.fire_factor(f, cover, number, tier3=tier3) for number in (1, 2, 3)}

    def column(values: ArrayLike) -> Array:
        filled = np.empty((rows, 1))
        filled[:, 0] = np.ravel(values)
        return filled

    def fire_ahead(count: int) -> Array:
        return column(np.array([fires[min(each.fires_so_far + count, 3)] for each in strata]))

    (slope, intercept), (burnt_slope, burnt_intercept) = _loss_lines(f, cover, crop)
    has_floor = cover == "E" and crop not in ipcc.WET_CROPS
    floor_slope, floor_intercept = kfcp.depth_line(f, "D") if has_floor else (0.0, 0.0)
    peak_years = [0]
    if cover in kfcp.PEAK_CLASSES:
        start = scenario.start_year
        peak_years = [
            peak_years_left(scenario.factors, each.drained_year, start) for each in strata
        ]
    fire_chance = [0.0] if cover == "A" else [each.fire_probability for each in strata]
    # A measured density keeps the error of KFCP's, whenever `f` is a draw of the factors.
    drawn = kfcp.peat_carbon_tc_ha_m(f) / kfcp.peat_carbon_tc_ha_m(scenario.factors)
    peat_carbon = np.array([each.peat_carbon_tc_ha_m(scenario.factors) for each in strata])
    peat_carbon = peat_carbon * np.ravel(drawn)
    peat_depth = np.array([each.peat_depth_m or np.inf for each in strata])
    return Land(
        slope=column(slope),
        intercept=column(intercept),
        burnt_slope=column(burnt_slope),
        burnt_intercept=column(burnt_intercept),
        floor_slope=column(floor_slope),
        floor_intercept=column(floor_intercept),
        carried_years=column([carried_years(scenario, each) for each in strata]),
        peak_years=column(peak_years),
        peak_loss=column(kfcp.class_factor(f, cover, peak=True)),
        fire_chance=column(fire_chance),
        next_fire=fire_ahead(1),
        following_fire=fire_ahead(2),
        later_fire=fire_ahead(3),
        peat_carbon_m=column(peat_carbon),
        burnt_carbon_m=column(kfcp.burnt_carbon_tc_ha_m(f)),
        stock=column(peat_depth * peat_carbon),
        ipcc_drained=column(ipcc.oxidation(f, cover, crop)),
        ipcc_rewetted=column(f["ipcc.co2.rewetted"]),
        ipcc_fire=column(ipcc.fire(f)),
    )
