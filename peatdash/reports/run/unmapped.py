"""Beyond the canal map the engine lifts no water. What that would gain is not known, not zero."""

from collections.abc import Mapping

from peatdash.reports.json_data import Json, JsonObject

_OF_THE_PROJECT = (
    "after",
    "avoided",
    "capped_avoided",
    "conservative",
    "difference_at_100_years",
    "project",
    "yearly_project",
)
_KNOWN_WITHOUT_CANALS = "avoided_fire_tc"


def rests_on_the_lift(key: str) -> bool:
    return key.startswith(_OF_THE_PROJECT) and key != _KNOWN_WITHOUT_CANALS


def without_gains(results: Mapping[str, Json]) -> JsonObject:
    """The same keys, with null for every figure that rests on the lift."""
    return {
        key: _nulled(value) if rests_on_the_lift(key) else _within(value)
        for key, value in results.items()
    }


def _within(value: Json) -> Json:
    if isinstance(value, Mapping):
        return without_gains(value)
    if isinstance(value, list):
        return [_within(item) for item in value]
    return value


def _nulled(value: Json) -> Json:
    if isinstance(value, Mapping):
        return dict.fromkeys(value)
    if isinstance(value, list):
        return [None] * len(value)
    return None
