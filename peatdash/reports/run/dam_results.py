"""What the dams and the cropped land avoid, as plain data. Carbon is peat carbon, in t C."""

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.costs import illustrative
from peatdash.model.blocking.lifts import DamLine
from peatdash.model.next_fire import next_fire_tc
from peatdash.model.outcome import Outcome
from peatdash.reports.json_data import JsonObject
from peatdash.science import kfcp
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text.species import C_PER_CO2

_LINES: tuple[DamLine, ...] = ("low", "middle", "high", "ceiling")


def as_dict(outcome: Outcome, draws: int | None, *, full: bool) -> JsonObject:
    """The year-100 cap waits for `full`."""
    return {
        "dams": _dams(outcome, draws, full),
        "cropland": _cropland(outcome, full),
        "next_fire_tc": next_fire_tc(outcome.scenario, outcome.strata, all_gases=False),
    }


def figures(outcome: Outcome) -> JsonObject:
    """Keys that end in `_tco2` are CO2e where the scenario counts all gases."""
    dams, costs = outcome.dams, outcome.scenario.dam_costs
    carbon, counted = dams.figures(all_gases=False), dams.figures()
    per_tc = None
    if outcome.scenario.is_costed and dams.budget is not None:
        per_tc = dams.budget.cost_per_tc(dams.levels()[dams.level])
    found: JsonObject = {
        "count": dams.count,
        "level": dams.level,
        "avoided_tc": carbon.middle,
        "avoided_tc_low": carbon.low,
        "avoided_tc_high": carbon.high,
        "ceiling_tc_low": carbon.ceiling_low,
        "ceiling_tc_high": carbon.ceiling_high,
        "avoided_tco2": counted.middle / C_PER_CO2,
        "avoided_tco2_low": counted.low / C_PER_CO2,
        "avoided_tco2_high": counted.high / C_PER_CO2,
        "cost_per_tco2": None if per_tc is None else per_tc * C_PER_CO2,
        "illustrative_prices": illustrative(costs) if per_tc else [],
    }
    if outcome.scenario.lacks_mapped_canals:
        return dict.fromkeys(found) | {"level": dams.level, "illustrative_prices": []}
    return found


def _dams(outcome: Outcome, draws: int | None, full: bool) -> JsonObject:
    dams = outcome.dams
    is_known = not outcome.scenario.lacks_mapped_canals

    def avoided_tc(level: str, line: DamLine) -> float | None:
        return dams.avoided_tc(level, line, all_gases=False) if is_known else None

    capped_tc = None
    if full and is_known:
        capped_tc = dams.figures(all_gases=False, capped=True).middle
    return {
        **figures(outcome),
        "served_ha": dams.served_ha,
        "lift_length_m": dams.lift_lengths._asdict(),
        "capped_tc": capped_tc,
        "goal_target_m": _goal_target_m(outcome),
        **_drawn(outcome, draws if is_known else None),
        "levels": {
            level: {line: avoided_tc(level, line) for line in _LINES[:3]} for level in KFCP_LEVELS
        },
        "ceilings": {level: avoided_tc(level, "ceiling") for level in dams.levels()},
    }


def _goal_target_m(outcome: Outcome) -> float | None:
    wanted_tco2 = outcome.scenario.goal.avoided_tco2
    if wanted_tco2 is None:
        return None
    needed_cm = outcome.dams_curve.needed_cm("middle", wanted_tco2 * C_PER_CO2)
    return None if needed_cm is None else needed_cm / 100


def _drawn(outcome: Outcome, draws: int | None) -> JsonObject:
    keys = ("conservative_tc", "conservative_tco2e", "avoided_tc_p05", "avoided_tc_p95")
    if not draws:
        return dict.fromkeys(keys)
    values = (
        outcome.conservative_tc(draws, all_gases=False),
        outcome.conservative_tc(draws, all_gases=True) / C_PER_CO2,
        *outcome.dams_doubt.sample(draws).interval(outcome.dams.level, all_gases=False),
    )
    return dict(zip(keys, values, strict=True))


def _cropland(outcome: Outcome, full: bool) -> JsonObject | None:
    cropland = outcome.cropland
    if cropland is None:
        return None
    low, high = cropland.avoided_tc(all_gases=False)
    capped = cropland.avoided_tc(all_gases=False, capped=True) if full else (None, None)
    return {
        "area_ha": cropland.scenario.area_ha,
        "served_ha": cropland.scenario.served_ha,
        "target_m": cropland.target_m,
        "avoided_tc_low": low,
        "avoided_tc_high": high,
        "capped_tc_low": capped[0],
        "capped_tc_high": capped[1],
    }


def by_stratum(outcome: Outcome) -> list[dict[str, Cell]]:
    """Under the answer's level. They are None for land that dams do not lift, or may not."""
    dams, rows = outcome.dams, []
    gains = {line: dams.by_stratum(dams.level, line, all_gases=False).tolist() for line in _LINES}
    for index, stratum in enumerate(outcome.scenario.strata):
        row: dict[str, Cell] = {f"{line}_tc": gains[line][index] for line in _LINES}
        row["mean_lift_m"] = float(dams.projection.mean_lift_m[index])
        row["carried_depth_m"] = float(dams.projection.carried_depth_m[index])
        if stratum.lacks_mapped_canals:
            row = dict.fromkeys(row) | {"carried_depth_m": row["carried_depth_m"]}
        rows.append(row if stratum.land_cover in kfcp.CANAL_CLASSES else dict.fromkeys(row))
    return rows
