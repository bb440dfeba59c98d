"""Unused columns that mark times when the tower did not see the land: calm, upkeep, footprint."""

from collections.abc import Iterator

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.flux_cells import where
from peatdash.field.flux_unfit import UnfitRows, described, which_rows, yes_and_no
from peatdash.field.towers.grades import is_of_grades, poorly_graded
from peatdash.formats.tables import InputTable, skipping
from peatdash.formats.tables.cells import Cells
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message
from peatdash.science.factors import Factors

_MOST_MARKS = 200  # distinct cells
_SLOTS = 48  # half-hours in a day


def _fails(text: str) -> bool:
    return holds_word(text, "towers.failing") or holds_word(text, "tables.row_is_out")


def _passes(text: str) -> bool:
    is_met = holds_word(text, "towers.condition") and holds_word(text, "towers.passing")
    return is_met or holds_word(text, "tables.row_is_in")


def _is_upset(text: str) -> bool:
    if holds_word(text, "towers.upset"):
        return not holds_word(text, "chambers.without")
    return holds_word(text, "towers.condition") and _fails(text)


def _by_words(header: str, cells: Cells, f: Factors) -> Mask:
    is_graded = is_of_grades(header)
    is_test = is_graded or holds_word(header, "towers.condition")
    answers = yes_and_no(cells)
    if answers is None:
        if is_graded and (poor := poorly_graded(header, cells, f)) is not None:
            return poor
        return where(cells, lambda text: _is_upset(text) or (is_test and _fails(text)))
    yes, no = answers
    if not is_test and not _is_upset(header):
        return np.zeros_like(yes)
    if _passes(header) and not _fails(header):
        return no
    if _is_upset(header):
        return yes
    return min(yes, no, key=np.count_nonzero)


def _usual(nee: Array, slots: Indices, rows: Mask) -> Array:
    """For each row, the mean of `rows` at its time of day. NaN where there is none."""
    counts = np.bincount(slots[rows], minlength=_SLOTS)
    sums = np.bincount(slots[rows], nee[rows], minlength=_SLOTS)
    return (sums / np.where(counts, counts, np.nan))[slots]


def _matters(marked: Mask, nee: Array, slots: Indices, f: Factors) -> bool:
    """Whether the total would move, were the marked values gaps."""
    used = ~np.isnan(nee)
    shift = (nee - _usual(nee, slots, used & ~marked))[used & marked].sum()
    return not abs(shift) <= f["towers.least_shift"] * abs(nee[used].sum())


def _like_calm_nights(cells: Cells, nee: Array, slots: Indices, f: Factors) -> Mask | None:
    """The answer that comes and goes, and under which the night's flux all but stops."""
    used = ~np.isnan(nee)
    night = used & ((slots < 10) | (slots >= 40))  # from 20:00 to 05:00
    for marked in yes_and_no(cells) or ():
        usual = _usual(nee, slots, used & ~marked)
        compared = marked & night & ~np.isnan(usual)
        spells = np.count_nonzero(marked[1:] & ~marked[:-1])
        if min(spells, compared.sum()) < f["towers.fewest_calms"]:
            continue
        if compared.sum() * 2 < (marked & night).sum():  # it marks a time of day
            continue
        if abs(nee[compared].mean()) < f["towers.calm_share"] * abs(usual[compared].mean()):
            return marked
    return None


def _candidates(table: InputTable, nee: Array, slots: Indices, f: Factors) -> Iterator[UnfitRows]:
    for header, cells in table.spare.items():
        if len(cells.values) > _MOST_MARKS or skipping.is_settled(header, table.reading):
            continue
        rows = _by_words(header, cells, f)
        if rows.any():
            yield UnfitRows(header, cells, rows)
        elif not holds_word(header, "towers.no_calm"):
            calm = _like_calm_nights(cells, nee, slots, f)
            if calm is not None:
                yield UnfitRows(header, cells, calm)


def unfit_rows(
    table: InputTable, nee: Array, slots: Indices, given: str, f: Factors
) -> list[UnfitRows]:
    """Those to leave out. `nee` is NaN where it is not used, and `slots` number the half-hours."""
    if given == "use":
        return []
    used = ~np.isnan(nee)
    found = [
        each
        for each in _candidates(table, nee, slots, f)
        if (each.rows & used).any() and (used & ~each.rows).any()
    ]
    if given:
        return found
    if any(_matters(each.rows, nee, slots, f) for each in found):
        raise which_rows(Message("towers.which_rows", marks=described(found)))
    return []
