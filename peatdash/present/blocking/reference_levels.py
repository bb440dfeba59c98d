"""The dams and the ceiling against the four reference levels, as charts and tables."""

from dataclasses import replace

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.lifts import DAM_LINES, DamLine
from peatdash.model.outcome import Outcome
from peatdash.present import caveats
from peatdash.present.exhibits import (
    CEILING,
    CROPLAND,
    GREY,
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
from peatdash.present.headline import FIGURES, NOTHING_TC, counting, period, rounded
from peatdash.science.rewetting import LEVELS
from peatdash.text import Say

_CASES: tuple[DamLine, ...] = ("low", "middle", "high")


def lines(outcome: Outcome, level: str, say: Say, *, cumulative: bool = False) -> Chart:
    """One level with no action, with the dams and at the ceiling. All levels share the axis."""
    say, dams = counting(outcome, say), outcome.dams

    def in_time(yearly_tc: Array) -> Array:
        return say.carbon(yearly_tc.cumsum(axis=0) if cumulative else yearly_tc)

    top = max(in_time(each.yearly_tc).max() for each in dams.levels().values())
    size, unit = scaled_unit(top, say.unit("t" if cumulative else "t_yr"), say)
    years = np.array(dams.projection.years)
    values = in_time(dams.levels()[level].yearly_tc) / size
    reference = values[:, 0]
    low, middle, high, ceiling = (values[:, DAM_LINES[line]] for line in (*_CASES, "ceiling"))

    series = [Series(say("word.reference"), years, reference, level_colour(level))]
    if abs(dams.avoided_tc(level, "high")) > NOTHING_TC:
        name = say("lines.dams", mass=rounded(say, dams.avoided_tc(level, "middle")))
        series.append(Series(name, years, middle, PROJECT, style="dash"))
        series.append(Series(say("lines.cases"), years, low, PROJECT_PALE, "band", low=high))
    if abs(dams.avoided_tc(level, "ceiling")) > NOTHING_TC:
        series.append(Series(say("lines.ceiling"), years, ceiling, GREY, style="dot"))
    cropland = outcome.cropland
    if cropland and level != "ipcc" and max(cropland.avoided_tc()) > NOTHING_TC:
        one, other = (reference - in_time(gain) / size for gain in cropland.yearly_tc())
        name = say("lines.cropland", target=cropland.target_m)
        series.append(Series(name, years, one, CROPLAND, style="band", low=other))
    name, notes = say(f"level.{level}"), [say(f"level_story.{level}")]
    if level == "ipcc":
        notes.append(say("levels.no_tier1_dams"))
    elif not outcome.scenario.has_canal_land:
        name, notes = say("compare.kfcp"), [say("levels.one_formula")]
    return Chart(
        f"lines_{level}",
        say("lines.title", level=name),
        x_title=say("word.year"),
        y_title=unit,
        series=series,
        y_max=top / size,
        years=True,
        notes=notes,
    )


def each_level(outcome: Outcome, say: Say, *, cumulative: bool = False) -> list[list[Chart]]:
    """In rows of two. KFCP's levels differ only on classes C and D."""
    rows = [LEVELS[:2], LEVELS[2:]] if outcome.scenario.has_canal_land else [("held", "ipcc")]
    return [[lines(outcome, level, say, cumulative=cumulative) for level in row] for row in rows]


def dams_and_ceiling(outcome: Outcome, say: Say) -> Bars | str:
    if outcome.scenario.lacks_mapped_canals:
        return say("coverage.no_chart")
    if not outcome.scenario.has_canal_land:
        return say("benefit.nothing")
    say, dams = counting(outcome, say), outcome.dams
    bars = []
    for level in LEVELS:
        group = say(f"level.{level}")
        if level == dams.level:
            group = say("levels.of_the_answer", level=group)
        label, remark = say("levels.dams"), ""
        if level == "ipcc":
            remark = say("levels.not_in_the_answer")
            bars.append(Bar(label, None, remark=say("levels.none_in_tier1"), group=group))
        else:
            low, middle, high = (say.carbon(dams.avoided_tc(level, case)) for case in _CASES)
            bars.append(Bar(label, middle, PROJECT, ends=(low, high), group=group))
        ceiling = say.carbon(dams.avoided_tc(level, "ceiling"))
        bars.append(Bar(say("levels.ceiling"), ceiling, CEILING, remark=remark, group=group))
    title = say("levels.chart", period=period(outcome.scenario.years, say))
    low_m, middle_m, high_m = dams.lift_lengths
    notes = [
        say("levels.cases", low=low_m, middle=middle_m, high=high_m),
        *caveats.with_code(outcome, say, "ipcc_step"),
    ]
    return Bars(
        "dams_and_ceiling", title, say.unit("t"), bars, figures=FIGURES, axis=True, notes=notes
    )


def levels_table(outcome: Outcome, say: Say) -> Table:
    say, dams = counting(outcome, say), outcome.dams
    head = [say("word.level"), say("word.reference")]
    head += [*(say(f"levels.case.{case}") for case in _CASES), say("levels.ceiling")]
    rows: list[list[Cell]] = []
    for level, each in dams.levels().items():
        cases: list[Cell] = [None] * len(_CASES)
        ceiling = None
        if not outcome.scenario.lacks_mapped_canals:
            ceiling = say.carbon(dams.avoided_tc(level, "ceiling"))
            if level != "ipcc":
                cases = [say.carbon(dams.avoided_tc(level, case)) for case in _CASES]
        rows.append([say(f"level.{level}"), say.carbon(each.reference_tc), *cases, ceiling])
    title = say("levels.title", period=period(outcome.scenario.years, say))
    notes = [say("levels.ours"), *_class_b_bound(outcome, say)]
    table = amounts(Table("levels", title, head, rows, notes=notes), say.unit("t"), say)
    return replace(table, figures=FIGURES, decimals=None)  # its columns differ a thousandfold


def _class_b_bound(outcome: Outcome, say: Say) -> list[str]:
    """What class B would avoid if rewetting stopped its loss: an upper bound, never an estimate."""
    lost = outcome.dams.levels()["held"].strata_tc[:, 0]
    is_b = [stratum.land_cover == "B" for stratum in outcome.scenario.strata]
    if not any(is_b):
        return []
    return [say("levels.class_b_bound", mass=float(lost[is_b].sum()))]
