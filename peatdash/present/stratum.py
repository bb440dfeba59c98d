"""One stratum's oxidation, fires and ledger as charts."""

import numpy as np

from peatdash.arrays import Array
from peatdash.model.outcome import Outcome
from peatdash.model.tier2 import Assessment
from peatdash.present import caveats
from peatdash.present.exhibits import (
    FIRE,
    FIRE_PALE,
    INK,
    IPCC,
    KFCP,
    KFCP_PALE,
    PEAT,
    Bar,
    Bars,
    Chart,
    Series,
    Style,
)
from peatdash.science import ipcc, kfcp
from peatdash.science.factors import Factors
from peatdash.text import Say


def _notes(outcome: Outcome, index: int, say: Say, topic: str) -> list[str]:
    return caveats.about(outcome, say, topic, only=outcome.scenario.strata[index].name)


def routes(outcome: Outcome, index: int, say: Say) -> Bars:
    each = outcome.strata[index]
    bars = []
    for route, tc in each.routes.items():
        if tc is None and route in ("distance_bands", "mean_depth", "measured"):
            continue
        drives = route == each.driver
        if route == "ipcc":
            colour, remark = IPCC, say("routes.drives") if drives else ""
        elif route == "measured":
            colour, remark = PEAT, say("routes.beside")
        elif drives:
            colour, remark = KFCP, say("routes.drives")
        else:
            colour, remark = KFCP_PALE, ""
        label = say(f"route.{route}")
        if tc is None:
            bars.append(Bar(label, None, colour, remark=_why_not(each, route, say), strong=drives))
        else:
            bars.append(Bar(label, say.carbon(tc), colour, remark=remark, strong=drives))
    notes = _notes(outcome, index, say, "oxidation")
    notes += caveats.as_dated(outcome.scenario, [each.stratum], say)
    return Bars("oxidation", say("routes.title"), say.unit("t_ha_yr"), bars, notes=notes)


def _why_not(each: Assessment, route: str, say: Say) -> str:
    cover = each.stratum.land_cover
    with_equation = kfcp.PEAK_CLASSES if route == "water_table" else kfcp.CANAL_CLASSES
    if cover in with_equation:
        return say("word.not_given")
    return say("routes.no_equation", cover=cover)


def _curve_top(f: Factors, say: Say) -> float:
    """The most that any distance gives, so that both curves keep one axis as the levers move."""
    at_canal = [float(kfcp.loss_from_distance(f, cover, 0.0)) for cover in kfcp.CANAL_CLASSES]
    return say.carbon(max(at_canal))


def by_distance(outcome: Outcome, index: int, say: Say) -> Chart | str:
    """The chart, or the reason that this class has none."""
    f = outcome.scenario.factors
    stratum = outcome.scenario.strata[index]
    cover = stratum.land_cover
    if cover not in kfcp.CANAL_CLASSES:
        return say(f"lever.no_canals.{cover}")
    point = stratum.canal_distance_m
    fitted = f["limit.fitted_distance"]
    farthest = max(fitted, point or 0, (stratum.canal_spacing_m or 0) / 2)

    def series(name: str, x: Array, colour: str, style: Style) -> Series:
        return Series(name, x, say.carbon(kfcp.loss_from_distance(f, cover, x)), colour, style)

    measured = np.append(0, np.geomspace(f["limit.nearest_distance"], fitted, 30))
    lines = [series(say("curve.equation"), measured, KFCP, "line")]
    if farthest > fitted:
        beyond = np.geomspace(fitted, farthest, 20)
        lines.append(series(say("curve.extrapolated"), beyond, KFCP, "dot"))
    if point is not None:
        lines.append(series(say("curve.your_distance"), np.array([point]), INK, "point"))
    return Chart(
        "by_distance",
        say("curve.by_distance"),
        x_title=say("axis.distance"),
        y_title=say.unit("t_ha_yr"),
        series=lines,
        y_max=_curve_top(f, say),
    )


def by_depth(outcome: Outcome, index: int, say: Say) -> Chart | str:
    """The chart, or the reason that this class has none."""
    f = outcome.scenario.factors
    stratum = outcome.scenario.strata[index]
    cover = stratum.land_cover
    if cover not in kfcp.PEAK_CLASSES:
        return say(f"lever.no_water_table.{cover}")
    now = float(outcome.projection.mean_depth_m[index])
    depth = np.linspace(0, max(0.8, now), 41)
    loss = say.carbon(kfcp.loss_from_depth(f, cover, depth))
    loss_now = say.carbon(kfcp.loss_from_depth(f, cover, [now]))
    known = stratum.water_table_depth_m is not None
    curve_name = say("curve.couwenberg") if cover == "E" else say("curve.equation")
    point_name = say("curve.your_depth") if known else say("curve.estimated_depth")
    return Chart(
        "by_depth",
        say("curve.by_depth"),
        x_title=say("axis.depth"),
        y_title=say.unit("t_ha_yr"),
        series=[
            Series(curve_name, depth * 100, loss, KFCP),
            Series(point_name, [now * 100], loss_now, INK, style="point"),
        ],
        y_max=max(_curve_top(f, say), loss[-1]),
    )


def fires(outcome: Outcome, index: int, say: Say) -> Bars:
    each = outcome.strata[index]
    stratum = each.stratum
    bars = []
    for fire in each.fires:
        label = say("fires.past", year=fire.year, number=fire.fire_number)
        size = say.carbon(fire.fire)
        if fire.fire_added < fire.fire:
            bars.append(Bar(label, size, FIRE_PALE, remark=say("fires.inside_peak")))
        else:
            bars.append(Bar(label, size, FIRE))
    whole = say("fires.whole", mass=each.next_fire_tc_ha * stratum.area_ha, area=stratum.area_ha)
    label = say("fires.next", number=stratum.fires_so_far + 1)
    bars.append(Bar(label, say.carbon(each.next_fire_tc_ha), FIRE, remark=whole, strong=True))
    if each.fires or stratum.land_cover != "A":
        bars.append(Bar(say("fires.ipcc"), say.carbon(ipcc.fire(outcome.scenario.factors)), IPCC))
    notes = _notes(outcome, index, say, "fire")
    return Bars("fires", say("fires.title"), say.unit("t_ha_fire"), bars, notes=notes)


def ledger_total(each: Assessment, say: Say) -> list[str]:
    if not each.history:
        return []
    first, last = each.history[0].year, each.history[-1].year
    return [say("ledger.total", first=first, last=last, **each.history_tc_ha)]


def ledger(outcome: Outcome, index: int, say: Say) -> Chart | str:
    """The chart, or the reason that there is no history to draw."""
    each = outcome.strata[index]
    if not each.history:
        return say("ledger.empty")
    series = []

    def add(name: str, colour: str, tc_by_year: dict[int, float]) -> None:
        if tc_by_year:
            heights = say.carbon(np.array(list(tc_by_year.values())))
            series.append(Series(name, list(tc_by_year), heights, colour, style="bar"))

    in_peak = {entry.year: entry.oxidation for entry in each.history if entry.peak}
    after_peak = {entry.year: entry.oxidation for entry in each.history if not entry.peak}
    burnt = {entry.year: entry.fire_added for entry in each.fires if entry.fire_added}
    add(say("ledger.peak"), KFCP, in_peak)
    add(say("word.oxidation"), KFCP_PALE, after_peak)
    add(say("word.fire"), FIRE, burnt)

    notes = [*ledger_total(each, say), *_notes(outcome, index, say, "ledger")]
    cover = each.stratum.land_cover
    if cover in kfcp.CANAL_CLASSES:
        f = outcome.scenario.factors
        total = f[f"kfcp.near_canal_total.{cover}"]
        notes.append(say("ledger.near_canal", total=total, peak=kfcp.near_canal_peak(f, cover)))
    return Chart(
        "ledger",
        say("ledger.title"),
        x_title=say("word.year"),
        y_title=say("ledger.axis", unit=say.unit("t_ha")),
        series=series,
        years=True,
        notes=notes,
    )
