"""The likeliest first, among the names of fields or of a file's layers."""

import re
from collections.abc import Sequence
from datetime import date

from peatdash.formats import vocabulary
from peatdash.formats.vocabulary import holds_word
from peatdash.model.landscape import tags


def latest_first(names: Sequence[str]) -> list[str]:
    """One with no year stays level with the latest, unless it is named like `LC_before`."""
    latest = max(map(_year, names), default=0)
    return sorted(
        names, key=lambda name: (holds_word(name, "layers.earlier"), -(_year(name) or latest))
    )


def later_namesakes(names: Sequence[str], among: Sequence[str]) -> list[str]:
    """Such as `PL2022` for `PL2011_ID`, if it is later than them all."""
    latest = max(map(_year, names), default=0)
    stems = {tuple(tags.words_in(name)[:1]) for name in names if _year(name)}
    return [n for n in among if _year(n) > latest and tuple(tags.words_in(n)[:1]) in stems]


def likeliest_layers(names: Sequence[str], role: str) -> list[str]:
    """Those named for the role come first, and those named for another last."""
    roles = vocabulary.meanings("layers.layer_name")

    def rank(name: str) -> tuple[bool, bool]:
        named = {each for each in roles if holds_word(name, f"layers.layer_name.{each}")}
        return role not in named, bool(named - {role})

    return sorted(latest_first(names) if role == "land_cover" else names, key=rank)


def _year(name: str) -> int:
    """Of `PL2022_ID` or `PL06_ID`. 0 where it has none, or is of an area."""
    if holds_word(name, "layers.area_field"):
        return 0
    if year := tags.year_named(name):
        return year
    if not (found := re.fullmatch(r"\D+(\d\d)\D*", name)):
        return 0
    year = 2000 + int(found[1])
    return year if year <= date.today().year else year - 100
