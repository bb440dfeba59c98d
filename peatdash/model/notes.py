"""The caveats that apply to a scenario's numbers, as codes with values."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from peatdash.model.blocking.profile import geometry
from peatdash.model.blocking.projection import Projection
from peatdash.model.scenario import ASSUMED, DOUBTED, HOTSPOTS, Scenario, Stratum
from peatdash.model.tier2 import Assessment
from peatdash.science import gases, kfcp
from peatdash.science.factors import PUBLISHED, Factors
from peatdash.science.rewetting import KFCP_LEVELS

Found = Iterator[tuple[str, dict[str, Any]]]


@dataclass(frozen=True)
class Note:
    """`topic` is what it stands beside: oxidation, fire, ledger, blocking, comparison, all."""

    code: str
    topic: str
    stratum: str | None = None
    values: dict[str, Any] = field(default_factory=dict)


def notes(scenario: Scenario, strata: list[Assessment], projection: Projection) -> list[Note]:
    f, found = scenario.factors, []
    for index, each in enumerate(strata):
        stratum = each.stratum
        topics = {
            "oxidation": [*_class_fit(f, stratum), *_oxidation(f, each, projection, index)],
            "fire": _fire(stratum),
            "ledger": _ledger(f, each),
            "blocking": _blocking(scenario, each, projection, index),
        }
        for topic, pairs in topics.items():
            found += [Note(code, topic, stratum.name, values) for code, values in pairs]
    found += [Note(code, "blocking", None, values) for code, values in _unit(scenario, projection)]
    if any(stratum.land_cover in "BCD" for stratum in scenario.strata):
        found.append(Note("dissolved_carbon", "comparison", None, {"doc": f["ipcc.doc.drained"]}))
    for override in scenario.overrides:
        values = override.model_dump() | {"published": PUBLISHED[override.factor]}
        found.append(Note("factor_overridden", "all", None, values))
        if override.factor in (f"kfcp.oxidation.{cover}" for cover in kfcp.PEAK_CLASSES):
            found.append(Note("class_factor_not_projected", "all", None, {}))
    return found


def _distances(stratum: Stratum) -> list[float]:
    """Every distance to a canal that the stratum names, with `canal_distance_m` last."""
    point = [] if stratum.canal_distance_m is None else [stratum.canal_distance_m]
    return [x for x, area in stratum.distance_bands if area] + point


def _class_fit(f: Factors, stratum: Stratum) -> Found:
    """Where the inputs describe another class. The user's choice always stands."""
    cover, spacing = stratum.land_cover, stratum.canal_spacing_m
    farthest_b, widest = f["limit.class_b_distance"], f["limit.class_cd_spacing"]
    distances = _distances(stratum)
    canal_near = min(distances, default=np.inf) < farthest_b or (spacing or np.inf) <= widest
    if cover in "AB" and canal_near:
        yield "canals_suggest_class", {"suggested": "C", "limit": farthest_b}
    if cover in "ABC" and stratum.fires_so_far:
        yield "fires_suggest_class", {"suggested": "D"}
    if cover == "A" and stratum.drained_year is not None:
        yield "drainage_suggests_class", {"suggested": "B"}
    if spacing is not None and cover in "CD":
        if spacing < f["limit.class_e_spacing"]:
            yield (
                "dense_canals_suggest_class",
                {"suggested": "E", "limit": f["limit.class_e_spacing"]},
            )
        elif spacing > widest:
            yield "wide_spacing", {"limit": widest}
    elif cover == "C" and distances and not canal_near:
        yield "far_canals_suggest_class", {"suggested": "B", "limit": farthest_b}
    if cover == "E" and (spacing or 0) > f["limit.class_e_spacing"]:
        yield "wide_canals_for_plantation", {"limit": f["limit.class_e_spacing"]}


def _oxidation(f: Factors, each: Assessment, projection: Projection, index: int) -> Found:
    stratum, cover = each.stratum, each.stratum.land_cover
    given = _distances(stratum)
    if cover in kfcp.CANAL_CLASSES:
        if max([*given, (stratum.canal_spacing_m or 0) / 2]) > f["limit.fitted_distance"]:
            yield "beyond_fitted_distance", {"limit": f["limit.fitted_distance"]}
        if stratum.canal_distance_m is not None and given[-1] < f["limit.nearest_distance"]:
            yield "below_fitted_distance", {"limit": f["limit.nearest_distance"]}
    elif stratum.canal_distance_m is not None or stratum.canal_spacing_m is not None:
        yield "canals_not_used", {"cover": cover}
    if cover in "AB" and stratum.water_table_depth_m is not None:
        yield "water_table_not_used", {"cover": cover}
    if (stratum.water_table_depth_m or 0) < 0:
        yield "standing_water", {}
    if doubt := stratum.sources.get("measured_loss_tc_ha_yr", "").partition(DOUBTED)[2]:
        yield "remark", {"text": doubt}
    if each.peak_years_left:
        yield "first_five_years", {"years": each.peak_years_left}
    if cover == "E":
        depth = float(projection.mean_depth_m[index])
        limits = {key: f[f"limit.couwenberg_{key}"] for key in ("fitted", "carried")}
        if depth > limits["carried"]:
            yield "beyond_reviewed_depth", limits
        elif depth > limits["fitted"]:
            yield "beyond_fitted_depth", limits
        if kfcp.loss_from_depth(f, "E", depth) <= kfcp.loss_from_depth(f, "D", depth):
            yield "plantation_floor", {}
        if stratum.crop in ("sago", "rice"):
            yield "crop_overstated", {}


def _fire(stratum: Stratum) -> Found:
    if HOTSPOTS in (stratum.sources.get("fire_years"), stratum.sources.get("fire_probability")):
        yield "fires_from_hotspots", {}
    if stratum.land_cover == "D" and not (stratum.fire_years or stratum.earlier_fires):
        yield "first_fire_assumed", {}
    if stratum.land_cover == "A" and (stratum.fire_probability or stratum.fires_so_far):
        yield "class_a_never_burns", {}
    if stratum.land_cover == "E" and (stratum.fire_probability or stratum.fire_years):
        yield "plantation_fire_uncertain", {}


def _ledger(f: Factors, each: Assessment) -> Found:
    stratum, fires = each.stratum, each.fires
    if stratum.earlier_fires:
        yield "undated_fires", {"count": stratum.earlier_fires}
    if stratum.drained_year is None:
        if stratum.land_cover != "A":
            yield "no_drained_year", {}
    elif stratum.land_cover in kfcp.PEAK_CLASSES:
        if inside := [fire for fire in fires if fire.peak]:
            yield "fire_in_first_five_years", {"years": [fire.year for fire in inside]}
        if excess := sum(fire.fire_added for fire in inside):
            yield "fire_excess_added", {"excess": excess}
        last = stratum.drained_year + int(f["limit.peak_years"]) - 1
        if fires and fires[0].fire_number == 1 and fires[0].year in (last, last + 1):
            yield "first_five_years_edge", {"last": last, "next": last + 1}


def _blocking(scenario: Scenario, each: Assessment, projection: Projection, index: int) -> Found:
    f, stratum, cover = scenario.factors, each.stratum, each.stratum.land_cover
    has_target = scenario.project.water_table_target_m is not None
    if has_target and stratum.served_share == 0:
        has_target = False
        yield "not_blocked", {}
    if cover in kfcp.PEAK_CLASSES:
        if stratum.water_table_depth_m is None:
            yield "depth_not_measured" if geometry(stratum) else "depth_is_class_mean", {}
        elif stratum.sources.get("water_table_depth_m") == ASSUMED:
            yield "depth_assumed", {}
        elif DOUBTED in stratum.sources.get("water_table_depth_m", ""):
            yield "depth_partial", {}
        deepest = float(projection.deepest_m[index])
        if deepest > (limit := min(f["limit.suspect_depth"], stratum.peat_depth_m or np.inf)):
            yield "profile_too_deep", {"depth": deepest, "limit": limit}
        if has_target and not projection.lifted_share[index]:
            yield "no_lift", {}
    if has_target and cover in kfcp.CANAL_CLASSES and not geometry(stratum):
        yield "reach_needs_spacing", {}
    if cover == "E" and projection.lifted_share[index]:
        yield "plantation_lifted", {}
    if has_target and cover == "B":
        yield "class_b_no_method", {}
    if has_target and cover == "A":
        yield "class_a_undrained", {}
    for code, levels in (("peat_depleted", KFCP_LEVELS), ("peat_depleted_ipcc", ["ipcc"])):
        gone = (year for level in levels for year in projection.levels[level].depleted_year[index])
        if years := [year for year in gone if year > 0]:
            yield code, {"year": int(min(years))}
            break


def _unit(scenario: Scenario, projection: Projection) -> Found:
    f, project = scenario.factors, scenario.project
    if scenario.taken_as_peat:
        yield "taken_as_peat", {}
    if scenario.excluded:
        yield "area_left_out", {"area": sum(part.area_ha for part in scenario.excluded)}
    for text in scenario.remarks:
        yield "remark", {"text": text}
    if scenario.accounting.all_gases:
        ch4, n2o = gases.warming(f, scenario.accounting.gwp)
        yield "all_gases", {"gwp": scenario.accounting.gwp, "ch4": ch4, "n2o": n2o}
    elif project.water_table_target_m is not None and any(projection.kfcp_avoided_tc):
        yield "peat_carbon_only", {}
    if project.water_table_target_m is not None:
        if project.water_table_target_m < f["limit.shallow_target"]:
            yield "shallow_target", {"limit": f["limit.shallow_target"]}
        if any(s.partly_blocked and 0 < s.served_share < 1 for s in scenario.strata):
            yield "open_canals_drain", {}
        if projection.lifted_share.any():
            yield "ipcc_step", {"limit": f["limit.ipcc_rewetted_depth"]}
    if project.fire_reduction:
        at_risk = {s.land_cover for s in scenario.strata if s.fire_probability} - {"A"}
        yield "fire_prevention_assumed" if at_risk else "no_fire_to_prevent", {}
        if "C" in at_risk:
            yield "saved_forest_oxidises", {}
