"""Three guided exercises. Their answers are computed, so they cannot drift from the model."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass

from peatdash.model import units
from peatdash.model.blocking.benefit import BAND_EDGES_M
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present import stratum
from peatdash.present.answer import answer
from peatdash.present.answer.main import emitted_tc
from peatdash.present.blocking import benefit, reference_levels
from peatdash.present.exhibits import Exhibit
from peatdash.present.headline import Headline
from peatdash.science import kfcp
from peatdash.text import Say

UNIT = "exercise"  # its own key, since it is not Blok A as bundled
CHOICES = ("a", "b", "c")
_NEAR_M = 200.0


@dataclass(frozen=True)
class Answer:
    choice: str
    headline: Headline
    exhibit: Exhibit


def scenario(key: str, say: Say) -> Scenario:
    blok_a = units.bundled()[units.OPENING].scenario(say.language)
    title = say(f"exercise.{key}.title")
    strata = blok_a.strata[:1] if key == "fire" else blok_a.strata
    return blok_a.changed(unit=UNIT, name=f"{title} ({blok_a.name})", strata=strata)


def _choice(value: float, first: float, second: float) -> str:
    """The right answer: `a` below `first`, `b` below `second`, and else `c`."""
    return CHOICES[bisect_right((first, second), value)]


def _water(outcome: Outcome, say: Say) -> Answer:
    share = outcome.dams.figures().middle / emitted_tc(outcome)
    return Answer(
        _choice(share, 0.1, 0.6),
        answer(outcome, say),
        reference_levels.lines(outcome, outcome.scenario.reference.level, say),
    )


def _fire(outcome: Outcome, say: Say) -> Answer:
    land = outcome.strata[0]
    first = kfcp.fire_factor(outcome.scenario.factors, "D", 1)
    again = land.next_fire_tc_ha
    sentence = say("exercise.fire.answer", again=again, first=first)
    why = say("exercise.fire.why", years=round(again / land.present_tc_ha_yr))
    return Answer(
        _choice(again / first, 0.9, 1.1),
        Headline(sentence, [why], []),
        stratum.fires(outcome, 0, say),
    )


def _canal(outcome: Outcome, say: Say) -> Answer:
    bands = outcome.dams_by_distance
    near = BAND_EDGES_M.index(_NEAR_M) + 1
    gains = bands.avoided_tc[outcome.scenario.reference.level]
    share = gains[:near].sum() / gains.sum()
    area = bands.area_ha[:near].sum() / bands.area_ha.sum()
    sentence = say("exercise.canal.answer", near=_NEAR_M, area=area, share=share)
    words = Headline(sentence, [say("exercise.canal.why")], answer(outcome, say).caveats)
    return Answer(_choice(share, 0.3, 0.7), words, benefit.by_distance(outcome, say))


EXERCISES: dict[str, Callable[[Outcome, Say], Answer]] = {
    "water": _water,
    "fire": _fire,
    "canal": _canal,
}
