"""Columns that are headed like places, but describe each tree or piece within one."""

import numpy as np

from peatdash.arrays import Array, Indices, Mask
from peatdash.field.survey.places import combined, first_rows, kinds_within, value_codes
from peatdash.field.survey.texts import is_all_words, name_codes, numbers_in, texts_in
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells, is_missing
from peatdash.formats.vocabulary import holds_word, is_word, made_of
from peatdash.science.factors import PUBLISHED

_STRAYS = 0.1  # the share of tags that may be skipped or mistyped
_NO_CHANCE = 3  # times that a value comes back, which a few rows added later would not explain
_LAYER = "survey.value.layer"


def is_a_trait(table: InputTable, header: str, cells: Cells, place: Indices) -> bool:
    """`place` is each row's without this column, or -1. Some place has several of its values."""
    if _names_layers(cells):
        return True
    group = name_codes(cells)
    rows = (place >= 0) & (group > 0)
    run = np.cumsum(np.diff(place, prepend=-1) != 0)[rows]
    place, group = combined(np.zeros(rows.sum(), np.intp), place[rows]), group[rows]
    by_chance = _changes_by_chance(place, group)
    tags = _tags(table, rows)
    numbers = np.full(len(place), np.nan)
    if tags is not None:
        tag, numbers = name_codes(tags)[rows], numbers_in(tags)[rows]
        tree = combined(place, tag)[tag > 0]
        told_apart = len(first_rows(combined(tree, group[tag > 0]))) - len(first_rows(tree))
        if told_apart > _STRAYS * by_chance:
            return False
        if _each_place_counts_from_one(place, numbers):
            return True
    order = np.lexsort((numbers, run))
    returns = _returns(run[order], group[order])
    if not holds_word(header, "survey.header.trait"):
        # Blocks mingle too: by row if sorted by species, and by tag if tags were drawn at random.
        returns = 0 if np.isnan(numbers).all() else min(returns, _returns(run, group))
    expected = by_chance - (kinds_within(place, group) - 1).sum()
    return bool(returns >= max(_NO_CHANCE, PUBLISHED["survey_limit.mingled"] * expected))


def _names_layers(cells: Cells) -> bool:
    names = [text for text in texts_in(cells) if not is_missing(text)]
    all_fit = all(made_of(name, _LAYER, "survey.value.about_layer") for name in names)
    return all_fit and any(holds_word(name, _LAYER) for name in names)


def _tags(table: InputTable, rows: Mask) -> Cells | None:
    """Not a `No` that only numbers the table's rows."""
    for key in ("survey.header.tag", "survey.header.tag_vague", "common.row_number"):
        for header, cells in table.spare.items():
            if not is_word(header, key) or is_all_words(cells):
                continue
            if (name_codes(cells)[rows] == 0).mean() > _STRAYS:
                continue
            if key != "common.row_number" or not (np.diff(numbers_in(cells)[rows]) > 0).all():
                return cells
    return None


def _each_place_counts_from_one(place: Indices, numbers: Array) -> bool:
    if not place.any() or np.isnan(numbers).any():
        return False
    different = kinds_within(place, value_codes(numbers))
    return bool((numbers <= (1 + _STRAYS) * different[place]).all())


def _changes_by_chance(place: Indices, group: Indices) -> float:
    """How often the value would change from row to row, were each place's rows shuffled."""
    pair = combined(place, group)
    sizes = np.bincount(place)[place[first_rows(pair)]]
    return float(len(place) - (np.bincount(pair) ** 2 / sizes).sum())


def _returns(run: Indices, group: Indices) -> int:
    """How often a value comes back, within an unbroken run of one place's rows."""
    pair = combined(run, group)
    return int(np.count_nonzero(np.diff(pair)) - pair.max())
