"""Quality flags, for chambers and towers: which readings a flag rejects."""

import re
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.flux_cells import texts_of, where
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.result import first_few
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import is_word
from peatdash.messages import Message, Question

_HIGHEST_KEPT = {"keep_0": 0, "keep_to_1": 1, "keep_to_3": 3, "keep_to_6": 6}
FLAG_RULES = (*_HIGHEST_KEPT, "keep_1", "keep_commonest", "keep_all")
FILLED = "filled"  # a rule for towers: 0 was measured, and the rest were gap-filled
_CODE = re.compile(r"-?\d{1,9}([.,]\d+)?")
_MOST_MARKS = 200  # distinct cells, in a column that may be a flag


@dataclass(frozen=True)
class QualityFlags:
    """A column of flags, with an entry for each row."""

    header: str
    cells: Cells
    codes: Array  # NaN for a word or an empty cell
    bad: Mask  # said in words
    filled: Mask  # said in words
    unclear: Mask  # neither empty, nor a word that is known

    def needs_rule(self, rows: Mask) -> bool:
        """Whether the marks that `rows` have differ, in a way that words do not explain."""
        rows = rows & ~self.bad
        return bool(self.unclear[rows].any()) and len(np.unique(self.cells.codes[rows])) > 1

    def rejected(self, rule: str, rows: Mask) -> Mask:
        """Of `rows`. With no rule, only words reject."""
        if rule == "keep_all":
            return np.zeros_like(rows)
        out = self.bad
        if rule in _HIGHEST_KEPT:
            out = out | (self.unclear & ~((self.codes >= 0) & (self.codes <= _HIGHEST_KEPT[rule])))
        elif rule == "keep_1":
            out = out | (self.codes != 1)
        elif rule == "keep_commonest":
            commonest = np.bincount(self.cells.codes[rows & ~out], minlength=1).argmax()
            out = out | (self.cells.codes != commonest)
        return rows & out

    def question(self, rows: Mask, *, may_be_filled: bool = False) -> Question:
        counts = np.bincount(self.cells.codes[rows], minlength=len(self.cells.values))
        texts = texts_of(self.cells)
        marks = [f"{texts[i][:20] or '–'} ({counts[i]})" for i in np.argsort(-counts) if counts[i]]
        rules = self._likely_rules(rows & ~self.bad)
        if may_be_filled and "keep_0" in rules:
            rules.insert(0 if np.nanmax(self.codes[rows]) == 3 else len(rules), FILLED)
        problem = Message("flux.which_flags", header=self.header, marks=first_few(marks, 10))
        return Question(problem, "flags", [*rules, "keep_all"])

    def _likely_rules(self, rows: Mask) -> list[str]:
        codes = self.codes[rows & self.unclear]
        if np.isnan(codes).any():
            return ["keep_commonest"]
        highest = codes.max()
        if highest <= 1:
            mostly_ones = (codes == 1).sum() * 2 > rows.sum()
            rules = ["keep_1", "keep_0"] if mostly_ones else ["keep_0", "keep_1"]
        elif highest <= 3:
            rules = ["keep_to_1", "keep_0"]
        else:
            rules = ["keep_to_6", "keep_to_3"] if highest > 5 else ["keep_to_3", "keep_to_1"]
        useful = [rule for rule in rules if self.rejected(rule, rows).sum() < rows.sum()]
        return useful or ["keep_commonest"]


def is_bad(text: str) -> bool:
    return is_word(text, "chambers.bad") or is_word(text, "chambers.leak")


def code_of(text: str) -> float:
    if _CODE.fullmatch(text):
        return float(text.replace(",", "."))
    if is_word(text, "common.yes") or text.casefold() == "x":
        return 1
    return 0 if is_word(text, "common.no") else np.nan


def flags_in(table: InputTable, key: str) -> QualityFlags:
    header = table.read[key].header
    cells = table.cells(key)
    codes = np.array([code_of(text) for text in texts_of(cells)], float)[cells.codes]
    bad = where(cells, is_bad)
    filled = where(cells, lambda text: is_word(text, "chambers.filled"))
    unclear = where(cells, lambda text: not is_word(text, "chambers.good")) & ~bad & ~filled
    yes_or_no = np.isin(codes, (0, 1))
    if is_bad(header) or is_word(header, "chambers.keeping"):
        bad |= codes == (1 if is_bad(header) else 0)
        unclear &= ~yes_or_no
    return QualityFlags(header, cells, codes, bad=bad, filled=filled, unclear=unclear)


def ask_about_unused_flags(table: InputTable, key: str) -> None:
    """A column such as the remarks may call some rows bad."""
    if key in table.reading.columns:
        return
    for header, cells in table.spare.items():
        if len(cells.values) > _MOST_MARKS:
            continue
        if marks := [text for text in texts_of(cells) if text and is_bad(text)]:
            problem = Message("flux.unused_flags", mark=marks[0])
            raise ask_about(table, header, problem, key)
