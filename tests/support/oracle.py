"""A slow, scalar statement of the canal-blocking model, to hold the engine against.

It imports nothing from peatdash and repeats every constant, so that a slip in the engine or in a
factor table shows as a disagreement. Strata and scenarios are plain dictionaries of file keys.
Each line follows one place at a time, at its own distance from the canal.
"""

import math
from itertools import pairwise
from typing import NamedTuple

RHO = 516.2
RHO_FIRE = 665.5
IPCC_FIRE = 353 * 0.464
DEPTH_LINE = {"C": (12.01, 2.80), "D": (9.32, 2.12)}
DISTANCE_LINE = {"C": (19.06, 1.84), "D": (9.57, 0.93)}
MEAN_DEPTH = {"A": 0.0, "B": 0.34, "C": 0.43, "D": 0.26, "E": 0.60}
PEAK = {"C": 26, "D": 26, "E": 49}
IPCC_CROP = {
    "plantation": 15,
    "acacia": 20,
    "oil_palm": 11,
    "sago": 1.5,
    "cropland": 14,
    "rice": 9.4,
    "grassland": 9.6,
}
WET_CROPS = ("sago", "rice")
# Kilograms of CH4, and of N in N2O, from a drained hectare in a year.
DRAINED_GASES = {
    "forest": (4.9, 2.4),
    "plantation": (2.7, 2.4),
    "acacia": (2.7, 2.4),
    "oil_palm": (0.0, 1.2),
    "sago": (26.2, 3.3),
    "cropland": (7.0, 5.0),
    "rice": (143.5, 0.4),
    "grassland": (7.0, 5.0),
}
REWETTED_CH4 = 41 * 16 / 12
GWP_CH4, GWP_N2O = 28, 265
KFCP_LEVELS = ("held", "adjusting", "adjusting_residual")
LEVELS = (*KFCP_LEVELS, "ipcc")


class Year(NamedTuple):
    """One hectare: t C by oxidation and by fire, and t CO2e of all gases from both."""

    oxidation: float
    fire: float
    co2e: float


def crop_of(stratum):
    return stratum.get("crop", "plantation") if stratum["land_cover"] == "E" else None


def in_peak(stratum, year):
    """Before drainage, or in the five years from it."""
    return year - stratum.get("drained_year", -math.inf) < 5


# Where the land lies


def cells(spacing, layout, steps, split=0.0):
    """Midpoints of cells that widen with distance, each with its share of the area."""
    half = spacing / 2
    edges = {half * (i / steps) ** 3 for i in range(steps + 1)} | {min(split, half)}
    pairs = []
    for near, far in pairwise(sorted(edges)):
        x = (near + far) / 2
        pairs.append((x, (far - near) * (1 - x / half if layout == "grid" else 1)))
    total = sum(weight for _, weight in pairs)
    return [(x, weight / total) for x, weight in pairs]


def has_profile(stratum):
    geometry = {"distance_bands", "canal_spacing_m", "canal_distance_m"}
    return stratum["land_cover"] in "CD" and not geometry.isdisjoint(stratum)


def spread(stratum, steps, split=0.0):
    """(distance, share of the area) pairs. With no geometry, canals are taken as 2,600 m apart."""
    if "distance_bands" in stratum:
        total = sum(area for _, area in stratum["distance_bands"])
        return [(x, area / total) for x, area in stratum["distance_bands"]]
    if "canal_spacing_m" in stratum:
        return cells(stratum["canal_spacing_m"], stratum.get("canal_layout"), steps, split)
    if "canal_distance_m" in stratum:
        return [(stratum["canal_distance_m"], 1.0)]
    return cells(2600, "parallel", steps, split)


def served_share(stratum, x):
    """How much of the land at one distance the dammed canals serve."""
    if not stratum.get("blocked", True):
        return 0.0
    if "blocked_bands" not in stratum:
        return stratum.get("blocked_share", 1.0)
    served = sum(area for distance, area in stratum["blocked_bands"] if distance == x)
    return served / sum(area for distance, area in stratum["distance_bands"] if distance == x)


# The starting depth


def depth_at(cover, x):
    a, b = DEPTH_LINE[cover]
    constant, slope = DISTANCE_LINE[cover]
    return max(0.0, (constant - slope * math.log(max(x, 30)) - b) / a)


def sink(depth, a, b, residual):
    """One year of dd/dt = -(a d + b) / rho: the loss, and the depth at its end."""
    to_surface = RHO / a * math.log(1 + a * depth / b)
    if to_surface >= 1:
        after = (depth + b / a) * math.exp(-a / RHO) - b / a
        return RHO * (depth - after), after
    return RHO * depth + (b * (1 - to_surface) if residual else 0.0), 0.0


def erosion_of(scenario):
    return scenario.get("reference", {}).get("canal_erosion_m_yr", 0.0)


def carried(scenario, stratum, level, depth):
    """A depth within the peat, brought from its own date to the start year."""
    cover, start = stratum["land_cover"], scenario["start_year"]
    peat = stratum.get("peat_depth_m", math.inf)
    depth = min(depth, peat)
    if cover not in "CD" or not level.startswith("adjusting"):
        return depth
    for year in range(stratum.get("water_table_year", start), start):
        if not in_peak(stratum, year):
            _, depth = sink(depth, *DEPTH_LINE[cover], residual=False)
            depth += erosion_of(scenario)
    return min(depth, peat)


def starting_depth(scenario, stratum, level, steps):
    """A level's depth in the start year, as a function of the distance from the canal."""
    cover, given = stratum["land_cover"], stratum.get("water_table_depth_m")
    if given is not None:
        given = max(given, 0.0)
    if not has_profile(stratum):
        uniform = carried(scenario, stratum, level, MEAN_DEPTH[cover] if given is None else given)
        return lambda x: uniform
    mean = sum(depth_at(cover, x) * share for x, share in spread(stratum, steps))

    def depth(x):
        if given is None:
            dated = depth_at(cover, x)
        elif mean > 0:
            dated = depth_at(cover, x) * given / mean
        else:
            dated = given
        return carried(scenario, stratum, level, dated)

    return depth


# The lift


def target_of(stratum, project):
    if stratum["land_cover"] == "E" and "cropland_target_m" in project:
        return project["cropland_target_m"]
    return project.get("water_table_target_m", math.inf)


def end_of_lift(depth, ceiling):
    """The distance at which the starting depth meets the ceiling."""
    near, far = 0.0, 1e6
    for _ in range(50):
        middle = (near + far) / 2
        near, far = (middle, far) if depth(middle) > ceiling else (near, middle)
    return near


def open_canal(stratum, depth):
    """How far the undammed canal stands below its bank."""
    if "canal_water_depth_m" in stratum:
        below = stratum["canal_water_depth_m"]
    elif not has_profile(stratum):
        below = depth(30) + 0.10
    elif "water_table_depth_m" in stratum:
        below = min(depth(30), max(stratum["water_table_depth_m"], 0.0) + 0.45)
    else:
        below = depth(30)
    return min(below, stratum.get("peat_depth_m", math.inf))


def canal_rise(head, step):
    return head - step / 2 if head >= step else head**2 / (2 * step)


def lift_lengths(project):
    if "lift_length_m" not in project:
        return (25, 100, 400)
    own = project["lift_length_m"]
    return (own / 2, own, own * 2)


# One year


def fire_factor(stratum, number, young):
    if stratum["land_cover"] == "E":
        forest = stratum.get("converted_from", "forest") == "forest"
        return 120 if number == 1 and forest and young else 73
    return {1: 120, 2: 73}.get(number, 27)


def risks(scenario, stratum, level, prevented):
    """For each year: whether it is in the initial peak, the chance of no fire yet, fire loss."""
    cover = stratum["land_cover"]
    chance = 0.0 if cover == "A" else stratum.get("fire_probability", 0.0) * (1 - prevented)
    before = len(stratum.get("fire_years", [])) + stratum.get("earlier_fires", 0)
    if cover == "D":
        before = max(before, 1)
    counts, rows = [1.0], []
    for t in range(scenario["years"]):
        young = in_peak(stratum, scenario["start_year"] + t)
        if level == "ipcc":
            fire = chance * IPCC_FIRE
        elif young and cover in PEAK:
            fire = 0.0
        else:
            fire = chance * sum(
                p * fire_factor(stratum, before + k + 1, young) for k, p in enumerate(counts)
            )
        rows.append((young, counts[0], fire))
        counts = [
            spared * (1 - chance) + burnt * chance
            for spared, burnt in zip([*counts, 0.0], [0.0, *counts], strict=True)
        ]
    return rows


def other_gases(stratum, depth):
    """Tonnes of CH4 and of N2O from a hectare whose water stands at a depth."""
    cover, crop = stratum["land_cover"], crop_of(stratum)
    if cover == "A":
        return 0.0, 0.0
    land, nitrogen = DRAINED_GASES[crop or "forest"]
    if cover != "B" and crop not in WET_CROPS:
        wetness = min(max((0.30 - depth) / 0.20, 0.0), 1.0)
        land += wetness * (REWETTED_CH4 - land)
    return (0.98 * land + 0.02 * 2259) / 1000, nitrogen * 44 / 28 / 1000


def own_line(stratum, depth):
    """Couwenberg's, unless `cropland` has put class E on the burnt-land line alone."""
    return -math.inf if stratum.get("on_burnt_line") else 90 * 12 / 44 * depth


def land_co2e(stratum, depth, loss, young):
    """Under a KFCP level, whose own lines already hold dissolved carbon and that in methane."""
    methane, n2o = other_gases(stratum, depth)
    carbon = loss - methane * 12 / 16
    if crop_of(stratum) in WET_CROPS and not young:
        carbon = loss + 0.82
    elif stratum["land_cover"] == "E" and not young:
        # Couwenberg's line is CO2 alone. Its floor, class D's line, is all the carbon.
        floor = 9.32 * depth + 2.12 - methane * 12 / 16
        carbon = max(own_line(stratum, depth) + 0.82, floor)
    return max(carbon, 0.0) * 44 / 12 + methane * GWP_CH4 + n2o * GWP_N2O


def tier_1_co2e(stratum, loss, rewetted):
    if stratum["land_cover"] == "A":
        return 0.0
    methane, n2o = other_gases(stratum, math.inf)
    drained = 0.82 * 44 / 12 + methane * GWP_CH4 + n2o * GWP_N2O
    wet = 0.51 * 44 / 12 + REWETTED_CH4 / 1000 * GWP_CH4
    return loss * 44 / 12 + (1 - rewetted) * drained + rewetted * wet


def fire_co2e(level, carbon):
    """KFCP's fire is all the carbon in the smoke, and IPCC's that in its CO2."""
    in_smoke = 464 if level == "ipcc" else 464 + 210 * 12 / 28 + 21 * 12 / 16
    return carbon / in_smoke * (464 * 44 / 12 + 21 * GWP_CH4)


def point(scenario, stratum, level, years, *, depth, lift=0.0, ceiling=math.inf, slowed=0.0):
    """Each `Year` at one place. `slowed` is the project's reduction in erosion."""
    cover, crop = stratum["land_cover"], crop_of(stratum)
    ramp = scenario.get("project", {}).get("ramp_years", 1)
    erosion = erosion_of(scenario) * (1 - slowed * min(1, lift / 0.10))
    left = stratum.get("peat_depth_m", math.inf) * RHO
    for t, (young, unburnt, fire) in enumerate(years):
        if t < ramp:
            depth = max(0.0, depth - lift / ramp)
        lifted_depth = depth
        rewetted = min(t + 1, ramp) / ramp if lift > 0 and ceiling <= 0.30 else 0.0
        if cover == "A":
            oxidation = 0.0
        elif level == "ipcc":
            oxidation = IPCC_CROP.get(crop, 5.3) * (1 - rewetted)
        elif cover == "B":
            oxidation = unburnt * 3.95 + (1 - unburnt) * 4.5
        elif young:
            oxidation = PEAK[cover]
        elif crop in WET_CROPS:
            oxidation = IPCC_CROP[crop]
        elif cover == "E":
            oxidation = max(own_line(stratum, depth), 9.32 * depth + 2.12)
        else:
            forest = unburnt if cover == "C" else 0.0
            a = forest * 12.01 + (1 - forest) * 9.32
            b = forest * 2.80 + (1 - forest) * 2.12
            if level == "held":
                oxidation = a * depth + b
            else:
                oxidation, depth = sink(depth, a, b, level == "adjusting_residual")
                depth = max(0.0, depth - fire / RHO_FIRE) + erosion
        if level == "ipcc":
            land = tier_1_co2e(stratum, oxidation, rewetted)
        else:
            land = land_co2e(stratum, lifted_depth, oxidation, young)
        if oxidation + fire > left:  # the last of the peat counts as CO2, and other gases end
            oxidation = min(oxidation, left)
            fire = left - oxidation
            land = oxidation * 44 / 12
            left = 0.0
        else:
            left -= oxidation + fire
        yield Year(oxidation, fire, land + fire_co2e(level, fire))


# Whole strata


def mean_of(places):
    """Each `Year` over (share of the area, years) pairs."""
    weighted = [[[share * value for value in year] for year in years] for share, years in places]
    return [Year(*map(sum, zip(*year, strict=True))) for year in zip(*weighted, strict=True)]


def line(scenario, stratum, level, with_project, steps=200):
    """Each `Year` over a stratum, with no action or with the target met."""
    project = scenario.get("project", {}) if with_project else {}
    depth = starting_depth(scenario, stratum, level, steps)
    ceiling = target_of(stratum, project)
    if "reach_m" in project and has_profile(stratum):
        ceiling = max(ceiling, depth(project["reach_m"]))
    prevented = risks(scenario, stratum, level, project.get("fire_reduction", 0.0))
    raised = {"ceiling": ceiling, "slowed": project.get("erosion_reduction", 0.0)}
    if not has_profile(stratum) and "distance_bands" not in stratum:
        steps = 1
    places = []
    # Tier 1 jumps where the lift ends, so no cell may straddle that distance.
    for x, share in spread(stratum, steps, end_of_lift(depth, ceiling)):
        served, start = served_share(stratum, x), depth(x)
        for part, lift in ((served, max(0.0, start - ceiling)), (1 - served, 0.0)):
            if part > 0:
                years = point(scenario, stratum, level, prevented, depth=start, lift=lift, **raised)
                places.append((share * part, years))
    return mean_of(places)


def avoided_by_water(scenario, stratum, level, lift_length=None, steps=200):
    """(t C, t CO2e) that dams avoid on a hectare. With no lift length, it is their ceiling."""
    if stratum["land_cover"] not in "CD":
        return 0.0, 0.0
    target = target_of(stratum, scenario.get("project", {}))
    depth = starting_depth(scenario, stratum, level, steps)
    step = scenario.get("costs", {}).get("head_per_dam_m", 0.3)
    rise = canal_rise(max(0.0, open_canal(stratum, depth) - target), step)
    years = risks(scenario, stratum, level, prevented=0.0)
    carbon = co2e = 0.0
    for x, share in spread(stratum, steps):
        start = depth(x)
        lift = max(0.0, start - target)
        if lift_length is not None:
            lift = min(rise * math.exp(-x / lift_length), lift)
        if lift == 0:
            continue
        weight = share * served_share(stratum, x)
        without = point(scenario, stratum, level, years, depth=start)
        dammed = point(scenario, stratum, level, years, depth=start, lift=lift)
        for old, new in zip(without, dammed, strict=True):
            carbon += weight * (old.oxidation + old.fire - new.oxidation - new.fire)
            co2e += weight * (old.co2e - new.co2e)
    return carbon, co2e


def cropland(scenario, stratum, on_burnt_line):
    """(t C, t CO2e) that a hectare of class E avoids by holding its target, and by that alone."""
    project = scenario.get("project", {})
    water_alone = scenario | {"project": project | {"fire_reduction": 0.0}}
    land = stratum | {"on_burnt_line": on_burnt_line}
    without = line(water_alone, land, "held", with_project=False)
    raised = line(water_alone, land, "held", with_project=True)
    pairs = list(zip(without, raised, strict=True))
    carbon = sum(old.oxidation + old.fire - new.oxidation - new.fire for old, new in pairs)
    return carbon, sum(old.co2e - new.co2e for old, new in pairs)
