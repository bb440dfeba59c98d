"""Scars that burnt in several years: with a field for each year, or with a list of years."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from peatdash.arrays import Mask
from peatdash.formats.gis.values import AttributeValue, Layer
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message
from peatdash.model.landscape import burn_fields, fields, legend, lengths, plane, tags
from peatdash.model.landscape.choices import Choices
from peatdash.science.factors import PUBLISHED

NEVER_BURNT = "map_layer.never_burnt"
_YEAR = r"(?:19|20)\d\d"
_LIST = re.compile(rf"{_YEAR}(?:(?:\s*[,;&+|]\s*|,?\s+(?:and|dan)\s+|\s+){_YEAR})+")
_LISTED = 3  # fields in the name of the one that takes their place
_ROUNDING = 0.005  # of an amount with two decimals


def one_year_each(layer: Layer, choices: Choices) -> Layer:
    """With a feature for each time that a scar burnt. Any other layer keeps its features."""
    if not choices.has_latest_rules:
        return _spread(layer, choices)
    chosen = choices.fields.get("burn_year")
    series = burn_fields.series(layer)
    is_one_chosen = any(name.casefold() == (chosen or "").casefold() for name in layer.fields)
    if series and not is_one_chosen and chosen != "":
        return _with_repeats_noted(_from_series(layer, series))
    layer = _spread(layer, choices)
    if series and is_one_chosen:
        note = Message("map_layer.one_of_a_series", fields=series, field=chosen)
        layer = replace(layer, notes=[*layer.notes, note])
    return _with_repeats_noted(layer)


def _from_series(layer: Layer, series: list[str]) -> Layer:
    features: list[int] = []
    years: list[AttributeValue] = []
    for feature, row in enumerate(zip(*(burn_fields.years(layer, n) for n in series), strict=True)):
        own: Sequence[AttributeValue] = sorted({year for year in row if year}) or [None]
        features += [feature] * len(own)
        years += own
    rest = replace(layer, fields={k: v for k, v in layer.fields.items() if k not in series})
    note = Message("map_layer.year_series", fields=series)
    return _repeated(rest, features, _joined(series), years, [note])


def _with_repeats_noted(layer: Layer) -> Layer:
    """Where a field counts more fires on a feature than the layer has scars for."""
    for name, values in layer.fields.items():
        if not burn_fields.is_a_count(name) or (fires := lengths.numbers_in(values)) is None:
            continue
        outlines = shapely.to_wkb(layer.shapes).tolist()
        scars = Counter(outlines)
        short = {each for each, count in zip(outlines, fires, strict=True) if count > scars[each]}
        if short:
            note = Message("map_layer.more_fires", field=name, count=float(len(short)))
            return replace(layer, notes=[*layer.notes, note])
    return layer


def _joined(names: list[str]) -> str:
    """The name of the field that takes their place."""
    listed = ", ".join(names) if len(names) <= _LISTED else f"{names[0]} … {names[-1]}"
    return f"year ({listed})"


def _spread(layer: Layer, choices: Choices) -> Layer:
    found = {name: _burnt(layer, name, choices) for name in layer.fields}
    flags = {name: burnt for name, burnt in found.items() if burnt is not None}
    rest = replace(layer, fields={k: v for k, v in layer.fields.items() if k not in flags})
    dated = [
        name
        for name in fields.candidates(rest, "burn_year")
        if not holds_word(name, "layers.not_burn_year")
    ]
    if choices.has_latest_rules:
        chosen = [name for name in dated if name == choices.fields.get("burn_year")]
        dated = chosen or burn_fields.of_fires(rest, dated)
    if len(dated) == 1:
        return _from_lists(layer, dated[0])
    has_parts = choices.has_latest_rules and bool(fields.amounts_by_year(rest))
    if dated or has_parts or not any(burnt.any() for burnt in flags.values()):
        return layer
    table, names = np.column_stack(list(flags.values())), list(flags)
    features, columns = np.nonzero(table)
    years = np.array([tags.year_named(name) for name in names])[columns].tolist()
    notes = [Message("map_layer.year_fields", first=names[0])]
    if count := int((~table.any(axis=1)).sum()):
        notes.append(Message(NEVER_BURNT, count=count))
    return _repeated(rest, features.tolist(), _joined(names), years, notes)


def _burnt(layer: Layer, name: str, choices: Choices) -> Mask | None:
    """For a field such as `B2015` or `burnt_2019`, that holds yes and no, or what burnt."""
    if not tags.is_of_a_year_s_fire(name) or not (choices.has_latest_rules or _is_plain(name)):
        return None
    if choices.has_latest_rules and holds_word(name, "layers.area_field"):
        return _burnt_whole(layer, name)
    labels, places = legend.by_label(layer.fields[name])
    filled = [label for label in labels if not lengths.is_blank(label)]
    worded = {label: tags.tags(label, "burns") for label in filled}
    if all(said in (["same"], ["other"]) for said in worded.values()):
        answers = {label: said == ["same"] for label, said in worded.items()}
    elif (answers := tags.answers(filled) or {}) == {}:
        return _burnt_whole(layer, name) if choices.has_latest_rules else None
    burnt: Mask = np.array([answers.get(label, False) for label in labels])[places]
    return burnt


def _is_plain(name: str) -> bool:
    """Format 5 knew no short years, and no words for amounts."""
    keys = ("layers.burns.itself", "layers.year", "layers.filler", "common.status")
    has_other_words = any(len(word) > 2 for word in tags.besides(name, keys))
    return bool(tags.full_year_named(name)) and not has_other_words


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
        wholes = [m2 / plane.M2_PER_HA, m2]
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
