"""Which rows make up a header, and what stands over each column."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise, zip_longest
from typing import NamedTuple

from peatdash.formats.tables.cells import Rows, is_missing
from peatdash.formats.tables.headers import header_text
from peatdash.formats.tables.shapes.periods import period_of
from peatdash.formats.tables.shapes.wanted import Wanted

Parts = tuple[str, ...]  # a column's headings, from the top down
_Row = Sequence[str]
_MOST_ROWS = 4
_FIGURE = re.compile(r"[-+−<>]? ?[\d.,]*\d[\d.,:/ -]*(?:[a-z%]{1,2})?")


class TieredHeader(NamedTuple):
    parts: list[Parts]
    rows_above: int
    rows_below: int


def header_of(above: Rows, head: Rows, wanted: Wanted) -> TieredHeader:
    """`head` starts with the row that best names the columns."""
    near = above[-_MOST_ROWS:] if wanted.reading.header_row is None else []
    width = max(map(len, [*near, *head]))
    rows = [[*map(header_text, row), *[""] * (width - len(row))] for row in [*near, *head]]
    start = top = bottom = len(near)
    while bottom + 2 < len(rows) and bottom - top + 1 < _MOST_ROWS:
        block, lower, data = rows[top : bottom + 1], rows[bottom + 1], rows[bottom + 2 :]
        if not (_divides(block, lower, data, wanted) or _gives_units(block, lower, wanted)):
            break
        bottom += 1
    while top and bottom - top + 1 < _MOST_ROWS:
        if not _groups(rows[top - 1], rows[top : bottom + 1], rows[bottom + 1 :], wanted):
            break
        top -= 1
    parts = _parts(rows[top : bottom + 1])
    if bottom + 2 < len(rows) and _numbers_columns(rows[bottom + 1], rows[bottom + 2]):
        bottom += 1
    return TieredHeader(parts, rows_above=start - top, rows_below=bottom - start)


def _parts(block: Sequence[_Row]) -> list[Parts]:
    """A heading that is not repeated across its group stands for the empty cells to its right."""
    spread = [list(row) for row in block]
    for level, row in enumerate(block[:-1]):
        if any(left and left == right for left, right in pairwise(row)):
            continue  # merged cells, which show how far each heading reaches
        lower = [any(cells) for cells in zip(*block[level + 1 :], strict=True)]
        for index in range(1, len(row)):
            same_group = all(upper[index] == upper[index - 1] for upper in spread[:level])
            is_tall = spread[level][index - 1] == block[level + 1][index - 1]
            if not row[index] and lower[index] and lower[index - 1] and same_group and not is_tall:
                spread[level][index] = spread[level][index - 1]
    return [tuple(dict.fromkeys(filter(None, cells))) for cells in zip(*spread, strict=True)]


def _is_only_a_figure(text: str) -> bool:
    return _FIGURE.fullmatch(text) is not None


def _spans(block: Sequence[_Row], lower: _Row) -> list[list[int]]:
    """The runs of columns that share their headings in `block`, and that `lower` tells apart."""
    parts = _parts([*block, lower])
    own = [
        bool(text) and not is_missing(text) and len(parts[i]) > 1 for i, text in enumerate(lower)
    ]
    runs = groupby(range(len(lower)), key=lambda index: parts[index][:-1] if own[index] else ())
    spans = [list(run) for headings, run in runs if headings]
    return [span for span in spans if len({lower[index] for index in span}) > 1]


def _divides(block: Sequence[_Row], lower: _Row, data: Sequence[_Row], wanted: Wanted) -> bool:
    """Whether `lower` names the columns within the groups above it, and so is no row of data."""
    if all(text[0] in "([" for text in lower if text):  # units, or the forms of dates
        return False
    spans = _spans(block, lower)
    if not spans:
        return _qualifies(block, lower, data, wanted)
    within = {index for span in spans for index in span}
    others = [i for i, text in enumerate(block[0]) if text and i not in within]
    under_tall = [lower[index] in ("", block[-1][index]) for index in others]
    if any(map(_is_only_a_figure, lower)):
        parts = _parts([*block, lower])
        dated = all(period_of(parts[i]) for i, text in enumerate(lower) if _is_only_a_figure(text))
        return dated and bool(under_tall) and under_tall[0] and _is_calendar(lower, spans)
    over_figures = any(_is_only_a_figure(row[index]) for row in data for index in within)
    if all(wanted.name_and_unit(lower[index])[1] for index in within) and not any(under_tall):
        return False
    return over_figures or (bool(under_tall) and all(under_tall))


def _qualifies(block: Sequence[_Row], lower: _Row, data: Sequence[_Row], wanted: Wanted) -> bool:
    """Whether `lower` says what each column of figures holds, as "Depth (cm)" does under "S1"."""
    new = [index for index, text in enumerate(lower) if text and text != block[-1][index]]
    first = next((index for index, text in enumerate(block[0]) if text), 0)
    if not new or first in new or any(_is_only_a_figure(lower[index]) for index in new):
        return False
    if not all(any(_is_only_a_figure(row[index]) for row in data) for index in new):
        return False
    texts = [lower[index] for index in new]
    if all((period := period_of([text])) and period.is_plain for text in texts):
        return True
    return any(wanted.meant(text) or all(wanted.name_and_unit(text)) for text in texts)


def _is_calendar(row: _Row, spans: Sequence[Sequence[int]]) -> bool:
    """Whether the plain numbers in each span rise, as days, months and years do."""
    for span in spans:
        numbers = [int(row[index]) for index in span if row[index].isdecimal()]
        if any(earlier >= later for earlier, later in pairwise(numbers)):
            return False
    return True


def _gives_units(block: Sequence[_Row], lower: _Row, wanted: Wanted) -> bool:
    """A row of units under a plain header is left for the reader, which knows such rows."""
    new = [text for text, over in zip(lower, block[-1], strict=True) if text and text != over]
    has_tall_cells = len(new) < sum(map(bool, lower))
    if not new or not (len(block) > 1 or has_tall_cells) or any(map(_is_only_a_figure, new)):
        return False
    units = [not wanted.name_and_unit(text)[0] for text in new]
    return any(units) and all(u or t.startswith("(") for u, t in zip(units, new, strict=True))


def _groups(upper: _Row, block: Sequence[_Row], data: Sequence[_Row], wanted: Wanted) -> bool:
    """Whether `upper` holds the headings of groups of columns, and so is no title."""
    named = [any(cells) for cells in zip(*block, strict=True)]
    if not any(named) or not any(upper):
        return False
    first = named.index(True)
    distinct = set(upper) - {""}
    if len(distinct) == 1 and any(upper[: first + 1]):
        return False
    if any(text.endswith(":") or text.startswith(":") for text in distinct):
        return False
    parts = _parts([upper, *block])
    if any(_is_only_a_figure(text) and not period_of(parts[i]) for i, text in enumerate(upper)):
        return False
    has_data = [any(cells) for cells in zip_longest(*data, named)] if data else named
    tall = [
        text == block[0][index] or (not named[index] and has_data[index])
        for index, text in enumerate(upper)
        if text
    ]
    if any(tall):
        return not all(tall) or not all(named[index] for index, text in enumerate(upper) if text)
    before = [each for each in _parts(block) if each]
    tells_apart = len(set(before)) < len(before) and len(set(filter(None, parts))) > len(
        set(before)
    )
    says_more = any(
        wanted.meant(text) or wanted.name_and_unit(text)[1] or period_of([text])
        for text in distinct
    )
    return tells_apart or (says_more and not upper[first] and bool(_spans([upper], block[0])))


def _numbers_columns(row: _Row, below: _Row) -> bool:
    """Whether `row` is the (1), (2), (3) that official tables put under their headers."""
    texts = [text for text in row if text]
    counted = [text.strip("()[]-") for text in texts] == [str(n + 1) for n in range(len(texts))]
    if not counted or len(texts) < 3:
        return False
    over_words = any(a and b[:1].isalpha() for a, b in zip(row, below, strict=True))
    return texts[0][0] in "([" or (len(texts) > 3 and over_words)
