"""Scars that burnt in several years: with a field for each year, or with a list of years."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from peatdash.arrays import Mask
from peatdash.formats.gis.values import AttributeValue, Layer
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message
from peatdash.model.landscape import fields, legend, lengths, plane, tags
from peatdash.science.factors import PUBLISHED

NEVER_BURNT = "map_layer.never_burnt"
_YEAR = r"(?:19|20)\d\d"
_LIST = re.compile(rf"{_YEAR}(?:(?:\s*[,;&+|]\s*|,?\s+(?:and|dan)\s+|\s+){_YEAR})+")
_LISTED = 3  # fields in the name of the one that takes their place
_M2_PER_KM2 = 1e6
_ROUNDING = 0.005  # of an amount with two decimals


def one_year_each(layer: Layer) -> Layer:
    """With a feature for each time that a scar burnt. Any other layer comes back as it is."""
    flags = {name: burnt for name in layer.fields if (burnt := _burnt(layer, name)) is not None}
    rest = replace(layer, fields={k: v for k, v in layer.fields.items() if k not in flags})
    dated = [
        name
        for name in fields.candidates(rest, "burn_year")
        if not holds_word(name, "layers.not_burn_year")
    ]
    if len(dated) == 1:
        return _from_lists(layer, dated[0])
    has_parts = bool(fields.amounts_by_year(rest))
    if dated or has_parts or not any(burnt.any() for burnt in flags.values()):
        return layer
    table, names = np.column_stack(list(flags.values())), list(flags)
    features, columns = np.nonzero(table)
    years = np.array([tags.year_named(name) for name in names])[columns].tolist()
    notes = [Message("map_layer.year_fields", first=names[0])]
    if count := int((~table.any(axis=1)).sum()):
        notes.append(Message(NEVER_BURNT, count=count))
    name = ", ".join(names) if len(names) <= _LISTED else f"{names[0]} … {names[-1]}"
    return _repeated(rest, features.tolist(), f"year ({name})", years, notes)


def _burnt(layer: Layer, name: str) -> Mask | None:
    """For a field such as `B2015` or `burnt_2019`, that holds yes and no, or what burnt."""
    if not tags.is_of_a_year_s_fire(name):
        return None
    labels, places = legend.by_label(layer.fields[name])
    filled = [label for label in labels if not lengths.is_blank(label)]
    worded = {label: tags.tags(label, "burns") for label in filled}
    if all(said in (["same"], ["other"]) for said in worded.values()):
        answers = {label: said == ["same"] for label, said in worded.items()}
    elif (answers := tags.answers(filled) or {}) == {}:
        return _burnt_whole(layer, name)
    burnt: Mask = np.array([answers.get(label, False) for label in labels])[places]
    return burnt


def _burnt_whole(layer: Layer, name: str) -> Mask | None:
    """From areas or shares. None if only part of a feature burnt, since that could be any part."""
    amounts = lengths.numbers_in(layer.fields[name])
    if amounts is None:
        return None
    burnt: Mask = amounts > 0
    if "%" in name or holds_word(name, "layers.share_field"):
        wholes = [np.array(1.0), np.array(100.0)]
    else:
        m2 = shapely.area(plane.to_plane(layer.shapes[burnt]))
        wholes = [m2 / plane.M2_PER_HA, m2, m2 / _M2_PER_KM2]
    slack = 1 - PUBLISHED["coverage.whole_scar"]
    if any(np.allclose(amounts[burnt], whole, rtol=slack, atol=_ROUNDING) for whole in wholes):
        return burnt
    return None


def _from_lists(layer: Layer, field: str) -> Layer:
    values = layer.fields[field]
    lists = {
        value: list(dict.fromkeys(re.findall(_YEAR, value)))
        for value in set(values)
        if isinstance(value, str) and _LIST.fullmatch(value.strip())
    }
    if not lists:
        return layer
    each = [lists.get(value, [value]) if isinstance(value, str) else [value] for value in values]
    features = [feature for feature, years in enumerate(each) for _ in years]
    years = [year for years in each for year in years]
    return _repeated(layer, features, field, years, [Message("map_layer.year_lists", field=field)])


def _repeated(
    layer: Layer,
    features: list[int],
    field: str,
    years: Sequence[AttributeValue],
    notes: Sequence[Message],
) -> Layer:
    columns = {name: [values[at] for at in features] for name, values in layer.fields.items()}
    shapes = layer.shapes[features]
    return Layer(layer.name, layer.kind, shapes, {**columns, field: years}, [*layer.notes, *notes])
