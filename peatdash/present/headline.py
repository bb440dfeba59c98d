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
_FOREMOST = {
    "taken_as_peat",
    "profile_too_deep",
    "depth_not_measured",
    "depth_is_class_mean",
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
    say = counting(outcome, say)
    water = outcome.water_alone.kfcp_avoided_tc
    lost = [outcome.projection.counted[level].reference_tc for level in KFCP_LEVELS]
    sentence, details = _answer(outcome, water, lost, say)
    # Levels that agree, once rounded, give just two figures: one lost and one avoided.
    figures = {_span([tc], say) for tc in lost + water}
    if len(figures) > 2:
        details.append(say("headline.range"))
    elif max(water) > NOTHING_TC:
        details.append(say("headline.agree"))
    if prevents_fire(outcome):
        with_fire = outcome.projection.kfcp_avoided_tc
        extra = [both - alone for both, alone in zip(with_fire, water, strict=True)]
        share = outcome.scenario.project.fire_reduction
        details.append(say("headline.fire", share=share, more=_span(extra, say)))
    return Headline(sentence, details, _caveats(outcome, say))


def _answer(
    outcome: Outcome, water: list[float], lost: list[float], say: Say
) -> tuple[str, list[str]]:
    """The sentence and its first details, from what each KFCP level avoids and loses."""
    target = outcome.scenario.project.water_table_target_m
    values = {
        "period": period(outcome.scenario.years, say),
        "target": target,
        "lost": _span(lost, say),
        "avoided": _span(water, say),
    }
    if target is None:
        return say("headline.no_target", **values), [say("headline.set_target")]
    if all(abs(tc) < NOTHING_TC for tc in water):
        details = [say("headline.lost", **values), *class_b_bound(outcome, say)]
        return say("headline.nothing", **values), details
    details = [*_reach(outcome, say), say("headline.lost", **values)]
    if min(water) < -NOTHING_TC:
        details.insert(0, say("headline.negative"))
    return say("headline.avoids", **values), details


def _caveats(outcome: Outcome, say: Say) -> list[str]:
    notes = [note for note in caveats.select(outcome, "blocking") if note.code != "ipcc_step"]
    foremost = [note for note in notes if note.code in _FOREMOST]
    others = [note for note in notes if note.code not in _FOREMOST]
    return caveats.worded(foremost + others, say, name_strata=len(outcome.scenario.strata) > 1)


def prevents_fire(outcome: Outcome) -> bool:
    at_risk = any(stratum.fire_probability > 0 for stratum in outcome.scenario.strata)
    return at_risk and outcome.scenario.project.fire_reduction > 0


def counting(outcome: Outcome, say: Say) -> Say:
    """For `Projection.counted`: in t CO2e where the scenario counts all gases."""
    return say.counting(outcome.scenario.accounting.all_gases)


def period(years: int, say: Say) -> str:
    return say("headline.one_year") if years == 1 else say("headline.years", count=years)


def _span(tc: list[float], say: Say) -> str:
    values = [0.0 if abs(value) < NOTHING_TC else value for value in tc]
    return say.mass(*values, figures=FIGURES)


def _reach(outcome: Outcome, say: Say) -> list[str]:
    """Whichever of "met everywhere" and "dams alone" the headline is not."""
    scenario = outcome.scenario
    reach = scenario.project.reach_m
    usual = scenario.factors["limit.dam_reach"]
    placed = any(geometry(stratum) for stratum in scenario.strata)
    partly_blocked = any(stratum.served_share < 1 for stratum in scenario.strata)
    served = scenario.served_ha
    if placed and reach is not None:
        key = "headline.if_reach_served" if partly_blocked else "headline.if_reach"
        everywhere = _span(outcome.water_alone.kfcp_avoided_tc, say)
        lines = [say(key, reach=reach, served=served, everywhere=everywhere)]
    elif partly_blocked:
        lines = [say("headline.if_served", served=served)]
    else:
        lines = [say("headline.if_everywhere")]
    if placed and reach != usual:
        dams = _span(outcome.within_usual_reach.kfcp_avoided_tc, say)
        lines.append(say("headline.dams_alone", reach=usual, avoided=dams))
    return lines


def class_b_bound(outcome: Outcome, say: Say) -> list[str]:
    """What class B would avoid if rewetting stopped its loss: an upper bound, never an estimate."""
    lost = outcome.projection.counted["held"].strata_tc[:, 0]
    is_b = [stratum.land_cover == "B" for stratum in outcome.scenario.strata]
    if not any(is_b):
        return []
    return [say("levels.class_b_bound", mass=float(lost[is_b].sum()))]
