"""Where the dams pay, what each target would give, and the 0.4 m rule."""

from itertools import pairwise

import numpy as np

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.benefit import BAND_EDGES_M, TargetCurve
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import (
    CROPLAND,
    GREY,
    INK,
    PROJECT,
    PROJECT_PALE,
    Bar,
    Bars,
    Chart,
    Series,
    Table,
    scaled_unit,
)
from peatdash.present.headline import FIGURES, counting, rounded
from peatdash.science import kfcp
from peatdash.text import Say
from peatdash.text.species import C_PER_CO2

_BARS = 12  # strata drawn before the rest are summed


def by_distance(outcome: Outcome, say: Say) -> Bars:
    """Land with no distance is of classes A, B and E, which dams do not lift."""
    level, bands = outcome.dams.level, outcome.dams_by_distance
    labels = [
        say("benefit.band", low=low, high=high) for low, high in pairwise((0.0, *BAND_EDGES_M))
    ]
    labels += [say("benefit.beyond", low=BAND_EDGES_M[-1]), say("benefit.no_distance")]
    bars = []
    for label, area, tc in zip(labels, bands.area_ha, bands.avoided_tc[level], strict=True):
        if area > 1e-9:
            remark = say("benefit.area", share=area / bands.area_ha.sum())
            bars.append(Bar(label, say.carbon(_without_dust(tc)), PROJECT, remark=remark))
    notes = [say("benefit.distance_note", level=say(f"level.{level}"))]
    title, unit = say("benefit.by_distance"), say.unit("t")
    return Bars("benefit_by_distance", title, unit, bars, figures=FIGURES, notes=notes)


def _without_dust(tc: float) -> float:
    """The lift never quite dies away, and a millionth of a tonne is no figure to print."""
    return round(float(tc), 2)


def by_stratum(outcome: Outcome, say: Say) -> Bars:
    say, strata, level = counting(outcome, say), outcome.scenario.strata, outcome.dams.level
    gain = outcome.dams.by_stratum(level, "middle")
    ranked = np.argsort(-gain, kind="stable")
    order = [index for index in ranked if strata[index].land_cover in kfcp.CANAL_CLASSES]
    bars = []
    for index in order[:_BARS]:
        if strata[index].lacks_mapped_canals:
            bars.append(Bar(strata[index].name, None, remark=say("landscape.no_estimate")))
            continue
        per_ha = say.value(gain[index] / strata[index].area_ha, "t_ha")
        bars.append(Bar(strata[index].name, say.carbon(gain[index]), PROJECT, remark=per_ha))
    if rest := order[_BARS:]:
        label = say("benefit.rest", count=len(rest))
        bars.append(Bar(label, say.carbon(gain[rest].sum()), PROJECT))
    notes = [say("benefit.stratum_note", level=say(f"level.{level}"))]
    title, unit = say("benefit.by_stratum"), say.unit("t")
    return Bars("benefit_by_stratum", title, unit, bars, figures=FIGURES, notes=notes)


def _curve(outcome: Outcome) -> TargetCurve:
    return outcome.cropland_curve if outcome.scenario.is_all_cropped else outcome.dams_curve


def target_curve(outcome: Outcome, say: Say) -> Chart:
    say, scenario = counting(outcome, say), outcome.scenario
    points = _curve(outcome).points()
    x = list(points)
    values = {key: say.carbon(np.array([at[key] for at in points.values()])) for key in points[0]}
    size, unit = scaled_unit(np.abs(list(values.values())).max(), say.unit("t"), say)
    y = {key: row / size for key, row in values.items()}
    if scenario.is_all_cropped and outcome.cropland:
        series = [Series(say("benefit.cropland"), x, y["high"], CROPLAND, "band", low=y["low"])]
        own = list(outcome.cropland.avoided_tc())
    else:
        series = [
            Series(say("answer.label.dams"), x, y["middle"], PROJECT),
            Series(say("benefit.whole_range"), x, y["high"], PROJECT_PALE, "band", low=y["low"]),
            Series(say("benefit.highest_ceiling"), x, y["ceiling_high"], GREY, style="dot"),
        ]
        own = [outcome.dams.figures().middle]
    target = getattr(scenario.project, scenario.main_target_key)
    if target is not None:
        at_target = say.carbon(np.array(own)) / size
        name = say("benefit.your_target")
        series.append(Series(name, [target * 100] * len(own), at_target, INK, style="point"))
    x_title = say("benefit.target_axis")
    return Chart("target_curve", say("benefit.curve"), x_title=x_title, y_title=unit, series=series)


def goal(outcome: Outcome, say: Say) -> list[str]:
    """The target that the wanted reduction needs, or that none reaches it."""
    scenario = outcome.scenario
    if scenario.goal.avoided_tco2 is None:
        return []
    if scenario.lacks_mapped_canals:
        return [say("coverage.answer")]
    say, curve = counting(outcome, say), _curve(outcome)
    wanted_tc = scenario.goal.avoided_tco2 * C_PER_CO2
    kind, figure = ("cropland", "low") if scenario.is_all_cropped else ("dams", "middle")
    needed_cm = curve.needed_cm(figure, wanted_tc)
    if needed_cm is None:
        most = rounded(say, max(at[figure] for at in curve.points().values()))
        return [
            say("goal.unreachable", mass=wanted_tc),
            say(f"goal.most.{kind}", most=most),
        ]
    at = curve.at(needed_cm)
    lines = [
        say(f"goal.needs.{kind}", mass=wanted_tc, target=needed_cm / 100),
        say("goal.range", range=rounded(say, at["low"], at["high"])),
    ]
    if scenario.is_all_cropped:
        usual = scenario.factors["dams.cropland_target"]
        if needed_cm / 100 < usual:
            lines.append(say("note.cropland_too_wet", target=needed_cm / 100, usual=usual))
    elif needed_cm / 100 < (limit := scenario.factors["limit.shallow_target"]):
        lines.append(say("note.shallow_target", limit=limit))
    return lines


def legal_depth(outcome: Outcome, say: Say) -> Table:
    strata = outcome.scenario.strata
    percent = 100 * outcome.deeper_with_dams
    area = np.array([stratum.area_ha for stratum in strata])
    of_unit = area @ percent / area.sum()
    before, after = of_unit.tolist()
    rows: list[list[Cell]] = [
        [say("rule40.unit"), before, None if outcome.scenario.lacks_mapped_canals else after]
    ]
    if len(strata) > 1:
        for stratum, (before, after) in zip(strata, percent.tolist(), strict=True):
            rows.append([stratum.name, before, None if stratum.lacks_mapped_canals else after])
    limit = outcome.scenario.factors["limit.legal_depth"]
    title = say("rule40.title", limit=limit)
    head = [say("word.stratum"), say("word.reference"), say("word.project")]
    basis = say(
        "rule40.basis", year=outcome.scenario.start_year, level=say(f"level.{outcome.dams.level}")
    )
    notes = [basis, say("rule40.caveat", limit=limit), say("rule40.modelled")]
    return Table("legal_depth", title, head, rows, decimals=0, notes=notes)
