"""Where raising the water pays, what each target would give, and the 0.4 m rule."""

from itertools import pairwise

import numpy as np

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking.benefit import BAND_EDGES_M
from peatdash.model.blocking.projection import avoided
from peatdash.model.outcome import Outcome
from peatdash.present.exhibits import (
    INK,
    KFCP,
    PROJECT,
    Bar,
    Bars,
    Chart,
    Series,
    Style,
    Table,
    scaled_unit,
)
from peatdash.present.headline import FIGURES, counting
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say
from peatdash.text.species import C_PER_CO2

_BARS = 12  # strata drawn before the rest are summed
_STYLES: tuple[Style, ...] = ("dot", "dash", "line")


def by_distance(outcome: Outcome, say: Say) -> Bars:
    level = outcome.scenario.reference.level
    bands = outcome.by_distance
    labels = [
        say("benefit.band", low=low, high=high) for low, high in pairwise((0.0, *BAND_EDGES_M))
    ]
    labels += [say("benefit.beyond", low=BAND_EDGES_M[-1]), say("benefit.no_distance")]
    bars = []
    for label, area, tc in zip(labels, bands.area_ha, bands.avoided_tc[level], strict=True):
        if area > 1e-9:
            remark = say("benefit.area", share=area / bands.area_ha.sum())
            bars.append(Bar(label, say.carbon(tc), PROJECT, remark=remark))
    notes = [say("benefit.distance_note", level=say(f"level.{level}"))]
    return Bars("benefit_by_distance", say("benefit.by_distance"), say.unit("t"), bars, notes=notes)


def by_stratum(outcome: Outcome, say: Say) -> Bars:
    say = counting(outcome, say)
    level = outcome.scenario.reference.level
    gain = avoided(outcome.water_alone.counted[level].strata_tc)
    order = np.argsort(-gain, kind="stable")
    bars = []
    for index in order[:_BARS]:
        stratum = outcome.scenario.strata[index]
        per_ha = say.value(gain[index] / stratum.area_ha, "t_ha")
        bars.append(Bar(stratum.name, say.carbon(gain[index]), PROJECT, remark=per_ha))
    rest = order[_BARS:]
    if len(rest) > 0:
        label = say("benefit.rest", count=len(rest))
        bars.append(Bar(label, say.carbon(gain[rest].sum()), PROJECT))
    notes = [say("benefit.stratum_note", level=say(f"level.{level}"))]
    return Bars("benefit_by_stratum", say("benefit.by_stratum"), say.unit("t"), bars, notes=notes)


def target_curve(outcome: Outcome, say: Say) -> Chart:
    say = counting(outcome, say)
    points = outcome.target_curve.points()
    values = say.carbon(np.array([[at[level] for at in points.values()] for level in KFCP_LEVELS]))
    size, unit = scaled_unit(np.abs(values).max(), say.unit("t"), say)
    series = [
        Series(say(f"level.{level}"), list(points), row / size, KFCP, style=style)
        for level, row, style in zip(KFCP_LEVELS, values, _STYLES, strict=True)
    ]
    target = outcome.scenario.project.water_table_target_m
    if target is not None:
        y = say.carbon(np.array(outcome.water_alone.kfcp_avoided_tc)) / size
        x = [target * 100] * len(y)
        series.append(Series(say("benefit.your_target"), x, y, INK, style="point"))
    x_title = say("benefit.target_axis")
    return Chart("target_curve", say("benefit.curve"), x_title=x_title, y_title=unit, series=series)


def goal(outcome: Outcome, say: Say) -> list[str]:
    """The target that the wanted reduction needs, or that none reaches it."""
    wanted_tco2 = outcome.scenario.goal.avoided_tco2
    if wanted_tco2 is None:
        return []
    say = counting(outcome, say)
    wanted_tc = wanted_tco2 * C_PER_CO2
    needed = outcome.target_curve.needed_cm(wanted_tc)
    reached = [cm for cm in needed.values() if cm is not None]
    if not reached:
        points = outcome.target_curve.points().values()
        most = [max(at[level] for at in points) for level in KFCP_LEVELS]
        return [say("benefit.unreachable", mass=wanted_tc, most=say.mass(*most, figures=FIGURES))]
    shallowest = min(reached) / 100
    lead = "benefit.needs" if len(reached) == len(needed) else "benefit.needs_some"
    by_level = []
    for level, cm in needed.items():
        name = say(f"level.{level}")
        target = say("benefit.never") if cm is None else f"{cm} cm"
        by_level.append(f"{name}: {target}.")
    lines = [say(lead, mass=wanted_tc, target=shallowest), " ".join(by_level)]
    limit = outcome.scenario.factors["limit.shallow_target"]
    if shallowest < limit:
        lines.append(say("note.shallow_target", limit=limit))
    return lines


def legal_depth(outcome: Outcome, say: Say) -> Table:
    strata = outcome.scenario.strata
    percent = 100 * outcome.deeper_than_rule
    area = np.array([stratum.area_ha for stratum in strata])
    of_unit = area @ percent / area.sum()
    rows: list[list[Cell]] = [[say("rule40.unit"), *of_unit.tolist()]]
    if len(strata) > 1:
        for stratum, (before, after) in zip(strata, percent.tolist(), strict=True):
            rows.append([stratum.name, before, after])
    limit = outcome.scenario.factors["limit.legal_depth"]
    title = say("rule40.title", limit=limit)
    head = [say("word.stratum"), say("rule40.before"), say("rule40.after")]
    notes = [say("rule40.caveat", limit=limit), say("rule40.modelled")]
    return Table("legal_depth", title, head, rows, decimals=1, notes=notes)
