"""A second look at a field, for things that stand among a layer's own: wells, rock, enclaves.

Work of format 5 was sorted by `verdicts` alone, so the words and rules here are apart from those.
"""

import re

from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.model.landscape import (
    burn_cells,
    burn_dates,
    fields,
    legend,
    lengths,
    tags,
    treatments,
)
from peatdash.model.landscape.choices import Choices
from peatdash.model.landscape.verdicts import Verdict, is_of_another, verdicts

_MOST_KINDS = 300
_UNSAID = (None, Verdict.NONE, Verdict.UNKNOWN)
_OF_WORKS = ("layers.works_field", "common.type", "layers.name")
_OUTSIDE = ("layers.enclave", "layers.stray.boundary")
_OF_LAND = (
    *_OUTSIDE,
    "layers.of_a_permit",
    "layers.layer_name.boundary",
    "layers.kind_field",
    "layers.own_field",
    "layers.filler",
    "common.status",
    "common.type",
    "common.remarks",
)
_LONGEST_KIND = 3  # words
_Found = dict[str, Verdict]


def reconsidered(layer: Layer, field: str, role: str, found: _Found, choices: Choices) -> _Found:
    """`found` is what `verdicts` made of the field."""
    if role == "burns":
        return _of_burns(layer, field, found, choices)
    if role == "boundary":
        return _of_units(layer, field, _labels(layer, field), choices)
    found = _with_strays(layer, field, role, found)
    if role == "canals":
        return treatments.reconsidered(layer, field, found)
    if role == "peat":
        return found | _beyond_peat_units(layer, field, found)
    return found


def _labels(layer: Layer, field: str) -> list[str]:
    """None of a field that has too many to be kinds."""
    distinct = dict.fromkeys(layer.fields[field])
    if len(distinct) > _MOST_KINDS and not fields.is_name(field):
        return []
    return [each for each in dict.fromkeys(map(legend.label, distinct)) if each]


def _with_strays(layer: Layer, field: str, role: str, found: _Found) -> _Found:
    rules = {"peat": _of_peat, "canals": _of_canals, "dams": _of_dams}
    if role == "peat" and (_is_lesser_soil(layer, field) or _is_substratum(layer, field)):
        return {}
    if role not in rules or _is_elsewhere(field, role):
        return found
    more = rules[role](field, _labels(layer, field), found)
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
        labels = _kinds_of_line(field, labels)
    said = {label: tags.tags(label, "canals") for label in labels}
    has_canals, more = any("same" in each for each in said.values()), {}
    for label, each in said.items():
        if "same" not in each and _is_stray(label, "canals", or_other=each[-1:] == ["other"]):
            is_asked = has_canals and not tags.says(label, "canals", "namesake")
            is_asked = is_asked or found.get(label) is Verdict.UNKNOWN
            more[label] = Verdict.NAMED_OTHER if is_asked else Verdict.NAMED_ALIKE
    return more


def _kinds_of_line(field: str, labels: list[str]) -> list[str]:
    """Of a field such as `INFRA` or `descr`, where it calls some lines canals."""
    if not (holds_word(field, "layers.works_field") or is_word(field, "layers.own_field")):
        return []
    short = [label for label in labels if len(tags.words_in(label)) <= _LONGEST_KIND]
    return short if _own_kind(short, "canals") else []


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


def _of_burns(layer: Layer, field: str, found: _Found, choices: Choices) -> _Found:
    """A raster's numbers, and those of polygons that were traced from one."""
    if field == burn_cells.field_of(layer):
        more = dict.fromkeys(burn_cells.unexplained(layer), Verdict.NOTED)
        return more | dict.fromkeys(burn_cells.unburnt(layer, field), Verdict.FOREIGN)
    is_chosen = choices.fields.get("burn_year", "").casefold() == field.casefold()
    if found or is_chosen or not is_word(field, "layers.cell_field"):
        return found
    labels, _ = legend.by_label(layer.fields[field])
    unburnt = burn_cells.unburnt(layer, field)
    rest = [label for label in labels if label not in unburnt]
    is_traced = bool(rest) and all(map(burn_dates.is_day_of_year, rest))
    return dict.fromkeys(unburnt, Verdict.DOUBT) if is_traced else {}


def _beyond_peat_units(layer: Layer, field: str, found: _Found) -> _Found:
    """Peat may lie outside a KHG, so that is asked about only beside the ecosystem's functions."""
    labels = [] if tags.is_aside(field) else _labels(layer, field)
    outside = [label for label in labels if holds_word(label, "layers.outside_peat")]
    if outside and any(holds_word(label, "layers.peat_function") for label in labels):
        unsettled = [each for each in outside if found.get(each) in (*_UNSAID, Verdict.SAME)]
        return dict.fromkeys(unsettled, Verdict.NAMED_OTHER)
    unsaid = [label for label in outside if found.get(label) in (None, Verdict.NONE)]
    return dict.fromkeys(unsaid, Verdict.NAMED_ALIKE)


def _of_units(layer: Layer, field: str, labels: list[str], choices: Choices) -> _Found:
    """Only a hole in a unit of the same name is asked about. The rest get a note."""
    if _names_outside(field):
        answers = tags.answers(labels) or {}
        is_tick = not tags.besides(field, (*_OUTSIDE, "layers.filler"))
        strays = plain = [label for label, is_yes in answers.items() if is_yes and is_tick]
    else:
        strays = [n for n in labels if _names_outside(n) and not holds_word(n, "layers.mention")]
        plain = [label for label in strays if _is_plainly_outside(field, label)]
    holes = _holes(layer, field, strays, choices) if plain else set()
    return dict.fromkeys(strays, Verdict.NOTED) | dict.fromkeys(holes & set(plain), Verdict.DOUBT)


def _names_outside(text: str) -> bool:
    return any(holds_word(text, key) for key in _OUTSIDE)


def _is_plainly_outside(field: str, label: str) -> bool:
    """An enclave is. Land may be excluded from anything, such as an audit."""
    if holds_word(label, "layers.enclave"):
        return True
    return not tags.besides(field, _OF_LAND) and not tags.besides(label, _OF_LAND)


def _holes(layer: Layer, field: str, strays: list[str], choices: Choices) -> set[str]:
    """Those whose every feature shares its name with other land. A village is no permit's hole."""
    named_by = fields.field_for(layer, "unit_name", choices)
    if named_by is None or holds_word(named_by, "layers.place.village"):
        return set()
    names, labels = (map(legend.label, layer.fields[each]) for each in (named_by, field))
    pairs, marked = set(zip(names, labels, strict=True)), set(strays)
    units = {name for name, label in pairs if name and label not in marked}
    units = {name for name in units if not holds_word(name, "layers.place.village")}
    return marked - {label for name, label in pairs if name not in units}
