"""The engine's figures for the working of `held`, which are saved as the formulas' results."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.model.blocking.batch import Batch
from peatdash.model.blocking.lifts import ToTarget
from peatdash.model.blocking.start import Start
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook.grid import SheetRow
from peatdash.reports.workbook.water import StratumWater
from peatdash.science.rewetting import Land, Plan, Water, Waters, simulate

ROUNDING_M = 1e-9
_REFERENCE, _PROJECT = 0, 1  # places on the engine's axis of lines


class _Spot(NamedTuple):
    """One place on one line, year by year, as if its peat had no end."""

    depth_m: Array
    oxidation_tc_ha: Array
    fire_tc_ha: Array

    @property
    def running_tc_ha(self) -> Array:
        return np.cumsum(self.oxidation_tc_ha + self.fire_tc_ha)


def yearly_rows(
    scenario: Scenario, number: int, water: StratumWater, horizon: int
) -> list[SheetRow]:
    lengthened = scenario.model_copy(update={"years": horizon})
    batch = Batch(Start.of(lengthened, [water.stratum]), ToTarget())
    counted = np.arange(horizon) < scenario.years
    series = _per_hectare(batch, water)
    series["ramp"] = batch.plan.ramp().ravel()
    oxidation_tc_ha, fire_tc_ha = batch.carbon("held")
    area_ha = np.where(counted, water.stratum.area_ha, 0.0)
    for name, line in (("reference", _REFERENCE), ("project", _PROJECT)):
        series[f"{name}_oxidation"] = oxidation_tc_ha[:, line, 0] * area_ha
        series[f"{name}_fire"] = fire_tc_ha[:, line, 0] * area_ha
    deep_tc_ha = np.maximum(series["reference_deep"], series["project_deep"])
    in_peak = np.arange(horizon) < batch.land.peak_years.item()
    at_surface = np.where(in_peak, batch.land.peak_loss.item(), series["reference_b"])
    series["period_base"] = counted * (at_surface + series["reference_expected"])
    series["period_per_depth"] = (counted & ~in_peak) * series["reference_a"]
    series["period_per_lift"] = series["period_per_depth"] * series["ramp"]
    departs = counted & _runs_out_unevenly(water, deep_tc_ha)

    rows: list[SheetRow] = [
        {
            "number": number,
            "name": water.stratum.name,
            "year": scenario.start_year + elapsed,
            "elapsed": elapsed,
            "counted": int(counted[elapsed]),
            "in_peak": int(in_peak[elapsed]),
            "departs": int(departs[elapsed]),
        }
        for elapsed in range(horizon)
    ]
    for key, values in series.items():
        for row, value in zip(rows, values.tolist(), strict=True):
            row[key] = value
    return rows


def _per_hectare(batch: Batch, water: StratumWater) -> dict[str, Array]:
    fire_chance = batch.land.fire_chance.item()
    series = _by_chance(batch, "reference", fire_chance)
    series |= _by_chance(batch, "project", fire_chance * (1 - batch.plan.fire_reduction))

    places = {
        "reference": (_REFERENCE, water.depth_m, 0.0),
        "served": (_PROJECT, water.served_depth_m, water.lift_m),
        "rest": (_PROJECT, water.rest_depth_m, 0.0),
    }
    land, plan = batch.land, batch.plan
    spots = {name: _spot(land, plan, *place) for name, place in places.items()}
    for name, spot in spots.items():
        series[f"{name}_depth"] = spot.depth_m
        series[f"{name}_rate"] = spot.oxidation_tc_ha
        series[f"{name}_sum"] = spot.running_tc_ha
    series["reference_expected"] = spots["reference"].fire_tc_ha
    series["project_expected"] = spots["served"].fire_tc_ha
    if water.stratum.land_cover == "E":
        on_its_floor = land._replace(slope=np.zeros((1, 1)), burnt_slope=np.zeros((1, 1)))
        for name in ("reference", "served"):
            series[f"{name}_burnt_line"] = _spot(on_its_floor, plan, *places[name]).oxidation_tc_ha

    deepest_m = water.deepest_m
    deepest_lift_m = 0.0 if water.served_share < 1 else water.lift_at(deepest_m)
    series["reference_deep"] = _spot(land, plan, _REFERENCE, deepest_m, 0.0).running_tc_ha
    series["project_deep"] = _spot(land, plan, _PROJECT, deepest_m, deepest_lift_m).running_tc_ha
    return series


def _spot(land: Land, plan: Plan, line: int, depth_m: float, lift_m: float) -> _Spot:
    bottomless = land._replace(stock=np.array([[np.inf]]))
    water = Water(depth_m=np.array([[depth_m]]), lift_m=np.array([[[0.0]], [[lift_m]]]))
    waters = Waters(held=water, sinking=None, rewetted=np.zeros_like(water.lift_m))
    loss = simulate(bottomless, waters, plan)["held"]

    def on_line(values: Array) -> Array:
        return np.broadcast_to(values, loss.opening_m.shape)[:, line, 0, 0]

    return _Spot(on_line(loss.opening_m), on_line(loss.oxidation), on_line(loss.fire))


def _by_chance(batch: Batch, name: str, chance: float) -> dict[str, Array]:
    """What follows from one line's yearly chance of fire."""
    elapsed = np.arange(batch.plan.years, dtype=float)
    unburnt = (1 - chance) ** elapsed
    land = batch.land
    return {
        f"{name}_chance": np.full_like(elapsed, chance),
        f"{name}_unburnt": unburnt,
        f"{name}_once": elapsed * chance * (1 - chance) ** np.maximum(elapsed - 1, 0),
        f"{name}_a": unburnt * land.slope.item() + (1 - unburnt) * land.burnt_slope.item(),
        f"{name}_b": unburnt * land.intercept.item() + (1 - unburnt) * land.burnt_intercept.item(),
    }


def _runs_out_unevenly(water: StratumWater, deep_tc_ha: Array) -> Mask:
    """The years by which the deepest place of an uneven stratum has lost all its peat."""
    uneven = water.deepest_m - water.depth_m > ROUNDING_M
    if water.stock_tc_ha is None or not uneven:
        return np.zeros(len(deep_tc_ha), dtype=bool)
    return deep_tc_ha > water.stock_tc_ha
