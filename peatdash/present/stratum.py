"""One stratum's oxidation, fires and ledger as charts."""

import numpy as np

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
    each, bars = outcome.strata[index], []
    for route, value in each.routes.items():
        if value is None and route in ("distance_bands", "mean_depth", "measured"):
            continue
        drives = route == each.driver
        colour = IPCC if route == "ipcc" else KFCP if drives else KFCP_PALE
        remark = say("routes.drives") if drives else ""
        if route == "measured":
            colour, remark = PEAT, say("routes.beside")
        if value is None:
            remark = _why_not(each, route, say)
        shown = None if value is None else say.carbon(value)
        bars.append(Bar(say(f"route.{route}"), shown, colour, remark=remark, strong=drives))
    notes = _notes(outcome, index, say, "oxidation")
    return Bars("oxidation", say("routes.title"), say.unit("t_ha_yr"), bars, notes=notes)


def _why_not(each: Assessment, route: str, say: Say) -> str:
    cover = each.stratum.land_cover
    applies = cover in (kfcp.PEAK_CLASSES if route == "water_table" else kfcp.CANAL_CLASSES)
    return say("word.not_given") if applies else say("routes.no_equation", cover=cover)


def _curve_top(f: Factors, say: Say) -> float:
    """The most that any distance gives, so that both curves keep one axis as the levers move."""
    return float(say.carbon(max(kfcp.loss_from_distance(f, c, 0.0) for c in kfcp.CANAL_CLASSES)))


def by_distance(outcome: Outcome, index: int, say: Say) -> Chart | str:
    """The chart, or the reason that this class has none."""
    f, stratum = outcome.scenario.factors, outcome.scenario.strata[index]
    cover, point = stratum.land_cover, stratum.canal_distance_m
    if cover not in kfcp.CANAL_CLASSES:
        return say(f"lever.no_canals.{cover}")
    fitted = f["limit.fitted_distance"]
    farthest = max(fitted, point or 0, (stratum.canal_spacing_m or 0) / 2)

    def series(name: str, x: np.ndarray, colour: str, style: Style) -> Series:
        return Series(say(name), x, say.carbon(kfcp.loss_from_distance(f, cover, x)), colour, style)

    measured = np.append(0, np.geomspace(f["limit.nearest_distance"], fitted, 30))
    lines = [series("curve.equation", measured, KFCP, "line")]
    if farthest > fitted:
        lines.append(series("curve.extrapolated", np.geomspace(fitted, farthest, 20), KFCP, "dot"))
    if point is not None:
        lines.append(series("curve.your_distance", np.array([point]), INK, "point"))
    axes = say("axis.distance"), say.unit("t_ha_yr")
    return Chart("by_distance", say("curve.by_distance"), *axes, lines, _curve_top(f, say))


def by_depth(outcome: Outcome, index: int, say: Say) -> Chart | str:
    """The chart, or the reason that this class has none."""
    f, stratum = outcome.scenario.factors, outcome.scenario.strata[index]
    cover, now = stratum.land_cover, float(outcome.projection.mean_depth_m[index])
    if cover not in kfcp.PEAK_CLASSES:
        return say(f"lever.no_water_table.{cover}")
    depth = np.linspace(0, max(0.8, now), 41)
    loss = say.carbon(kfcp.loss_from_depth(f, cover, depth))
    here = say.carbon(kfcp.loss_from_depth(f, cover, [now]))
    known = stratum.water_table_depth_m is not None
    lines = [
        Series(
            say("curve.couwenberg" if cover == "E" else "curve.equation"), depth * 100, loss, KFCP
        ),
        Series(
            say("curve.your_depth" if known else "curve.estimated_depth"),
            [now * 100],
            here,
            INK,
            "point",
        ),
    ]
    axes = say("axis.depth"), say.unit("t_ha_yr")
    return Chart("by_depth", say("curve.by_depth"), *axes, lines, max(_curve_top(f, say), loss[-1]))


def fires(outcome: Outcome, index: int, say: Say) -> Bars:
    each, bars = outcome.strata[index], []
    for fire in each.fires:
        inside = fire.fire_added < fire.fire
        bars.append(
            Bar(
                say("fires.past", year=fire.year, number=fire.fire_number),
                say.carbon(fire.fire),
                FIRE_PALE if inside else FIRE,
                remark=say("fires.inside_peak") if inside else "",
            )
        )
    stratum = each.stratum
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
    each, f = outcome.strata[index], outcome.scenario.factors
    if not each.history:
        return say("ledger.empty")
    parts = {
        ("ledger.peak", KFCP): {e.year: e.oxidation for e in each.history if e.peak},
        ("word.oxidation", KFCP_PALE): {e.year: e.oxidation for e in each.history if not e.peak},
        ("word.fire", FIRE): {e.year: e.fire_added for e in each.fires if e.fire_added},
    }
    series = [
        Series(say(name), list(years), say.carbon(np.array(list(years.values()))), colour, "bar")
        for (name, colour), years in parts.items()
        if years
    ]
    notes = [*ledger_total(each, say), *_notes(outcome, index, say, "ledger")]
    if (cover := each.stratum.land_cover) in kfcp.CANAL_CLASSES:
        total, peak = f[f"kfcp.near_canal_total.{cover}"], kfcp.near_canal_peak(f, cover)
        notes.append(say("ledger.near_canal", total=total, peak=peak))
    axes = say("word.year"), say("ledger.axis", unit=say.unit("t_ha"))
    return Chart("ledger", say("ledger.title"), *axes, series, years=True, notes=notes)
