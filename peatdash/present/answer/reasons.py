"""Why dams, or a target on cropped land, avoid little or nothing."""

import math

import numpy as np

from peatdash.model.blocking.cropland import Cropland
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present.headline import NOTHING_TC
from peatdash.science import ipcc, kfcp
from peatdash.science.ledger import peak_years_left
from peatdash.text import Say

_MUCH_MORE = 1.5


def for_dams(outcome: Outcome, say: Say) -> str | None:
    """None where they avoid a fair share."""
    scenario, dams = outcome.scenario, outcome.dams
    middle = dams.figures().middle
    oxidised = float(dams.levels()[dams.level].oxidation_tc[:, 0].sum())
    if middle > max(scenario.factors["dams.small_share"] * oxidised, NOTHING_TC):
        return None
    if scenario.lacks_mapped_canals:
        return say("coverage.reason")
    if not scenario.has_canal_land:
        has_class_b = any(stratum.land_cover == "B" for stratum in scenario.strata)
        return say("reason.class_b" if has_class_b else "reason.undrained")
    if dams.served_ha == 0:
        return say("reason.none_served" if scenario.budget is None else "plan.none_gain")
    if middle <= -NOTHING_TC:
        return say("reason.methane")
    if middle < NOTHING_TC:
        return _for_nothing(outcome, say)
    if scenario.budget is not None:  # its share of the unit says little of a plan
        return None
    return _for_little(outcome, say)


def _mean_lift_m(outcome: Outcome) -> float:
    """Over the land that the dams serve."""
    area = np.array([stratum.area_ha for stratum in outcome.scenario.strata])
    return float(outcome.dams.projection.mean_lift_m @ area) / outcome.dams.served_ha


def _has_sunk(outcome: Outcome) -> bool:
    """Whether the land's sinking before the start has taken much of the room to lift."""
    dams = outcome.dams
    is_dated = any(note.code == "depth_carried" for note in outcome.notes)
    held, own = (dams.avoided_tc(level, "middle") for level in ("held", dams.level))
    return is_dated and held > _MUCH_MORE * max(own, NOTHING_TC)


def _greatest_head_m(scenario: Scenario) -> float:
    """From a canal up to its dams' crest. It is infinite unless every canal's level is given."""
    served = [s for s in scenario.strata if s.land_cover in kfcp.CANAL_CLASSES and s.served_share]
    canals = [math.inf if s.canal_water_depth_m is None else s.canal_water_depth_m for s in served]
    return max(canals) - (scenario.project.water_table_target_m or 0.0)


def _for_little(outcome: Outcome, say: Say) -> str:
    head = _greatest_head_m(outcome.scenario)
    if head < outcome.scenario.step_m / 2:
        return say("reason.near_the_crest", head=head)
    lift = _mean_lift_m(outcome)
    words = say("reason.lift", cm=say.number(100 * lift, figures=2))
    if lift < 0.0001:
        words = say("reason.hardly_any_lift")
    if _has_sunk(outcome):
        return say("reason.near_canals_and_sunk", lift=words)
    return say("reason.near_canals", lift=words)


def _for_nothing(outcome: Outcome, say: Say) -> str:
    scenario, dams = outcome.scenario, outcome.dams
    if _is_all_in_the_peak(scenario, kfcp.CANAL_CLASSES):
        return say("reason.first_five_years")
    if _mean_lift_m(outcome) > 1e-7:
        return say("reason.peat_runs_out")
    if dams.avoided_tc(dams.level, "ceiling", all_gases=False) > NOTHING_TC:
        canals = [s.canal_water_depth_m for s in scenario.strata if s.served_share > 0]
        target = scenario.project.water_table_target_m or 0.0
        if any(depth is not None and depth <= target for depth in canals):
            return say("reason.canal_is_high")
        return say("reason.far_from_canals")
    codes = {note.code for note in outcome.notes}
    if "far_from_mapped_canals" in codes and "no_lift" not in codes:
        return say("coverage.reason_far")
    if _has_sunk(outcome):
        return say("reason.sunk", start=scenario.start_year)
    return say("reason.already_wet")


def _is_all_in_the_peak(scenario: Scenario, covers: tuple[str, ...]) -> bool:
    return all(
        peak_years_left(scenario.factors, each.drained_year, scenario.start_year) >= scenario.years
        for each in scenario.strata
        if each.land_cover in covers
    )


def for_cropland(cropland: Cropland, say: Say) -> str:
    """Where it avoids nothing."""
    scenario = cropland.scenario
    if scenario.served_ha == 0:
        return say("reason.cropland_left_out")
    if all(stratum.crop in ipcc.WET_CROPS for stratum in scenario.strata):
        return say("reason.wet_crops")
    if not cropland.projection.lifted_share.any():
        return say("reason.already_wet")
    if _is_all_in_the_peak(scenario, ("E",)):
        return say("reason.first_five_years")
    return say("reason.peat_runs_out")
