"""Which columns of numbers in a wide table are wells or poles."""

import re

import numpy as np

from peatdash.formats.tables import InputTable
from peatdash.formats.tables.headers import without_position
from peatdash.formats.tables.summary_words import STATISTICS
from peatdash.formats.vocabulary import holds_word, is_word, words

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_APART = ("series.no_place.apart", *STATISTICS)
_BETWEEN_WORDS = re.compile(r"[\W_]+")
_LEAST_COUNTED = 4  # rows, for 1, 2, 3… to be taken as their numbers


def names_no_place(header: str) -> bool:
    """As a header of rain, temperature, coordinates, row numbers or means does."""
    header = without_position(header)
    stem = _BRACKETED.sub("", header)
    units = {text.strip().casefold() for text in _BRACKETED.findall(header)}
    return (
        re.fullmatch(r"#\d*\W*", header) is not None
        or is_word(stem, "series.no_place.whole")
        or any(
            is_word(word, key) for word in (stem, *_BETWEEN_WORDS.split(header)) for key in _APART
        )
        or holds_word(header, "series.no_place.anywhere")
        or not units.isdisjoint(words("series.no_place.units"))
    )


def place_headers(table: InputTable, *other_measures: str) -> list[str]:
    """`other_measures` are vocabularies of what else a kind's tables hold."""
    return [
        header
        for header in table.leftovers
        if not names_no_place(_without_logger_suffix(table, header))
        and not any(holds_word(header, each) for each in other_measures)
        and not _counts_rows(table, header)
    ]


def _without_logger_suffix(table: InputTable, header: str) -> str:
    """A logger's "WT1_Avg" is one well's mean over the interval, and not a mean of wells."""
    return re.sub(r"_Avg\b", "", header) if table.layout.logger else header


def _counts_rows(table: InputTable, header: str) -> bool:
    values = table.leftovers[header]
    if len(values) < _LEAST_COUNTED or re.search(r"[\d(\[]", header):
        return False
    return header == table.layout.headers[0] and bool((np.diff(values) == 1).all())
