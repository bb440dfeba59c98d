"""Opening work that was stored in format 1.

That format set other units aside within one work, kept no landscape with an alternative, and
split each stratum in two by the chosen canals. Its strata open exactly as they were.
"""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from pydantic import Field

from peatdash.formats.checked import Checked, Text, Whole
from peatdash.inputs.map_layers import MapLayers
from peatdash.messages import InputError, Message
from peatdash.model import units
from peatdash.model.landscape.choices import PREFIX, WHOLE, Choices
from peatdash.model.landscape.elsewhere import Elsewhere
from peatdash.model.scenario import MAPPED, Scenario, Stratum
from peatdash.text import LANGUAGES
from peatdash.work.manifest import Restored, StoredLayers, StoredTable, Unpacker
from peatdash.work.version import Site, Version
from peatdash.work.work import Work

if TYPE_CHECKING:
    from peatdash.model.landscape.landscape import Landscape

_TOLERANCE = 1e-3


class _OldChoices(Choices):
    blocked: tuple[Whole, ...] | None = None


class _OldLayers(StoredLayers):
    choices: _OldChoices


class OldManifest(Checked):
    format: Whole
    set_aside: tuple[Scenario, ...] = ()
    built: _OldLayers | None = None
    draft: _OldLayers | None = None
    tables: dict[Text, StoredTable] = Field(default_factory=dict)
    field_options: dict[Text, dict[Text, Text | float | None]] = Field(default_factory=dict)


def restore(scenario: Scenario, manifest: OldManifest, unpacker: Unpacker) -> Restored:
    """Each unit that was set aside becomes a piece of its own. Raises `InputError`."""
    tables = {
        key: unpacker.table(table.changed(options=manifest.field_options.get(key, {})))
        for key, table in manifest.tables.items()
    }
    built, draft = _layers(manifest.built, unpacker), _layers(manifest.draft, unpacker)
    blocked = manifest.built.choices.blocked if manifest.built else None
    works: list[Work] = []
    notes: list[Message] = []
    for each in (scenario, *filter(_was_edited, manifest.set_aside)):
        work = replace(Work.of(each), tables=tables)
        if built.files and (each.unit or "").startswith(PREFIX):
            try:
                work = work.with_version(_on_site(work.version.entered, built, blocked))
            except InputError as error:
                notes += [Message("saving.no_map", name=each.name), *error.problems]
        works.append(work)
    if any(work.mapped for work in works):
        works = [_with_draft(work, draft, built) for work in works]
    else:
        works[0] = works[0].with_layers(draft if draft.files else built)
    return Restored(works[0], works[1:], notes)


def _layers(stored: _OldLayers | None, unpacker: Unpacker) -> MapLayers:
    if stored is None:
        return MapLayers()
    choices = Choices.check(stored.choices.model_dump(exclude={"blocked"}))
    return unpacker.layers(
        StoredLayers(files=stored.files, choices=choices, invented=stored.invented)
    )


def _with_draft(work: Work, draft: MapLayers, built: MapLayers) -> Work:
    if work.version.lacks_its_map or (work.mapped and draft != built):
        return work.with_layers(draft)
    return work


def _was_edited(scenario: Scenario) -> bool:
    unit = units.bundled().get(scenario.unit or "")
    return unit is None or all(scenario != unit.scenario(code) for code in LANGUAGES)


def _on_site(scenario: Scenario, layers: MapLayers, blocked: tuple[int, ...] | None) -> Version:
    """After an alternative was loaded, the stored canals may not be those behind the strata."""
    for chosen in dict.fromkeys([blocked, None]):
        tried = layers.choosing(split_by=chosen)
        landscape = tried.landscape()
        strata = _linked(scenario, landscape)
        if strata is not None:
            here = set(landscape.within(scenario.unit))
            away = [
                s for s in landscape.strata(WHOLE) if landscape.parts[s.map_part].unit not in here
            ]
            canals = None if chosen is None else frozenset(chosen)
            site = Site(tried, canals, Elsewhere(strata=tuple(away)))
            return Version(scenario.changed(strata=strata), site)
    raise InputError(Message("saving.map_differs"))


def _linked(scenario: Scenario, landscape: "Landscape") -> list[Stratum] | None:
    """The strata, each with its `map_part`. None if a mapped one is not of this landscape."""
    if scenario.unit not in landscape.units:
        return None
    unclaimed = {stratum.name: stratum for stratum in landscape.strata(scenario.unit)}
    links: dict[str, Stratum] = {}
    for stratum in scenario.strata:
        if stratum.name in unclaimed and _is_same_land(stratum, unclaimed[stratum.name]):
            links[stratum.name] = unclaimed.pop(stratum.name)
    for stratum in scenario.strata:  # those that were renamed
        if stratum.name in links or MAPPED not in stratum.sources.values():
            continue
        alike = [name for name, built in unclaimed.items() if _is_same_land(stratum, built)]
        if not alike:
            return None
        links[stratum.name] = unclaimed.pop(alike[0])
    return [
        stratum.changed(map_part=links[stratum.name].map_part) if stratum.name in links else stratum
        for stratum in scenario.strata
    ]


def _is_same_land(stored: Stratum, built: Stratum) -> bool:
    pairs = []
    if stored.sources.get("area_ha") == MAPPED:
        pairs.append((stored.area_ha, built.area_ha))
    if len(stored.distance_bands) != len(built.distance_bands):
        return False
    for (_, ours), (_, theirs) in zip(stored.distance_bands, built.distance_bands, strict=True):
        pairs.append((ours / stored.area_ha, theirs / built.area_ha))
    return all(math.isclose(one, other, rel_tol=_TOLERANCE) for one, other in pairs)
