"""What the values of one field say of their features, from the words in `layers.toml`."""

import re
from collections.abc import Sequence
from enum import Enum, auto

import numpy as np

from peatdash.formats.vocabulary import folded, holds_word, is_word
from peatdash.model.landscape import fields, legend, lengths, tags

SORTED = ("peat", "canals", "dams", "burns")
_MOST_KINDS = 300  # a field with more values is no legend
_ABSENT = {"gone", "planned"}


class Verdict(Enum):
    NONE = auto()
    SAME = auto()  # what the layer is for
    GONE = auto()  # left out, whatever else is said of it
    OTHER = auto()  # left out, or asked about if another field says SAME
    FOREIGN = auto()  # left out, unless another field says SAME
    DOUBT = auto()  # asked about
    NOTED = auto()  # kept, with a note
    # Another field that says SAME settles these.
    UNKNOWN = auto()  # asked about, as its field mixes kinds
    NAMED_OTHER = auto()  # asked about, as it is named like something else and others are not
    NAMED_ALIKE = auto()  # kept with a note, as no feature is named for what it is

    @property
    def is_open(self) -> bool:
        return self not in (Verdict.NONE, Verdict.SAME, Verdict.NOTED)


def verdicts(field: str, values: Sequence[object], role: str) -> dict[str, Verdict]:
    """By label. Empty where the field says nothing of what its features are."""
    if role not in SORTED or tags.is_aside(field) or is_of_another(field, role):
        return {}
    if role == "peat" and (shares := _of_shares(field, values)):
        return shares
    is_typed = tags.is_typed(field, role)
    is_name = fields.is_name(field) and not is_typed
    if not (labels := _labels(values, is_name=is_name)):
        return {}
    if folded(field) in tags.of_role(role).get("foreign", ()):
        return {each: Verdict.FOREIGN for each in labels if each and not is_word(each, "common.no")}
    if (answers := tags.answers(labels)) is not None:
        return _of_blanks(field, labels, answers, role) | _of_yes_or_no(field, answers, role)
    if is_word(field, "layers.works.planned"):  # what is to be done to it
        return {}
    said = {label: tags.tags(label, role) for label in labels}
    is_one_mixture = len(labels) == 1 and {"same", "other"} <= set(said[labels[0]])
    is_land_cover = not is_name and sum(map(bool, map(legend.klhk_code, labels))) > len(labels) / 2
    if is_one_mixture or (is_land_cover and ["same"] not in said.values()):
        return {}
    if role == "peat" and not is_name and _are_soils(labels):
        return _of_kinds(field, said, role)
    if is_typed:
        found = _of_kinds(field, said, role)
    else:
        found = _of_any_text(
            said, role, is_name=is_name, is_remark=is_word(field, "common.remarks")
        )
    return found if tags.is_own(field, role) else unsure(found)


def unsure(found: dict[str, Verdict]) -> dict[str, Verdict]:
    """For a field that may be about something else, and so leaves nothing out unasked."""
    out = (Verdict.GONE, Verdict.OTHER)
    return {label: Verdict.DOUBT if each in out else each for label, each in found.items()}


def is_of_another(field: str, role: str) -> bool:
    """As `status_kanal` is among dams, though `status_sekat_kanal` is not."""
    return tags.says(field, role, "aside") and not (role == "dams" and tags.is_own(field, role))


def _are_soils(labels: list[str]) -> bool:
    return sum(any(map(tags.soil, tags.words_in(label))) for label in labels) > len(labels) / 2


def _labels(values: Sequence[object], *, is_name: bool) -> list[str]:
    distinct = dict.fromkeys(values)
    if len(distinct) > _MOST_KINDS and not is_name:
        return []
    return list(dict.fromkeys(map(legend.label, distinct)))


def _of_shares(field: str, values: Sequence[object]) -> dict[str, Verdict]:
    """For `peat_pct` or `peat_ha`. A feature that is mostly something else is asked about."""
    is_share = "%" in field or holds_word(field, "layers.share_field")
    is_amount = is_share or holds_word(field, "layers.area_field")
    if not is_amount or not tags.is_itself(
        field, "peat", "layers.share_field", "layers.area_field"
    ):
        return {}
    labels, _ = legend.by_label(values)
    amounts = lengths.numbers_in([label.removesuffix("%") for label in labels])
    if amounts is None or not (amounts > 0).any():
        return {}
    whole = 1 if np.nanmax(amounts) <= 1 else 100
    found = {}
    for label, amount in zip(labels, amounts.tolist(), strict=True):
        if amount == 0:
            found[label] = Verdict.OTHER
        elif is_share and 0 < amount < whole:
            found[label] = Verdict.DOUBT if amount < whole / 2 else Verdict.NOTED
    return found


def _of_yes_or_no(field: str, answers: dict[str, bool], role: str) -> dict[str, Verdict]:
    """The field's name is the statement, as with `is_peat` or `rencana`."""
    yes = [label for label, is_yes in answers.items() if is_yes]
    no = [label for label, is_yes in answers.items() if not is_yes]
    said = tags.tags(field, role)
    if yes and tags.is_itself(field, role, "common.status"):
        return dict.fromkeys(yes, Verdict.SAME) | dict.fromkeys(no, Verdict.OTHER)
    if no and len(said) == 1 and said[0] in (*_ABSENT, "other", "doubt"):
        return dict.fromkeys(yes, Verdict.GONE if said[0] in _ABSENT else Verdict.DOUBT)
    gone = [label for label in no if tags.tags(label, role) == ["gone"]]
    if gone and tags.is_typed(field, role) and tags.is_own(field, role):
        return dict.fromkeys(gone, Verdict.GONE)
    if role in ("canals", "dams") and (unmade := _unmade(field, no, role)):
        return unmade
    is_mask = role in ("peat", "burns") and is_word(field, "layers.cell_field")
    is_standing = is_word(field, "layers.standing_field") or tags.says(field, role, "standing")
    if yes and (is_mask or is_standing):
        return dict.fromkeys(no, Verdict.DOUBT)
    return {}


def _of_blanks(
    field: str, labels: list[str], answers: dict[str, bool], role: str
) -> dict[str, Verdict]:
    """Where only peat is ticked, no tick may mean no."""
    if role != "peat" or set(answers.values()) != {True} or not tags.is_itself(field, role):
        return {}
    return {label: Verdict.DOUBT for label in labels if label not in answers}


def _unmade(field: str, no: list[str], role: str) -> dict[str, Verdict]:
    """A bare "not yet" is of a dam's building, but it may be of a canal's blocking."""
    if holds_word(field, "layers.works.made") and not tags.tags(field, role):
        return dict.fromkeys(no, Verdict.GONE)
    not_yet = [each for each in no if is_word(each, "layers.answer.not_yet")]
    if not tags.is_typed(field, role):
        return {}
    is_plain = role == "dams" and tags.is_own(field, role)
    return dict.fromkeys(not_yet, Verdict.GONE if is_plain else Verdict.DOUBT)


def _of_kinds(field: str, said: dict[str, list[str]], role: str) -> dict[str, Verdict]:
    """For a field that holds a type or a status."""
    found = {label: _kind(each) for label, each in said.items()}
    if role == "peat":
        found |= {label: Verdict.NOTED for label, each in said.items() if _is_mainly_peat(each)}
    if len(said) > 1:
        coded = tags.of_role(role).get("coded", ())
        found |= {label: Verdict.OTHER for label in said if folded(label) in coded}
    if role in ("canals", "dams"):
        found |= _unmade(
            field, [label for label in said if tags.answers([label]) == {label: False}], role
        )
    kinds = set(found.values())
    is_mixed = Verdict.OTHER in kinds
    if role == "peat":
        is_of_soils = Verdict.SAME in kinds or holds_word(field, "layers.soil_field")
        may_vary = len(said.keys() - {""}) > 1 and not tags.says(field, role, "same")
        is_mixed = is_of_soils and (is_mixed or may_vary)
    if is_mixed:
        unsaid = [label for label in said if found[label] is Verdict.NONE]
        found |= {label: Verdict.UNKNOWN for label in unsaid if not _is_a_grade(label, said[label])}
    return found if set(found.values()) != {Verdict.NONE} else {}


def _is_mainly_peat(in_order: list[str]) -> bool:
    """As "peat over clay" is, and a map unit whose first soil is peat."""
    said = [tag for tag in in_order if tag]
    return said[:1] == ["same"] and set(said) == {"same", "other"}


def _is_a_grade(label: str, said: list[str]) -> bool:
    """Such as "primary" of a canal, or "100-200 cm" of peat."""
    if not said and re.search("[a-zA-Z]", label):
        return True
    return is_word(label, "layers.depth_class") or bool(lengths.ends_m(label, "m"))


def _kind(in_order: list[str]) -> Verdict:
    said = set(in_order)
    if "doubt" in said or {"same", "other"} <= said:
        return Verdict.DOUBT
    if said & _ABSENT:
        return Verdict.GONE if said <= {*_ABSENT, "same", "other"} else Verdict.DOUBT
    if "other" in said:
        return Verdict.OTHER if "other" in (in_order[0], in_order[-1]) else Verdict.DOUBT
    if "noted" in said:
        return Verdict.NOTED
    return Verdict.SAME if "same" in said else Verdict.NONE


def _of_any_text(
    by_label: dict[str, list[str]], role: str, *, is_name: bool, is_remark: bool
) -> dict[str, Verdict]:
    """A village may be called after a river, so the values must show that they are kinds."""
    same = [label for label, each in by_label.items() if each[:1] == ["same"]]
    is_plain = is_remark or (role != "canals" and not is_name)  # a canal may run into a river
    found = {}
    for label, each in by_label.items():
        said = set(each)
        if said == {"other"} and (same or is_remark):
            found[label] = Verdict.OTHER if is_plain else Verdict.NAMED_OTHER
        elif role == "peat" and is_plain and same and each == ["", "other"]:
            found[label] = Verdict.NAMED_OTHER
        elif role == "peat" and said != {"other"} and said != {"doubt"}:
            continue  # peat domes are named after their rivers
        elif each[:1] == ["other"] and "same" not in said and (same or is_name):
            is_namesake = is_name and (not same or tags.says(label, role, "namesake"))
            found[label] = Verdict.NAMED_ALIKE if is_namesake else Verdict.NAMED_OTHER
        elif said - {"same"} == {"gone"} or (
            said - {"same"} in ({"planned"}, {"doubt"}) and (is_name or is_remark or same)
        ):
            found[label] = Verdict.DOUBT
    if role == "peat" and not is_name:
        found = _beside_peat(by_label) | found
    if found and not is_name:
        found = dict.fromkeys(same, Verdict.SAME) | found
    return found


def _beside_peat(by_label: dict[str, list[str]]) -> dict[str, Verdict]:
    """Where a field calls some land just "peat", its one other value may be the opposite."""
    if len(by_label.keys() - {""}) != 2 or not any(
        tags.is_itself(label, "peat") for label in by_label
    ):
        return {}
    return {
        label: Verdict.UNKNOWN
        for label, said in by_label.items()
        if said in ([""], ["", ""]) and not _is_a_grade(label, said) and not lengths.is_blank(label)
    }


def is_not_peat(label: str) -> bool:
    """Whether a depth class is some other soil, or water."""
    return set(tags.tags(label, "peat")) == {"other"}
