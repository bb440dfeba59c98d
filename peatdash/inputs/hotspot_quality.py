"""Which rows of a hotspot table are no evidence of a vegetation fire, or repeat another."""

import re
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells, as_text, is_missing
from peatdash.formats.vocabulary import holds_word, is_word, made_of
from peatdash.messages import Message, Question
from peatdash.model.landscape.tags import is_aside
from peatdash.science.factors import PUBLISHED

_MASK_CLASSES = {7.0, 8.0, 9.0}  # low, nominal and high, in the fire masks of MODIS and VIIRS
_TRIED = 300  # distinct cells that show what a column holds
_FEWEST_PERCENT = 5  # numbers that all stay within this are ranks, which may run either way


class Confidence(NamedTuple):
    is_low: Mask
    unread: list[str]  # values that are on no known scale


def texts_in(table: InputTable, key: str) -> set[str]:
    return {text for text in set(table[key].tolist()) if text and not is_missing(text)}


def rows_with(table: InputTable, key: str, texts: Collection[str]) -> Mask:
    return np.fromiter(map(set(texts).__contains__, table[key].tolist()), bool, len(table))


def not_vegetation(table: InputTable) -> Mask:
    """FIRMS gives a vegetation fire the type 0."""
    others = [
        kind
        for kind in texts_in(table, "type")
        if (kind[0].isdigit() and _number(kind.split()[0]) != 0)
        or holds_word(kind, "hotspots.not_vegetation")
    ]
    return rows_with(table, "type", others)


def is_a_check(header: str, cells: Cells) -> bool:
    """Whether some of a column's cells say that there was no fire."""
    texts = map(as_text, cells.values[:_TRIED])
    return not is_aside(header) and any(_says_no_fire(text, header) for text in texts)


def no_fire(table: InputTable) -> Mask:
    """A hotspot that nobody has checked stays. Raises `Question` if several columns may say."""
    if "ground_check" not in table and "ground_check" not in table.reading.columns:
        headers = [header for header, cells in table.spare.items() if is_a_check(header, cells)]
        headers.sort(key=lambda header: not holds_word(header, "hotspots.ground_check"))
        if headers:
            problem = Message("hotspot_table.which_check", headers=headers)
            raise Question(problem, "columns.ground_check", headers).at(table.layout.name)
    header = table.read["ground_check"].header if "ground_check" in table else ""
    found = [text for text in texts_in(table, "ground_check") if _says_no_fire(text, header)]
    return rows_with(table, "ground_check", found)


def _says_no_fire(text: str, header: str) -> bool:
    if is_word(text, "common.no") and is_word(header, "hotspots.is_fire"):
        return True
    if is_word(text, "hotspots.no_fire.bare"):
        return holds_word(header, "hotspots.ground_check")
    return holds_word(text, "hotspots.no_fire") and not holds_word(text, "hotspots.was_fire")


def names_confidence(header: str, cells: Cells) -> bool:
    """As "conf_lvl" does, and "Confidence radius" does not."""
    keys = ("hotspots.confidence.word", "hotspots.confidence.about")
    return holds_word(header, keys[0]) and made_of(re.sub(r"\d", " ", header), *keys)


def confidence(table: InputTable) -> Confidence:
    """A file of several sensors may mix words and numbers."""
    texts = texts_in(table, "confidence")
    low = {text for text in texts if _says(text, "hotspots.confidence.low")}
    worded = low | {text for text in texts if _says(text, "hotspots.confidence.enough")}
    numbers = {text: _number(text) for text in texts - worded}
    numbers = {text: value for text, value in numbers.items() if 0 <= value <= 100}
    least = _least_confidence(set(numbers.values()))
    if least is None:
        numbers = {}
    else:
        low |= {text for text, value in numbers.items() if value < least}
    return Confidence(rows_with(table, "confidence", low), sorted(texts - worded - numbers.keys()))


def _says(text: str, key: str) -> bool:
    """As "Low" and "low (<30%)" do."""
    return is_word(text.partition("(")[0], key) or is_word(text.split()[0], key)


def _least_confidence(values: set[float]) -> float | None:
    """On the scale that the values are in. None where that is not plain."""
    share = PUBLISHED["coverage.hotspot_confidence"]
    if values <= _MASK_CLASSES:
        return min(_MASK_CLASSES) + 1
    if max(values) <= 1 and not all(value.is_integer() for value in values):
        return share
    return round(100 * share, 6) if max(values) > _FEWEST_PERCENT else None


def _number(text: str) -> float:
    with suppress(ValueError):
        return float(text.removesuffix("%").replace(",", "."))
    return np.nan


def repeated(table: InputTable, lon: Array, lat: Array, usable: Mask) -> Mask:
    """Of the usable rows, those with the place, the date and the overpass of an earlier one."""
    passes = [
        cells.codes for name, cells in table.spare.items() if holds_word(name, "hotspots.overpass")
    ]
    keys = np.vstack([lon, lat, table["date"].astype(np.int64), *passes])[:, usable]
    order = np.lexsort(keys)
    is_same = (np.diff(keys[:, order]) == 0).all(axis=0)
    again = np.full(len(table), False)
    again[np.flatnonzero(usable)[order[1:][is_same]]] = True
    return again
