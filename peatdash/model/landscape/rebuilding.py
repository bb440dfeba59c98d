"""Carrying what the user has entered over to the same place, mapped again."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from peatdash.messages import Message
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.landscape import Landscape, distinct, renamed
from peatdash.model.landscape.mapped import MappedScenario, following, is_added, unit_of
from peatdash.model.landscape.strata import HALF
from peatdash.model.scenario import Stratum

_FOLLOW = ("sources", "map_part", "distance_bands")  # these follow other keys, and are not entered
_OF_ONE_HALF = ("name", "area_ha", "canal_length_km")  # untrue of the whole that it was split from


class Rebuilt(NamedTuple):
    mapped: MappedScenario
    notes: list[Message]


class _Edit(NamedTuple):
    """A stratum as the user has it, and the keys in which it differs from the map's."""

    stratum: Stratum
    keys: list[str]


def rebuild(old: MappedScenario, landscape: Landscape, chosen: frozenset[int] | None) -> Rebuilt:
    """Edits, removals and added strata stay. The notes say which could not. Raises `InputError`."""
    before = old.whole.entered
    edits, removed = _edits(old)
    strata: list[Stratum] = []
    old_names: list[list[str]] = []
    for fresh in landscape.scenario(WHOLE, before).strata:
        if _land(fresh) in removed:
            removed.remove(_land(fresh))
            continue
        carried = edits.pop(_land(fresh), [])
        strata.append(_with_edits(fresh, carried))
        old_names.append([edit.stratum.name for edit in carried])
    for stratum in filter(is_added, before.strata):
        strata.append(stratum)
        old_names.append([stratum.name])

    names = distinct(stratum.name for stratum in strata)
    new_name = {was: name for name, each in zip(names, old_names, strict=True) for was in each}
    entered = landscape.scenario(
        WHOLE,
        before,
        strata=[renamed(stratum, name) for stratum, name in zip(strata, names, strict=True)],
        pathways=following(before.pathways, new_name),
    )
    mapped = MappedScenario(landscape, entered, chosen)
    if any(_is_in(stratum, landscape, old.key) for stratum in strata):
        mapped = mapped.opening(old.key)

    with_pathways = {pathway.stratum for pathway in before.pathways}
    lost = [
        edit.stratum.name
        for each in edits.values()
        for edit in each
        if edit.keys or edit.stratum.name in with_pathways
    ]
    notes = []
    if old.is_split:
        notes.append(Message("landscape.rejoined"))
    if lost:
        notes.append(Message("landscape.edits_lost", count=len(lost), names=lost[:3]))
    if removed:
        notes.append(Message("landscape.removed_back", count=len(removed)))
    return Rebuilt(mapped, notes)


def _land(stratum: Stratum) -> str:
    """The same for both halves of a stratum that format 1 split."""
    return (stratum.map_part or "").partition(HALF)[0]


def _is_in(stratum: Stratum, landscape: Landscape, key: str) -> bool:
    unit = unit_of(stratum)
    return unit is not None and key in landscape.units and landscape.key(unit) == key


def _edits(old: MappedScenario) -> tuple[dict[str, list[_Edit]], set[str]]:
    """The mapped strata that remain, by their land, and the land whose strata were removed."""
    built = {stratum.map_part: stratum for stratum in old.landscape.strata(WHOLE)}
    ignored = (*_FOLLOW, *_OF_ONE_HALF) if old.is_split else _FOLLOW
    keys = [key for key in Stratum.model_fields if key not in ignored]
    edits: dict[str, list[_Edit]] = defaultdict(list)
    for stratum in old.whole.entered.strata:
        if mapped := built.get(stratum.map_part):
            changed = [key for key in keys if getattr(stratum, key) != getattr(mapped, key)]
            edits[_land(stratum)].append(_Edit(stratum, changed))
    return edits, {_land(stratum) for stratum in built.values()} - edits.keys()


def _with_edits(fresh: Stratum, edits: Sequence[_Edit]) -> Stratum:
    """Where two halves disagree, the larger has the last word."""
    for stratum, keys in sorted(edits, key=lambda edit: edit.stratum.area_ha):
        if keys:
            sources = {key: text for key, text in fresh.sources.items() if key not in keys}
            sources |= {key: text for key, text in stratum.sources.items() if key in keys}
            fresh = fresh.edited(sources=sources, **{key: getattr(stratum, key) for key in keys})
    return fresh
