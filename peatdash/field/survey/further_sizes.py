"""Several sizes on one row: the stems of a tree, the ends of a log, or repeated readings."""

from collections.abc import Mapping, Sequence

import numpy as np

from peatdash.arrays import Array
from peatdash.field.kind import Options
from peatdash.field.survey import size_headers
from peatdash.field.survey.amounts import has_amounts, unread_headers
from peatdash.field.survey.diameters import diameters_beside, diameters_cm
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import header_of
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors


def sizes_of_rows(
    table: InputTable, key: str, options: Options, factors: Factors, flags: Flags, *, fallen: bool
) -> list[Array]:
    """The diameters that each row stands for, largest first. NaN where it has no more."""
    stem, choice = options.choice("stem"), options.choice("more_sizes")
    first = diameters_cm(table, key, stem, factors, flags)
    if choice == "alone":
        return [first]
    header = header_of(table, key)
    headers = _further_headers(table, header, fallen=fallen)
    rounding = factors["survey_limit.same_size"]
    others = {}
    for other in headers:
        sizes = diameters_beside(table, other, key, stem, strict=bool(choice))
        if not np.isclose(sizes, first, rtol=rounding)[sizes > 0].all():
            others[other] = sizes
    if not others or _sums_them_up(first, list(others.values()), rounding):
        return [first]
    values = {"header": header, "others": list(others)}
    if not choice:
        choices = _likeliest_first(first, others, factors, fallen=fallen)
        problem = Message("deadwood.ask_sizes" if fallen else "trees.ask_sizes", **values)
        raise Question(problem, "more_sizes", choices).at(table.layout.name)

    flags.taken_up |= dict.fromkeys(others, key)
    if choice == "last":
        last = list(others)[-1]
        flags.add(Message("survey.last_size", header=last))
        return [others[last]]
    every = np.array([first, *others.values()])
    if choice == "mean":
        flags.add(Message("survey.mean_size", **values))
        return [np.where((first < 0) | ~(every > 0).any(axis=0), first, _mean(every))]
    flags.add(Message("survey.each_size", **values))
    largest_first = -np.sort(-every, axis=0)
    return [np.where(first < 0, first, largest_first[0]), *largest_first[1:]]


def _further_headers(table: InputTable, header: str, *, fallen: bool) -> list[str]:
    if holds_word(header, "survey.word.mean"):
        return []
    unread = unread_headers(table)
    found = [other for other in unread if size_headers.is_further(other)]
    ends = [other for other in unread if size_headers.is_of_an_end(other)]
    if fallen and (size_headers.is_of_an_end(header) or len(ends) == 1):
        found += ends
    if not size_headers.is_plain(header):  # girths may stand beside the diameters made from them
        is_girth = size_headers.is_girth(header)
        found = [other for other in found if size_headers.is_girth(other) == is_girth] or found
    elif diameters := [other for other in found if not size_headers.is_girth(other)]:
        found = diameters
    if hidden := [other for other in found if other not in table.spare]:
        problem = Message("survey.sizes_under_one", header=header, others=hidden)
        raise InputError(problem).at(table.layout.name)
    return [other for other in found if has_amounts(table.spare[other], "cm")]


def _mean(sizes: Array) -> Array:
    """Of each row's sizes above zero, and NaN where it has none."""
    given = sizes > 0
    counts = np.where(given.any(axis=0), given.sum(axis=0), np.nan)
    mean: Array = np.where(given, sizes, 0).sum(axis=0) / counts
    return mean


def _sums_them_up(first: Array, others: Sequence[Array], rounding: float) -> bool:
    """Whether `first` is already their mean, or the diameter of their whole cross-section."""
    sizes = np.array(others)
    rows = (sizes > 0).any(axis=0)
    whole = np.sqrt(np.nansum(sizes**2, axis=0))
    return any(
        np.allclose(each[rows], first[rows], rtol=rounding) for each in (_mean(sizes), whole)
    )


def _likeliest_first(
    first: Array, others: Mapping[str, Array], factors: Factors, *, fallen: bool
) -> Sequence[str]:
    """Few trees have a second stem, and a later census finds nearly all a little thicker."""
    if fallen:
        return ("mean", "each", "alone")
    second = next(iter(others.values()))
    both = (first > 0) & (second > 0)
    most = factors["survey_limit.remeasured"]
    growth = second[both] / first[both] - 1
    is_alike = (np.abs(growth) < factors["survey_limit.growth"]).sum() > most * (first > 0).sum()
    if not is_alike or any(map(size_headers.is_of_stems, others)):
        return ("each", "mean", "last", "alone")
    if (growth >= 0).mean() > most:
        return ("last", "mean", "each", "alone")
    if (growth <= 0).mean() > most:
        return ("alone", "mean", "last", "each")
    return ("mean", "last", "each", "alone")
