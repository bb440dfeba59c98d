"""How wide each canal is."""

import re
from collections.abc import Sequence

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.gis.values import AttributeValue, Layer
from peatdash.formats.vocabulary import holds_word, made_of
from peatdash.messages import Message, Question
from peatdash.model.landscape import legend, lengths, tags
from peatdash.model.landscape.choices import METRES_IN, Choices
from peatdash.science.factors import PUBLISHED
from peatdash.text import numbers

_SIZE = r"\d+(?:[.,]\d+)?"
_SIZES = re.compile(rf"(?i)({_SIZE}) ?([a-z]*?)(?: ?[x×*] ?{_SIZE} ?([a-z]*?)){{1,2}}")
_MOST_KINDS = 300
_LISTED = 8


def widths_m(
    layer: Layer, field: str, places: Sequence[int], notes: list[Message], choices: Choices
) -> Array:
    """NaN where it is not known. `places` are the features' numbers. Raises `Question`."""
    plainly = choices.read_plainly
    unit = "m" if plainly else lengths.unit_in_name(field) or "m"
    values = layer.fields[field]
    if choices.has_latest_rules and (firsts := _first_sizes(values)):
        values = [firsts.get(value, value) for value in values]
        notes.append(Message("map_layer.first_size", field=field))
    bare, with_unit = {}, {}
    for value in dict.fromkeys(values):
        try:
            bare[value], with_unit[value] = _read(value, unit, plainly=plainly)
        except ValueError:
            number = places[values.index(value)]
            problem = Message(
                "landscape.bad.width", value=str(value)[:60], field=field, number=number
            )
            raise Question(problem, "width", [""]).at(layer.name) from None
    raw = np.fromiter(map(bare.__getitem__, values), float, len(values))
    if plainly:
        return raw
    if codes := lengths.no_data_codes(np.unique(raw)):
        raw[lengths.among(raw, codes)] = np.nan
    units = None if lengths.unit_in_name(field) else lengths.unit_field(layer)
    scale = np.nan_to_num(lengths.scales(layer, units), nan=1.0) if units else METRES_IN[unit]
    stated = np.fromiter(map(with_unit.__getitem__, values), float, len(values))
    widths: Array = np.where(np.isnan(stated), raw * scale, stated)
    known = widths[widths > 0]
    if len(known) and (median := float(np.median(known))) >= PUBLISHED["limit.suspect_width"]:
        notes.append(Message("map_layer.very_wide", field=field, median=median))
    return widths


def under_initials(layer: Layer) -> list[str]:
    """Such as `L_ATAS` and `W_m`. An L with no "top" may be a length."""
    units = [f"layers.length.{unit}" for unit in METRES_IN]

    def is_width(name: str) -> bool:
        initials = ["layers.width_initial"]
        if holds_word(name, "layers.top"):
            initials.append("layers.top_width_initial")
        elif not lengths.unit_in_name(name):
            return False
        has_initial = any(holds_word(name, key) for key in initials)
        return has_initial and made_of(name, "layers.top", *initials, *units)

    named = filter(is_width, layer.fields)
    return [name for name in named if _holds_widths(layer.fields[name])]


def _holds_widths(values: Sequence[AttributeValue]) -> bool:
    try:
        read = [_read(value, "m", plainly=False) for value in dict.fromkeys(values)]
    except ValueError:
        return False
    return not np.isnan(read).all()


def ask_about_sizes(layer: Layer) -> None:
    """Raises `Question` if "1 x 0,8 x 1", read as top width first, would leave a canal out."""
    for name, values in layer.fields.items():
        unit = lengths.unit_in_name(name) or "m"
        if holds_word(name, "layers.not_width") or not (firsts := _first_sizes(values)):
            continue
        metres = {value: _metres(first, unit) for value, first in firsts.items()}
        least = min(metres, key=metres.__getitem__)
        may_be_lengths = max(metres.values()) >= PUBLISHED["limit.suspect_width"]
        if metres[least] < PUBLISHED["limit.canal_width"] and not may_be_lengths:
            problem = Message("map_layer.maybe_widths", field=name, value=least)
            raise Question(problem, "width", [name, ""]).at(layer.name)


def doubts(layer: Layer) -> list[Message]:
    """What the fields say of the size of these canals, which have no width."""
    notes = []
    for name, values in layer.fields.items():
        if tags.is_aside(name) or holds_word(name, "layers.not_width"):
            continue
        if _first_sizes(values):
            notes.append(Message("map_layer.sizes_unread", field=name))
        labels = [value for value in dict.fromkeys(values) if isinstance(value, str)]
        if len(labels) > _MOST_KINDS or tags.says(name, "canals", "aside"):
            continue
        if small := [each[:60] for each in labels if holds_word(each, "layers.small_canal")]:
            notes.append(Message("map_layer.small_kinds", field=name, values=small[:_LISTED]))
    return notes


def _first_sizes(values: Sequence[AttributeValue]) -> dict[AttributeValue, str]:
    """Such as "8 m" for "8 x 6 x 3 m"."""
    firsts: dict[AttributeValue, str] = {}
    for value in dict.fromkeys(values):
        if isinstance(value, str) and (found := _SIZES.fullmatch(legend.label(value[:80]))):
            unit = found[2] or found[3]
            if not unit or lengths.unit_of(unit):
                firsts[value] = f"{found[1].replace(',', '.')} {unit}".strip()
    return firsts


def _metres(size: str, unit: str) -> float:
    number, _, own_unit = size.partition(" ")
    return float(number) * METRES_IN[lengths.unit_of(own_unit) or unit]


def _read(value: object, unit: str, *, plainly: bool) -> tuple[float, float]:
    """A bare number, or else metres from a text with a unit or a range. The other is NaN."""
    if isinstance(value, int | float):
        return float(value), np.nan
    text = legend.label(value)
    if plainly:
        text = re.sub(r"\s*m(eter)?$", "", text, flags=re.IGNORECASE)
        return numbers.parse(text) if text else np.nan, np.nan
    try:
        return lengths.number(text.lstrip("±~ ")), np.nan
    except ValueError:
        ends = lengths.ends_m(text, unit)
    if not ends:
        raise ValueError(text)
    is_upper_limit = len(ends) == 1 and "<" in text  # so "< 5 m" is narrower than 5 m
    return np.nan, sum(ends) / (2 if is_upper_limit else len(ends))
