"""The lines beside the answer's figures. Each `say` counts as the scenario does."""

import math
from collections.abc import Iterator

from peatdash.model.blocking.cropland import Cropland
from peatdash.model.blocking.projection import avoided
from peatdash.model.next_fire import next_fire_tc
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import ASSUMED
from peatdash.present.answer import reasons
from peatdash.present.answer.main import unspent_budget
from peatdash.present.headline import NOTHING_TC, rounded
from peatdash.present.money import Sum
from peatdash.science import ipcc, kfcp
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say

_MOST_TIMES = 1000  # a larger ratio says only that the dams avoid next to nothing


def lines(outcome: Outcome, say: Say) -> list[str]:
    parts = (_why, _capped, _cropland, next_fire, _assumed_gains, _reach, _settings)
    return [line for part in parts for line in part(outcome, say)]


def reasons_and_limits(outcome: Outcome, say: Say) -> list[str]:
    return [*_why(outcome, say), *limits(outcome, say)]


def limits(outcome: Outcome, say: Say) -> list[str]:
    """Those of the lines that qualify the dams' own figure."""
    return [*_capped(outcome, say), *_settings(outcome, say)]


def _why(outcome: Outcome, say: Say) -> Iterator[str]:
    scenario = outcome.scenario
    if getattr(scenario.project, scenario.main_target_key) is None:
        yield say("answer.set_target")
        return
    if unspent_budget(outcome, say):  # the sentence itself says why
        return
    if not scenario.is_all_cropped and (reason := reasons.for_dams(outcome, say)):
        yield reason
    if scenario.budget is not None and outcome.dams.count == 0:
        yield say("plan.not_spent", budget=Sum(scenario.dam_costs.currency, scenario.budget))


def _capped(outcome: Outcome, say: Say) -> Iterator[str]:
    def worded(*, capped: bool) -> dict[str, str]:
        figures = outcome.dams.figures(capped=capped)
        return {
            "middle": rounded(say, figures.middle),
            "range": rounded(say, figures.low, figures.high),
            "ceiling": rounded(say, figures.ceiling_low, figures.ceiling_high),
        }

    if worded(capped=True) != worded(capped=False):
        yield say("answer.capped", **worded(capped=True))


def _cropland(outcome: Outcome, say: Say) -> Iterator[str]:
    cropland, stands_alone = outcome.cropland, outcome.scenario.is_all_cropped
    if cropland is None or (stands_alone and cropland.target_m is None):
        return
    area, target, ends = cropland.scenario.area_ha, cropland.target_m, cropland.avoided_tc()
    if target is None:
        yield say("answer.cropland_no_target", area=area)
        return
    if max(map(abs, ends)) < NOTHING_TC:
        lead = (
            [] if stands_alone else [say("answer.cropland_gains_nothing", area=area, target=target)]
        )
        yield " ".join([*lead, reasons.for_cropland(cropland, say)])
        return
    if stands_alone:
        words = [say("answer.cropland_not_dams")]
    else:
        served = cropland.scenario.served_ha
        extent = "answer.all_of" if math.isclose(served, area) else "answer.served_of"
        land = say(extent, area=area, served=served)
        words = [say("answer.cropland_line", area=land, target=target, avoided=rounded(say, *ends))]
    words += _cropland_depth(cropland, say)
    capped = rounded(say, *cropland.avoided_tc(capped=True))
    if capped != rounded(say, *ends):
        words.append(say("answer.cropland_capped", capped=capped))
    yield " ".join(words)


def _cropland_depth(cropland: Cropland, say: Say) -> list[str]:
    strata = [each for each in cropland.scenario.strata if each.crop not in ipcc.WET_CROPS]
    if any(stratum.water_table_depth_m is None for stratum in strata):
        depth = cropland.scenario.factors["kfcp.mean_depth.E"]
        return [say("answer.cropland_usual_depth", depth=depth)]
    if any(stratum.sources.get("water_table_depth_m") == ASSUMED for stratum in strata):
        return [say("answer.cropland_assumed_depth")]
    return []


def next_fire(outcome: Outcome, say: Say) -> Iterator[str]:
    scenario = outcome.scenario
    fires = next_fire_tc(scenario, outcome.strata, all_gases=scenario.accounting.all_gases)
    if not fires:
        return
    kind, tc = next(iter(fires.items()))
    words = {"land": say(f"answer.land.{kind}"), "mass": rounded(say, tc)}
    middle = outcome.dams.figures().middle
    if middle > NOTHING_TC and 2 <= tc / middle < _MOST_TIMES:
        parts = [say("answer.fire_times", times=say.number(tc / middle, figures=2), **words)]
    else:
        parts = [say("answer.fire", **words)]
    if kind == "burnt" and "forest" in fires:
        parts.append(say("answer.fire_in_forest", mass=rounded(say, fires["forest"])))
    has_dams = scenario.project.water_table_target_m is not None and not scenario.is_all_cropped
    if has_dams and not scenario.lacks_mapped_canals and max(fires.values()) > middle:
        parts.append(say("answer.fire_matters"))
    yield " ".join(parts)


def prevents_fire(outcome: Outcome) -> bool:
    at_risk = any(s.fire_probability > 0 and s.land_cover != "A" for s in outcome.scenario.strata)
    return at_risk and outcome.scenario.project.fire_reduction > 0


def _assumed_gains(outcome: Outcome, say: Say) -> Iterator[str]:
    """They are the user's assumptions, so each stands apart from the dams."""
    scenario, level = outcome.scenario, outcome.dams.level
    if prevents_fire(outcome):
        gain = outcome.fire_prevention.counted[level].avoided_tc
        key = "answer.prevention" if gain >= 0 else "answer.prevention_costs_peat"
        yield say(key, share=scenario.project.fire_reduction, mass=rounded(say, abs(gain)))
    stops_erosion = scenario.project.erosion_reduction and scenario.reference.canal_erosion_m_yr
    if stops_erosion and not scenario.lacks_mapped_canals:
        gain = outcome.erosion_control.counted[level].avoided_tc - outcome.dams.figures().middle
        share = scenario.project.erosion_reduction
        yield say("answer.erosion", share=share, mass=rounded(say, gain))


def _reach(outcome: Outcome, say: Say) -> Iterator[str]:
    scenario = outcome.scenario
    if scenario.project.reach_m is None or scenario.lacks_mapped_canals:
        return
    dammed = [stratum.land_cover in kfcp.CANAL_CLASSES for stratum in scenario.strata]
    levels = outcome.water_alone.counted
    gains = [float(avoided(levels[level].strata_tc)[dammed].sum()) for level in KFCP_LEVELS]
    yield say("answer.reach", reach=scenario.project.reach_m, avoided=rounded(say, *gains))


def _settings(outcome: Outcome, say: Say) -> Iterator[str]:
    if outcome.scenario.reference.level == "ipcc":
        yield say("answer.tier1", level=say(f"level.{outcome.dams.level}"))
    if count := len(outcome.scenario.overrides):
        yield say("answer.local_values", count=count)
