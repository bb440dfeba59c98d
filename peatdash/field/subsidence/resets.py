"""Where a pole's record breaks, as when the pole is cut or replaced, or the ground burns."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.series import Readings, Record
from peatdash.field.series.marks import Marked, marked, says, ticked
from peatdash.field.series.sides import side_headers
from peatdash.field.subsidence.offsets import OFFSET_WORDS, rows_with_new_offsets
from peatdash.formats.vocabulary import holds_word
from peatdash.science.factors import Factors
from peatdash.science.subsidence import excess_steps, lasting_steps

_CAUSES = ("subsidence.reset", "subsidence.fire")


class PoleEvents(NamedTuple):
    """The days of one pole's."""

    remarked: Array  # on which a remark speaks of a reset, and its figure may be of either side
    known: Array  # from which the readings have a new zero


class PoleBreaks(NamedTuple):
    """For each interval of a record."""

    stated: Mask
    unexplained: Mask  # a lasting step that the table gives no cause for


def _remarks(found: Readings) -> list[Marked]:
    """Under a longer header, ticks that never change at a pole describe its site."""
    remarks = [marks for cause in _CAUSES for marks in marked(found, cause)]
    for marks in ticked(found, _names_a_cause):
        ticks = np.bincount(found.place, marks.rows[found.index])
        if ((ticks > 0) & (ticks < np.bincount(found.place))).any():
            remarks.append(marks)
    return remarks


def _names_a_cause(header: str) -> bool:
    name = header.partition("(")[0]
    is_named = any(holds_word(name, cause) for cause in _CAUSES)
    is_of_a_thing = holds_word(name, "series.other_thing") and not any(
        says(name, cause) for cause in _CAUSES
    )
    return is_named and not is_of_a_thing and not holds_word(name, "subsidence.not_at_the_pole")


def columns_of_resets(found: Readings) -> dict[str, str]:
    """The key that each serves as."""
    offsets = dict.fromkeys(side_headers(found.table, "offset", *OFFSET_WORDS), "offset")
    return {marks.column.header: "remarks" for marks in _remarks(found)} | offsets


def reset_rows(found: Readings) -> Mask:
    rows = np.zeros(len(found.table), bool)
    for marks in _remarks(found):
        rows |= marks.rows
    return rows


def events(found: Readings, known: Mask) -> Iterator[PoleEvents]:
    """In the order of `found.records()`. In a wide table a remark may be about any pole."""
    rows = np.flatnonzero(reset_rows(found) | rows_with_new_offsets(found))
    rows = rows[np.argsort(found.row_place[rows], kind="stable")]
    row_places, known_places = found.row_place[rows], found.place[known]
    known_days = found.days[known]
    for place in np.unique(found.place):
        group = place // len(found.headers) if found.is_wide else place
        remarked = found.row_days[rows[_span(row_places, group)]]
        yield PoleEvents(remarked, known_days[_span(known_places, place)])


def _span(ascending: Indices, value: np.intp) -> slice:
    return slice(*np.searchsorted(ascending, [value, value + 1]))


def breaks(record: Record, happened: PoleEvents, f: Factors) -> PoleBreaks:
    """A remark breaks the record only where the surface visibly steps beside it."""
    days = record.days
    stated = np.zeros(len(days) - 1, bool)
    if not len(stated):
        return PoleBreaks(stated, stated)
    stated[np.searchsorted(days, happened.known[happened.known > days[0]]) - 1] = True
    excess = np.abs(excess_steps(days, record.values))
    for day in happened.remarked:
        # The reading on that day may have been taken before the cut, or after it, or both.
        beside = np.arange(np.searchsorted(days, day) - 1, np.searchsorted(days, day, "right"))
        beside = beside[(beside >= 0) & (beside < len(stated))]
        if len(beside):
            least = max(f["poles.least_reset"], excess[beside].max() / 2)
            stated[beside[excess[beside] >= least]] = True
    lasting = lasting_steps(days, record.values, f["poles.step"])
    return PoleBreaks(stated, lasting & ~stated)
