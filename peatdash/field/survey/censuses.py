"""Keeping to one census of each place, since two added up would double its stock."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Indices, Mask
from peatdash.field.sieve import Sieve
from peatdash.field.survey import visits
from peatdash.field.survey.columns import CENSUSES
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.places import Places, combined, kinds_within
from peatdash.field.survey.texts import (
    ask_to_use,
    header_of,
    name_codes,
    spare,
    texts_in,
)
from peatdash.formats.tables import InputTable, cell_place
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.result import first_few
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import Message, Question

_LISTED = 4  # censuses in a message
_SPECIES = ("species", "local_name")
_MOST_CENSUSES = 12
_NEARLY_ALL = 0.9
_MANY_TAGS = 0.4  # the share repeated, where two censuses of the same trees make it a half


@dataclass(frozen=True)
class Censuses:
    """Dates further `apart`, in days, are of different censuses. `choices` answer the question."""

    sieve: Sieve
    places: Places
    apart: float
    question: str = "survey.ask_census"
    choices: Sequence[str] = CENSUSES

    def keep(self, choice: str, flags: Flags) -> None:
        if choice == "together":
            return
        table = self.sieve.table
        before = self._rows.sum()
        wanted = ["common.census", "common.date", "survey.header.visit"]
        if "census" in table:
            labels = visits.filled_down(table.cells("census"))
            self._keep_one(labels, choice, flags)
            if visits.days_by_order(labels, header_of(table, "census"), table.reading):
                wanted.remove("survey.header.visit")  # a month or a week adds nothing to a date
        named = dict(spare(table, wanted, unless="survey.header.not_census"))
        tags_repeat = self._share_of_tags_repeated() >= _MANY_TAGS
        for header, cells in table.spare.items():
            by_cells = visits.names_censuses(header, cells)
            if not (header in named or by_cells or (tags_repeat and self._parts_tags(header))):
                continue
            labels = visits.filled_down(cells)
            if (visit := self._visits(labels, header)).any():
                problem = Message("survey.ask_census_column", **self._example(labels, visit))
                ask_to_use(table, header, problem, ["census"], idle=self._rows.sum() == before)
        if tags_repeat:
            flags.add(Message("survey.tags_repeat"), doubt=True)

    @property
    def _rows(self) -> Mask:
        return self.sieve.kept & (self.places.index >= 0)

    def _keep_one(self, labels: Cells, choice: str, flags: Flags) -> None:
        table = self.sieve.table
        header = header_of(table, "census")
        visit = self._visits(labels, header)
        if not visit.any():
            return
        if not choice:
            problem = Message(self.question, **self._example(labels, visit))
            place = cell_place(table.layout.name, table.layout.header_row, header)
            raise Question(problem, "census", self.choices).at(place)
        rows = self._rows
        wanted = np.zeros(len(self.places.names), np.intp)
        if choice == "latest":
            np.maximum.at(wanted, self.places.index[rows], visit[rows])
        other = rows & (visit != wanted[self.places.index])
        self.sieve.drop(other, Message("survey.other_census"), "census", lost=False)
        used = first_few(texts_in(labels.only(self._rows)), _LISTED)
        flags.add(Message("survey.one_census", header=header, used=used, count=int(other.sum())))

    def _visits(self, labels: Cells, header: str) -> Indices:
        """Dates that fit either order are read in the one that makes fewer censuses."""
        table, rows = self.sieve.table, self._rows
        place = self.places.index[rows]
        found = np.zeros(len(table), np.intp)
        if not (kinds_within(place, name_codes(labels)[rows]) > 1).any():
            return found
        days = visits.days_by_order(labels, header, table.reading)
        if not days:
            found[rows] = visits.rounds(place, visits.ranks(labels)[rows], 0)
        elif self._share_of_tags_repeated() != 0:
            each = [visits.rounds(place, day[rows], self.apart) for day in days.values()]
            found[rows] = min(each, key=np.count_nonzero)
        return found

    def _example(self, labels: Cells, visit: Indices) -> dict[str, object]:
        place = self.places.index[np.argmax(visit > 0)]
        its_own = texts_in(labels.only(self._rows & (self.places.index == place)))
        return {"name": self.places.names[place], "values": first_few(its_own, _LISTED)}

    def _parts_tags(self, header: str) -> bool:
        """Whether an unused column of a few values has each tag of a place once under each."""
        table = self.sieve.table
        cells = table.spare[header]
        if len(cells.values) > _MOST_CENSUSES or holds_word(header, "survey.header.of_stem"):
            return False
        tags = _tags(table)
        rows = self._rows & (tags > 0)
        each = combined(self.places.index[rows], tags[rows], name_codes(cells)[rows])
        return bool(each.max() + 1 > _NEARLY_ALL * rows.sum())

    def _share_of_tags_repeated(self) -> float:
        """Of the rows, those whose tag stands on an earlier row of the place. NaN with no tags."""
        tags = _tags(self.sieve.table)
        rows = self._rows & (tags > 0)
        if not rows.any():
            return np.nan
        different = kinds_within(self.places.index[rows], tags[rows]).sum()
        return float(1 - different / rows.sum())


def _tags(table: InputTable) -> Indices:
    """0 for none. A tree's stems differ in a second tag, and trees numbered alike in species."""
    tags = [
        name_codes(cells)
        for header, cells in table.spare.items()
        if is_word(header, "survey.header.tag")
    ]
    if not tags:
        return np.zeros(len(table), np.intp)
    species = [name_codes(table.cells(key)) for key in _SPECIES if key in table]
    return np.where(np.any(tags, axis=0), combined(*tags, *species) + 1, 0)
