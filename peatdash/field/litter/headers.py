"""Which mass a header names, from its words in any order."""

import re
from collections.abc import Callable

from peatdash.field.survey.texts import is_all_words
from peatdash.formats.tables import Column
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.headers import split_unit
from peatdash.formats.vocabulary import holds_word, is_word, made_of, phrases

_MASS = Column("", unit="g")
_WEIGHT = "litter.word.weight"
_BAG = "litter.word.bag"
_WET = "litter.word.wet"
_DRY = "litter.word.dry"
_PART = "litter.header.subsample"
_UNDERSTOREY = "litter.value.understorey"
_FRACTION = "litter.word.fraction"
_OTHERS = ("litter.word.whole", "litter.word.with", "litter.word.gross", "litter.word.net")


def grams_in(header: str) -> float:
    """In one of the header's unit, and 1 if it has none."""
    return _MASS.factors[_MASS.known_unit(split_unit(header, _MASS)[1]) or "g"]


def is_gross(header: str) -> bool:
    """Whether a mass is said to include its bag."""
    return not is_net(header) and (
        holds_word(header, _BAG) or holds_word(header, "litter.word.gross")
    )


def is_net(header: str) -> bool:
    less_the_bag = holds_word(re.sub(r"^.*?( [-–−] |$)", "", header), _BAG)
    return less_the_bag or holds_word(header, "litter.word.net")


def key_of(header: str, *known: str) -> str:
    """Empty where a word is not known, as in the mass of the leaves alone. `known` are more."""
    name, unit = split_unit(header, _MASS)
    if made_of(name, _BAG, _WEIGHT, "litter.word.empty") and holds_word(name, _BAG):
        return "tare_g" if unit or not made_of(name, _BAG) else ""
    if not made_of(name, _WEIGHT, _BAG, _WET, _DRY, _PART, *_OTHERS, *known):
        return ""
    is_wet = holds_word(name, _WET)
    if is_wet == holds_word(name, _DRY):
        return ""
    is_part = holds_word(name, _PART) and not holds_word(name, "common.total")
    return ("subsample_" if is_part else "") + ("fresh_g" if is_wet else "dry_g")


def names(key: str) -> Callable[[str, Cells], bool]:
    """For `Column.takes`."""
    return lambda header, cells: key_of(header) == key and not is_all_words(cells)


def is_mass(header: str) -> bool:
    """By its unit or by a word for a weight, whatever it is the mass of."""
    unit = split_unit(header, _MASS)[1]
    if unit:
        return bool(_MASS.known_unit(unit))
    return any(holds_word(header, key) for key in (_WEIGHT, _WET, _DRY))


def is_of_understorey(header: str) -> bool:
    return holds_word(header, _UNDERSTOREY) and not holds_word(header, "litter.word.litter")


def is_of_a_fraction(header: str) -> bool:
    return holds_word(header, _FRACTION) and not holds_word(header, "common.total")


def fractions_in(header: str) -> frozenset[str]:
    return frozenset(phrase for phrase in phrases(header) if is_word(phrase, _FRACTION))


def is_only_a_fraction(header: str) -> bool:
    return made_of(header, _FRACTION)
