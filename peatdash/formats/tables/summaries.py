"""Rows that sum up other rows: subtotals, totals and means. Reading them would count land twice."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Array, Mask
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.numbers import read_numbers
from peatdash.formats.tables.summary_words import is_statistic
from peatdash.formats.vocabulary import folded, is_word, words

_LABEL_COLUMNS = 3  # at the left, besides the declared columns of text
_STANDARD_SIZES = 2
_ROUNDING = 0.01  # of a sum or a mean


@dataclass
class Summaries:
    """Rows, by index."""

    certain: list[int] = field(default_factory=list)
    likely: list[int] = field(default_factory=list)  # the user is asked
    possible: list[int] = field(default_factory=list)  # kept, with a note
    parts: list[int] = field(default_factory=list)  # of the likely: within the row above
    unmet: tuple[int, float] | None = None  # a grand total that the data miss, and their sum
    labels: dict[int, str] = field(default_factory=dict)


def _any_of(key: str) -> str:
    spellings = sorted(words(key), key=len, reverse=True)
    return "|".join(r"[\W_]*".join(map(re.escape, re.findall(r"\w+", w))) for w in spellings)


@cache
def _label() -> re.Pattern[str]:
    """A word for a sum or a mean at either end of a cell, or another statistic alone."""
    total, mean = _any_of("common.total"), _any_of("tables.mean")
    other = f"{_any_of('tables.statistic')}|{_any_of('tables.vague_statistic')}"
    return re.compile(
        rf"(?i)^\W*(?:(?P<sum>{total})|(?P<mean>{mean}))(?![^\W\d_])"
        rf"|\s(?:(?P<last_sum>{total})|(?P<last_mean>{mean}))\W*$"
        rf"|^\W*(?:(?P<whole>{_any_of('tables.whole')})|(?P<part>{_any_of('tables.part')}))\b"
        rf"|^\W*(?P<other>{other})\W*$"
    )


def _labels(
    cells: Mapping[str, Cells], declared: Mapping[str, Column], rows: Mask
) -> dict[int, str]:
    """A label that fills one row after another names a kind of row, such as total respiration."""
    found: dict[int, str] = {}
    for position, (header, column) in enumerate(cells.items()):
        is_text = header in declared and declared[header].kind in ("text", "choice")
        if position >= _LABEL_COLUMNS and not is_text:
            continue
        if header not in declared and is_word(header, "common.remarks"):
            continue
        marked = column.among(
            isinstance(cell, str) and cell.lower() != cell.upper() and _is_label(cell)
            for cell in column.values
        )
        if not marked.any():
            continue
        codes = column.codes[rows]
        repeated = np.unique(codes[1:][codes[1:] == codes[:-1]])
        for index in np.flatnonzero(marked & rows & ~np.isin(column.codes, repeated)).tolist():
            found.setdefault(index, column.text(index))
    return dict(sorted(found.items()))


def _is_label(cell: str) -> bool:
    return _label().search(cell[:200]) is not None


class _Amounts:
    """A column of numbers, with the sum of any run of its rows of data."""

    def __init__(self, values: Array, data: Mask) -> None:
        self.values = values
        known = data & ~np.isnan(values)
        self._sums = np.concatenate([[0.0], np.cumsum(np.where(known, values, 0.0))])
        self._counts = np.concatenate([[0], np.cumsum(known)])

    def over(self, start: int, end: int) -> tuple[float, int]:
        return self._sums[end] - self._sums[start], int(self._counts[end] - self._counts[start])

    def gives(self, row: int, start: int, end: int, *, mean: bool) -> bool:
        total, count = self.over(start, end)
        if not count or not total:
            return False
        return math.isclose(self.values[row], total / count if mean else total, rel_tol=_ROUNDING)

    def is_near_sum(self, row: int, start: int, end: int) -> bool:
        total, count = self.over(start, end)
        return count > 1 and total / 2 < self.values[row] <= total * 2


def _amounts(cells: Cells, column: Column, data: Mask) -> list[_Amounts]:
    """One for each decimal mark, if the column leaves that open."""
    found = read_numbers(cells, column)
    marks = sorted(found.marks)[:1] or ["point"]
    if found.either_way and len(found.marks) != 1:
        marks = ["point", "comma"]
    readings = []
    for mark in marks:
        found.settle(mark)
        readings.append(_Amounts(found.values[cells.codes], data))
    return readings


def summaries(
    cells: Mapping[str, Cells], declared: Mapping[str, Column], rows: Mask, incomplete: Mask
) -> Summaries:
    """Among `rows`. The `incomplete` ones lack a required value, and so could not be data."""
    found = Summaries(labels=_labels(cells, declared, rows))
    adding = {header: column for header, column in declared.items() if column.adds_up}
    unlabelled = rows & incomplete
    unlabelled[list(found.labels)] = False
    if unlabelled.any():
        complete = rows & ~incomplete
        complete[list(found.labels)] = False
        for header, column in adding.items():
            found.certain += _sections(
                _amounts(cells[header], column, complete), unlabelled, complete
            )
        rows = rows.copy()
        rows[found.certain] = False
    if found.labels:
        _judge_labelled(found, cells, declared, rows, incomplete)
    if not found.likely:
        rest = rows.copy()
        rest[found.certain] = False
        for header, column in adding.items():
            _find_unlabelled(found, _amounts(cells[header], column, rest), rest)
    return found


def _judge_labelled(
    found: Summaries,
    cells: Mapping[str, Cells],
    declared: Mapping[str, Column],
    rows: Mask,
    incomplete: Mask,
) -> None:
    adding = {header: column for header, column in declared.items() if column.adds_up}
    data = rows.copy()
    data[list(found.labels)] = False
    numeric = adding or {h: c for h, c in declared.items() if c.kind in ("number", "whole")}
    amounts = [each for h, c in numeric.items() for each in _amounts(cells[h], c, data)]
    last_data = np.flatnonzero(data).max(initial=-1)
    uses = Counter(map(folded, found.labels.values()))
    marked = [-1, *found.labels, len(rows)]
    level_start = 0  # after the last total of totals
    for before, row, after in zip(marked, marked[1:], marked[2:], strict=False):
        label = found.labels[row]
        match = _label().search(label[:200])
        assert match is not None
        is_last = row > last_data >= 0 and uses[folded(label)] == 1
        if match["part"]:
            if adding and row:
                found.likely.append(row)
                found.parts.append(row)
            continue
        if (incomplete[row] and not match["whole"]) or (is_last and is_statistic(label)):
            found.certain.append(row)
            is_grand = row == marked[-2] and is_last and bool(match["sum"]) and is_statistic(label)
            if adding and is_grand:
                found.unmet = _unmet(amounts, row, since=before + 1)
            continue
        if match["other"]:
            continue
        mean = bool(match["mean"] or match["last_mean"])
        runs = [(before + 1, row), (row + 1, after), (level_start, row), (0, len(rows))]
        if any(each.gives(row, *run, mean=mean) for each in amounts for run in runs):
            found.certain.append(row)
            if row == before + 1:
                level_start = row + 1
        elif match["whole"]:
            continue
        elif adding and (is_statistic(label) or _near_a_sum(amounts, row, runs)):
            found.likely.append(row)
        elif uses[folded(label)] == 1 or is_statistic(label):
            found.possible.append(row)


def _sections(amounts: Sequence[_Amounts], incomplete: Mask, data: Mask) -> list[int]:
    """Rows such as "Afdeling I, 300", that could not be data and hold the sum of the rows beside
    them. One that sums a single row counts only beside another that sums several.
    """
    rows = np.flatnonzero(incomplete).tolist()
    edges = [-1, *rows, len(data)]
    below = {row: (row + 1, after) for row, after in zip(rows, edges[2:], strict=True)}
    above = {row: (before + 1, row) for row, before in zip(rows, edges, strict=False)}
    for each in amounts:
        for runs in (below, above):
            sums = [row for row, run in runs.items() if each.gives(row, *run, mean=False)]
            if any(each.over(*runs[row])[1] > 1 for row in sums):
                return sums
    return []


def _unmet(amounts: Sequence[_Amounts], row: int, since: int) -> tuple[int, float] | None:
    if any(each.gives(row, start, row, mean=False) for each in amounts for start in (0, since)):
        return None
    if np.isnan(amounts[0].values[row]):
        return None
    return row, float(amounts[0].over(0, row)[0])


def _near_a_sum(amounts: Sequence[_Amounts], row: int, runs: Sequence[tuple[int, int]]) -> bool:
    return any(each.is_near_sum(row, *run) for each in amounts for run in (runs[0], runs[-1]))


def _find_unlabelled(found: Summaries, amounts: Sequence[_Amounts], rows: Mask) -> None:
    """Rows under ordinary names, if the whole table is groups that each end or start in a sum."""
    index = np.flatnonzero(rows)
    for each in amounts:
        for order in (index, index[::-1]):
            sums = _group_ends(each.values[order], order) or _under_one_total(each.values, order)
            parts = each.values[np.setdiff1d(index, sums)] if sums else np.empty(0)
            # Blocks of a few standard sizes often add up by chance.
            if len(parts) >= 4 and len(set(parts.tolist())) > _STANDARD_SIZES:
                found.likely = sorted(sums)
                return
            if len(parts) >= 3:
                found.possible = sorted({*found.possible, *sums})
                return


def _under_one_total(values: Array, order: NDArray[np.int64]) -> list[int]:
    """Where the grand total stands at the other end from the groups' own."""
    ends = _group_ends(values[order[1:]], order[1:])
    if len(ends) > 1 and math.isclose(values[order[0]], values[ends].sum(), rel_tol=1e-4):
        return [int(order[0]), *ends]
    return []


def _group_ends(values: Array, rows: NDArray[np.int64]) -> list[int]:
    ends: list[int] = []
    group = whole = 0.0
    count = 0
    for row, value in zip(rows.tolist(), values.tolist(), strict=True):
        ends_group = count > 1 and math.isclose(value, group, rel_tol=1e-4)
        ends_all = not count and len(ends) > 1 and math.isclose(value, whole, rel_tol=1e-4)
        if ends_group or ends_all:
            ends.append(row)
            group, count = 0.0, 0
        else:
            group += value
            whole += value
            count += 1
    return [] if count else ends
