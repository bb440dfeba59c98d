"""Unused columns that grade each row, such as "Foken class" or "Stationarity test"."""

import re

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.flux_cells import texts_of, where
from peatdash.formats.tables.cells import Cells
from peatdash.formats.vocabulary import holds_word, made_of
from peatdash.science.factors import Factors

_GRADING = ("towers.grading", "towers.nine_grades")
_BESIDE = ("towers.of_a_grade", "towers.flag_word", "towers.flag_filler")
_SCALES = (2, 3, 5, 9)  # the worst grade of each


def is_of_grades(header: str) -> bool:
    """Not "Road grade", nor the test of another flux."""
    name = re.sub(r"\b\d+\b", "", header.partition("(")[0])
    return any(holds_word(name, key) for key in _GRADING) and made_of(name, *_GRADING, *_BESIDE)


def poorly_graded(header: str, cells: Cells, f: Factors) -> Mask | None:
    """The worst grades of the scale. None unless they are figures of one digit, or A to F."""
    marks = [text for text in texts_of(cells) if text]
    if marks and all(re.fullmatch("[A-Fa-f]", mark) for mark in marks):
        return where(cells, lambda text: text.upper() > "B")
    if not marks or not all(re.fullmatch(r"[0-9]([.,]0+)?", mark) for mark in marks):
        return None
    grades = np.array([int(mark[0]) for mark in marks])
    if holds_word(header, "towers.nine_grades") and grades.min() > 0:
        worst = _SCALES[-1]
    else:
        worst = next(scale for scale in _SCALES if scale >= grades.max())
    return where(cells, lambda text: int(text[0]) > worst * f["towers.usable_grades"])
