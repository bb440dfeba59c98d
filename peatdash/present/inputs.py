"""A scenario's inputs in words, each with where it came from."""

from collections.abc import Sequence

from peatdash.formats.csv_text import Cell
from peatdash.model import units
from peatdash.model.scenario import ASSUMED, MAPPED, Scenario, Stratum
from peatdash.present.exhibits import Table
from peatdash.science.factors import factor_rows
from peatdash.science.national import klhk_classes
from peatdash.text import LANGUAGES, Say

_FORMATS = {
    "fire_probability": "pct",
    "fire_reduction": "pct",
    "blocked_share": "pct",
    "canal_spacing_m": "m",
    "canal_distance_m": "m",
    "reach_m": "m",
    "water_table_depth_m": "cm",
    "water_table_target_m": "cm",
    "cropland_target_m": "cm",
    "water_table_error_m": "cm",
    "canal_water_depth_m": "cm",
    "erosion_reduction": "pct",
    "canal_erosion_m_yr": "cm",
    "head_per_dam_m": "cm",
    "depth_spread": "pct",
    "lift_spread": "pct",
    "discount_rate": "pct",
}
_CHOICES = {"land_cover": "cover"}  # where a key's choices have another name in the catalogue


def shown(key: str, value: object, say: Say) -> str:
    """The value of one scenario key, with its unit unless the key's label has it."""
    if key == "blocked_bands" and isinstance(value, tuple | list):
        return say.value(float(sum(area for _, area in value)), "ha")
    if value is None or value == ():
        return say("word.not_given")
    if isinstance(value, bool):
        return say("word.yes") if value else say("word.no")
    if key == "klhk_code" and isinstance(value, int):
        return f"{value} · {klhk_classes()[value].name[say.language]}"
    if key == "distance_bands" and isinstance(value, tuple | list):
        return say("inputs.bands", count=len(value))
    if key == "lift_length_source":
        return say.source(str(value))
    if isinstance(value, str) and key != "name":
        choice = f"{_CHOICES.get(key, key)}.{value}"
        if say.has(choice):
            return say(choice)
    if key in _FORMATS:
        return say.value(value, _FORMATS[key])
    if isinstance(value, float):
        return say.value(value, "exact")
    return say.value(value)


def given(stratum: Stratum) -> dict[str, object]:
    """The keys that have a value or a source, apart from the name."""
    values = {}
    for key, field in Stratum.model_fields.items():
        if key in ("name", "sources", "map_part"):
            continue
        value = getattr(stratum, key)
        if value != field.default or key in stratum.sources:
            values[key] = value
    return values


def picker_names(strata: Sequence[Stratum], say: Say) -> list[str]:
    """A narrow list cuts a name's end off, so a mapped one leads with what tells it apart."""
    names = []
    for stratum in strata:
        area = say.value(stratum.area_ha, "ha")
        if not stratum.is_on_the_map:
            names.append(f"{stratum.name} · {area}")
            continue
        unit, _, own = stratum.name.rpartition(": ")
        cover, *traits = own.split(" · ")
        names.append(" · ".join(filter(None, [stratum.land_cover, area, *traits, cover, unit])))
    return names


def source_of(stratum: Stratum, key: str, say: Say) -> str:
    if key in stratum.sources:
        return say.source(stratum.sources[key])
    if stratum.map_part and key in ("blocked_bands", "blocked_length_km"):
        return say.source(MAPPED)
    return say("inputs.yours")


def sources(scenario: Scenario, index: int, say: Say) -> Table:
    stratum = scenario.strata[index]
    rows: list[list[Cell]] = [
        [say(f"key.{key}"), shown(key, value, say), source_of(stratum, key, say)]
        for key, value in given(stratum).items()
    ]
    head = [say("inputs.input"), say("word.value"), say("word.source")]
    return Table("inputs", stratum.name, head, rows)


SETTINGS = ("project", "reference", "accounting", "uncertainty", "costs", "goal")


def flattened(scenario: Scenario, say: Say) -> dict[str, tuple[object, str]]:
    """Every input that a result depends on, by its label: the value, and the value in words."""
    entries: dict[str, tuple[str, object]] = {}  # by label: the key and its value
    for key in ("name", "start_year", "years"):
        entries[say(f"key.{key}")] = (key, getattr(scenario, key))
    entries[say("key.budget")] = ("budget", scenario.budget)
    for name in SETTINGS:
        for key, value in getattr(scenario, name) or scenario.dam_costs:  # only costs may be unset
            entries[say(f"key.{key}")] = (key, value)
    for stratum in scenario.strata:
        for key, value in given(stratum).items():
            label = say(f"key.{key}")
            entries[f"{stratum.name}: {label}"] = (key, value)
    for own in scenario.overrides:
        label = factor_rows()[own.factor].label[say.language]
        entries[say("inputs.local", factor=label)] = ("value", own.value)
    return {label: (value, shown(key, value, say)) for label, (key, value) in entries.items()}


def is_invented(scenario: Scenario) -> bool:
    """The example landscape says so in a remark, which travels with its strata."""
    return any(Say(code)("landscape.invented") in scenario.remarks for code in LANGUAGES)


def subtitle(scenario: Scenario, say: Say) -> str:
    """The unit's size and period, and whether it is real."""
    last = scenario.start_year + scenario.years - 1
    words = say("app.subtitle", area=scenario.area_ha, first=scenario.start_year, last=last)
    unit = units.bundled().get(scenario.unit or "")
    if is_invented(scenario) or (unit and unit.illustrative):
        return f"{words} · {say('app.illustrative')}"
    assumed = any(ASSUMED in stratum.sources.values() for stratum in scenario.strata)
    if assumed or scenario.project.lift_length_source == ASSUMED:
        return f"{words} · {say('app.assumed')}"
    return words


def summary(scenario: Scenario, say: Say) -> str:
    """One line that says which scenario a figure is from."""
    target = shown("water_table_target_m", scenario.project.water_table_target_m, say)
    label = say("key.water_table_target_m")
    return f"{scenario.name} · {subtitle(scenario, say)} · {label}: {target}"
