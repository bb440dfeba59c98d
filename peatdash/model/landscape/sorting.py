"""Which features are what their layer is for: peat among soils, canals among roads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Indices, Mask
from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import InputError, Message, nearest
from peatdash.model.landscape import (
    burn_cells,
    fields,
    legend,
    lengths,
    strays,
    tags,
    vintages,
)
from peatdash.model.landscape.asking import LayerQuestion
from peatdash.model.landscape.choices import METRES_IN, Choices
from peatdash.model.landscape.verdicts import Verdict, unsure, verdicts
from peatdash.science.factors import PUBLISHED

EVERY = "*"  # in place of a value: all of the field's that are asked about
_LISTED = 8
_LONGEST = 80  # characters of a field's name, and of a value


@dataclass(frozen=True)
class FieldValue:
    """The features that have one value in one field."""

    field: str
    value: str
    count: int
    is_likely_out: bool = False

    @property
    def key(self) -> str:
        """As `Choices.keep` has it."""
        return _key(self.field, self.value)


@dataclass(frozen=True)
class Sorting:
    """`values` has all those of the fields that sort. Features in doubt are kept meanwhile."""

    role: str
    file: str
    kept: Mask
    values: Sequence[FieldValue] = ()
    left_out: Sequence[FieldValue] = ()
    asked: Sequence[FieldValue] = ()
    noted: Sequence[FieldValue] = ()

    @property
    def fields(self) -> list[str]:
        return list(dict.fromkeys(each.field for each in self.values))

    def notes(self) -> list[Message]:
        """Raises `InputError` if it is not settled, or leaves nothing."""
        what = Message(f"map_layer.what.{self.role}")
        if self.asked:
            problem = Message("map_layer.which_count", what=what, values=listed(self.asked))
            raise SortingQuestion(problem, self)
        if not self.kept.any() and self.role != "dams":
            problem = Message("map_layer.none_kept", values=listed(self.left_out))
            raise InputError(problem).at(self.file)
        notes = []
        if self.left_out:
            notes.append(Message("map_layer.left_out", what=what, values=listed(self.left_out)))
        if self.noted:
            notes.append(Message("map_layer.counted_anyway", what=what, values=listed(self.noted)))
        return notes


class SortingQuestion(LayerQuestion):
    def __init__(self, problem: Message, sorting: Sorting) -> None:
        placed = InputError(problem).at(sorting.file).problems[0]
        super().__init__(placed, "keep", sorting.role, [each.key for each in sorting.asked])
        self.asked = sorting.asked


def listed(values: Sequence[FieldValue]) -> list[Message | str]:
    first = [
        Message("map_layer.value", field=each.field, value=each.value[:60], count=float(each.count))
        for each in values[:_LISTED]
    ]
    return [*first, "…"] if len(values) > _LISTED else [*first]


def _key(field: str, value: str) -> str:
    return f"{field[:_LONGEST]}:{value[:_LONGEST]}".strip()


@dataclass(frozen=True)
class _Sorter:
    """One field: a verdict for each of its labels, and each feature's place among those."""

    field: str
    labels: list[str]
    places: Indices
    verdicts: list[Verdict]
    answered: list[bool]

    def says(self, *verdicts: Verdict) -> Mask:
        found: Mask = np.array([each in verdicts for each in self.verdicts])[self.places]
        return found

    def values(self, features: Mask, *, likely_out: Sequence[Verdict] = ()) -> list[FieldValue]:
        counts = np.bincount(self.places[features], minlength=len(self.labels))
        return [
            FieldValue(
                self.field, self.labels[at], int(counts[at]), self.verdicts[at] in likely_out
            )
            for at in np.flatnonzero(counts).tolist()
        ]


def sort(layer: Layer, role: str, choices: Choices) -> Sorting:
    """Raises `InputError` for an answer about a value that the layer does not have."""
    answers = {key.casefold(): is_kept for key, is_kept in choices.keep.get(role, {}).items()}
    sorters = _sorters(layer, role, answers, choices)
    everything = np.full(len(layer.shapes), True)

    def said(*verdicts: Verdict) -> Mask:
        found: Mask = np.any([~everything, *(each.says(*verdicts) for each in sorters)], axis=0)
        return found

    def behind(features: Mask, *verdicts: Verdict) -> list[FieldValue]:
        """Each feature under the first field that gives one of these verdicts."""
        found, likely_out = [], (Verdict.OTHER, Verdict.DOUBT, Verdict.NAMED_OTHER)
        for sorter in sorters:
            here = features & sorter.says(*verdicts)
            found += sorter.values(here, likely_out=likely_out)
            features = features & ~here
        return found

    same = said(Verdict.SAME)
    out_verdicts = (Verdict.GONE, Verdict.OTHER, Verdict.FOREIGN)
    out = said(Verdict.GONE) | (said(Verdict.OTHER, Verdict.FOREIGN) & ~same)
    unsaid = ~out & ~same
    in_doubt = ~out & ~_has_depth(layer) if role == "peat" else ~out
    asked = behind(in_doubt, Verdict.OTHER, Verdict.DOUBT)
    asked += behind(in_doubt & ~same & ~said(Verdict.DOUBT), Verdict.NAMED_OTHER, Verdict.UNKNOWN)
    noted = behind(~out, Verdict.NOTED) + behind(unsaid, Verdict.NAMED_ALIKE)
    left_out = behind(out, *out_verdicts)
    if role == "dams":  # they change no figure without a budget, so nothing waits on them
        asked, noted = [], [*(each for each in asked if each.is_likely_out), *noted]
    elif out.all() and not answers and not _is_burn_raster(layer, role, choices):
        # A whole layer is more likely mislabelled than useless.
        asked = [FieldValue(each.field, each.value, each.count) for each in left_out]
        out, left_out = ~out, []
    values = [value for sorter in sorters for value in sorter.values(everything)]
    telling = {each.field for each in (*left_out, *asked, *noted)}
    telling |= {sorter.field for sorter in sorters if any(sorter.answered)}
    values = [each for each in values if each.field in telling]
    return Sorting(role, layer.name, ~out, values, left_out, asked, noted)


def _is_burn_raster(layer: Layer, role: str, choices: Choices) -> bool:
    return role == "burns" and choices.has_latest_rules and bool(burn_cells.field_of(layer))


def _has_depth(layer: Layer) -> Mask:
    """A depth of peat, or a class of depths, in a stated unit settles that a feature is peat."""
    found, least_m = np.zeros(len(layer.shapes), bool), PUBLISHED["limit.plainly_peat"]
    for field, values in layer.fields.items():
        unit, is_named = lengths.unit_in_name(field), fields.names_depth(field)
        is_of_peat = is_named or holds_word(field, "layers.depth")
        if not is_of_peat or holds_word(field, "layers.not_depth"):
            continue
        if (depths := lengths.numbers_in(values)) is not None:
            if is_named and unit:
                found |= depths * METRES_IN[unit] >= least_m
        elif not holds_word(field, "layers.soil_field"):
            labels, places = legend.by_label(values)
            found |= np.array([_least_m(label, unit) >= least_m for label in labels])[places]
    return found


def _least_m(label: str, unit: str | None) -> float:
    """Of a class such as "50-<100 cm". 0 for "< 100 cm", and for any other text."""
    ends = lengths.ends_m(label, unit)
    is_upper_limit = len(ends) == 1 and (
        "<" in label or "≤" in label or holds_word(label, "layers.less_than")
    )
    return 0.0 if is_upper_limit else min(ends, default=0.0)


def _verdicts(layer: Layer, field: str, role: str, choices: Choices) -> dict[str, Verdict]:
    if role == "land_cover":
        return dict.fromkeys(vintages.superseded(layer, field), Verdict.DOUBT)
    found = verdicts(field, layer.fields[field], role)
    if choices.has_latest_rules:
        found = strays.reconsidered(layer, field, role, found, choices)
    year = tags.year_named(field) if choices.has_latest_rules else tags.full_year_named(field)
    if not found or not year:
        return found
    if role == "burns":
        current = vintages.labels_at_the_fire(layer, field, year)
        return unsure({label: each for label, each in found.items() if label in current})
    is_superseded = vintages.has_later_namesake(
        layer, field, year, loosely=choices.has_latest_rules
    )
    return {} if is_superseded else unsure(found)


def _sorters(
    layer: Layer, role: str, answers: Mapping[str, bool], choices: Choices
) -> list[_Sorter]:
    sorters, known = [], []
    for field, values in layer.fields.items():
        lead = _key(field, "").casefold()
        is_answered = any(key.startswith(lead) for key in answers)
        found = {} if choices.read_plainly else _verdicts(layer, field, role, choices)
        if not found and not is_answered:
            continue
        labels, places = legend.by_label(values)
        keys = [_key(field, label).casefold() for label in labels]
        said = [found.get(label, Verdict.NONE) for label in labels]
        given = [
            answers.get(key, answers.get(lead + EVERY) if verdict.is_open else None)
            for key, verdict in zip(keys, said, strict=True)
        ]
        settled = [
            verdict if is_kept is None else Verdict.SAME if is_kept else Verdict.GONE
            for verdict, is_kept in zip(said, given, strict=True)
        ]
        answered = [each is not None for each in given]
        sorters.append(_Sorter(field, labels, places, settled, answered))
        known += [*keys, lead + EVERY]
    for key in answers.keys() - set(known):
        like = nearest(key, known or [_key(field, "…") for field in layer.fields] or ["…"])
        raise InputError(Message("map_layer.no_such_value", key=key, nearest=like)).at(layer.name)
    return sorters
