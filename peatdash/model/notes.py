"""The caveats that apply to a scenario's numbers, as codes with values."""

from dataclasses import dataclass, field

from peatdash.model.blocking import notes as blocking
from peatdash.model.blocking.notes import FoundNotes, NoteValues
from peatdash.model.blocking.projection import Projection
from peatdash.model.scenario import DOUBTED, HOTSPOTS, Scenario, Stratum
from peatdash.model.tier2 import Assessment
from peatdash.science import ipcc, kfcp
from peatdash.science.factors import PUBLISHED, Factors, factor_rows


@dataclass(frozen=True)
class Note:
    """`topic` is what it stands beside: oxidation, fire, ledger, blocking, comparison, all."""

    code: str
    topic: str
    stratum: str | None = None
    values: NoteValues = field(default_factory=dict)


def notes(scenario: Scenario, strata: list[Assessment], projection: Projection) -> list[Note]:
    f = scenario.factors
    found: list[Note] = []

    def add(topic: str, stratum: str | None, pairs: FoundNotes) -> None:
        found.extend(Note(code, topic, stratum, values) for code, values in pairs)

    for index, each in enumerate(strata):
        stratum = each.stratum
        name = stratum.name
        add("oxidation", name, _class_fit(f, stratum))
        add("oxidation", name, _oxidation(f, each))
        if stratum.land_cover == "E":
            add("oxidation", name, _plantation(f, stratum, float(projection.mean_depth_m[index])))
        add("fire", name, _fire(stratum))
        add("ledger", name, _ledger(f, each))
        add("blocking", name, blocking.of_stratum(scenario, projection, index))
    add("blocking", None, blocking.of_unit(scenario, projection))
    add("comparison", None, _comparison(scenario))
    add("all", None, _local_values(scenario))
    return found


def _distances(stratum: Stratum) -> list[float]:
    """Every distance to a canal that the stratum names."""
    distances = [distance for distance, area in stratum.distance_bands if area > 0]
    if stratum.canal_distance_m is not None:
        distances.append(stratum.canal_distance_m)
    return distances


def _class_fit(f: Factors, stratum: Stratum) -> FoundNotes:
    """Where the inputs describe another class. The user's choice always stands."""
    cover = stratum.land_cover
    spacing = stratum.canal_spacing_m
    distances = _distances(stratum)
    farthest_b = f["limit.class_b_distance"]
    widest_cd = f["limit.class_cd_spacing"]
    widest_e = f["limit.class_e_spacing"]
    close_canals = spacing is not None and spacing <= widest_cd
    canal_near = close_canals or any(distance < farthest_b for distance in distances)
    if cover in ("A", "B") and canal_near:
        yield "canals_suggest_class", {"suggested": "C", "limit": farthest_b}
    if cover in ("A", "B", "C") and stratum.fires_so_far:
        yield "fires_suggest_class", {"suggested": "D"}
    if cover == "A" and stratum.drained_year is not None:
        yield "drainage_suggests_class", {"suggested": "B"}
    if spacing is not None and cover in kfcp.CANAL_CLASSES:
        if spacing < widest_e:
            yield "dense_canals_suggest_class", {"suggested": "E", "limit": widest_e}
        elif spacing > widest_cd:
            yield "wide_spacing", {"limit": widest_cd}
    elif cover == "C" and distances and not canal_near:
        yield "far_canals_suggest_class", {"suggested": "B", "limit": farthest_b}
    if cover == "E" and spacing is not None and spacing > widest_e:
        yield "wide_canals_for_plantation", {"limit": widest_e}


def _oxidation(f: Factors, each: Assessment) -> FoundNotes:
    stratum = each.stratum
    cover = stratum.land_cover
    point = stratum.canal_distance_m
    depth = stratum.water_table_depth_m
    if cover in kfcp.CANAL_CLASSES:
        mid_field = (stratum.canal_spacing_m or 0) / 2
        if max([*_distances(stratum), mid_field]) > f["limit.fitted_distance"]:
            yield "beyond_fitted_distance", {"limit": f["limit.fitted_distance"]}
        if point is not None and point < f["limit.nearest_distance"]:
            yield "below_fitted_distance", {"limit": f["limit.nearest_distance"]}
    elif point is not None or stratum.canal_spacing_m is not None:
        yield "canals_not_used", {"cover": cover}
    if depth is not None and cover in ("A", "B"):
        yield "water_table_not_used", {"cover": cover}
    if depth is not None and cover in kfcp.CANAL_CLASSES and depth > _deepest_measured_m(f, cover):
        yield "beyond_measured_depth", {"limit": _deepest_measured_m(f, cover)}
    if depth is not None and depth < 0:
        yield "standing_water", {}
    _, _, doubt = stratum.sources.get("measured_loss_tc_ha_yr", "").partition(DOUBTED)
    if doubt:
        yield "remark", {"text": doubt}
    if each.peak_years_left:
        yield "first_five_years", {"years": each.peak_years_left}


def _deepest_measured_m(f: Factors, cover: str) -> float:
    """The paper gives a mean and a standard deviation of its yearly means, but not their range."""
    measured = factor_rows()[f"kfcp.mean_depth.{cover}"]
    return round(measured.value + f["dams.extrapolated_sd"] * measured.error, 2)


def _plantation(f: Factors, stratum: Stratum, depth_m: float) -> FoundNotes:
    if stratum.crop in ipcc.WET_CROPS:
        yield "crop_overstated", {}
        return
    fitted = f["limit.couwenberg_fitted"]
    carried = f["limit.couwenberg_carried"]
    if depth_m > carried:
        yield "beyond_reviewed_depth", {"fitted": fitted, "carried": carried}
    elif depth_m > fitted:
        yield "beyond_fitted_depth", {"fitted": fitted, "carried": carried}
    if kfcp.loss_from_depth(f, "E", depth_m) <= kfcp.loss_from_depth(f, "D", depth_m):
        yield "plantation_floor", {}


def _fire(stratum: Stratum) -> FoundNotes:
    if HOTSPOTS in (stratum.sources.get("fire_years"), stratum.sources.get("fire_probability")):
        yield "fires_from_hotspots", {}
    if stratum.land_cover == "D" and not (stratum.fire_years or stratum.earlier_fires):
        yield "first_fire_assumed", {}
    if stratum.land_cover == "A" and (stratum.fire_probability or stratum.fires_so_far):
        yield "class_a_never_burns", {}
    if stratum.land_cover == "E" and (stratum.fire_probability or stratum.fire_years):
        yield "plantation_fire_uncertain", {}


def _ledger(f: Factors, each: Assessment) -> FoundNotes:
    stratum = each.stratum
    fires = each.fires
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


def _comparison(scenario: Scenario) -> FoundNotes:
    if any(stratum.land_cover in ("B", "C", "D") for stratum in scenario.strata):
        yield "dissolved_carbon", {"doc": scenario.factors["ipcc.doc.drained"]}


def _local_values(scenario: Scenario) -> FoundNotes:
    not_projected = [f"kfcp.oxidation.{cover}" for cover in kfcp.PEAK_CLASSES]
    for override in scenario.overrides:
        yield "factor_overridden", override.model_dump() | {"published": PUBLISHED[override.factor]}
        if override.factor in not_projected:
            yield "class_factor_not_projected", {}
