"""The peatland units that come with the dashboard, one file each in `data/units`."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

from peatdash.model.scenario import Scenario, Stratum
from peatdash.paths import DATA_DIR

OPENING = "kfcp_blok_a"

Words = Mapping[str, str]  # one text, by language
_TomlTable = dict[str, Any]  # as parsed, before any check


@dataclass(frozen=True)
class Place:
    """Where a unit is drawn. The outline is a shape only: it is scaled about (lon, lat)."""

    lon: float
    lat: float
    outline: tuple[tuple[float, float], ...]  # corners, east and north of (lon, lat)
    label: Words
    label_offset_px: tuple[int, int]  # right and down from the unit, on the map of all units


@dataclass(frozen=True)
class BundledUnit:
    key: str
    name: Words
    description: Words
    illustrative: bool
    place: Place | None
    stratum_names: tuple[Words, ...]
    _scenarios: Mapping[str, Scenario]

    def scenario(self, language: str = "en") -> Scenario:
        """The unit as bundled, with its own and its strata's names in `language`."""
        return self._scenarios[language]


@cache
def bundled() -> dict[str, BundledUnit]:
    """Every unit by its key, in the order in which they are offered."""
    files = {file: _read(file) for file in (DATA_DIR / "units").glob("*.toml")}
    ordered = sorted(files, key=lambda file: files[file]["order"])
    return {file.stem: _unit(file.stem, files[file]) for file in ordered}


def in_language(scenario: Scenario, language: str) -> Scenario:
    """Translate the names that are still the bundled ones, and leave the user's own alone."""
    if scenario.alternatives:
        alternatives = [
            each.changed(scenario=in_language(each.scenario, language))
            for each in scenario.alternatives
        ]
        scenario = scenario.changed(alternatives=alternatives)
    unit = bundled().get(scenario.unit or "")
    if unit is None:
        return scenario
    strata = _strata_in_language(scenario.strata, unit, language)
    name = unit.name[language] if scenario.name in unit.name.values() else scenario.name
    if name == scenario.name and strata == scenario.strata:
        return scenario
    return scenario.with_renamed(strata, name=name)


def _strata_in_language(
    strata: tuple[Stratum, ...], unit: BundledUnit, language: str
) -> tuple[Stratum, ...]:
    """Names must stay distinct, so a translation that is already in use is passed over."""
    wanted = {old: names[language] for names in unit.stratum_names for old in names.values()}
    taken = {stratum.name for stratum in strata}
    translated = []
    for stratum in strata:
        name = wanted.get(stratum.name, stratum.name)
        if name not in taken:
            taken.add(name)
            stratum = stratum.changed(name=name)
        translated.append(stratum)
    return tuple(translated)


def _read(file: Path) -> _TomlTable:
    return tomllib.loads(file.read_text("utf-8"))


def _unit(key: str, data: _TomlTable) -> BundledUnit:
    strata = data["scenario"]["strata"]

    def scenario(language: str) -> Scenario:
        named = [stratum | {"name": stratum["name"][language]} for stratum in strata]
        own = {"name": data["name"][language], "unit": key, "strata": named}
        return Scenario.check(data["scenario"] | own)

    return BundledUnit(
        key=key,
        name=MappingProxyType(data["name"]),
        description=MappingProxyType(data["description"]),
        illustrative=data["illustrative"],
        place=_place(data["place"]) if "place" in data else None,
        stratum_names=tuple(MappingProxyType(stratum["name"]) for stratum in strata),
        _scenarios={language: scenario(language) for language in data["name"]},
    )


def _place(data: _TomlTable) -> Place:
    right, down = data["label_offset_px"]
    outline = tuple((float(east), float(north)) for east, north in data["outline"])
    return Place(
        lon=data["lon"],
        lat=data["lat"],
        outline=outline,
        label=MappingProxyType(data["label"]),
        label_offset_px=(right, down),
    )
