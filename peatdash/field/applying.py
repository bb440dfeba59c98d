"""Sending a field result to a stratum, with a record of where it came from."""

from collections.abc import Sequence

from peatdash.field.kind import Offer
from peatdash.model.scenario import ASSUMED, DOUBTED, Scenario
from peatdash.text import Say, numbers


def source(offer: Offer, kind: str, file: str, say: Say, *, invented: bool) -> str:
    """An invented example is no measurement, and a doubt stays with the value."""
    if invented:
        return ASSUMED
    text = f"{say(f'{kind}.title')}: {file[:120]} ({offer.basis.worded(say)})"
    return f"{text}{DOUBTED}{offer.doubt.worded(say)}" if offer.doubt else text


def value(offer: Offer) -> float:
    return numbers.rounded(offer.value, 4)


def apply(
    scenario: Scenario, index: int, offers: Sequence[Offer], sources: Sequence[str]
) -> Scenario:
    recorded = scenario.strata[index].sources | {
        o.key: s for o, s in zip(offers, sources, strict=True)
    }
    return scenario.with_stratum(
        index, sources=recorded, **{offer.key: value(offer) for offer in offers}
    )
