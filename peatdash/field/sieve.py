"""Leaving rows of a table out, each with its reason."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import NO_DATA, ColumnValues, Fault
from peatdash.messages import InputError, Message, Question, problem_at


def blank(texts: ColumnValues) -> Mask:
    return ~texts.astype(bool)


class Sieve:
    """The rows still in use. A row is left out once, for the first reason that applies."""

    def __init__(self, table: InputTable) -> None:
        self.table = table
        self.kept: Mask = np.ones(len(table), dtype=bool)
        self.faults: list[Fault] = []
        self.lost = table.whole_rows([each for each in table.faults if each.reason not in NO_DATA])
        self.read = len(table) + table.whole_rows(table.faults)

    def drop(self, where: Mask, why: Message, key: str = "", *, lost: bool = True) -> Mask:
        """`lost` rows should have counted, unlike those that the method itself excludes."""
        hit = where & self.kept
        if hit.any():
            header = self.table.read[key].header if key in self.table else ""
            self.faults.append(Fault(why.key, self.table.rows[hit], header, values=why.values))
            self.kept = self.kept & ~hit
            if lost:
                self.lost += int(hit.sum())
        return hit

    def drop_unnamed(self, keys: Sequence[str]) -> None:
        """The last key is always needed, and the others wherever any row has them."""
        for key in keys:
            empty = blank(self.table[key])
            if key == keys[-1] or not empty.all():
                self.drop(empty, Message("survey.no_name"), key)

    def require_some(self) -> None:
        if not self.kept.any():
            first = islice(self.table.left_out(self.faults), 5)
            rows = [Message("field.row_left_out", row=row, reason=why) for row, _, why in first]
            raise InputError(Message("survey.nothing"), *rows).at(self.table.layout.name)

    def sizes(
        self, values: Array, key: str, *, stated: float | None, ask: str, needed: Mask
    ) -> Array:
        """Areas, lengths or densities, the gaps filled by the option `key` or else asked about."""
        wrong = np.flatnonzero(needed & (values <= 0))
        if len(wrong):
            place = self.table.place(int(wrong[0]), key)
            raise InputError(problem_at(place, Message("survey.not_positive")))
        gaps = int(np.isnan(values[needed]).sum())
        if gaps and stated is None:
            raise Question(Message(ask, count=gaps), key)
        return filled(values, stated)

    @property
    def counts(self) -> dict[str, int]:
        return {"rows_read": self.read, "rows_used": int(self.kept.sum())}

    @property
    def tally(self) -> Message:
        used = int(self.kept.sum())
        return Message("survey.rows", read=self.read, used=used, out=self.read - used)


def filled(values: Array, stated: float | None) -> Array:
    return values if stated is None else np.where(np.isnan(values), stated, values)
