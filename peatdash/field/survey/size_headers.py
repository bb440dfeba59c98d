"""What a header says of a column of diameters or girths that stands beside another."""

import re

from peatdash.formats.tables import Column
from peatdash.formats.tables.headers import split_unit
from peatdash.formats.vocabulary import holds_word, made_of

SIZES = ("survey.header.girth", "survey.header.diameter")
_ANY_SIZE = (*SIZES, "survey.header.girth_letter", "survey.header.diameter_letter")
_STEM = "survey.header.of_stem"
_FORK = "survey.word.fork"
_NTH = "survey.word.nth"
_END = "survey.word.end"
_FILLER = "survey.word.filler"
_LENGTH = Column("", unit="cm")
_BREAST_HEIGHT = re.compile(r"(?<!\d)1[.,]30? ?m?(?!\d)")
_NUMBER = re.compile(r"(?<!\d)1?\d(?:st|nd|rd|th)?(?!\d)")


def name_of(header: str) -> str:
    name, unit = split_unit(header, _LENGTH)
    return _BREAST_HEIGHT.sub(" ", name if _LENGTH.known_unit(unit) else header)


def is_girth(header: str) -> bool:
    name = _NUMBER.sub(" ", name_of(header))
    return holds_word(header, SIZES[0]) or made_of(name, "survey.header.girth_letter")


def names_size(header: str) -> bool:
    return any(holds_word(name_of(header), key) for key in _ANY_SIZE)


def is_plain(header: str) -> bool:
    """Such as "Keliling batang (cm)": a size, and of no one stem, end or year."""
    return names_size(header) and made_of(name_of(header), *_ANY_SIZE, _FILLER)


def is_further(header: str) -> bool:
    """Such as "DBH2", "Stem 3" or "Diameter cabang"."""
    name = name_of(header)
    words = _NUMBER.sub(" ", name)
    if not made_of(words, *_ANY_SIZE, _STEM, _FORK, _NTH, _FILLER):
        return False
    if words != name or holds_word(name, _NTH):
        return names_size(header) or holds_word(name, _STEM)
    return names_size(header) and holds_word(name, _FORK)


def is_of_stems(header: str) -> bool:
    return holds_word(header, _STEM) or holds_word(header, _FORK)


def is_of_an_end(header: str) -> bool:
    name = _NUMBER.sub(" ", name_of(header))
    is_made_so = made_of(name, *_ANY_SIZE, _END, _FILLER)
    return is_made_so and names_size(header) and holds_word(name, _END)
