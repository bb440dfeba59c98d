"""Where raising the water pays, what each target would give, and the 0.4 m rule."""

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
from peatdash.science.kfcp import C_PER_CO2
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say

_BARS = 12  # strata drawn before the rest are summed
_STYLES: tuple[Style, ...] = ("dot", "dash", "line")


def by_distance(outcome: Outcome, say: Say) -> Bars:
    level, bands = outcome.scenario.reference.level, outcome.by_distance
    pairs = zip((0.0, *BAND_EDGES_M), BAND_EDGES_M, strict=False)
    labels = [say("benefit.band", low=low, high=high) for low, high in pairs]
    labels += [say("benefit.beyond", low=BAND_EDGES_M[-1]), say("benefit.no_distance")]
    bars = [
        Bar(
            label,
            say.carbon(tc),
            PROJECT,
            remark=say("benefit.area", share=area / bands.area_ha.sum()),
        )
        for label, area, tc in zip(labels, bands.area_ha, bands.avoided_tc[level], strict=True)
        if area > 1e-9
    ]
    notes = [say("benefit.distance_note", level=say(f"level.{level}"))]
    return Bars("benefit_by_distance", say("benefit.by_distance"), say.unit("t"), bars, notes=notes)


def by_stratum(outcome: Outcome, say: Say) -> Bars:
    strata, say = outcome.scenario.strata, counting(outcome, say)
    level = outcome.scenario.reference.level
    gain = avoided(outcome.water_alone.counted[level].strata_tc)
    order = np.argsort(-gain, kind="stable")
    bars = [
        Bar(
            strata[n].name,
            say.carbon(gain[n]),
            PROJECT,
            remark=say.value(gain[n] / strata[n].area_ha, "t_ha"),
        )
        for n in order[:_BARS]
    ]
    if len(rest := order[_BARS:]):
        bars.append(
            Bar(say("benefit.rest", count=len(rest)), say.carbon(gain[rest].sum()), PROJECT)
        )
    notes = [say("benefit.stratum_note", level=say(f"level.{level}"))]
    return Bars("benefit_by_stratum", say("benefit.by_stratum"), say.unit("t"), bars, notes=notes)


def target_curve(outcome: Outcome, say: Say) -> Chart:
    points, say = outcome.target_curve.points(), counting(outcome, say)
    values = say.carbon(np.array([[at[level] for at in points.values()] for level in KFCP_LEVELS]))
    size, unit = scaled_unit(np.abs(values).max(), say.unit("t"), say)
    series = [
        Series(say(f"level.{level}"), list(points), row / size, KFCP, style)
        for level, row, style in zip(KFCP_LEVELS, values, _STYLES, strict=True)
    ]
    if (target := outcome.scenario.project.water_table_target_m) is not None:
        here = say.carbon(np.array(outcome.water_alone.kfcp_avoided_tc)) / size
        series.append(
            Series(say("benefit.your_target"), [target * 100] * len(here), here, INK, "point")
        )
    return Chart("target_curve", say("benefit.curve"), say("benefit.target_axis"), unit, series)


def goal(outcome: Outcome, say: Say) -> list[str]:
    """The target that the wanted reduction needs, or that none reaches it."""
    if (wanted := outcome.scenario.goal.avoided_tco2) is None:
        return []
    curve, wanted_tc, say = outcome.target_curve, wanted * C_PER_CO2, counting(outcome, say)
    needed = curve.needed_cm(wanted_tc)
    reached = [cm for cm in needed.values() if cm is not None]
    if not reached:
        most = [max(at[level] for at in curve.points().values()) for level in KFCP_LEVELS]
        return [say("benefit.unreachable", mass=wanted_tc, most=say.mass(*most, figures=FIGURES))]
    shallowest = min(reached) / 100
    lead = "benefit.needs" if len(reached) == len(needed) else "benefit.needs_some"
    each = [
        f"{say(f'level.{level}')}: {say('benefit.never') if cm is None else f'{cm} cm'}."
        for level, cm in needed.items()
    ]
    lines = [say(lead, mass=wanted_tc, target=shallowest), " ".join(each)]
    if shallowest < (limit := outcome.scenario.factors["limit.shallow_target"]):
        lines.append(say("note.shallow_target", limit=limit))
    return lines


def legal_depth(outcome: Outcome, say: Say) -> Table:
    scenario, shares = outcome.scenario, 100 * outcome.deeper_than_rule
    area = np.array([stratum.area_ha for stratum in scenario.strata])
    rows: list[list[Cell]] = [[say("rule40.unit"), *(area @ shares / area.sum()).tolist()]]
    if len(area) > 1:
        rows += [[s.name, *pair] for s, pair in zip(scenario.strata, shares.tolist(), strict=True)]
    limit = scenario.factors["limit.legal_depth"]
    head = list(map(say, ("word.stratum", "rule40.before", "rule40.after")))
    notes = [say("rule40.caveat", limit=limit), say("rule40.modelled")]
    return Table(
        "legal_depth", say("rule40.title", limit=limit), head, rows, decimals=1, notes=notes
    )
