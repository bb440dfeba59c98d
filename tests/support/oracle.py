"""A slow, scalar statement of the canal-blocking model, to hold the engine against.

It imports nothing from peatdash and repeats every constant, so that a slip in the engine or in a
factor table shows as a disagreement. Strata and scenarios are plain dictionaries of file keys.
"""

import math
from itertools import pairwise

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
LEVELS = ("held", "adjusting", "adjusting_residual", "ipcc")


def depth_at(cover, x):
    a, b = DEPTH_LINE[cover]
    constant, slope = DISTANCE_LINE[cover]
    return max(0.0, (constant - slope * math.log(max(x, 30)) - b) / a)


def spread(stratum, steps, split=0.0):
    """(distance, share of the area) pairs, or None where depth is uniform."""
    if stratum["land_cover"] not in "CD":
        return None
    if "distance_bands" in stratum:
        pairs = stratum["distance_bands"]
    elif "canal_spacing_m" in stratum:
        half = stratum["canal_spacing_m"] / 2
        grid = stratum.get("canal_layout") == "grid"
        # Midpoints of cells that widen with distance, as the depth curve flattens.
        edges = {half * (i / steps) ** 2 for i in range(steps + 1)} | {min(split, half)}
        pairs = []
        for near, far in pairwise(sorted(edges)):
            x, width = (near + far) / 2, far - near
            pairs.append((x, width * (1 - x / half if grid else 1)))
    elif "canal_distance_m" in stratum:
        pairs = [(stratum["canal_distance_m"], 1)]
    else:
        return None
    total = sum(weight for _, weight in pairs)
    return [(x, weight / total) for x, weight in pairs]


def start(stratum, project, steps):
    """(depth, share of the area) pairs, and the ceiling on depth that the project sets."""
    cover, given = stratum["land_cover"], stratum.get("water_table_depth_m")
    ceiling = project.get("water_table_target_m", math.inf)
    pairs = spread(stratum, steps)
    if pairs is None:
        return [(MEAN_DEPTH[cover] if given is None else given, 1.0)], ceiling
    mean = sum(depth_at(cover, x) * share for x, share in pairs)

    def depth(x):
        if given is None:
            return depth_at(cover, x)
        return depth_at(cover, x) * given / mean if mean > 0 else given

    if "reach_m" in project:
        ceiling = max(ceiling, depth(project["reach_m"]))
    # Tier 1 and erosion jump where the lift ends, so no cell may straddle that distance.
    near, far = 0.0, 1e6
    for _ in range(50):
        middle = (near + far) / 2
        near, far = (middle, far) if depth(middle) > ceiling else (near, middle)
    return [(depth(x), share) for x, share in spread(stratum, steps, near)], ceiling


def fire_factor(stratum, number, in_peak):
    if stratum["land_cover"] == "E":
        forest = stratum.get("converted_from", "forest") == "forest"
        return 120 if number == 1 and forest and in_peak else 73
    return {1: 120, 2: 73}.get(number, 27)


def risks(scenario, stratum, level, chance):
    """For each year: whether it is in the initial peak, the chance of no fire yet, fire loss."""
    cover = stratum["land_cover"]
    before = len(stratum.get("fire_years", [])) + stratum.get("earlier_fires", 0)
    if cover == "D":
        before = max(before, 1)
    if cover == "A":
        chance = 0.0
    counts, rows = [1.0], []
    for t in range(scenario["years"]):
        in_peak = scenario["start_year"] + t - stratum.get("drained_year", -math.inf) < 5
        if level == "ipcc":
            fire = chance * IPCC_FIRE
        elif in_peak and cover in PEAK:
            fire = 0.0
        else:
            fire = chance * sum(
                p * fire_factor(stratum, before + k + 1, in_peak) for k, p in enumerate(counts)
            )
        rows.append((in_peak, counts[0], fire))
        counts = [
            spared * (1 - chance) + burnt * chance
            for spared, burnt in zip([*counts, 0.0], [0.0, *counts], strict=True)
        ]
    return rows


def sink(depth, a, b, residual):
    """One year of dd/dt = -(a d + b) / rho: the loss, and the depth at its end."""
    to_surface = RHO / a * math.log(1 + a * depth / b)
    if to_surface >= 1:
        after = (depth + b / a) * math.exp(-a / RHO) - b / a
        return RHO * (depth - after), after
    return RHO * depth + (b * (1 - to_surface) if residual else 0.0), 0.0


def point(scenario, stratum, level, depth, ceiling, years):
    """Yearly (oxidation, fire) at one place."""
    cover = stratum["land_cover"]
    ramp = scenario.get("project", {}).get("ramp_years", 1)
    erosion = scenario.get("reference", {}).get("canal_erosion_m_yr", 0.0)
    lift = max(0.0, depth - ceiling)
    left = stratum.get("peat_depth_m", math.inf) * RHO
    for t, (in_peak, unburnt, fire) in enumerate(years):
        if t < ramp:
            depth = max(0.0, depth - lift / ramp)
        if cover == "A":
            oxidation = 0.0
        elif level == "ipcc":
            oxidation = IPCC_CROP[stratum.get("crop", "plantation")] if cover == "E" else 5.3
            if lift > 0 and ceiling <= 0.30:
                oxidation *= 1 - min(t + 1, ramp) / ramp
        elif cover == "B":
            oxidation = unburnt * 3.95 + (1 - unburnt) * 4.5
        elif in_peak:
            oxidation = PEAK[cover]
        elif cover == "E":
            oxidation = max(90 * 12 / 44 * depth, 9.32 * depth + 2.12)
        else:
            forest = unburnt if cover == "C" else 0.0
            a = forest * 12.01 + (1 - forest) * 9.32
            b = forest * 2.80 + (1 - forest) * 2.12
            if level == "held":
                oxidation = a * depth + b
            else:
                oxidation, depth = sink(depth, a, b, level == "adjusting_residual")
                depth = max(0.0, depth - fire / RHO_FIRE)
                if lift == 0:
                    depth += erosion
        oxidation = min(oxidation, left)
        fire = min(fire, left - oxidation)
        left -= oxidation + fire
        yield oxidation, fire


def line(scenario, stratum, level, with_project, steps=200):
    """Yearly oxidation and yearly fire over a stratum, in t C/ha."""
    project = scenario.get("project", {}) if with_project else {}
    chance = stratum.get("fire_probability", 0.0) * (1 - project.get("fire_reduction", 0.0))
    years = risks(scenario, stratum, level, chance)
    places, ceiling = start(stratum, project, steps)
    oxidation, fire = [0.0] * len(years), [0.0] * len(years)
    for depth, share in places:
        for t, (o, f) in enumerate(point(scenario, stratum, level, depth, ceiling, years)):
            oxidation[t] += share * o
            fire[t] += share * f
    return oxidation, fire
