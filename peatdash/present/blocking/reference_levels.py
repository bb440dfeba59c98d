"""Canal blocking against the four reference levels, as charts and tables."""

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.profile import Profile, geometry
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Stratum
from peatdash.model.settings import Project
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
from peatdash.science.factors import Factors
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say


def lines(outcome: Outcome, level: str, say: Say, *, cumulative: bool = False) -> Chart:
    """One level's reference and project. All four levels share the axis."""
    say = counting(outcome, say)
    projection = outcome.projection

    def values(key: str) -> Array:
        yearly = say.carbon(projection.counted[key].yearly_tc)
        return yearly.cumsum(axis=0) if cumulative else yearly

    top = max(values(key).max() for key in LEVELS)
    size, unit = scaled_unit(top, say.unit("t" if cumulative else "t_yr"), say)
    years = np.array(projection.years)
    reference, project = (values(level) / size).T
    series = [Series(say("word.reference"), years, reference, level_colour(level))]
    plan = outcome.scenario.project
    if plan.water_table_target_m is not None or plan.fire_reduction:
        series.append(Series(say("word.project"), years, project, PROJECT, style="dash"))
        gain = say("lines.avoided", mass=projection.counted[level].avoided_tc)
        series.append(Series(gain, years, reference, PROJECT_PALE, style="band", low=project))
    return Chart(
        f"lines_{level}",
        say("lines.title", level=say(f"level.{level}")),
        x_title=say("word.year"),
        y_title=unit,
        series=series,
        y_max=top / size,
        years=True,
        notes=[say(f"level_story.{level}")],
    )


def ipcc_step(outcome: Outcome, say: Say) -> list[str]:
    return caveats.worded((note for note in outcome.notes if note.code == "ipcc_step"), say)


def levels_table(outcome: Outcome, say: Say) -> Table:
    say = counting(outcome, say)
    projection = outcome.projection
    burns = any(each.fire_tc.any() for each in projection.counted.values())
    head = [say("word.level"), say("word.reference"), say("word.project"), say("word.avoided")]
    if burns:
        land = say("levels.not_fire") if projection.all_gases else say("levels.oxidation")
        head += [land, say("levels.fire")]
    rows: list[list[Cell]] = []
    for level, each in projection.counted.items():
        figures = [each.reference_tc, each.project_tc, each.avoided_tc]
        if burns:
            figures += [each.avoided_oxidation_tc, each.avoided_fire_tc]
        rows.append([say(f"level.{level}"), *(say.carbon(tc) for tc in figures)])
    title = say("levels.title", period=period(outcome.scenario.years, say))
    notes = [say("levels.ours"), *ipcc_step(outcome, say), *class_b_bound(outcome, say)]
    return amounts(Table("levels", title, head, rows, notes=notes), say.unit("t"), say)


def reach(outcome: Outcome, say: Say) -> Bars | str:
    """The water's effect with the target met everywhere, and with dams alone."""
    say = counting(outcome, say)
    scenario = outcome.scenario
    if scenario.project.water_table_target_m is None:
        return say("headline.set_target")
    own = scenario.project.reach_m
    usual = scenario.factors["limit.dam_reach"]
    placed = [geometry(stratum) is not None for stratum in scenario.strata]
    cases = [(say("reach.everywhere"), outcome.water_alone, PROJECT_PALE)]
    if any(placed):
        cases.append((say("reach.dams", reach=usual), outcome.within_usual_reach, PROJECT))
        if own is not None and own != usual:
            cases.append((say("reach.yours", reach=own), outcome.water_alone, PROJECT))
    bars = [
        Bar(label, say.carbon(case.counted[level].avoided_tc), colour, group=say(f"level.{level}"))
        for level in LEVELS
        for label, case, colour in cases
    ]
    notes = [say("reach.evidence", trial=scenario.factors["limit.dam_reach_trial"], model=usual)]
    if not all(placed):
        notes.append(say("reach.uniform"))
    return Bars("reach", say("reach.title"), say.unit("t"), bars, notes=notes)


def cross_section(outcome: Outcome, index: int, say: Say) -> Chart | str:
    """The water table from canal to mid-field, or the reason that there is none to draw."""
    scenario = outcome.scenario
    stratum = scenario.strata[index]
    if stratum.land_cover == "A":
        return say("lever.no_water_table.A")
    profile = Profile(scenario.factors, [stratum])
    farthest = max(_section_length_m(scenario.factors, stratum), 1.0)
    x = np.linspace(0, np.sqrt(farthest), 80) ** 2  # closer together near the canal
    before_cm = profile.depth_at(x)[0] * 100
    series = [
        Series(say("section.surface"), x[[0, -1]], [0.0, 0.0], PEAT),
        Series(say("section.before"), x, before_cm, KFCP),
    ]
    notes = [say("section.schematic")]
    if profile.geometry == "canal_distance_m":
        notes.append(say("section.one_distance", distance=stratum.canal_distance_m))
    elif profile.geometry is None:
        notes.append(say("section.uniform"))
    if scenario.project.water_table_target_m is not None:
        series += _raised_water(profile, scenario.project, x, say)
        if stratum.partly_blocked:
            notes.append(say("section.partly", share=stratum.served_share))
    return Chart(
        "cross_section",
        say("section.title", name=stratum.name),
        x_title=say("axis.distance"),
        y_title=say("axis.depth"),
        series=series,
        y_max=max(50.0, before_cm.max()),
        downward=True,
        notes=notes,
    )


def _section_length_m(f: Factors, stratum: Stratum) -> float:
    if geometry(stratum) == "distance_bands":
        return max(distance for distance, area in stratum.distance_bands if area > 0)
    if geometry(stratum) == "canal_distance_m":
        return max(f["limit.fitted_distance"], stratum.canal_distance_m or 0.0)
    if stratum.canal_spacing_m is not None:
        return stratum.canal_spacing_m / 2
    return f["limit.fitted_distance"]


def _raised_water(profile: Profile, plan: Project, x: Array, say: Say) -> list[Series]:
    """The water table under the project and under dams alone, and the lift as a band."""
    before_cm = profile.depth_at(x)[0] * 100

    def under(project: Project) -> Array:
        depth_cm: Array = np.minimum(before_cm, profile.ceiling_m(project)[0] * 100)
        return depth_cm

    after_cm = under(plan)
    series = [Series(say("section.after"), x, after_cm, PROJECT, style="dash")]
    if profile.geometry is not None and plan.reach_m is None:
        usual = profile.f["limit.dam_reach"]
        dams_cm = under(plan.changed(reach_m=usual))
        series.append(Series(say("reach.dams", reach=usual), x, dams_cm, PROJECT, style="dot"))
    lift = Series(say("section.lift"), x, before_cm, PROJECT_PALE, style="band", low=after_cm)
    return [*series, lift]
