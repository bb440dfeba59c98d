"""The answer as a sentence with a range, and the few lines that must be read with it."""

from dataclasses import dataclass

from peatdash.model.blocking.profile import geometry
from peatdash.model.outcome import Outcome
from peatdash.present import caveats
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say

FIGURES = 2
NOTHING_TC = 1e-6  # smaller differences between the lines are rounding error
# The caveats that can make the headline too large come first.
_FOREMOST = {"taken_as_peat", "profile_too_deep", "depth_not_measured", "depth_is_class_mean"}
_FOREMOST |= {
    "depth_assumed",
    "depth_partial",
    "peat_carbon_only",
    "all_gases",
    "factor_overridden",
}


@dataclass(frozen=True)
class Headline:
    sentence: str
    details: list[str]
    caveats: list[str]

    @property
    def lines(self) -> list[str]:
        return [self.sentence, *self.details, *self.caveats]


def headline(outcome: Outcome, say: Say) -> Headline:
    scenario, project = outcome.scenario, outcome.scenario.project
    say = counting(outcome, say)
    water = outcome.water_alone.kfcp_avoided_tc
    lost = [outcome.projection.counted[level].reference_tc for level in KFCP_LEVELS]
    values = {
        "period": period(scenario.years, say),
        "target": project.water_table_target_m,
        "lost": _span(lost, say),
        "avoided": _span(water, say),
    }
    if project.water_table_target_m is None:
        sentence, details = say("headline.no_target", **values), [say("headline.set_target")]
    elif max(map(abs, water)) < NOTHING_TC:
        sentence, details = say("headline.nothing", **values), [say("headline.lost", **values)]
        details += class_b_bound(outcome, say)
    else:
        sentence = say("headline.avoids", **values)
        details = [*_reach(outcome, say), say("headline.lost", **values)]
        if min(water) < -NOTHING_TC:
            details.insert(0, say("headline.negative"))
    if len({_span([each], say) for each in lost + water}) > 2:
        details.append(say("headline.range"))
    elif max(water) > NOTHING_TC:
        details.append(say("headline.agree"))
    if project.fire_reduction and any(s.fire_probability for s in scenario.strata):
        extra = [a - b for a, b in zip(outcome.projection.kfcp_avoided_tc, water, strict=True)]
        details.append(say("headline.fire", share=project.fire_reduction, more=_span(extra, say)))
    notes = [note for note in caveats.select(outcome, "blocking") if note.code != "ipcc_step"]
    notes.sort(key=lambda note: note.code not in _FOREMOST)
    return Headline(
        sentence, details, caveats.worded(notes, say, name_strata=len(scenario.strata) > 1)
    )


def counting(outcome: Outcome, say: Say) -> Say:
    """For `Projection.counted`: in t CO2e where the scenario counts all gases."""
    return say.counting(outcome.scenario.accounting.all_gases)


def period(years: int, say: Say) -> str:
    return say("headline.one_year") if years == 1 else say("headline.years", count=years)


def _span(tc: list[float], say: Say) -> str:
    return say.mass(*(value * (abs(value) >= NOTHING_TC) for value in tc), figures=FIGURES)


def _reach(outcome: Outcome, say: Say) -> list[str]:
    """Whichever of "met everywhere" and "dams alone" the headline is not."""
    scenario = outcome.scenario
    reach, usual = scenario.project.reach_m, scenario.factors["limit.dam_reach"]
    lines = [say("headline.if_everywhere")]
    partly_blocked = any(stratum.partly_blocked for stratum in scenario.strata)
    if partly_blocked:
        served = sum(stratum.area_ha * stratum.served_share for stratum in scenario.strata)
        lines = [say("headline.if_served", served=served)]
    if not any(map(geometry, scenario.strata)):
        return lines
    if reach is not None:
        everywhere = _span(outcome.everywhere.kfcp_avoided_tc, say)
        if partly_blocked:
            values = {"reach": reach, "served": served, "everywhere": everywhere}
            lines = [say("headline.if_reach_served", **values)]
        else:
            lines = [say("headline.if_reach", reach=reach, everywhere=everywhere)]
    if reach != usual:
        dams = _span(outcome.dams_alone.kfcp_avoided_tc, say)
        lines.append(say("headline.dams_alone", reach=usual, avoided=dams))
    return lines


def class_b_bound(outcome: Outcome, say: Say) -> list[str]:
    """What class B would avoid if rewetting stopped its loss: an upper bound, never an estimate."""
    lost = outcome.projection.counted["held"].strata_tc[:, 0]
    is_b = [stratum.land_cover == "B" for stratum in outcome.scenario.strata]
    return [say("levels.class_b_bound", mass=float(lost[is_b].sum()))] if any(is_b) else []
