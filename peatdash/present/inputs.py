"""A scenario's inputs in words, each with where it came from."""

from typing import Any

from peatdash.model.scenario import Scenario, Stratum
from peatdash.present.exhibits import Cell, Table
from peatdash.text import Say

_FORMATS = {
    "area_ha": "exact",
    "peat_depth_m": "exact",
    "fire_probability": "pct",
    "fire_reduction": "pct",
    "canal_spacing_m": "m",
    "canal_distance_m": "m",
    "reach_m": "m",
    "water_table_depth_m": "cm",
    "water_table_target_m": "cm",
    "canal_erosion_m_yr": "cm",
}
_CHOICES = {"land_cover": "cover"}  # where a key's choices have another name in the catalogue


def shown(key: str, value: Any, say: Say) -> str:
    """The value of one scenario key, with its unit unless the key's label has it."""
    if value is None or value == ():
        return say("word.not_given")
    if isinstance(value, bool):
        return say("word.yes" if value else "word.no")
    if key == "distance_bands":
        return say("inputs.bands", count=len(value))
    if isinstance(value, str) and say.has(choice := f"{_CHOICES.get(key, key)}.{value}"):
        return say(choice)
    return say.value(value, _FORMATS.get(key, ""))


def given(stratum: Stratum) -> dict[str, Any]:
    """The keys that have a value or a source, apart from the name."""
    return {
        key: value
        for key, field in Stratum.model_fields.items()
        if key not in ("name", "sources")
        and ((value := getattr(stratum, key)) != field.default or key in stratum.sources)
    }


def sources(scenario: Scenario, index: int, say: Say) -> Table:
    stratum = scenario.strata[index]
    rows: list[list[Cell]] = [
        [
            say(f"key.{key}"),
            shown(key, value, say),
            say.source(stratum.sources[key]) if key in stratum.sources else say("inputs.yours"),
        ]
        for key, value in given(stratum).items()
    ]
    head = [say("inputs.input"), say("word.value"), say("word.source")]
    return Table("inputs", stratum.name, head, rows)
