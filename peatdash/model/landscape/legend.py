"""Recognising KLHK's codes and names, KFCP's classes, and peat depths written as text."""

import math
import re
from functools import cache

from peatdash.model.landscape.choices import NO_FACTOR
from peatdash.science.national import klhk_classes

# Other spellings that KLHK's own maps and reports use.
_ALSO = {
    "belukar": 2007,
    "belukar rawa": 20071,
    "savana": 3000,
    "savanna": 3000,
    "tanah terbuka": 2014,
    "pemukiman": 2012,
    "transmigrasi": 20122,
    "badan air": 5001,
    "air": 5001,
    "pertanian lahan kering campur semak": 20092,
    "hutan tanaman industri": 2006,
}
_NUMBER = r"(\d+(?:[.,]\d{1,2})?)"


def label(value: object) -> str:
    """An attribute's value as a legend shows it. A missing one is empty."""
    if value is None:
        return ""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.10g}"
    return " ".join(str(value).split())


def _folded(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold().replace("bekas tebangan", "")))


@cache
def _known() -> dict[str, int]:
    names = {_folded(name): c.code for c in klhk_classes().values() for name in c.name.values()}
    return names | _ALSO | {str(code): code for code in klhk_classes()}


def klhk_code(text: str) -> int | None:
    return _known().get(_folded(text.removesuffix(".0")))


def default_cover(text: str) -> str | None:
    """One of `choices.COVERS`, or None where the legend's entry is not recognised."""
    code = klhk_code(text)
    if code is None:
        return {"A": "A", "B": "B", "C": "C", "D": "D", "E": "E:plantation"}.get(text.upper())
    klhk = klhk_classes()[code]
    if klhk.crop:
        return f"E:{klhk.crop}"
    covers = [cover for cover in (klhk.land_cover, klhk.near_canal) if cover is not None]
    return "/".join(covers) if covers else NO_FACTOR


def depth_in(text: str) -> float | None:
    """Metres from "100-200 cm" (the middle) or "> 3 m" (the limit). With no unit there is none."""
    found = re.search(
        rf"{_NUMBER}\s*(?:c?m)?\s*(?:[-–]\s*<?\s*{_NUMBER}\s*)?(cm|m)(?:eter)?\b", text.lower()
    )
    if not found:
        return None
    low, high, unit = found.groups()
    ends = [float(end.replace(",", ".")) for end in (low, high) if end]
    middle = sum(ends) / len(ends)
    metres = middle / 100 if unit == "cm" else middle
    return metres if 0 < metres <= 30 else None
