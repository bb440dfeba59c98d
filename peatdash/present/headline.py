"""A finding in words: a sentence, any large figures, and the lines that must be read with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from peatdash.model.outcome import Outcome
from peatdash.text import Say

FIGURES = 2
NOTHING_TC = 1e-6  # smaller differences between the lines are rounding error


class KeyFigure(NamedTuple):
    """`span` gives its range and says what that spans. `kind` picks its look."""

    kind: str
    label: str
    value: str
    span: str

    @property
    def line(self) -> str:
        return f"{self.label}: {self.value} ({self.span})."


@dataclass(frozen=True)
class Headline:
    sentence: str
    details: list[str]
    caveats: list[str]
    figures: Sequence[KeyFigure] = ()

    @property
    def findings(self) -> list[str]:
        return [self.sentence, *(figure.line for figure in self.figures), *self.details]

    @property
    def lines(self) -> list[str]:
        return [*self.findings, *self.caveats]


def counting(outcome: Outcome, say: Say) -> Say:
    """For `Projection.counted`: in t CO2e where the scenario counts all gases."""
    return say.counting(outcome.scenario.accounting.all_gases)


def period(years: int, say: Say) -> str:
    return say("headline.one_year") if years == 1 else say("headline.years", count=years)


def rounded(say: Say, *tc: float) -> str:
    """An amount of carbon, or the range over several, as an answer gives it."""
    values = [0.0 if abs(value) < NOTHING_TC else value for value in tc]
    return say.mass(*values, figures=FIGURES)
