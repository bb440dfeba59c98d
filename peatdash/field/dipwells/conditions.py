"""Wells that were dry or flooded when read."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from peatdash.arrays import Mask
from peatdash.field import series
from peatdash.field.dipwells.columns import FLOODED_READINGS
from peatdash.field.series import Readings
from peatdash.field.series.marks import Marked, marked, remark_columns, says, settled
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

_PIPE_DEPTHS = 2  # the different figures that one dry pipe may be given
_KNOWN_BESIDE_A_ZERO = (
    *("dipwells.dry", "dipwells.wet", "dipwells.flooded", "dipwells.full"),
    *("dipwells.position.level", "series.sound", "series.broken", "series.doubted"),
)
_BEYOND = re.compile(r"[>≥]=? ?\d|[<≤]=? ?[-−] ?\d|[\d.,]+ ?\+")


def without_faulty(found: Readings, choice: str, f: Factors) -> Readings:
    """Reports to the ministry call peat "rusak" where the water is deeper than the legal limit."""
    graded = np.zeros(len(found.table), bool)
    for marks in marked(found, "series.grade"):
        among, sizes = marks.rows[found.index], np.abs(found.values)
        limits = [f["limit.legal_depth"] / metres for metres in series.METRES.values()]
        deep, shallow = np.unique(sizes[among]), sizes[~among].max(initial=0)
        if len(deep) > 1 and any(shallow <= limit <= deep[0] < limit * 10 for limit in limits):
            graded |= marks.rows
            found = found.noting(Message("dipwells.graded", **marks.quote(found, among)))
    return _without_marked_zeros(series.without_marked(found, choice, graded), choice)


def _without_marked_zeros(found: Readings, choice: str) -> Readings:
    """A status in any words that stands only beside zeros may mean that nothing was read."""
    for column in remark_columns(found):
        is_status = holds_word(column.header, "common.status")
        if found.is_wide or not is_status or holds_word(column.header, "series.elsewhere"):
            continue
        codes = column.codes[found.index]
        uses = np.bincount(codes, minlength=len(column.texts))
        zeros = np.bincount(codes, found.values == 0, len(column.texts))
        rows = ((uses > 1) & (zeros == uses))[column.codes] & column.where(_explains_no_zero)
        among = rows[found.index]
        if not among.all():
            marks = Marked(column, rows, np.zeros(len(rows), bool))
            found = settled(found, marks, among, choice, plain=marks.plain)
    return found


def _explains_no_zero(text: str) -> bool:
    return not any(holds_word(text, each) for each in _KNOWN_BESIDE_A_ZERO)


def without_dry(found: Readings, choice: str) -> Readings:
    """A dry well's zero is no reading. Any other figure may be the pipe's depth, or the water's."""
    if beyond := _count_cells(found, _is_beyond_reach):
        found = found.doubting(Message("dipwells.beyond_reach", count=beyond))
    unseen = _count_cells(found, lambda text: says(text, "dipwells.dry"))
    for marks in list(marked(found, "dipwells.dry")):
        if marks.column.where(lambda text: is_word(text, "dipwells.wet")).any():
            continue  # the column describes the ground
        among = marks.among(found)
        is_everywhere = among.all() and found.values.all()
        if not choice and (
            is_everywhere or _water_moved(found, among) or _is_of_the_weather(found, marks, among)
        ):
            found = found.noting(Message("dipwells.dry_kept", **marks.quote(found, among)))
            continue
        plain = np.zeros(len(found.table), bool)
        if not found.is_wide:
            plain[found.index[found.values == 0]] = True
            unseen += int(marks.rows.sum() - among.sum())
        found = settled(found, marks, among, choice, plain=plain)
        if choice != "keep":
            unseen += int(among.sum())
    return found.doubting(Message("dipwells.dry_wells", count=unseen)) if unseen else found


def _water_moved(found: Readings, among: Mask) -> bool:
    """Whether the figures vary as a pipe's depth would not, so that "dry" is of the ground."""
    pairs = np.unique(np.column_stack((found.place[among], found.values[among])), axis=0)
    return len(pairs) > _PIPE_DEPTHS * len(np.unique(found.place[among]))


def _is_of_the_weather(found: Readings, marks: Marked, among: Mask) -> bool:
    """As "very dry, haze" is, beside figures that are neither zeros nor one depth repeated."""

    def is_weather(text: str) -> bool:
        is_of_a_well = holds_word(text, "dipwells.a_well") or holds_word(text, "dipwells.pipe")
        return holds_word(text, "dipwells.dry_weather") and not is_of_a_well

    pairs = np.unique(np.column_stack((found.place[among], found.values[among])), axis=0)
    are_levels = 0 < len(pairs) == among.sum() and found.values[among].all()
    return bool(are_levels and marks.column.where(is_weather)[found.index[among]].all())


def _is_beyond_reach(text: str) -> bool:
    return _BEYOND.match(text) is not None or holds_word(text, "dipwells.deeper_than")


def _count_cells(found: Readings, test: Callable[[str], bool]) -> int:
    """Of the readings' own cells that hold no number."""
    return sum(
        int(fault.cells.among(test(str(value)) for value in fault.cells.values).sum())
        for fault in found.table.faults
        if fault.cells and fault.header in found.headers
    )


def with_sensor_under_water(found: Readings) -> Readings:
    """From heights of water above it."""
    is_dry = found.values <= 0
    if not is_dry.any():
        return found
    doubt = Message("dipwells.dry_wells", count=int(is_dry.sum()))
    return found.without(is_dry, "dipwells.dry_sensor").doubting(doubt)


def with_floods(found: Readings, choice: str) -> Readings:
    """From depths. A flood's height is often written without its sign."""
    for marks in list(marked(found, "dipwells.flooded")):
        is_marked = marks.among(found)
        among = is_marked & (found.values > 0)
        signs_floods = (is_marked & (found.values < 0)).any()
        if not among.any() or choice == "as_written":
            continue
        quote = marks.quote(found, among)
        if choice:
            values = np.where(among, -found.values, found.values)
            found = found.using({marks.column.header: "status"})
            found = replace(found, values=values).noting(Message("dipwells.floods_above", **quote))
        elif signs_floods or found.is_wide:
            found = found.noting(Message("dipwells.floods_below", **quote))
        else:
            problem = Message("dipwells.which_flood", **quote)
            question = Question(problem, FLOODED_READINGS.key, FLOODED_READINGS.choices)
            raise question.at(found.table.layout.name)
    return found
