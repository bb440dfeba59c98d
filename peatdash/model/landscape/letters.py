"""Whether a land-cover layer's own descriptions of its letters fit KFCP's classes."""

from peatdash.formats import vocabulary
from peatdash.formats.gis.values import Layer
from peatdash.model.landscape import fields, legend, tags
from peatdash.model.landscape.choices import Choices

_FOREST = {"forest"}
_KINDS = {"A": _FOREST, "B": _FOREST, "C": _FOREST, "D": {"open", "forest"}, "E": {"farmed"}}
_KEYS = {f"layers.cover_kind.{kind}": kind for kind in ("forest", "open", "farmed", "other")}
_ELSEWHERE = ("layers.mention", "layers.other_cover", "layers.works.planned")
_MOST_DESCRIPTIONS = 30


def contrary(layer: Layer, field: str, choices: Choices) -> list[str]:
    """Such as "A = Oil palm", from the first field that has one description for each entry."""
    entries, of_entry = legend.by_label(layer.fields[field])
    if "kfcp" in field.casefold() or not legend.letters(entries):
        return []
    for name, values in layer.fields.items():
        if name == field or tags.is_aside(name) or not _may_describe(name):
            continue
        labels, of_label = legend.by_label(values)
        if len(labels) > _MOST_DESCRIPTIONS:
            continue
        pairs = sorted(set(zip(of_entry.tolist(), of_label.tolist(), strict=True)))
        described = [(entries[entry], labels[label]) for entry, label in pairs]
        if fields.is_name(name) and not tags.is_typed(name, "peat"):  # perhaps of a place
            described = [
                (entry, text) for entry, text in described if not tags.besides(text, _KEYS)
            ]
        if choices.has_latest_rules:
            described = [(entry, text) for entry, text in described if not _only_mentions(text)]
        found = [f"{entry} = {text[:40]}" for entry, text in described if _differs(entry, text)]
        if found and len(pairs) == len(entries):
            return found
    return []


def _may_describe(name: str) -> bool:
    """A place may be called after a forest or a water."""
    return not vocabulary.holds_word(name, "layers.unit_name") and not tags.year_named(name)


def _only_mentions(text: str) -> bool:
    """As "near oil palm" and "bekas kebun" do, but not "Oil palm near the river"."""
    words = tags.words_in(text)
    for count in range(1, len(words) + 1):
        lead = " ".join(words[:count])
        if any(vocabulary.holds_word(lead, key) for key in _KEYS):
            return vocabulary.is_word(words[-1], "layers.other_cover")
        if any(vocabulary.holds_word(lead, key) for key in _ELSEWHERE):
            return True
    return False


def _differs(entry: str, text: str) -> bool:
    said = {kind for key, kind in _KEYS.items() if vocabulary.holds_word(text, key)}
    return bool(said) and said.isdisjoint(_KINDS.get(entry.upper(), said))
