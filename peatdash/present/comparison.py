"""IPCC beside KFCP, as charts."""

from collections.abc import Iterable

from peatdash.model import comparison
from peatdash.model.outcome import Outcome
from peatdash.model.tier2 import Assessment
from peatdash.present import caveats
from peatdash.present.exhibits import FIRE, IPCC, KFCP, KFCP_PALE, NATIONAL, Bar, Bars, level_colour
from peatdash.present.headline import period
from peatdash.present.inputs import shown
from peatdash.science import ipcc, kfcp, national
from peatdash.science.factors import Factors
from peatdash.text import Say


def _bar(
    say: Say, group: str, label: str, tc: float, colour: str, ends: Iterable[float] | None = None
) -> Bar:
    shown = sorted(say.carbon(end) for end in ends or ())
    return Bar(label, say.carbon(tc), colour, shown if len(set(shown)) > 1 else None, group=group)


def sentence(outcome: Outcome, say: Say) -> str:
    totals = comparison.totals(outcome.strata)
    if any(each.history for each in outcome.strata):
        return say("compare.history", kfcp=totals.kfcp_history, ipcc=totals.ipcc_history)
    return say("compare.yearly", kfcp=totals.present_yr, ipcc=totals.ipcc_yr)


def unit_totals(outcome: Outcome, say: Say, *, ranges: bool) -> list[Bars]:
    """The whole unit today, since drainage and in the years ahead. `ranges` adds IPCC's."""
    totals, scenario = comparison.totals(outcome.strata), outcome.scenario
    ends = comparison.ipcc_ranges(outcome) if ranges else {}
    yearly = [
        _bar(say, "", say("compare.kfcp_route"), totals.present_yr, KFCP),
        _bar(say, "", say("compare.kfcp_class"), totals.class_factor_yr, KFCP_PALE),
        _bar(say, "", say("level.ipcc"), totals.ipcc_yr, IPCC, ends.get("yearly")),
    ]
    history = [
        _bar(say, "", say("compare.kfcp"), totals.kfcp_history, KFCP),
        _bar(say, "", say("level.ipcc"), totals.ipcc_history, IPCC, ends.get("history")),
    ]
    if not any(each.history for each in outcome.strata):
        history = [Bar(bar.label, None, remark=say("compare.no_history")) for bar in history]
    ahead = [
        _bar(
            say,
            "",
            say("level.ipcc") if key == "ipcc" else f"KFCP · {say(f'level.{key}')}",
            lines.reference_tc,
            level_colour(key),
            ends.get("ahead") if key == "ipcc" else None,
        )
        for key, lines in outcome.projection.levels.items()
    ]
    undated = [n for n in outcome.notes if n.code in ("no_drained_year", "undated_fires")]
    coming = say("compare.ahead", period=period(scenario.years, say))
    dissolved = caveats.about(outcome, say, "comparison")
    return [
        Bars("unit_yearly", say("compare.today"), say.unit("t_yr"), yearly, notes=dissolved),
        Bars(
            "unit_history",
            say("compare.so_far"),
            say.unit("t"),
            history,
            notes=caveats.worded(undated, say),
        ),
        Bars("unit_ahead", coming, say.unit("t"), ahead),
    ]


def gap(outcome: Outcome, say: Say) -> Bars | str:
    if not any(each.history for each in outcome.strata):
        return say("ledger.empty")
    totals, parts = comparison.totals(outcome.strata), comparison.history_gap(outcome)
    bars = [Bar(say("compare.ipcc_total"), say.carbon(totals.ipcc_history), IPCC, strong=True)]
    running = say.carbon(totals.ipcc_history)
    for part, tc in parts.items():
        colour, why = FIRE if "fire" in part else KFCP_PALE, say(f"gap.why.{part}")
        bars.append(Bar(say(f"gap.{part}"), say.carbon(tc), colour, remark=why, start=running))
        running += say.carbon(tc)
    bars.append(Bar(say("compare.kfcp_total"), say.carbon(totals.kfcp_history), KFCP, strong=True))
    return Bars("gap", say("gap.title"), say.unit("t"), bars)


def oxidation_factors(outcome: Outcome, say: Say) -> Bars:
    f, bars = outcome.scenario.factors, []
    crops = sorted(
        {"plantation", "oil_palm", "acacia"} | {s.crop for s in outcome.scenario.strata if s.crop},
        key=ipcc.CROPS.index,
    )
    for cover in kfcp.CLASSES:
        group = say(f"cover.{cover}")
        bars.append(_bar(say, group, "KFCP", kfcp.class_factor(f, cover), KFCP))
        if cover in kfcp.PEAK_CLASSES:
            peak = kfcp.class_factor(f, cover, peak=True)
            bars.append(_bar(say, group, say("compare.kfcp_peak"), peak, KFCP_PALE))
        for crop in crops if cover == "E" else [None]:
            use = ipcc.land_use(cover, crop)
            label = f"IPCC · {say(f'crop.{crop}')}" if crop else "IPCC"
            ends = f.range(f"ipcc.co2.{use}") if use else None
            bars.append(_bar(say, group, label, ipcc.oxidation(f, cover, crop), IPCC, ends))
    notes = [say("compare.oxidation_note"), *caveats.about(outcome, say, "oxidation", only="")]
    return Bars("by_class", say("compare.by_class"), say.unit("t_ha_yr"), bars, notes=notes)


def fire_factors(outcome: Outcome, say: Say) -> Bars:
    f, tier3 = outcome.scenario.factors, outcome.scenario.accounting.tier3_fire_density
    bars = []
    for number in (1, 2, 3):
        depths = (
            None if f"kfcp.fire.{number}" in f.replaced else f.range(f"kfcp.burn_depth.{number}")
        )
        ends = [
            kfcp.fire_factor(
                Factors(f.replaced | {f"kfcp.burn_depth.{number}": depth}), "D", number, tier3=tier3
            )
            for depth in depths or ()
        ]
        value = kfcp.fire_factor(f, "D", number, tier3=tier3)
        bars.append(_bar(say, "KFCP", say(f"compare.fire.{number}"), value, FIRE, ends))
    bars.append(
        _bar(say, "KFCP", say("compare.fire.plantation"), kfcp.fire_factor(f, "E", 2), FIRE)
    )
    group, extremes = say("fires.ipcc"), f.at_range_ends("ipcc.")
    for name, factor in (("co2", ipcc.fire), ("all_carbon", ipcc.fire_all_carbon)):
        bars.append(
            _bar(say, group, say(f"compare.fire.{name}"), factor(f), IPCC, map(factor, extremes))
        )
    paper = "kfcp.ipcc_wildfire"
    bars.append(_bar(say, group, say("compare.fire.rescaled"), f[paper], IPCC, f.range(paper)))
    bars.append(
        _bar(say, say("national.name"), say("compare.fire.co2"), national.fire(f), NATIONAL)
    )
    notes = [say("compare.fire_note"), say("compare.fire_ranges")]
    notes += caveats.about(outcome, say, "fire", only="")
    return Bars("by_fire", say("compare.by_fire"), say.unit("t_ha_fire"), bars, notes=notes)


def national_factors(outcome: Outcome, say: Say) -> Bars | str:
    """Each KLHK class of the unit by the national factor, beside KFCP's and IPCC's."""
    f = outcome.scenario.factors
    classes: dict[int | None, list[Assessment]] = {}
    for each in outcome.strata:
        if national.oxidation(f, each.stratum.klhk_code) is not None:
            classes.setdefault(each.stratum.klhk_code, []).append(each)
    if not classes:
        return say("national.none")
    bars, covered = [], 0.0
    for code, strata in classes.items():
        totals, area = comparison.totals(strata), sum(each.stratum.area_ha for each in strata)
        group = f"{shown('klhk_code', code, say)}, {say.value(area, 'ha')}"
        bars += [
            _bar(say, group, say("compare.kfcp_route"), totals.present_yr, KFCP),
            _bar(say, group, say("level.ipcc"), totals.ipcc_yr, IPCC),
            _bar(
                say,
                group,
                say("national.name"),
                area * (national.oxidation(f, code) or 0),
                NATIONAL,
            ),
        ]
        covered += area
    notes = [say("national.note", area=covered, whole=outcome.scenario.area_ha)]
    notes += caveats.local_values(outcome, say)
    return Bars("national", say("national.title"), say.unit("t_yr"), bars, notes=notes)
