"""Rows that a table marks as something other than a measurement of the land."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.flux_cells import texts_of, where
from peatdash.field.kind import Option
from peatdash.formats.tables import InputTable, ticks
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.result import first_few
from peatdash.formats.vocabulary import is_word
from peatdash.messages import Message, Question

UNFIT_ROWS = Option("unfit_rows", ("leave_out", "use"))
_LISTED = 4


@dataclass(frozen=True)
class UnfitRows:
    header: str
    cells: Cells
    rows: Mask

    @property
    def described(self) -> Message:
        marks = [text[:30] or "–" for text in texts_of(self.cells.only(self.rows))]
        count = int(self.rows.sum())
        return Message(
            "flux.marked", header=self.header, marks=first_few(marks, _LISTED), count=count
        )


def any_of(found: Sequence[UnfitRows], table: InputTable) -> Mask:
    rows = np.zeros(len(table), bool)
    for each in found:
        rows |= each.rows
    return rows


def described(found: Sequence[UnfitRows]) -> list[Message | str]:
    return first_few([each.described for each in found], _LISTED)


def which_rows(problem: Message) -> Question:
    return Question(problem, UNFIT_ROWS.key, UNFIT_ROWS.choices)


def _is_yes(text: str) -> bool:
    return ticks.is_yes(text) or is_word(text, "chambers.on")


def _is_no(text: str) -> bool:
    return is_word(text, "common.no") or is_word(text, "chambers.off")


def yes_and_no(cells: Cells) -> tuple[Mask, Mask] | None:
    """None for a column of anything else. Where only yes is written, an empty cell is no."""
    if not all(_is_yes(text) or _is_no(text) for text in texts_of(cells) if text):
        return None
    yes, no = where(cells, _is_yes), where(cells, _is_no)
    if no.any():
        return yes, no
    return (yes, ~yes) if yes.any() else None
