"""Blocks or sheets that sort the trees of the same plots by size or kind, and so are no places."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from peatdash.arrays import Array, Indices
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import kinds_within, value_codes
from peatdash.field.survey.texts import header_of, name_codes, texts_in
from peatdash.field.trees.status_words import in_plain_words
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.result import first_few
from peatdash.formats.vocabulary import folded, holds_word, made_of, words
from peatdash.messages import InputError, Message, Question

GROUPS = ("nests", "places")  # what blocks are that share the names of their plots
KIND = "kind"  # the key that such a column is moved to
_STRAYS = 0.1  # the share of a nest's trees that may be of another nest's size
_SIZE = re.compile(r"\d+ ?m? ?[x×] ?\d+|[\d.,]+")
_STAGE = re.compile(rf"\b(?:{'|'.join(words('trees.value.stage'))})\b", re.IGNORECASE)
_OF_NESTS = ("trees.value.stage", "trees.value.nest", "trees.value.bound", "trees.value.about_nest")
_MOST_KINDS = 12
_FEWEST = 3  # trees of a nest, for their sizes to show anything


def without_kinds(table: InputTable, choice: str, flags: Flags) -> InputTable:
    if choice == "places":
        return table
    _refuse_stages_as_plots(table)
    for key in ("block", "site"):
        cells, header = table.cells(key), header_of(table, key)
        names = [text for text in texts_in(cells) if text]
        if not 1 < len(names) <= _MOST_KINDS:
            continue
        if not any(map(_names_the_dead, names)) and not _are_nests(table, cells, names, choice):
            continue
        flags.add(Message("trees.kinds", header=header, values=names))
        values = {**table.values, KIND: table[key], key: np.full(len(table), None)}
        read = {KIND if each == key else each: how for each, how in table.read.items()}
        return replace(table, values=values, read=read)
    return table


def _refuse_stages_as_plots(table: InputTable) -> None:
    """Such as "P1 pohon" and "P1 tiang", which would each count as a whole plot."""
    by_plot: dict[str, set[str]] = {}
    for name in texts_in(table.cells("plot")):
        if _STAGE.search(name):
            by_plot.setdefault(folded(_STAGE.sub("", name)), set()).add(name)
    for names in by_plot.values():
        if len(set(map(folded, names))) > 1:
            problem = Message("trees.stages_as_plots", values=first_few(sorted(names), 4))
            raise InputError(problem).at(table.layout.name)


def _names_the_dead(name: str) -> bool:
    """Not "Harvested", which land may be."""
    return holds_word(name, "trees.value.death") and in_plain_words(name) == "dead"


def _are_nests(table: InputTable, groups: Cells, names: list[str], choice: str) -> bool:
    if not _shares_plots(table, groups):
        return False
    if choice or _are_stages(names):
        return True
    group = name_codes(groups)
    if all(_is_made_for_a_nest(name, "trees.value.bound") for name in names):
        return _sizes_differ(table["dbh_cm"], group)  # or else they are depths of peat
    if _has_nested_areas(table, group):
        problem = Message("trees.ask_groups", values=names)
        raise Question(problem, "groups", GROUPS).at(table.layout.name)
    return False


def _is_made_for_a_nest(name: str, key: str) -> bool:
    """Such as "Tiang", "Data pohon 20x20" or "DBH 5-20 cm", with a word of `key`."""
    rest = _SIZE.sub(" ", name)
    return holds_word(rest, key) and made_of(rest, *_OF_NESTS)


def _are_stages(names: list[str]) -> bool:
    """Not "Trees 1" and "Trees 2", which differ only in a number."""
    stages = [name for name in names if _is_made_for_a_nest(name, "trees.value.stage")]
    others = [name for name in names if in_plain_words(name) in ("palm", "other")]
    differ = len({folded(_SIZE.sub("", name)) for name in names}) == len(names)
    return differ and bool(stages) and len(stages) + len(others) == len(names)


def _sizes_differ(sizes: Array, group: Indices) -> bool:
    """Whether each group has a range of sizes to itself."""
    rows = sizes > 0
    sizes, group = sizes[rows], group[rows]
    means = np.bincount(group, sizes)[group] / np.bincount(group)[group]
    return len(np.unique(means)) > 1 and sizes_follow_areas(sizes, means)


def _shares_plots(table: InputTable, groups: Cells) -> bool:
    plot = name_codes(table.cells("plot"))
    named = plot > 0
    return bool((kinds_within(plot[named], name_codes(groups)[named]) > 1).any())


def _has_nested_areas(table: InputTable, group: Indices) -> bool:
    """Whether each group has one area, and the larger areas have the thicker trees."""
    areas, sizes = table["plot_area_ha"], table["dbh_cm"]
    rows = (areas > 0) & (sizes > 0)
    codes = value_codes(areas[rows])
    if not codes.any() or np.bincount(codes).min() < _FEWEST:
        return False
    if kinds_within(group[rows], codes).max() > 1:
        return False
    return sizes_follow_areas(sizes[rows], areas[rows])


def sizes_follow_areas(dbh: Array, area_ha: Array) -> bool:
    areas = area_ha.round(8)
    order = np.argsort(areas)
    nests = np.split(dbh[order], np.flatnonzero(np.diff(areas[order])) + 1)
    return all(
        np.quantile(smaller, 1 - _STRAYS) <= np.quantile(larger, _STRAYS)
        for smaller, larger in pairwise(nests)
    )
