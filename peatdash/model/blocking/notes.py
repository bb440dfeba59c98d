"""The caveats on what raising the water avoids, as codes with values."""

import math
from collections.abc import Iterator

from peatdash.model.blocking.costs import blocked_length_km
from peatdash.model.blocking.land import carried_years
from peatdash.model.blocking.profile import geometry
from peatdash.model.blocking.projection import Projection
from peatdash.model.scenario import ASSUMED, DOUBTED, Scenario, Stratum
from peatdash.science import gases, ipcc, kfcp
from peatdash.science.rewetting import KFCP_LEVELS

NoteValues = dict[str, str | float | list[int]]
FoundNotes = Iterator[tuple[str, NoteValues]]  # each note's code and values
_NEAR_M = 200  # within this of a canal, the dams' figure needs narrow bands
_WIDEST_BAND_M = 20  # on average


def of_stratum(scenario: Scenario, projection: Projection, index: int) -> FoundNotes:
    stratum = scenario.strata[index]
    cover = stratum.land_cover
    target = scenario.project.target_for(cover)
    in_project = target is not None and stratum.served_share > 0
    lifted = projection.lifted_share[index] != 0
    if target is not None and not in_project and not stratum.lacks_mapped_canals:
        yield "not_blocked", {}
    if cover in kfcp.PEAK_CLASSES and stratum.crop not in ipcc.WET_CROPS:
        yield from _starting_depth(scenario, stratum, float(projection.deepest_m[index]))
    if cover in kfcp.CANAL_CLASSES:
        yield from _date(scenario, projection, index)
    if cover in kfcp.CANAL_CLASSES and in_project:
        yield from _canal(scenario, projection, index)
    if cover in kfcp.PEAK_CLASSES and in_project and not lifted:
        if _is_far_from_mapped_canals(scenario, stratum):
            yield "far_from_mapped_canals", {"limit": scenario.factors["limit.class_b_distance"]}
        else:
            yield "no_lift", {}
    if cover == "E" and lifted and target is not None:
        yield from _cropland(scenario, stratum, target)
    if in_project and cover == "B":
        yield "class_b_no_method", {}
    if in_project and cover == "A":
        yield "class_a_undrained", {}
    yield from _depletion(projection, index)


def _is_far_from_mapped_canals(scenario: Scenario, stratum: Stratum) -> bool:
    """Then only the distance equation says that it is wet."""
    is_estimated = stratum.water_table_depth_m is None and geometry(stratum) == "distance_bands"
    if not (stratum.is_on_the_map and is_estimated):
        return False
    nearest_m = min(distance for distance, _ in stratum.distance_bands)
    return nearest_m > scenario.factors["limit.class_b_distance"]


def _starting_depth(scenario: Scenario, stratum: Stratum, deepest_m: float) -> FoundNotes:
    source = stratum.sources.get("water_table_depth_m", "")
    if stratum.water_table_depth_m is None:
        if geometry(stratum) is None:
            yield "depth_is_class_mean", {}
        else:
            yield "depth_not_measured", {}
        if stratum.water_table_error_m is not None:
            yield "error_without_depth", {}
    elif source == ASSUMED:
        yield "depth_assumed", {}
    elif DOUBTED in source:
        yield "depth_partial", {}
    peat_m = stratum.peat_depth_m or math.inf
    limit = min(scenario.factors["limit.suspect_depth"], peat_m)
    if deepest_m > limit:
        yield "profile_too_deep", {"depth": deepest_m, "limit": limit}
    if deepest_m > peat_m:
        yield "depth_below_peat", {"peat": peat_m}


def suggested_year(scenario: Scenario, stratum: Stratum) -> int | None:
    """The year that an estimated, undated depth describes, if that is before the start."""
    is_undated_estimate = stratum.water_table_depth_m is None and stratum.water_table_year is None
    if stratum.land_cover not in kfcp.CANAL_CLASSES or not is_undated_estimate:
        return None
    if stratum.drained_year is None:
        return None
    year = stratum.drained_year + int(scenario.factors["dams.profile_age"])
    return year if year < scenario.start_year else None


def _date(scenario: Scenario, projection: Projection, index: int) -> FoundNotes:
    stratum = scenario.strata[index]
    if year := suggested_year(scenario, stratum):
        yield "depth_undated", {"year": year, "age": scenario.factors["dams.profile_age"]}
    if carried_years(scenario, stratum) > 0 and stratum.water_table_year:
        values: NoteValues = {
            "year": stratum.water_table_year,
            "dated": round(float(projection.mean_depth_m[index]), 2),
            "start": scenario.start_year,
            "carried": round(float(projection.carried_depth_m[index]), 2),
        }
        yield "depth_carried", values


def _canal(scenario: Scenario, projection: Projection, index: int) -> FoundNotes:
    stratum = scenario.strata[index]
    if geometry(stratum) is None:
        yield "reach_needs_spacing", {"spacing": scenario.factors["dams.assumed_spacing"]}
    if geometry(stratum) == "canal_distance_m" and stratum.canal_distance_m is not None:
        yield "one_distance", {"distance": stratum.canal_distance_m}
    canal_m = stratum.canal_water_depth_m
    if canal_m is None:
        return
    if stratum.peat_depth_m is not None and canal_m > stratum.peat_depth_m:
        yield "canal_below_peat", {"peat": stratum.peat_depth_m}
    field_m = float(projection.mean_depth_m[index])
    usual_m = max(field_m + scenario.factors["dams.canal_below_given"], projection.deepest_m[index])
    if canal_m > usual_m and geometry(stratum) != "canal_distance_m":  # one distance may be far
        yield "canal_far_below", {"canal": canal_m, "field": round(field_m, 2)}


def _cropland(scenario: Scenario, stratum: Stratum, target_m: float) -> FoundNotes:
    yield "plantation_lifted", {}
    usual = scenario.factors["dams.cropland_target"]
    if target_m >= usual or stratum.crop in ipcc.WET_CROPS:
        return
    if scenario.project.cropland_target_m is None:
        yield "cropland_follows_target", {"target": target_m, "usual": usual}
    else:
        yield "cropland_too_wet", {"target": target_m, "usual": usual}


def _depletion(projection: Projection, index: int) -> FoundNotes:
    def years_under(*levels: str) -> list[int]:
        years = [year for level in levels for year in projection.levels[level].depleted_year[index]]
        return [int(year) for year in years if not math.isnan(year)]

    if years := years_under(*KFCP_LEVELS):
        yield "peat_depleted", {"year": min(years)}
    elif years := years_under("ipcc"):
        yield "peat_depleted_ipcc", {"year": min(years)}


def of_unit(scenario: Scenario, projection: Projection) -> FoundNotes:
    if scenario.taken_as_peat:
        yield "taken_as_peat", {}
    mapped = [stratum for stratum in scenario.strata if stratum.is_on_the_map]
    if assumed := [s for s in mapped if s.sources.get("land_cover") == ASSUMED]:
        area = sum(stratum.area_ha for stratum in assumed)
        yield "one_class_assumed", {"cover": assumed[0].land_cover, "area": area}
    if beyond := [stratum for stratum in mapped if stratum.lacks_mapped_canals]:
        yield "no_canals_mapped", {"area": sum(stratum.area_ha for stratum in beyond)}
    if scenario.excluded:
        yield "area_left_out", {"area": sum(part.area_ha for part in scenario.excluded)}
    for text in scenario.remarks:
        yield "remark", {"text": text}
    if scenario.accounting.all_gases:
        ch4, n2o = gases.warming(scenario.factors, scenario.accounting.gwp)
        yield "all_gases", {"gwp": scenario.accounting.gwp, "ch4": ch4, "n2o": n2o}
    elif projection.lifted_share.any() and any(projection.kfcp_avoided_tc):
        yield "peat_carbon_only", {}
    yield from _lift(scenario, projection)
    yield from _assumptions(scenario)


def _lift(scenario: Scenario, projection: Projection) -> FoundNotes:
    f, project = scenario.factors, scenario.project
    if project.water_table_target_m is not None:
        if project.water_table_target_m < f["limit.shallow_target"]:
            yield "shallow_target", {"limit": f["limit.shallow_target"]}
        if any(s.partly_blocked and 0 < s.served_share < 1 for s in scenario.strata):
            yield "open_canals_drain", {}
    if projection.lifted_share.any():
        yield "ipcc_step", {"limit": f["limit.ipcc_rewetted_depth"]}
    if project.reach_m is not None:
        yield "reach_not_used", {"reach": project.reach_m}
    dammed = [
        stratum
        for stratum, lifted in zip(scenario.strata, projection.lifted_share, strict=True)
        if lifted and stratum.land_cover in kfcp.CANAL_CLASSES
    ]
    if not dammed:
        return
    if project.lift_length_m is None:
        yield "lift_length_unknown", {}
    elif project.lift_length_source == ASSUMED:
        yield "lift_length_assumed", {}
    elif DOUBTED in (project.lift_length_source or ""):
        yield "lift_length_doubted", {}
    yield "dam_rule_untested", {}
    if length_km := _uncounted_km(scenario):
        yield "canals_on_other_land", {"length": length_km}
    near = [[x for x, _ in stratum.distance_bands if x <= _NEAR_M] for stratum in dammed]
    are_coarse = [len(xs) < (_NEAR_M - min(xs)) / _WIDEST_BAND_M for xs in near if xs]
    if are_coarse and all(are_coarse):  # one sliver of a finely mapped unit may have few bands
        yield "coarse_bands", {}


def _uncounted_km(scenario: Scenario) -> float:
    """Of the blocked canals on a map, the share that drains land of other classes."""
    if scenario.plan is not None or scenario.dam_costs.canal_length_km is not None:
        return 0.0
    others = [s for s in scenario.strata if s.map_part and s.land_cover not in kfcp.CANAL_CLASSES]
    return round(sum(blocked_length_km(s) or 0.0 for s in others if s.blocked), 1)


def _assumptions(scenario: Scenario) -> FoundNotes:
    project = scenario.project
    if project.erosion_reduction and scenario.reference.canal_erosion_m_yr:
        yield "erosion_reduction_assumed", {}
    if not project.fire_reduction:
        return
    at_risk = {s.land_cover for s in scenario.strata if s.fire_probability} - {"A"}
    if not at_risk:
        yield "no_fire_to_prevent", {}
        return
    yield "fire_prevention_assumed", {}
    most = scenario.factors["dams.most_fire_prevention"]
    if project.fire_reduction > most:
        yield "fire_prevention_high", {"limit": most}
    if "C" in at_risk:
        yield "saved_forest_oxidises", {}
