"""Places that share a name, and that only their district or their code tells apart."""

import shapely

from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import holds_word, is_word, made_of
from peatdash.messages import Message
from peatdash.model.landscape import legend, lengths

_LEVELS = ("village", "subdistrict", "district", "province")  # from the smallest
_OF_A_PLACE = ("layers.name", "layers.code", "layers.place.part")
_LISTED = 5


def name_fields(layer: Layer, likely: list[str]) -> list[str]:
    """Where each feature is a village of its own, its name comes before a district or a code."""
    if likely and _level(likely[0]) is None and not _is_code(layer, likely[0]):
        return likely
    for field in layer.fields:
        if _level(field) == 0 and not _is_code(layer, field):
            labels, _ = told_apart(layer, field, _labels(layer, field))
            if all(labels) and len(set(labels)) == len(labels):
                return [field]
    return likely


def told_apart(layer: Layer, field: str, names: list[str]) -> tuple[list[str], list[Message]]:
    """Villages and subdistricts become "Sukamaju (Lalan)". Other units may well span districts."""
    members: dict[str, list[int]] = {}
    for feature, name in enumerate(names):
        members.setdefault(name, []).append(feature)
    shared = {name: features for name, features in members.items() if name and len(features) > 1}
    if not shared:
        return names, []
    level = _level_of_units(layer, field, names)
    telling = {other: _labels(layer, other) for other in _telling(layer, field, level or 0)}
    found, split, joined = list(names), [], []
    for name, features in shared.items():
        values = ([labels[at] for at in features] for labels in telling.values())
        differing = [each for each in values if all(each) and len(set(each)) > 1]
        if differing and level is not None:
            split.append(name)
            for feature, place in zip(features, _places(differing), strict=True):
                found[feature] = f"{name} ({place})"
        elif differing and _lie_apart(layer, features):
            joined.append(name)
    notes = []
    if split:
        notes.append(Message("map_layer.namesakes_split", names=split[:_LISTED]))
    if joined:
        notes.append(Message("map_layer.namesakes_joined", names=joined[:_LISTED]))
    return found, notes


def _places(columns: list[list[str]]) -> list[str]:
    """The first of those that tell the most features apart."""
    return max(columns, key=lambda values: len(set(values)))


def _telling(layer: Layer, field: str, level: int) -> list[str]:
    """The names of the wider places, from the smallest, and then the codes."""
    levels = {name: at for name in layer.fields if (at := _level(name)) is not None}
    codes = [name for name, at in levels.items() if at >= level and _is_code(layer, name)]
    wider = [name for name, at in levels.items() if at > level and name not in codes]
    return [name for name in (*sorted(wider, key=levels.__getitem__), *codes) if name != field]


def _level_of_units(layer: Layer, field: str, names: list[str]) -> int | None:
    """None unless they are villages or subdistricts. A bare `NAMOBJ` needs other evidence."""
    if (level := _level(field)) is not None:
        return level if level <= 1 else None
    if not is_word(field, "layers.name"):
        return None
    of_villages = [name for name in layer.fields if _level(name) == 0]
    if named := [name for name in of_villages if not _is_code(layer, name)]:
        return 0 if any(_labels(layer, name) == names for name in named) else None
    return 0 if of_villages or holds_word(layer.name, "layers.place.village") else None


def _level(field: str) -> int | None:
    """Of the place that it names or codes. `LUAS_DESA` does neither."""
    for level, place in enumerate(_LEVELS):
        key = f"layers.place.{place}"
        if holds_word(field, key) and made_of(field, key, *_OF_A_PLACE):
            return level
    return None


def _is_code(layer: Layer, field: str) -> bool:
    labels, _ = legend.by_label(layer.fields[field])
    return all(any(map(str.isdigit, label)) for label in labels if label)


def _labels(layer: Layer, field: str) -> list[str]:
    labels, places = legend.by_label(layer.fields[field])
    labels = ["" if lengths.is_blank(label) else label for label in labels]
    return list(map(labels.__getitem__, places.tolist()))


def _lie_apart(layer: Layer, features: list[int]) -> bool:
    """Whether some feature touches none of the others."""
    shapes = layer.shapes[features]
    one, other = shapely.STRtree(shapes).query(shapes, predicate="intersects")
    return len(set(one[one != other].tolist())) < len(features)
