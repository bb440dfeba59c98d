"""Values of a canal layer that are about works on a canal, or its paperwork, and not about it."""

import numpy as np

from peatdash.arrays import Mask
from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.model.landscape import legend, lengths, tags
from peatdash.model.landscape.verdicts import Verdict

_WORKS = ("layers.canals.upkeep", "layers.treatment.works")
_Found = dict[str, Verdict]


def reconsidered(layer: Layer, field: str, found: _Found) -> _Found:
    return _of_works_ahead(layer, field, found) | _of_filling_done(layer, field)


def _of_filling_done(layer: Layer, field: str) -> _Found:
    """A canal whose filling is finished is none, so that is asked about."""
    if not holds_word(field, "layers.treatment.field"):
        return {}
    labels, places = legend.by_label(layer.fields[field])
    fillings = [at for at, label in enumerate(labels) if holds_word(label, "layers.filling")]
    is_done = np.full(len(places), False)
    for name, values in layer.fields.items() if fillings else ():
        if tags.is_typed(name, "canals"):
            states, of_feature = legend.by_label(values)
            is_done |= np.array([is_word(each, "layers.answer.done") for each in states])[
                of_feature
            ]
    found = {}
    for at in fillings:
        done = is_done[places == at]
        if done.any():
            found[labels[at]] = Verdict.DOUBT if done.all() else Verdict.NOTED
    return found


def _of_works_ahead(layer: Layer, field: str, found: _Found) -> _Found:
    """Such canals count, with a note."""
    out = (Verdict.GONE, Verdict.OTHER, Verdict.DOUBT, Verdict.UNKNOWN)
    doubted = [label for label, each in found.items() if each in out]
    if not doubted:
        return found
    labels, places = legend.by_label(layer.fields[field])
    is_of_treatments = _is_of_treatments(field, labels)
    under_works = _under_works(layer, field)
    with_works = {labels[at] for at in set(places[under_works].tolist())}
    without = {labels[at] for at in set(places[~under_works].tolist())}
    more = {}
    for label in doubted:
        is_ahead = tags.tags(label, "canals") == ["planned"] or _is_not_yet(label)
        is_to_do = _is_planned_works(label) or (is_of_treatments and _is_treatment(label))
        if is_to_do or (_is_not_yet(label) and _is_of_other_progress(field)):
            more[label] = Verdict.NOTED
        elif is_ahead and label in with_works and not _names_the_canal(field):
            more[label] = Verdict.DOUBT if label in without else Verdict.NOTED
    return found | more


def _names_works(label: str) -> bool:
    return any(holds_word(label, key) for key in _WORKS)


def _is_treatment(label: str) -> bool:
    """What is to be done, such as "Timbun", and not what was, such as "Ditimbun"."""
    if not (_names_works(label) or holds_word(label, "layers.treatment.order")):
        return False
    return not tags.besides(label, (*_WORKS, "layers.treatment.order", "layers.canals.same"))


def _is_on_a_canal(label: str) -> bool:
    """As "Pembangunan sekat" is, but not "New canal, block A"."""
    return _is_treatment(label) or (_names_works(label) and not _is_a_canal(label))


def _is_a_canal(label: str) -> bool:
    return "same" in tags.tags(label, "canals") and not _is_treatment(label)


def _is_planned_works(label: str) -> bool:
    """Such as "Rencana rehabilitasi"."""
    keys = ("layers.works.planned", "layers.treatment.works", "layers.canals.same")
    return holds_word(label, "layers.treatment.works") and not tags.besides(label, keys)


def _is_not_yet(label: str) -> bool:
    return is_word(label, "layers.answer.not_yet")


def _is_of_treatments(field: str, labels: list[str]) -> bool:
    """By its name, or by values that are all works, under a name that is no status."""
    if any(map(_is_a_canal, labels)):
        return False
    if holds_word(field, "layers.treatment.field") or holds_word(field, "layers.works.planned"):
        return True
    if tags.is_typed(field, "canals") and not holds_word(field, "layers.works_field"):
        return False
    filled = [label for label in labels if not lengths.is_blank(label)]
    is_remark = is_word(field, "common.remarks")
    return not is_remark and any(map(_names_works, filled)) and all(map(_is_treatment, filled))


def _names_the_canal(field: str) -> bool:
    keys = ("layers.canals.same", "layers.works.made", "layers.digging")
    return any(holds_word(field, key) for key in keys)


def _is_of_other_progress(field: str) -> bool:
    """As `status_aset` is."""
    is_of_digging = holds_word(field, "layers.digging") or holds_word(field, "layers.works.made")
    return not tags.is_own(field, "canals") and not is_of_digging


def _under_works(layer: Layer, status: str) -> Mask:
    """The features for which another field names works on a canal that is there."""
    found = np.full(len(layer.shapes), False)
    for field, values in layer.fields.items():
        keys = ("layers.works_field", "layers.treatment.field")
        if field != status and any(holds_word(field, key) for key in keys):
            labels, places = legend.by_label(values)
            are_works = list(map(_is_on_a_canal, labels))
            found |= np.array(are_works)[places]
    return found
