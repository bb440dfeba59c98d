"""What one cell says of a tree: live, dead, palm, other or empty, and "" for none of them."""

import re
from collections.abc import Mapping

from peatdash.formats.tables.cells import Cells, as_text, is_missing
from peatdash.formats.vocabulary import folded, holds_word, is_word, made_of, words

_CLASS_OR_YEAR = re.compile(r"^([1-5]|I{1,3}|IV)$|(?<![\d.,])(19|20)\d\d(?!\d)")
_CLAUSE_END = re.compile(r"[,;.()]| - ")
_TWO_CODES = re.compile(r"\b(\w) ?/ ?(\w)\b")
_LETTERS = re.compile(r"[a-z][a-z, ]{0,7}")
_ENDED = ("trees.value.dead", "trees.value.fallen")
_MOST_STATUSES = 30
_ASIDE = re.compile(r"\(.*\)|\[.*\]|\b\w\d*\b|\d")
_OF_THE_TREE = (
    "trees.header.death",
    "trees.header.life",
    "trees.header.about_death",
    "trees.header.free_text",
    "trees.value.filler",
    "trees.value.lost",
    "trees.value.dead",
    "trees.value.fallen",
    "survey.header.census",
    "survey.header.visit",
)
# A quick first look, since every remark of a long tally may differ.
_ANY_END = re.compile(
    "|".join(folded(word) for key in (*_ENDED, "trees.value.death") for word in words(key))
)


def status_of(text: str) -> str:
    if not folded(text) or is_word(text, "trees.value.live_code"):
        return "live"
    if is_word(text, "trees.value.dead_code"):
        return "dead"
    if is_word(text, "trees.value.empty"):
        return "empty"
    if plain := in_plain_words(text):
        return plain
    if made_of(text, "trees.value.condition", "trees.value.live", "trees.value.filler"):
        return "live"
    lives = holds_word(text, "trees.value.live")
    if holds_word(text, "trees.value.hedge") or lives == holds_word(text, "trees.value.death"):
        return ""
    return "live" if lives else "dead"


def in_plain_words(text: str) -> str:
    """Only what marks a row as no living tree, in the whole of its cell or of a clause."""
    if is_word(text, "trees.value.palm"):
        return "palm"
    if is_word(text, "trees.value.not_tree"):
        return "other"
    if is_word(text, "trees.value.dead"):
        return "dead"
    if "?" in text or not _ANY_END.search(folded(text)) or holds_word(text, "trees.value.live"):
        return ""
    return "dead" if any(map(_says_dead, _CLAUSE_END.split(text))) else ""


def _says_dead(clause: str) -> bool:
    has_ended = any(holds_word(clause, key) for key in _ENDED)
    return has_ended and made_of(clause, *_ENDED, "trees.value.filler")


def may_be_dead(text: str) -> bool:
    """Whether a clause speaks of death or a fall, and not plainly of a branch or a neighbour."""
    if not _ANY_END.search(folded(text)) or holds_word(text, "trees.value.live"):
        return False
    return any(
        (holds_word(clause, "trees.value.death") or holds_word(clause, "trees.value.fallen"))
        and not holds_word(clause, "trees.value.hedge")
        for clause in _CLAUSE_END.split(text)
    )


def by_name(name: str) -> str:
    if holds_word(name, "trees.name.palm") or is_word(name, "trees.name.palm_alone"):
        return "palm"
    if holds_word(name, "trees.name.liana"):
        return "other"
    is_dead = holds_word(name, "trees.value.death")
    return "dead" if is_dead or in_plain_words(name) == "dead" else ""


def are_codes(cells: Cells) -> bool:
    """Whether a column has one mark for the living, one for the dead, and nothing else."""
    marks = {as_text(value).casefold() for value in cells.values} - {""}
    return len(marks) == 2 and set(map(status_of, marks)) == {"live", "dead"}


def are_rainfor_codes(cells: Cells) -> bool:
    """Letters for how a living tree is, with "a" for normal, and 0 for a dead one."""
    marks = {as_text(value).casefold() for value in cells.values if not is_missing(value)}
    return "0" in marks and len(marks) > 1 and all(map(_LETTERS.fullmatch, marks - {"0"}))


def is_status_column(header: str, cells: Cells) -> bool:
    """`H/M` over those codes, or a vague header of no one year over words that mark some dead."""
    if len(cells.values) > _MOST_STATUSES:
        return False
    texts = [as_text(value) for value in cells.values if not is_missing(value)]
    if codes := _TWO_CODES.search(header):
        is_legend = {status_of(code) for code in codes.groups()} == {"live", "dead"}
        return is_legend and bool(texts) and all(map(status_of, texts))
    if not made_of(header, "common.status", "trees.value.filler"):
        return False
    return "dead" in map(in_plain_words, texts)


def is_about_the_tree(header: str) -> bool:
    """As "Year of death" is, and "Dead orchids" is not."""
    return made_of(_ASIDE.sub(" ", header.replace("_", " ")), *_OF_THE_TREE)


def _answer(text: str, meanings: Mapping[bool, str]) -> str:
    if is_missing(text):
        return "live"
    if is_word(text, "common.yes") or text.casefold() in words("trees.value.tick"):
        return meanings[True]
    if is_word(text, "common.no") or text.casefold() == "f":
        return meanings[False]
    return status_of(text)


def under_dead(text: str) -> str:
    """A class of decay, or the year or day of death, says yes too."""
    said = _answer(text, {True: "dead", False: "live"})
    is_class_or_date = _CLASS_OR_YEAR.search(text)
    return "dead" if not said and is_class_or_date else said


def under_alive(text: str) -> str:
    return _answer(text, {True: "live", False: "dead"})
