"""What blocking the canals costs. Money is in the scenario's currency, at today's prices."""

import math
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.projection import Lines, Projection, avoided
from peatdash.model.scenario import Scenario, Stratum
from peatdash.model.settings import Costs
from peatdash.science.factors import PUBLISHED

PARTS = ("build", "upkeep", "replacement", "other")
_KM_PER_HA_AT_1_M = 10


@dataclass(frozen=True)
class Budget:
    canal_length_km: float
    dams: int
    yearly: dict[str, Array]  # by part
    discount: Array  # each year's weight; the first year is not discounted

    def present_value(self, *parts: str) -> float:
        return float(sum(self.yearly[part] @ self.discount for part in parts or PARTS))

    def cost_per_tc(self, lines: Lines, line: int = 1) -> float | None:
        """Discounted cost over all the tonnes avoided, or None if none are."""
        return self._per(float(avoided(lines.yearly_tc, line).sum()))

    def break_even_per_tc(self, lines: Lines) -> float | None:
        """The steady price at which discounted sales would just repay the discounted cost."""
        return self._per(float(avoided(lines.yearly_tc) @ self.discount))

    def _per(self, tc: float) -> float | None:
        return self.present_value() / tc if tc > 1e-6 else None


def prices(costs: Costs) -> dict[str, float]:
    """The keys that may be left out, each as given or else at its starting value."""

    def given(key: str, otherwise: float) -> float:
        return otherwise if getattr(costs, key) is None else float(getattr(costs, key))

    dam = given("dam_cost", PUBLISHED[f"start.dam_cost.{costs.currency}"])
    starting = {
        "dam_cost": dam,
        "upkeep_per_dam_yr": dam * PUBLISHED["start.upkeep_share"],
        "replacement_cost": dam,
        "dam_life_years": PUBLISHED["start.dam_life_years"],
        "discount_rate": PUBLISHED["start.discount_rate"],
    }
    return {key: given(key, value) for key, value in starting.items()}


def dam_price(scenario: Scenario) -> float:
    return prices(scenario.dam_costs)["dam_cost"]


def illustrative(costs: Costs) -> list[str]:
    return [key for key in prices(costs) if getattr(costs, key) is None]


def canal_length_km(stratum: Stratum) -> float | None:
    if stratum.canal_length_km is not None or stratum.canal_spacing_m is None:
        return stratum.canal_length_km
    directions = 2 if stratum.canal_layout == "grid" else 1
    return directions * _KM_PER_HA_AT_1_M * stratum.area_ha / stratum.canal_spacing_m


def blocked_length_km(stratum: Stratum) -> float | None:
    """Where the chosen canals' own length is not given, it follows the land that they serve."""
    if stratum.blocked_length_km is not None:
        return stratum.blocked_length_km
    length = canal_length_km(stratum)
    return None if length is None else length * stratum.served_share


def lengths_to_block(scenario: Scenario, projection: Projection) -> dict[str, float | None]:
    """The canals of each stratum whose water the project lifts. None is a length not known."""
    pairs = zip(scenario.strata, projection.lifted_share, strict=True)
    return {stratum.name: blocked_length_km(stratum) for stratum, lifted in pairs if lifted}


def dams_along(length_km: float, costs: Costs) -> int:
    """At the stated slope, for canals that are not told apart."""
    return math.ceil(round(length_km * costs.slope_m_km / costs.head_per_dam_m, 9))


def budget(scenario: Scenario, projection: Projection) -> Budget | None:
    """From the strata alone. None where there is nothing to block, or no known length of canal."""
    costs = scenario.dam_costs
    lengths = list(lengths_to_block(scenario, projection).values())
    length_km = costs.canal_length_km or _known_sum(lengths)
    if not lengths or not length_km:
        return None
    return _priced(scenario, length_km, dams_along(length_km, costs))


def planned_budget(scenario: Scenario, projection: Projection) -> Budget | None:
    """A plan's canals are counted one by one, and the land that they do not map as in `budget`."""
    if scenario.plan is None:
        return budget(scenario, projection)
    costs, canals = scenario.dam_costs, scenario.listed_canals
    others_km = _known_sum(list(lengths_beside_plan(scenario, projection).values()))
    if others_km is None or scenario.project.water_table_target_m is None:
        return None
    dams = sum(canal.new_dams(costs) for canal in canals) + dams_along(others_km, costs)
    length_km = sum(canal.length_km for canal in canals) + others_km
    return _priced(scenario, length_km, dams) if dams else None


def lengths_beside_plan(scenario: Scenario, projection: Projection) -> dict[str, float | None]:
    """As `lengths_to_block`, less the strata whose canals the plan lists."""
    lengths = lengths_to_block(scenario, projection)
    if scenario.plan is None or scenario.plan.canals is None:
        return lengths
    mapped = {stratum.name for stratum in scenario.strata if stratum.is_on_the_map}
    return {name: length for name, length in lengths.items() if name not in mapped}


def _known_sum(lengths: list[float | None]) -> float | None:
    known = [length for length in lengths if length is not None]
    return sum(known) if len(known) == len(lengths) else None


def _priced(scenario: Scenario, length_km: float, dams: int) -> Budget:
    costs = scenario.dam_costs
    price = prices(costs)
    year = np.arange(scenario.years, dtype=float)
    built = year == 0
    replaced = ~built & (year % price["dam_life_years"] == 0)
    yearly = {
        "build": np.where(built, dams * price["dam_cost"], 0.0),
        "upkeep": np.where(built | replaced, 0.0, dams * price["upkeep_per_dam_yr"]),
        "replacement": np.where(replaced, dams * price["replacement_cost"], 0.0),
        "other": np.full(scenario.years, costs.other_cost_yr),
    }
    discount = (1 + price["discount_rate"]) ** -year
    return Budget(length_km, dams, yearly, discount)
