"""What the words of a value, or of a field's name, mean in `layers.toml`."""

import re
from collections.abc import Collection, Iterable
from datetime import date
from functools import cache
from itertools import islice, pairwise

from peatdash.formats import vocabulary
from peatdash.formats.vocabulary import folded, holds_word, is_word
from peatdash.model.landscape import lengths

_MOST_WORDS = 12  # of a value, that are looked at
_LONGEST_PHRASE = 3
_LONGEST_ABBREVIATION = 3
_OF_VALUES = ("same", "other", "gone", "doubt", "noted", "upkeep")
_NEGATED = {"same": "other", "made": "gone"}
_OF_FIRES = (
    "layers.burns.itself",
    "layers.fire_event",
    "layers.year",
    "layers.filler",
    "layers.area_field",
    "layers.share_field",
    "common.status",
)
_TYPED = ("common.type", "common.status", "layers.kind_field", "layers.soil_field")


@cache
def of_role(role: str) -> dict[str, frozenset[str]]:
    meanings = vocabulary.meanings(f"layers.{role}")
    return {meaning: frozenset(map(folded, words)) for meaning, words in meanings.items()}


def says(field: str, role: str, meaning: str) -> bool:
    return meaning in of_role(role) and holds_word(field, f"layers.{role}.{meaning}")


def words_in(text: str) -> list[str]:
    spaced = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", text[:200])
    return [each[0] for each in islice(re.finditer(r"[^\W\d_]+", spaced.casefold()), _MOST_WORDS)]


def besides(text: str, keys: Collection[str]) -> list[str]:
    """Its words that are in none of these tables, alone or with their neighbours."""
    words, rest = words_in(text), []
    while words:
        counts = range(min(_LONGEST_PHRASE, len(words)), 0, -1)
        known = (n for n in counts if any(is_word("".join(words[:n]), key) for key in keys))
        if not (count := next(known, 0)):
            rest.append(words[0])
        del words[: count or 1]
    return rest


def full_year_named(field: str) -> int | None:
    found = re.search(r"(?<!\d)(19|20)\d\d(?!\d)", field)
    return int(found[0]) if found else None


def year_named(field: str) -> int | None:
    """As `status_2015` is, and `STAT15`, since a shapefile's names have room for ten letters."""
    if year := full_year_named(field):
        return year
    if found := re.fullmatch(r"\D+([129]\d)", field):
        year = int(found[1]) + (1900 if found[1].startswith("9") else 2000)
        return year if year <= date.today().year else None
    return None


def is_of_a_year_s_fire(field: str) -> bool:
    """Whether its name has a year, and nothing that is not about what burnt: `burnt_ha_2019`."""
    return bool(year_named(field)) and all(len(word) <= 2 for word in besides(field, _OF_FIRES))


def is_typed(field: str, role: str) -> bool:
    """Whether its name says that it holds a type or a status."""
    return any(holds_word(field, key) for key in _TYPED) or says(field, role, "field")


def is_aside(field: str) -> bool:
    """Whether it is of a neighbour, of another time, or of what lies beneath."""
    name = folded(field)
    stems = vocabulary.words("layers.aside_stem")
    return holds_word(field, "layers.aside_field") or any(stem in name for stem in stems)


def is_own(field: str, role: str) -> bool:
    """Whether no word of its name could make it about something other than the feature."""
    own = [f"layers.{role}.{meaning}" for meaning in ("same", "field") if meaning in of_role(role)]
    keys = (*_TYPED, *own, "common.remarks", "layers.own_field", "layers.filler")
    return all(len(word) <= _LONGEST_ABBREVIATION for word in besides(field, keys))


def is_itself(text: str, role: str, *also: str) -> bool:
    """As `is_peat` and "Lahan gambut" are of peat. It may hold words of the tables in `also`."""
    rest = besides(text, ("layers.filler", *also))
    return bool(rest) and set(rest) <= of_role(role)["itself"]


def answers(labels: Iterable[str]) -> dict[str, bool] | None:
    """Each label but the blank ones as yes or no. None unless they all are."""
    filled = [label for label in labels if not lengths.is_blank(label)]
    found = {label: answer for label in filled if (answer := _answer(label)) is not None}
    said = set(found.values())
    if len(said) == 1:
        found |= {label: True not in said for label in filled if folded(label) == "t"}
    return found if len(found) == len(filled) else None


def _answer(label: str) -> bool | None:
    if label.startswith("-") or "." in label.strip("."):  # -1 and 10.0 fold to 1 and 100
        return None
    if any(
        is_word(label, key) for key in ("common.yes", "layers.answer.yes", "layers.answer.done")
    ):
        return True
    keys = ("common.no", "layers.answer.no", "layers.answer.not_yet")
    return False if any(is_word(label, key) for key in keys) else None


@cache
def _meanings(role: str) -> dict[str, str]:
    """Of each word and phrase."""
    shared = {meaning: vocabulary.words(f"layers.{meaning}") for meaning in ("filler", "negation")}
    if role in ("canals", "dams"):
        shared |= vocabulary.meanings("layers.works")
    own = of_role(role)
    found = {folded(word): meaning for meaning, words in shared.items() for word in words}
    return found | {word: meaning for meaning in _OF_VALUES for word in own.get(meaning, ())}


def tags(label: str, role: str) -> list[str]:
    """The meaning of each of its words and phrases that has one, and "" for each of the rest."""
    words, meanings = words_in(label), _meanings(role)
    found: list[str] = []
    is_negated = False
    while words:
        length, tag = 1, soil(words[0]) if role == "peat" else ""
        for count in range(1, min(_LONGEST_PHRASE, len(words)) + 1):
            if (phrase := "".join(words[:count])) in meanings:
                length, tag = count, meanings[phrase]
        if tag == "doubt" and len(words[0]) <= 2 < len(label):  # such as the m of "3 m"
            tag = ""
        del words[:length]
        if tag == "negation":
            is_negated = True
        elif tag != "filler":
            found.append(_NEGATED.get(tag, "") if is_negated else tag)
            is_negated = False
    return _of_today([tag for tag in found if tag != "made"])


def _of_today(found: list[str]) -> list[str]:
    """A canal that is to be blocked or filled is open, and so is one that weeds have closed."""
    spent: set[int] = set()
    for at, (one, other) in enumerate(pairwise(found)):
        pair = {one, other}
        is_ahead = one == "planned" and other in ("gone", "doubt", "noted")
        if is_ahead or pair == {"planned", "upkeep"} or (one, other) == ("doubt", "upkeep"):
            spent |= {at, at + 1}
    return ["" if at in spent or tag == "upkeep" else tag for at, tag in enumerate(found)]


def soil(word: str) -> str:
    """`same` or `other` for a name from a soil taxonomy."""
    endings = vocabulary.meanings("layers.soil_ending")
    word = word.removesuffix("s")
    by_ending = next((tag for tag in endings if word.endswith(endings[tag])), "")
    return by_ending or (_meanings("peat").get(word, "") if word.endswith("sol") else "")
