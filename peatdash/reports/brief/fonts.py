"""Fonts for the characters that the brief's own font lacks, such as Thai or Chinese ones."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from peatdash.formats.printable import printable
from peatdash.formats.vocabulary import folded
from peatdash.messages import Message

_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_FAMILY, _FILE = "DejaVu Sans", "DejaVuSans.ttf"  # which has ₂ and −
_PLACEHOLDERS = "lastresort"  # a font with a box for every character
_LISTED = 5  # characters in a note


class BriefFonts(NamedTuple):
    families: list[str]  # in the order that they are tried
    folders: list[str]
    unprintable: list[str]  # characters that none of them has

    def notes(self) -> list[Message]:
        if not self.unprintable:
            return []
        named = [unicodedata.name(each, f"U+{ord(each):04X}") for each in self.unprintable]
        scripts = list(dict.fromkeys(name.split()[0] for name in named))[:_LISTED]
        worded = [
            name if name == "CJK" or name.startswith("U+") else name.title() for name in scripts
        ]
        return [Message("brief.no_font", scripts=worded)]


def fonts_for(text: str) -> BriefFonts:
    """The computer's fonts are looked at only if needed, so most briefs are alike everywhere."""
    families, folders = [_FAMILY], [str(_FOLDER)]
    visible = {each for each in printable(text) if each.isprintable() and not _is_selector(each)}
    lacking = visible - _characters_in(str(_FOLDER / _FILE), frozenset(visible))
    for family, path in _installed() if lacking else ():
        if found := _characters_in(path, frozenset(lacking)):
            families.append(family)
            folders.append(str(Path(path).parent))
            lacking -= found
    return BriefFonts(families, list(dict.fromkeys(folders)), sorted(lacking))


def _is_selector(character: str) -> bool:
    """It chooses between forms of the character before it, and has none of its own."""
    return unicodedata.name(character, "").startswith("VARIATION SELECTOR")


@lru_cache(4096)
def _characters_in(path: str, wanted: frozenset[str]) -> frozenset[str]:
    if not wanted:
        return wanted
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return frozenset()
    return frozenset(each for each in wanted if font.get_char_index(ord(each)))


@cache
def _installed() -> list[tuple[str, str]]:
    """The family and file of each family's plainest font, those without serifs first."""
    found = typst.Fonts(include_system_fonts=True, include_embedded_fonts=False).fonts()
    found.sort(key=lambda f: ("Sans" not in f.family, f.style != "normal", abs(f.weight - 400)))
    files: dict[str, str] = {}
    for font in found:
        if font.path and _PLACEHOLDERS not in folded(font.family):
            files.setdefault(font.family, font.path)
    return list(files.items())
