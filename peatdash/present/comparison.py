"""IPCC beside KFCP, as charts."""

from collections.abc import Iterable

from peatdash.model import comparison
from peatdash.model.outcome import Outcome
from peatdash.model.tier2 import Assessment
from peatdash.present import caveats
from peatdash.present.exhibits import FIRE, IPCC, KFCP, KFCP_PALE, NATIONAL, Bar, Bars
from peatdash.present.headline import period
from peatdash.present.inputs import shown
from peatdash.science import ipcc, kfcp, national
from peatdash.science.factors import Factors
from peatdash.text import Say

_USUAL_CROPS = ("plantation", "oil_palm", "acacia")  # shown whether or not the unit grows them


def _bar(
    label: str,
    tc: float,
    colour: str,
    say: Say,
    *,
    group: str = "",
    ends: Iterable[float] | None = None,
) -> Bar:
    """`ends` are drawn only where they differ."""
    shown_ends = [] if ends is None else sorted(say.carbon(end) for end in ends)
    differ = len(set(shown_ends)) > 1
    return Bar(label, say.carbon(tc), colour, ends=shown_ends if differ else None, group=group)


def _has_history(outcome: Outcome) -> bool:
    return any(each.history for each in outcome.strata)


def sentence(outcome: Outcome, say: Say) -> str:
    totals = comparison.totals(outcome.strata)
    if _has_history(outcome):
        return say("compare.history", kfcp=totals.kfcp_history, ipcc=totals.ipcc_history)
    return say("compare.yearly", kfcp=totals.present_yr, ipcc=totals.ipcc_yr)


def unit_totals(outcome: Outcome, say: Say, *, ranges: bool) -> list[Bars]:
    """The whole unit today, since drainage and in the years ahead. `ranges` adds IPCC's."""
    totals = comparison.totals(outcome.strata)
    ends = comparison.ipcc_ranges(outcome) if ranges else {}
    return [
        _today(outcome, totals, ends.get("yearly"), say),
        _so_far(outcome, totals, ends.get("history"), say),
        _ahead(outcome, ends.get("ahead"), say),
    ]


def _today(
    outcome: Outcome, totals: comparison.Totals, ipcc_ends: Iterable[float] | None, say: Say
) -> Bars:
    bars = [
        _bar(say("compare.kfcp_route"), totals.present_yr, KFCP, say),
        _bar(say("compare.kfcp_class"), totals.class_factor_yr, KFCP_PALE, say),
        _bar(say("level.ipcc"), totals.ipcc_yr, IPCC, say, ends=ipcc_ends),
    ]
    notes = caveats.about(outcome, say, "comparison")
    notes += caveats.as_dated(outcome.scenario, outcome.scenario.strata, say)
    return Bars("unit_yearly", say("compare.today"), say.unit("t_yr"), bars, notes=notes)


def _so_far(
    outcome: Outcome, totals: comparison.Totals, ipcc_ends: Iterable[float] | None, say: Say
) -> Bars:
    bars = [
        _bar(say("compare.kfcp"), totals.kfcp_history, KFCP, say),
        _bar(say("level.ipcc"), totals.ipcc_history, IPCC, say, ends=ipcc_ends),
    ]
    if not _has_history(outcome):
        bars = [Bar(bar.label, None, remark=say("compare.no_history")) for bar in bars]
    undated = [note for note in outcome.notes if note.code in ("no_drained_year", "undated_fires")]
    notes = caveats.worded(undated, say)
    return Bars("unit_history", say("compare.so_far"), say.unit("t"), bars, notes=notes)


def _ahead(outcome: Outcome, ipcc_ends: Iterable[float] | None, say: Say) -> Bars:
    bars = []
    for level, lines in outcome.dams.projection.levels.items():
        name = say(f"level.{level}")
        if level == "ipcc":
            bars.append(_bar(name, lines.reference_tc, IPCC, say, ends=ipcc_ends))
        else:
            bars.append(_bar(f"KFCP · {name}", lines.reference_tc, KFCP, say))
    title = say("compare.ahead", period=period(outcome.scenario.years, say))
    return Bars("unit_ahead", title, say.unit("t"), bars)


def gap(outcome: Outcome, say: Say) -> Bars | str:
    if not _has_history(outcome):
        return say("ledger.empty")
    totals = comparison.totals(outcome.strata)
    running = say.carbon(totals.ipcc_history)
    bars = [Bar(say("compare.ipcc_total"), running, IPCC, strong=True)]
    for part, tc in comparison.history_gap(outcome).items():
        colour = FIRE if "fire" in part else KFCP_PALE
        why = say(f"gap.why.{part}")
        bars.append(Bar(say(f"gap.{part}"), say.carbon(tc), colour, remark=why, start=running))
        running += say.carbon(tc)
    bars.append(Bar(say("compare.kfcp_total"), say.carbon(totals.kfcp_history), KFCP, strong=True))
    return Bars("gap", say("gap.title"), say.unit("t"), bars)


def oxidation_factors(outcome: Outcome, say: Say) -> Bars:
    f = outcome.scenario.factors
    grown = {stratum.crop for stratum in outcome.scenario.strata}
    crops = [crop for crop in ipcc.CROPS if crop in _USUAL_CROPS or crop in grown]
    bars = []
    for cover in kfcp.CLASSES:
        group = say(f"cover.{cover}")
        bars.append(_bar("KFCP", kfcp.class_factor(f, cover), KFCP, say, group=group))
        if cover in kfcp.PEAK_CLASSES:
            peak = kfcp.class_factor(f, cover, peak=True)
            bars.append(_bar(say("compare.kfcp_peak"), peak, KFCP_PALE, say, group=group))
        if cover == "E":
            bars += [_ipcc_oxidation(f, cover, crop, say) for crop in crops]
        else:
            bars.append(_ipcc_oxidation(f, cover, None, say))
    notes = [say("compare.oxidation_note"), *caveats.about(outcome, say, "oxidation", only="")]
    return Bars("by_class", say("compare.by_class"), say.unit("t_ha_yr"), bars, notes=notes)


def _ipcc_oxidation(f: Factors, cover: str, crop: str | None, say: Say) -> Bar:
    label = "IPCC"
    if crop is not None:
        label += " · " + say(f"crop.{crop}")
    use = ipcc.land_use(cover, crop)
    ends = None if use is None else f.range(f"ipcc.co2.{use}")
    group = say(f"cover.{cover}")
    return _bar(label, ipcc.oxidation(f, cover, crop), IPCC, say, group=group, ends=ends)


def fire_factors(outcome: Outcome, say: Say) -> Bars:
    f = outcome.scenario.factors
    bars = [
        *_kfcp_fires(f, say, tier3=outcome.scenario.accounting.tier3_fire_density),
        *_ipcc_fires(f, say),
        _bar(say("compare.fire.co2"), national.fire(f), NATIONAL, say, group=say("national.name")),
    ]
    notes = [say("compare.fire_note"), say("compare.fire_ranges")]
    notes += caveats.about(outcome, say, "fire", only="")
    return Bars("by_fire", say("compare.by_fire"), say.unit("t_ha_fire"), bars, notes=notes)


def _kfcp_fires(f: Factors, say: Say, *, tier3: bool) -> list[Bar]:
    """Each published factor has the range that its burn depth's range gives."""
    bars = []
    for number in (1, 2, 3):
        depth_key = f"kfcp.burn_depth.{number}"
        depths = f.range(depth_key)
        ends = []
        if depths is not None and f"kfcp.fire.{number}" not in f.replaced:
            for depth in depths:
                at_depth = Factors(f.replaced | {depth_key: depth})
                ends.append(kfcp.fire_factor(at_depth, "D", number, tier3=tier3))
        tc = kfcp.fire_factor(f, "D", number, tier3=tier3)
        bars.append(_bar(say(f"compare.fire.{number}"), tc, FIRE, say, group="KFCP", ends=ends))
    plantation = kfcp.fire_factor(f, "E", 2)
    return [*bars, _bar(say("compare.fire.plantation"), plantation, FIRE, say, group="KFCP")]


def _ipcc_fires(f: Factors, say: Say) -> list[Bar]:
    def bar(label: str, tc: float, ends: Iterable[float] | None) -> Bar:
        return _bar(label, tc, IPCC, say, group=say("fires.ipcc"), ends=ends)

    low, high = f.at_range_ends("ipcc.")
    co2_ends = [ipcc.fire(low), ipcc.fire(high)]
    all_carbon_ends = [ipcc.fire_all_carbon(low), ipcc.fire_all_carbon(high)]
    return [
        bar(say("compare.fire.co2"), ipcc.fire(f), co2_ends),
        bar(say("compare.fire.all_carbon"), ipcc.fire_all_carbon(f), all_carbon_ends),
        bar(say("compare.fire.rescaled"), f["kfcp.ipcc_wildfire"], f.range("kfcp.ipcc_wildfire")),
    ]


def national_factors(outcome: Outcome, say: Say) -> Bars | str:
    """Each KLHK class of the unit by the national factor, beside KFCP's and IPCC's."""
    classes: dict[int | None, list[Assessment]] = {}
    for each in outcome.strata:
        classes.setdefault(each.stratum.klhk_code, []).append(each)
    bars = []
    covered = 0.0
    for code, strata in classes.items():
        factor = national.oxidation(outcome.scenario.factors, code)
        if factor is None:
            continue
        totals = comparison.totals(strata)
        area = sum(each.stratum.area_ha for each in strata)
        group = f"{shown('klhk_code', code, say)}, {say.value(area, 'ha')}"
        bars += [
            _bar(say("compare.kfcp_route"), totals.present_yr, KFCP, say, group=group),
            _bar(say("level.ipcc"), totals.ipcc_yr, IPCC, say, group=group),
            _bar(say("national.name"), area * factor, NATIONAL, say, group=group),
        ]
        covered += area
    if not bars:
        return say("national.none")
    notes = [say("national.note", area=covered, whole=outcome.scenario.area_ha)]
    notes += caveats.local_values(outcome, say)
    return Bars("national", say("national.title"), say.unit("t_yr"), bars, notes=notes)
