"""Canal blocking against the four reference levels, as charts and tables."""

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.profile import Profile, geometry
from peatdash.model.outcome import Outcome
from peatdash.present import caveats
from peatdash.present.exhibits import (
    KFCP,
    PEAT,
    PROJECT,
    PROJECT_PALE,
    Bar,
    Bars,
    Chart,
    Series,
    Table,
    amounts,
    level_colour,
    scaled_unit,
)
from peatdash.present.headline import class_b_bound, counting, period
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say


def lines(outcome: Outcome, level: str, say: Say, *, cumulative: bool = False) -> Chart:
    """One level's reference and project. All four levels share the axis."""
    projection, say = outcome.projection, counting(outcome, say)

    def values(key: str) -> Array:
        yearly: Array = say.carbon(projection.counted[key].yearly_tc)
        return yearly.cumsum(axis=0) if cumulative else yearly

    top = max(values(key).max() for key in LEVELS)
    size, unit = scaled_unit(top, say.unit("t" if cumulative else "t_yr"), say)
    years, (reference, project) = np.array(projection.years), (values(level) / size).T
    series = [Series(say("word.reference"), years, reference, level_colour(level))]
    plan = outcome.scenario.project
    if plan.water_table_target_m is not None or plan.fire_reduction:
        series.append(Series(say("word.project"), years, project, PROJECT, "dash"))
        gain = say("lines.avoided", mass=projection.counted[level].avoided_tc)
        series.append(Series(gain, years, reference, PROJECT_PALE, "band", project))
    title = say("lines.title", level=say(f"level.{level}"))
    axes, notes = (say("word.year"), unit), [say(f"level_story.{level}")]
    return Chart(f"lines_{level}", title, *axes, series, top / size, years=True, notes=notes)


def ipcc_step(outcome: Outcome, say: Say) -> list[str]:
    return caveats.worded((note for note in outcome.notes if note.code == "ipcc_step"), say)


def levels_table(outcome: Outcome, say: Say) -> Table:
    projection, say = outcome.projection, counting(outcome, say)
    columns = {"word.reference": "reference_tc", "word.project": "project_tc"}
    columns["word.avoided"] = "avoided_tc"
    if any(lines.fire_tc.any() for lines in projection.counted.values()):
        land = "levels.not_fire" if projection.all_gases else "levels.oxidation"
        columns |= {land: "avoided_oxidation_tc", "levels.fire": "avoided_fire_tc"}
    rows: list[list[Cell]] = [
        [say(f"level.{level}"), *(say.carbon(getattr(lines, name)) for name in columns.values())]
        for level, lines in projection.counted.items()
    ]
    title = say("levels.title", period=period(outcome.scenario.years, say))
    head = [say("word.level"), *map(say, columns)]
    notes = [say("levels.ours"), *ipcc_step(outcome, say), *class_b_bound(outcome, say)]
    return amounts("levels", title, say.unit("t"), head, rows, say, notes)


def reach(outcome: Outcome, say: Say) -> Bars | str:
    """The water's effect with the target met everywhere, and with dams alone."""
    scenario, say = outcome.scenario, counting(outcome, say)
    if scenario.project.water_table_target_m is None:
        return say("headline.set_target")
    f, own = scenario.factors, scenario.project.reach_m
    cases = {say("reach.everywhere"): (outcome.everywhere, PROJECT_PALE)}
    notes = [say("reach.evidence", trial=f["limit.dam_reach_trial"], model=f["limit.dam_reach"])]
    if placed := sum(geometry(stratum) is not None for stratum in scenario.strata):
        cases[say("reach.dams", reach=f["limit.dam_reach"])] = (outcome.dams_alone, PROJECT)
        if own not in (None, f["limit.dam_reach"]):
            cases[say("reach.yours", reach=own)] = (outcome.water_alone, PROJECT)
    if placed < len(scenario.strata):
        notes.append(say("reach.uniform"))
    bars = [
        Bar(label, say.carbon(case.counted[level].avoided_tc), colour, group=say(f"level.{level}"))
        for level in LEVELS
        for label, (case, colour) in cases.items()
    ]
    return Bars("reach", say("reach.title"), say.unit("t"), bars, notes=notes)


def cross_section(outcome: Outcome, index: int, say: Say) -> Chart | str:
    """The water table from canal to mid-field, or the reason that there is none to draw."""
    scenario = outcome.scenario
    stratum, f = scenario.strata[index], scenario.factors
    if stratum.land_cover == "A":
        return say("lever.no_water_table.A")
    profile, notes = Profile(f, [stratum]), [say("section.schematic")]
    match profile.geometry:
        case "distance_bands":
            farthest = max(x for x, area in stratum.distance_bands if area)
        case "canal_distance_m":
            farthest = max(f["limit.fitted_distance"], stratum.canal_distance_m or 0)
            notes.append(say("section.one_distance", distance=stratum.canal_distance_m))
        case _:
            farthest = (stratum.canal_spacing_m or 2 * f["limit.fitted_distance"]) / 2
    if profile.geometry is None:
        notes.append(say("section.uniform"))
    x = np.linspace(0, np.sqrt(max(farthest, 1.0)), 80) ** 2
    before = profile.depth_at(x)[0] * 100
    series = [
        Series(say("section.surface"), x[[0, -1]], [0.0, 0.0], PEAT),
        Series(say("section.before"), x, before, KFCP),
    ]
    if scenario.project.water_table_target_m is not None:
        if stratum.partly_blocked:
            notes.append(say("section.partly", share=stratum.served_share))
        plans = {say("section.after"): scenario.project}
        if profile.geometry and scenario.project.reach_m is None:
            usual = f["limit.dam_reach"]
            plans[say("reach.dams", reach=usual)] = scenario.project.changed(reach_m=usual)
        for name, plan in plans.items():
            after = np.minimum(before, profile.ceiling_m(plan)[0] * 100)
            series.append(Series(name, x, after, PROJECT, "dash" if len(series) == 2 else "dot"))
        series.append(Series(say("section.lift"), x, before, PROJECT_PALE, "band", series[2].y))
    title, axes = say("section.title", name=stratum.name), (say("axis.distance"), say("axis.depth"))
    top = max(50.0, before.max())
    return Chart("cross_section", title, *axes, series, top, downward=True, notes=notes)
