"""Latitudes and longitudes: in decimal degrees, or in degrees, minutes and seconds."""

import math
import re

from peatdash.formats.tables.cells import RawCell, is_missing
from peatdash.formats.vocabulary import holds_word, is_word

_NUMBER = re.compile(r"\d{1,3}(?:[.,]\d+)?", re.ASCII)
_DECIMAL = re.compile(r"[+-]?\d{1,9}(?:[.,]\d+)?(?:[eE][+-]?0?\d)?", re.ASCII)
_WRITTEN = re.compile(
    r"(?P<before>[A-Za-z]*) ?(?P<sign>[+-]?) ?(?P<numbers>\d[\d.,°º˚o'’′‘`´\"”″“: ]*)"
    r"(?P<after>[A-Za-z. ]*)"
)


def counts_down(header: str) -> bool:
    """Whether a header such as "Lintang (LS)" says that its degrees are south or west."""
    down = holds_word(header, "tables.hemisphere.negative")
    return down and not holds_word(header, "tables.hemisphere.positive")


def degrees_in(cell: RawCell, *, down: bool = False) -> float:
    """Negative to the south and west, and NaN if unreadable. `down` is for cells with no sign."""
    if is_missing(cell):
        return math.nan
    text = str(cell)[:60].replace("−", "-").replace("–", "-")
    if _DECIMAL.fullmatch(text):
        value = float(text.replace(",", "."))
        return -abs(value) if down else value
    found = _WRITTEN.fullmatch(text)
    if not found:
        return math.nan
    size = _size(found["numbers"])
    side = found["before"] + found["after"].strip()
    if not side:
        return -size if down or found["sign"] == "-" else size
    if is_word(side, "tables.hemisphere.negative"):
        return -size
    if is_word(side, "tables.hemisphere.positive") and found["sign"] != "-":
        return size
    return math.nan


def _size(text: str) -> float:
    """Only the last of degrees, minutes and seconds may have decimals."""
    written = re.findall(r"[\d.,]+", text)
    if len(written) > 3 or not all(map(_NUMBER.fullmatch, written)):
        return math.nan
    parts = [float(part.replace(",", ".")) for part in written]
    if not all(part.is_integer() for part in parts[:-1]) or any(part > 60 for part in parts[1:]):
        return math.nan
    return math.fsum(part / 60**place for place, part in enumerate(parts))
