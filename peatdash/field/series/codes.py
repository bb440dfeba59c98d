"""Figures such as -99 and 999, which stand for no reading."""

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.series.marks import MARKED_READINGS
from peatdash.field.series.readings import Readings
from peatdash.formats.vocabulary import words
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

_USUAL = (5, 95)  # the percentiles between which a place's readings lie
_LEAST_READINGS = 3  # for a place to have a range of its own


def without_codes(found: Readings, choice: str, f: Factors, unit_m: float = 1.0) -> Readings:
    """One that stands far from its place's other readings is left out or asked about. One that
    only lies beyond them, or is written more often than any other figure, is kept with a doubt.

    `unit_m` is the file's unit, where the readings have been converted from it.
    """
    written = np.round(found.values / unit_m, 6)
    is_code = np.isin(written, [float(code) for code in words("series.no_reading")])
    if not is_code.any() or is_code.all():
        return found
    among, beyond = _outlying(found, written, is_code, f)
    possible = (beyond | _overused(written, is_code)) & ~among
    if choice:
        among |= possible
    elif possible.any():
        found = found.doubting(Message("series.maybe_codes", **_quote(found, written, possible)))
    if not among.any():
        return found
    others = written[~is_code]
    is_opposed = np.where(written < 0, others.min() >= 0, others.max() <= 0)
    is_huge = np.abs(written) > np.abs(others).max() * f["series.code_times"]
    doubtful = among & ~is_opposed & ~is_huge
    if choice == "keep":
        return found.noting(Message("series.codes_kept", **_quote(found, written, among)))
    if not choice and doubtful.any():
        problem = Message("series.which_codes", **_quote(found, written, doubtful))
        question = Question(problem, MARKED_READINGS.key, MARKED_READINGS.choices)
        raise question.at(found.table.layout.name)
    codes = [f"{code:g}" for code in np.unique(written[among])]
    return found.without(among, "series.code", codes=codes)


def _overused(written: Array, is_code: Mask) -> Mask:
    _, group, counts = np.unique(written, return_inverse=True, return_counts=True)
    uses = counts[group]
    overused: Mask = is_code & (uses >= _LEAST_READINGS) & (uses > uses[~is_code].max())
    return overused


def _outlying(found: Readings, written: Array, is_code: Mask, f: Factors) -> tuple[Mask, Mask]:
    """Further from a place's nearest other reading than those lie from each other; and outside
    their range at all.
    """
    isolated, beyond = np.zeros((2, len(written)), bool)
    overall = np.percentile(written[~is_code], _USUAL)
    order = np.argsort(found.place, kind="stable")
    starts = np.searchsorted(found.place[order], np.arange(len(found.names) + 1))
    for place in np.unique(found.place[is_code]):
        rows = order[starts[place] : starts[place + 1]]
        own = written[rows[~is_code[rows]]]
        low, high = np.percentile(own, _USUAL) if len(own) >= _LEAST_READINGS else overall
        for code in np.unique(written[rows[is_code[rows]]]):
            gap = np.abs(np.append(own, (low, high)) - code).min()
            least = max(high - low, abs(code) * f["series.code_gap"])
            these = rows[written[rows] == code]
            isolated[these] = gap > least
            beyond[these] = not own.min(initial=low) <= code <= own.max(initial=high)
    return isolated, beyond


def _quote(found: Readings, written: Array, among: Mask) -> dict[str, object]:
    first = np.flatnonzero(among)[found.index[among].argmin()]
    return {
        "count": int(among.sum()),
        "name": found.names[found.place[first]],
        "row": found.table.row_name(found.index[first]),
        "text": f"{written[first]:g}",
    }
