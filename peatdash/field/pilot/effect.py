"""What a lift length does to the dams' figure and its range."""

from peatdash.model.blocking.dams import DamFigures, Dams
from peatdash.model.scenario import Scenario
from peatdash.text import Say

_FIGURES = 2
_NOTHING_TC = 1e-6


def on_the_dams(without: Scenario, length_m: float, say: Say) -> list[str]:
    """A line for the scenario as it is `without` this length, and one for it with."""
    say = say.counting(without.accounting.all_gases)
    before = Dams(without).figures()
    after = Dams(without.with_project(lift_length_m=length_m)).figures()
    if max(abs(tc) for tc in (before.low, before.high, after.low, after.high)) < _NOTHING_TC:
        return [say("pilot.effect.none")]
    ratio = without.factors["dams.given_length_ratio"]
    return [
        say("pilot.effect.before", **_worded(before, say)),
        say("pilot.effect.after", **_worded(after, say)),
        say("pilot.effect.range", low=length_m / ratio, high=length_m * ratio),
    ]


def _worded(figures: DamFigures, say: Say) -> dict[str, str]:
    return {
        "middle": say.mass(figures.middle, figures=_FIGURES),
        "span": say.mass(figures.low, figures.high, figures=_FIGURES),
    }
