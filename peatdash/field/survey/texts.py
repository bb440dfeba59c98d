"""Columns of text, used or not, read one distinct cell at a time."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells, as_text, is_missing
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message
from peatdash.text import numbers


def header_of(table: InputTable, key: str) -> str:
    return table.read[key].header if key in table else ""


def texts_in(cells: Cells) -> list[str]:
    return [as_text(value) for value in cells.values]


def where(cells: Cells, test: Callable[[str], object]) -> Mask:
    return cells.among(bool(test(text)) for text in texts_in(cells))


def given_in(cells: Cells) -> Mask:
    return cells.among(not is_missing(value) for value in cells.values)


def is_all_words(cells: Cells) -> bool:
    texts = [as_text(value) for value in cells.values if not is_missing(value)]
    return bool(texts) and not any(map(str.isdigit, "".join(texts)))


def number_in(text: str) -> float:
    """NaN for anything else, and for what could be either of two numbers."""
    try:
        return np.nan if is_missing(text) else numbers.parse(text)
    except ValueError:
        return np.nan


def numbers_in(cells: Cells) -> Array:
    return np.array([number_in(text) for text in texts_in(cells)], float)[cells.codes]


def name_codes(cells: Cells) -> Indices:
    """One code for names that differ only in letter case or spacing, and 0 for no name."""
    code_of = {"": 0}
    names = (" ".join(text.casefold().split()) for text in texts_in(cells))
    codes = [code_of.setdefault(name, len(code_of)) for name in names]
    return np.array(codes, np.intp)[cells.codes]


def spare(
    table: InputTable, wanted: Sequence[str], unless: str = ""
) -> Iterator[tuple[str, Cells]]:
    """The unused columns whose headers hold a word of a `wanted` list, and none of `unless`."""
    for header, cells in table.spare.items():
        is_wanted = any(holds_word(header, key) for key in wanted)
        if is_wanted and not (unless and holds_word(header, unless)):
            yield header, cells


def ask_to_use(
    table: InputTable, header: str, problem: Message, keys: Sequence[str], *, idle: bool = False
) -> None:
    """Offers to read an unused column as the first of `keys` that has none, unless told not to.

    The column of an `idle` key changes nothing, and may be replaced.
    """
    if any(table.reading.columns.get(key) == "" for key in keys):
        return
    free = [key for key in keys if key not in table or (idle and key not in table.reading.columns)]
    raise ask_about(table, header, problem, free[0] if free else "")
