"""Which field of a layer holds what."""

import re

from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import holds_word, is_word, made_of
from peatdash.messages import InputError, Message, Question
from peatdash.model.landscape import (
    burn_cells,
    burn_dates,
    burn_fields,
    legend,
    lengths,
    ordering,
    tags,
    villages,
    widths,
)
from peatdash.model.landscape.choices import METRES_IN, PURPOSES, Choices

_TRIED = 2000  # values of a field that show what it holds
_SHOWN = 24  # characters of one, in a question
_BOUNDS = ("layers.bound.low", "layers.bound.high")
_OF_HOLDERS = ("layers.holder", "layers.layer_name.boundary")
_INITIALS = {"d", "t", "k", "pd"}  # of depth, thickness or tebal, kedalaman, and peat depth
_NAMES = r"^(name|nama)$|^nama|name$|^khg$|^kanal$"
# What a field's name alone suggests. Older work is read by these and nothing else.
_PATTERNS = {
    "unit_name": _NAMES,
    "cover": r"^(land_?cover|class|kelas|legenda?|tutupan|penutupan)",
    "depth": r"depth|thick|tebal|dalam",
    "canal_name": _NAMES,
    "width": r"width|lebar",
    "burn_year": r"year|tahun|^thn|date|tanggal|^tgl",
}


def field_for(layer: Layer, purpose: str, choices: Choices) -> str | None:
    """The field that the user chose, or else the one likely field. None where none is used."""
    needed = is_needed(purpose, choices)
    name = ""  # no field
    likely = []
    if purpose in choices.fields:
        name = _as_spelt_in(layer, choices.fields[purpose])
    elif likely := _unchosen(layer, purpose, choices):
        # Several names are harmless, but several legends or years are the user's to choose.
        if len(likely) == 1 or "name" in purpose:
            name = likely[0]
        else:
            needed = True
    if purpose == "depth" and choices.has_latest_rules and name in (pair := contours(layer)):
        return pair[-1]  # which stands for both
    if name in layer.fields:
        return name or None
    if name == "" and not needed:
        return None
    what = Message(f"landscape.field.{purpose}")
    if not layer.fields:
        problem = Message("landscape.no_fields", what=what)
        error = Question(problem, purpose) if purpose == "burn_year" else InputError(problem)
        raise error.at(layer.name)
    if purpose == "burn_year" and not name and (amounts := amounts_by_year(layer)):
        raise InputError(Message("map_layer.amounts_by_year", fields=amounts[:3])).at(layer.name)
    listed = [_with_a_value(layer, name) for name in layer.fields]
    problem = Message("landscape.which_field", what=what, fields=listed)
    raise Question(problem, purpose, _offered(layer, purpose)).at(layer.name)


def _with_a_value(layer: Layer, name: str) -> str:
    labels = (legend.label(value) for value in layer.fields[name][:_TRIED])
    first = next((label for label in labels if not lengths.is_blank(label)), "")
    return f"{name} ({first[:_SHOWN]})" if first else name


def _unchosen(layer: Layer, purpose: str, choices: Choices) -> list[str]:
    """The likely fields. Raises `Question` about one that may as well hold something else."""
    likely = _likely(layer, purpose, plainly=choices.read_plainly)
    if not choices.has_latest_rules:
        return likely
    likely = _reconsidered(layer, purpose, likely)
    if purpose == "burn_year" and not likely and (cells := burn_cells.date_fields(layer)):
        return cells
    if purpose == "burn_year" and not amounts_by_year(layer):
        burn_fields.ask_if_unrelated(layer, likely, candidates(layer, purpose), choices.burn_year)
    elif purpose == "width" and not likely:
        widths.ask_about_sizes(layer)
    elif purpose == "depth" and not likely and (found := contours(layer)):
        problem = Message("map_layer.maybe_depths", fields=found)
        raise Question(problem, purpose, [found[-1], ""]).at(layer.name)
    return likely


def _reconsidered(layer: Layer, purpose: str, likely: list[str]) -> list[str]:
    if purpose == "burn_year":
        return burn_fields.of_fires(layer, likely)
    if purpose == "cover":
        return [*likely, *ordering.later_namesakes(likely, list(layer.fields))]
    if purpose == "width":
        return likely or widths.under_initials(layer)
    if purpose == "unit_name" and not any(map(is_name, likely)):
        return villages.name_fields(layer, likely) or _holder_fields(layer)
    return likely


def _holder_fields(layer: Layer) -> list[str]:
    """By their names, or by values such as "PT Jaya". Each feature must have its own."""

    def is_one(name: str) -> bool:
        labels = _labels(layer, name)
        if len(labels) != min(len(layer.shapes), _TRIED) or not all(map(tags.words_in, labels)):
            return False
        are_firms = all(is_word(tags.words_in(each)[0], "layers.firm") for each in labels)
        is_named = holds_word(name, "layers.holder")
        return are_firms or (is_named and made_of(name, *_OF_HOLDERS))

    return list(filter(is_one, layer.fields))


def _offered(layer: Layer, purpose: str) -> list[str]:
    """The answers to a question, likeliest first."""
    found = candidates(layer, purpose)
    if purpose == "burn_year":
        found = burn_fields.of_fires(layer, found) or burn_fields.undisputed(layer)
        return burn_fields.in_order(found)
    if purpose == "cover":
        return ordering.latest_first(_reconsidered(layer, purpose, found))
    if purpose == "width":
        return sorted(found, key=lambda name: not holds_word(name, "layers.top"))
    return found


def amounts_by_year(layer: Layer) -> list[str]:
    """Fields such as `ha_2019`, where none gives a date."""
    if any(_holds_dates(layer, name) for name in layer.fields):
        return []
    named = filter(tags.is_of_a_year_s_fire, layer.fields)
    return [name for name in named if lengths.numbers_in(layer.fields[name]) is not None]


def is_needed(purpose: str, choices: Choices) -> bool:
    _, needed = PURPOSES[purpose]
    return needed and not (purpose == "burn_year" and choices.burn_year)


def candidates(layer: Layer, purpose: str) -> list[str]:
    """The fields that could serve."""
    likely = _likely(layer, purpose, plainly=False)
    if purpose == "burn_year":
        return likely or [name for name in layer.fields if _holds_dates(layer, name)]
    if purpose == "cover":
        return sorted(likely, key=lambda name: _unlike_a_legend(layer, name))
    return likely or list(layer.fields)


def is_name(field: str) -> bool:
    return _suggests(field, "unit_name") or holds_word(field, "layers.name")


def names_depth(name: str) -> bool:
    return _suggests(name, "depth") or holds_word(name, "layers.short_depth")


def _as_spelt_in(layer: Layer, name: str) -> str:
    """The layer's field of that name in any letter case, or else `name` itself."""
    for each in layer.fields:
        if each.casefold() == name.casefold():
            return each
    return name


def _suggests(name: str, purpose: str) -> bool:
    return re.search(_PATTERNS[purpose], name.casefold()) is not None


def _labels(layer: Layer, name: str) -> set[str]:
    """Of the first few distinct values."""
    distinct = list(dict.fromkeys(layer.fields[name]))[:_TRIED]
    return {label for label in map(legend.label, distinct) if not lengths.is_blank(label)}


def _likely(layer: Layer, purpose: str, *, plainly: bool) -> list[str]:
    by_name = [name for name in layer.fields if _suggests(name, purpose)]
    if purpose == "cover":
        return _klhk_fields(layer) or by_name or list(layer.fields)
    if plainly:
        return by_name
    if purpose == "depth":
        found, ends = _depth_fields(layer, by_name), depth_ends(layer)
        return [name for name in found if name not in ends] or ends[1:]
    if purpose == "width":
        by_name = by_name or [name for name in layer.fields if _is_short_width(layer, name)]
        return [name for name in by_name if not holds_word(name, "layers.not_width")]
    if purpose == "burn_year":
        return _date_fields(layer, by_name)
    return _name_fields(layer, purpose, by_name)


def _klhk_fields(layer: Layer) -> list[str]:
    """The fields that are mostly KLHK classes. A code and its name count as one field."""
    found: dict[tuple[int | None, ...], str] = {}
    for name, values in layer.fields.items():
        if _suggests(name, "burn_year"):  # years such as 2006 and 2014 are codes too
            continue
        codes = tuple(legend.klhk_code(legend.label(value)) for value in values[:_TRIED])
        if codes.count(None) < len(codes) / 2:
            found.setdefault(codes, name)
    return list(found.values())


def _unlike_a_legend(layer: Layer, name: str) -> tuple[bool, bool, int]:
    labels = _labels(layer, name)
    is_text = lengths.numbers_in(list(labels)) is None
    return len(labels) < 2, not is_text, len(labels)


def _name_fields(layer: Layer, purpose: str, by_name: list[str]) -> list[str]:
    """The feature's own name comes before that of its province, or of its file."""

    def count(name: str) -> int:
        return len(_labels(layer, name))

    named = [name for name in by_name if count(name)]
    if own := [name for name in named if not holds_word(name, "layers.wider_name")]:
        return own
    others = [name for name in layer.fields if name not in named and is_name(name) and count(name)]
    if named or others:
        return sorted([*named, *others], key=count, reverse=True)
    # A place or a code would join the features that share it, so each must have its own.
    features = min(len(layer.shapes), _TRIED)
    return [
        name
        for key in (f"layers.{purpose}", "layers.code")
        for name in layer.fields
        if holds_word(name, key)
        and count(name) == features
        and lengths.numbers_in(layer.fields[name]) is None
    ]


def _depth_fields(layer: Layer, by_name: list[str]) -> list[str]:
    def may_be(name: str) -> bool:
        return not holds_word(name, "layers.not_depth")

    def share(name: str, *, worded: bool) -> float:
        labels, unit = _labels(layer, name), lengths.unit_in_name(name)
        if worded:
            fitting = [each for each in labels if is_word(each, "layers.depth_class")]
        elif holds_word(name, "layers.depth"):
            fitting = [each for each in labels if lengths.ends_m(each, unit or "m")]
        else:
            fitting = [each for each in labels if lengths.ends_m(each)]
        return len(fitting) / max(len(labels), 1)

    if named := [name for name in by_name if may_be(name)]:
        return named
    names = [name for name in layer.fields if may_be(name)]
    of_peat = [name for name in names if holds_word(name, "layers.depth")]
    return (
        [name for name in of_peat if lengths.unit_in_name(name)]
        or [name for name in names if share(name, worded=False) >= 0.5]
        or [name for name in names if _is_short_depth(name) and _labels(layer, name)]
        or [name for name in names if share(name, worded=True) > 0.5 and _is_graded(layer, name)]
    )


def _is_short_depth(name: str) -> bool:
    """Such as `TBL_GMBT`, and not `tbl_id`."""
    return holds_word(name, "layers.short_depth") and not tags.besides(name, ["layers.depth"])


def depth_ends(layer: Layer) -> list[str]:
    """The two fields that give the least and the greatest depth, if there is one such pair."""

    def is_of_depth(name: str) -> bool:
        if holds_word(name, "layers.not_depth") or lengths.numbers_in(layer.fields[name]) is None:
            return False
        units = [f"layers.length.{unit}" for unit in METRES_IN]
        rest = tags.besides(name, ["layers.depth", *_BOUNDS, *units])
        return names_depth(name) or bool(lengths.unit_in_name(name) and set(rest) <= _INITIALS)

    low, high = (
        [name for name in layer.fields if holds_word(name, key) and is_of_depth(name)]
        for key in _BOUNDS
    )
    is_pair = len(low) == len(high) == 1 and low != high
    return [*low, *high] if is_pair else []


def contours(layer: Layer) -> list[str]:
    """A field such as `Contour`, or a pair such as `MIN` and `MAX`, that may hold depths."""
    keys = ("layers.contour", *_BOUNDS, *(f"layers.length.{unit}" for unit in METRES_IN))

    def may_be(name: str) -> bool:
        if tags.besides(name, keys) or (values := lengths.numbers_in(layer.fields[name])) is None:
            return False
        return bool((values > 0).any()) and not _holds_dates(layer, name)

    names = list(filter(may_be, layer.fields))
    low, high = ([name for name in names if holds_word(name, key)] for key in _BOUNDS)
    if len(low) == len(high) == 1 and low != high:
        return [*low, *high]
    return [name for name in names if holds_word(name, "layers.contour")][:1]


def _is_graded(layer: Layer, name: str) -> bool:
    """One "medium", or one "D1", may be a grade of anything."""
    return len(_labels(layer, name)) > 1 or holds_word(name, "layers.depth")


def _is_short_width(layer: Layer, name: str) -> bool:
    return holds_word(name, "layers.width") and lengths.numbers_in(layer.fields[name]) is not None


def _holds_dates(layer: Layer, name: str) -> bool:
    labels = _labels(layer, name)
    return bool(labels) and all(map(burn_dates.year_in, labels))


def _date_fields(layer: Layer, by_name: list[str]) -> list[str]:
    """Not the day that a feature was drawn. Fields that give the same years count as one."""
    named = by_name or [name for name in layer.fields if holds_word(name, "layers.burn_year")]
    named = [name for name in named if not holds_word(name, "layers.not_burn_year")]
    if len(named) < 2:
        return named
    found: dict[tuple[int | None, ...], str] = {}
    for name in sorted(named, key=lambda name: holds_word(name, "layers.year")):  # days first
        if _holds_dates(layer, name):
            labels, places = legend.by_label(layer.fields[name])
            years = list(map(burn_dates.year_in, labels))
            found.setdefault(tuple(map(years.__getitem__, places.tolist())), name)
    return list(found.values()) or named
