"""Sending a field result to a stratum or to the project, with a record of where it came from."""

from collections.abc import Sequence

from peatdash.field.kind import Offer
from peatdash.messages import Message
from peatdash.model.scenario import ASSUMED, DOUBTED, OF_THE_DEPTH, Scenario
from peatdash.model.settings import PROJECT_SOURCES
from peatdash.text import Say, numbers


def source(offer: Offer, kind: str, file: str, say: Say, *, invented: bool) -> str:
    """An invented example is no measurement, and a doubt stays with the value."""
    if invented:
        return ASSUMED
    text = f"{say(f'{kind}.title')}: {file[:120]} ({offer.basis.worded(say)})"
    return f"{text}{DOUBTED}{offer.doubt.worded(say)}" if offer.doubt else text


def value(offer: Offer) -> float:
    """A year stays a whole number."""
    return offer.value if isinstance(offer.value, int) else numbers.rounded(offer.value, 4)


def is_for_the_project(offer: Offer) -> bool:
    return offer.key in PROJECT_SOURCES


def too_late(offer: Offer, scenario: Scenario) -> Message | None:
    """Why a date cannot be used, if it is after the first projected year."""
    if offer.key == "water_table_year" and offer.value > scenario.start_year:
        return Message("field.dated_late", year=offer.value, start=scenario.start_year)
    return None


def changes(offers: Sequence[Offer]) -> dict[str, float | None]:
    """By key. A new depth clears any date or error that it does not bring, even a typed one."""
    values: dict[str, float | None] = {offer.key: value(offer) for offer in offers}
    if "water_table_depth_m" in values:
        for key in OF_THE_DEPTH:
            values.setdefault(key, None)
    return values


def present(scenario: Scenario, index: int, key: str) -> tuple[float | None, str | None]:
    """The value that the project, or else the stratum, has for a key, and its source."""
    if key in PROJECT_SOURCES:
        return getattr(scenario.project, key), getattr(scenario.project, PROJECT_SOURCES[key])
    stratum = scenario.strata[index]
    return getattr(stratum, key), stratum.sources.get(key)


def is_in_use(
    scenario: Scenario, index: int, offers: Sequence[Offer], sources: Sequence[str]
) -> bool:
    by_key = _by_key(offers, sources)
    return bool(offers) and all(
        present(scenario, index, key) == (new, by_key.get(key))
        for key, new in changes(offers).items()
    )


def apply(
    scenario: Scenario, index: int, offers: Sequence[Offer], sources: Sequence[str]
) -> Scenario:
    values, recorded = changes(offers), _by_key(offers, sources)
    for key, source_key in PROJECT_SOURCES.items():
        if key in values:
            own = {key: values.pop(key), source_key: recorded.pop(key)}
            scenario = scenario.with_project(**own)
    if not values:
        return scenario
    kept = {key: text for key, text in scenario.strata[index].sources.items() if key not in values}
    return scenario.with_stratum(index, sources=kept | recorded, **values)


def _by_key(offers: Sequence[Offer], sources: Sequence[str]) -> dict[str, str]:
    return {offer.key: text for offer, text in zip(offers, sources, strict=True)}
