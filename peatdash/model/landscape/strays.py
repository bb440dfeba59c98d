"""A second look at a field, for things that stand among a layer's own: wells, rock, enclaves.

Work of format 5 was sorted by `verdicts` alone, so the words and rules here are apart from those.
"""

import re

from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.model.landscape import fields, legend, lengths, tags
from peatdash.model.landscape.verdicts import Verdict, is_of_another, verdicts

_MOST_KINDS = 300
_UNSAID = (None, Verdict.NONE, Verdict.UNKNOWN)
_OF_WORKS = ("layers.works_field", "common.type", "layers.name")
_Found = dict[str, Verdict]


def reconsidered(layer: Layer, field: str, role: str, found: _Found) -> _Found:
    """`found` is what `verdicts` made of the field."""
    rules = {"peat": _of_peat, "canals": _of_canals, "dams": _of_dams, "boundary": _of_units}
    if role == "peat" and (_is_lesser_soil(layer, field) or _is_substratum(layer, field)):
        return {}
    if role not in rules or (role != "boundary" and _is_elsewhere(field, role)):
        return found
    distinct = dict.fromkeys(layer.fields[field])
    if len(distinct) > _MOST_KINDS and not fields.is_name(field):
        return found
    labels = [each for each in dict.fromkeys(map(legend.label, distinct)) if each]
    more = rules[role](field, labels, found)
    return found | {
        label: each
        for label, each in more.items()
        if found.get(label) in _UNSAID or (found[label], each) == (Verdict.DOUBT, Verdict.OTHER)
    }


def _is_elsewhere(field: str, role: str) -> bool:
    is_planned = is_word(field, "layers.works.planned")
    return is_planned or tags.is_aside(field) or is_of_another(field, role)


def _is_lesser_soil(layer: Layer, field: str) -> bool:
    """`TANAH2` beside `TANAH1`, or `minor_soil`: the first soil of a map unit says what it is."""
    stem, rank = _ranked(field)
    if holds_word(field, "layers.lesser_soil"):
        firsts = [name for name in layer.fields if not holds_word(name, "layers.lesser_soil")]
    elif rank > 1:
        firsts = [name for name in layer.fields if _ranked(name) in ((stem, 0), (stem, 1))]
    else:
        return False
    if not (holds_word(field, "layers.soil_field") or _names_soils(layer, field)):
        return False
    return any(Verdict.SAME in verdicts(n, layer.fields[n], "peat").values() for n in firsts)


def _is_substratum(layer: Layer, field: str) -> bool:
    """`tanah_mineral`, with a kind for every feature and never peat, is what lies under it."""
    if not holds_word(field, "layers.mineral_field") or tags.says(field, "peat", "same"):
        return False
    labels, _ = legend.by_label(layer.fields[field])
    are_kinds = tags.answers(labels) is None and not any(map(lengths.is_blank, labels))
    return are_kinds and not _own_kind(labels, "peat")


def _ranked(field: str) -> tuple[list[str], int]:
    found = re.fullmatch(r"\D+0?(\d)\D*", field)
    return tags.words_in(field), int(found[1]) if found else 0


def _names_soils(layer: Layer, field: str) -> bool:
    labels, _ = legend.by_label(layer.fields[field])
    return any(tags.soil(word) for label in labels[:_MOST_KINDS] for word in tags.words_in(label))


def _own_kind(labels: list[str], role: str) -> list[str]:
    return [label for label in labels if "same" in tags.tags(label, role)]


def _is_stray(label: str, role: str, *, or_other: bool = True) -> bool:
    """Whether it names such a thing, and not just its being near or absent."""
    is_other = or_other and "other" in tags.tags(label, role)
    if not (is_other or holds_word(label, f"layers.stray.{role}")):
        return False
    return "same" not in tags.tags(label, role) and not holds_word(label, "layers.mention")


def _of_peat(field: str, labels: list[str], found: _Found) -> _Found:
    """Only where the field calls other land peat, since rock may be what lies beneath."""
    if not (peat := _own_kind(labels, "peat")):
        return {}
    is_name = fields.is_name(field)
    is_plain = any(set(tags.tags(label, "peat")) == {"same"} for label in peat)
    strays = [each for each in labels if _is_stray(each, "peat", or_other=is_plain and not is_name)]
    more = {}
    if strays and is_plain and not found:
        more = {each: Verdict.UNKNOWN for each in labels if each not in peat and _is_wording(each)}
    return more | dict.fromkeys(strays, Verdict.NAMED_OTHER)


def _is_wording(label: str) -> bool:
    """And no depth, grade or blank."""
    is_depth = is_word(label, "layers.depth_class") or lengths.ends_m(label, "m")
    return "" in tags.tags(label, "peat") and not is_depth and not lengths.is_blank(label)


def _of_canals(field: str, labels: list[str], found: _Found) -> _Found:
    """A line is what its first word says in Indonesian, and its last in English."""
    if not (fields.is_name(field) or tags.is_typed(field, "canals") or found):
        return {}
    said = {label: tags.tags(label, "canals") for label in labels}
    has_canals, more = any("same" in each for each in said.values()), {}
    for label, each in said.items():
        if "same" not in each and _is_stray(label, "canals", or_other=each[-1:] == ["other"]):
            is_asked = has_canals and not tags.says(label, "canals", "namesake")
            is_asked = is_asked or found.get(label) is Verdict.UNKNOWN
            more[label] = Verdict.NAMED_OTHER if is_asked else Verdict.NAMED_ALIKE
    return more


def _of_dams(field: str, labels: list[str], found: _Found) -> _Found:
    """A name or a remark may only say where a dam is, so those get a note."""
    dams = _own_kind(labels, "dams")
    is_of_works = holds_word(field, "layers.works_field") or holds_word(field, "common.type")
    if not dams and not is_of_works:
        return {}
    strays = [label for label in labels if _is_stray(label, "dams")]
    if (fields.is_name(field) or is_word(field, "common.remarks")) and not is_of_works:
        return dict.fromkeys(strays, Verdict.NAMED_ALIKE)
    gates = [each for each in labels if each not in dams and holds_word(each, "layers.gate")]
    unknown = [label for label in labels if label not in dams] if dams and strays else []
    more = dict.fromkeys([*gates, *unknown], Verdict.NAMED_ALIKE)
    is_sure = bool(dams) or tags.is_own(field, "dams") or not tags.besides(field, _OF_WORKS)
    return more | dict.fromkeys(strays, Verdict.OTHER if is_sure else Verdict.NAMED_ALIKE)


def _of_units(field: str, labels: list[str], _: _Found) -> _Found:
    """An enclave under a name of its own is a unit of its own, so it gets only a note."""
    if holds_word(field, "layers.stray.boundary"):
        answers = tags.answers(labels) or {}
        is_tick = not tags.besides(field, ("layers.stray.boundary", "layers.filler"))
        return {label: Verdict.DOUBT for label, is_yes in answers.items() if is_yes and is_tick}
    strays = [
        label
        for label in labels
        if holds_word(label, "layers.stray.boundary") and not holds_word(label, "layers.mention")
    ]
    return dict.fromkeys(strays, Verdict.NOTED if fields.is_name(field) else Verdict.DOUBT)
