"""Which of a layer's dates are those of its fires, and not of a permit, a planting or the map."""

from collections.abc import Sequence

from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question, problem_at
from peatdash.model.landscape import burn_dates, legend, lengths, tags

_OF_FIRES = ("layers.burns.itself", "layers.fire_event")
_OF_TIME = ("common.date", "layers.year", "layers.day", "layers.burn_year")
_OWN = (*_OF_FIRES, *_OF_TIME, "layers.of_a_fire_s_date", "layers.ordinal", "layers.filler")


class DateQuestion(Question):
    """`choices` hold dates that seem to be of something else. One of `years` is likelier."""

    def __init__(self, problem: Message, years: Sequence[str], fields: Sequence[str]) -> None:
        super().__init__(problem, "burn_year", fields)
        self.years = years


def is_own(field: str) -> bool:
    """Whether no word of its name could make it the date of something else."""
    if _is_unrelated(field):
        return False
    return _names_fire(field) or field.startswith("year (") or not tags.besides(field, _OWN)


def is_a_count(field: str) -> bool:
    """Such as `FREQ` or `n_fires`."""
    is_counted = _names_fire(field) and holds_word(field, "layers.number_of")
    keys = ("layers.frequency", "layers.number_of", *_OF_FIRES, "layers.filler")
    return (is_counted or holds_word(field, "layers.frequency")) and not tags.besides(field, keys)


def years(layer: Layer, field: str) -> list[int | None]:
    """For each feature."""
    labels, places = legend.by_label(layer.fields[field])
    return list(map(list(map(burn_dates.any_year_in, labels)).__getitem__, places.tolist()))


def of_fires(layer: Layer, named: list[str]) -> list[str]:
    """Those of `named` that may date the fires, and any other field that says otherwise."""
    found = [name for name in named if not _is_unrelated(name)]
    if any(_names_fire(n) and _is_only_of_fires(n) and _is_dated(layer, n) for n in found):
        found = [name for name in found if is_own(name) or _may_be_another_fire(name)]
    is_unsure = not any(map(is_own, found))
    for name in layer.fields:
        if name in named or _is_unrelated(name):
            continue
        is_rival = _is_only_of_fires(name) or (found and is_unsure and _tells_of_fires(layer, name))
        if is_rival and _is_dated(layer, name) and all(_differ(layer, name, n) for n in found):
            found.insert(0, name)
    return found


def undisputed(layer: Layer) -> list[str]:
    """The fields that hold years, under names that say nothing against them."""
    dated = [name for name in layer.fields if not _is_unrelated(name) and _is_dated(layer, name)]
    return sorted(dated, key=lambda name: not _tells_of_fires(layer, name))


def in_order(fields: list[str]) -> list[str]:
    """An image from before the fire comes last."""

    def rank(name: str) -> tuple[bool, bool]:
        return holds_word(name, "layers.earlier"), not is_own(name) and _names_time(name)

    return sorted(fields, key=rank)


def ask_if_unrelated(layer: Layer, likely: list[str], dated: list[str], stated: int | None) -> None:
    """Raises `Question` where the only dates seem to be of something else."""
    in_name = burn_dates.years_in_name(layer.name)
    known = [str(stated)] if stated else in_name
    if not likely:
        doubted = [] if stated or undisputed(layer) else list(filter(_is_unrelated, dated))
    elif len(likely) == 1 and len(known) == 1 and not is_own(likely[0]):
        given = set(years(layer, likely[0]))
        doubted = [] if given & {None, int(known[0])} else likely
    else:
        doubted = []
    if doubted:
        problem = problem_at(layer.name, Message("map_layer.unrelated_date", field=doubted[0]))
        raise DateQuestion(problem, known, doubted)


def series(layer: Layer) -> list[str]:
    """Fields such as `FIRST_YR` and `LAST_YR`, or `THN_1` and `THN_2`, with a fire in each."""

    def is_one(name: str) -> bool:
        is_numbered = name[-1:].isdigit() and not tags.year_named(name)
        if not (is_numbered or holds_word(name, "layers.ordinal")) or not is_own(name):
            return False
        labels = _filled(layer, name)
        is_named = _names_time(name) or _names_fire(name)
        return is_named and all(label == str(burn_dates.year_in(label)) for label in labels)

    found = [name for name in layer.fields if is_one(name) and _filled(layer, name)]
    return found if any(_differ(layer, found[0], name) for name in found[1:]) else []


def _is_unrelated(field: str) -> bool:
    if holds_word(field, "layers.not_burn_year"):
        return True
    return holds_word(field, "layers.unrelated_date") and not _names_fire(field)


def _may_be_another_fire(field: str) -> bool:
    """Such as `THN_ULANG` or `prev_year`."""
    return tags.is_aside(field) or tags.says(field, "burns", "aside")


def _names_fire(text: str) -> bool:
    return any(holds_word(text, key) for key in _OF_FIRES)


def _names_time(field: str) -> bool:
    return any(holds_word(field, key) for key in _OF_TIME)


def _is_only_of_fires(field: str) -> bool:
    is_named = _names_fire(field) or _names_time(field)
    return is_named and not tags.besides(field, (*_OF_FIRES, *_OF_TIME, "layers.ordinal"))


def _filled(layer: Layer, field: str) -> list[str]:
    labels, _ = legend.by_label(layer.fields[field])
    return [label for label in labels if label != "0" and not lengths.is_blank(label)]


def _is_dated(layer: Layer, field: str) -> bool:
    labels = _filled(layer, field)
    return bool(labels) and all(map(burn_dates.any_year_in, labels))


def _tells_of_fires(layer: Layer, field: str) -> bool:
    """As "Burnt 2015" does."""
    return all(map(_names_fire, _filled(layer, field)))


def _differ(layer: Layer, one: str, other: str) -> bool:
    pairs = zip(years(layer, one), years(layer, other), strict=True)
    return any(first and second and first != second for first, second in pairs)
