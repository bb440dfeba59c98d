"""What status columns and remarks say of the readings: broken, doubted, dry, reset."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.kind import Option
from peatdash.field.series.readings import Readings
from peatdash.field.series.sides import SideColumn, side, side_headers, unread
from peatdash.field.series.units import name_and_unit
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import folded, holds_word, is_word, made_of, phrases, words
from peatdash.messages import Message, Question

MARKED_READINGS = Option("marked_readings", ("leave_out", "keep"))
_OF_THE_GROUND = ("subsidence.fire", "dipwells.flooded")  # which count when said of the land
_OF_THE_PLACE = ("dipwells.a_well", "dipwells.pipe", "subsidence.a_pole")
_CLAUSE_BREAK = re.compile(rf"(?i)[,;.(]| - |\b(?:{'|'.join(words('series.clause_break'))})\b")
_QUOTED = 60  # characters of a remark


class Marked(NamedTuple):
    """Rows of the table. They are `plain` where the cell can mean nothing else."""

    column: SideColumn
    rows: Mask
    plain: Mask

    def among(self, found: Readings) -> Mask:
        """A wide row's remark is about the places that it names, or else about its empty cells."""
        among: Mask = self.rows[found.index]
        if not found.is_wide or not among.any():
            return among
        names = [folded(name_and_unit(header)[0]) for header in found.headers]
        said = np.unique(self.column.codes[self.rows])
        spoken = [set(phrases(self.column.texts[code])) for code in said]
        named = np.array([[name in each for name in names] for each in spoken])
        is_full = np.bincount(found.index)[found.index[among]] == len(names)
        remark = np.searchsorted(said, self.column.codes[found.index[among]])
        is_about = named[remark, found.column[among]] | (is_full & (named.sum(axis=1)[remark] == 0))
        among[among] = is_about
        return among

    def quote(self, found: Readings, among: Mask) -> dict[str, object]:
        """For a message about these readings."""
        row = int(found.index[among].min())
        return {
            "count": int(among.sum()),
            "header": self.column.header,
            "row": found.table.row_name(row),
            "text": self.column.text(row)[:_QUOTED],
        }

    def ask(self, found: Readings, among: Mask, option: Option) -> Question:
        problem = Message("series.which_marked", **self.quote(found, among))
        return Question(problem, option.key, option.choices).at(found.table.layout.name)


def says(text: str, vocabulary: str) -> bool:
    """As "sumur kering" says dry, and "not dry" and "dry season" do not."""
    if is_word(text, vocabulary):
        return True
    if not holds_word(text, vocabulary) or holds_word(text, "series.negation"):
        return False
    return not _is_elsewhere(text, vocabulary) and not _is_of_another_thing(text, vocabulary)


def _is_of_another_thing(text: str, vocabulary: str) -> bool:
    """As "pump broken" and "ferns cut" are, and "broken by a truck" is not."""
    if vocabulary in _OF_THE_GROUND or not holds_word(text, "series.other_thing"):
        return False
    clauses = [clause for clause in _CLAUSE_BREAK.split(text) if holds_word(clause, vocabulary)]
    if any(holds_word(clause, key) for clause in clauses for key in _OF_THE_PLACE):
        return False
    return bool(clauses) and all(holds_word(clause, "series.other_thing") for clause in clauses)


def _is_elsewhere(text: str, vocabulary: str) -> bool:
    is_of_the_land = holds_word(text, "series.land") and vocabulary not in _OF_THE_GROUND
    return is_of_the_land or holds_word(text, "series.elsewhere")


def remark_columns(found: Readings) -> list[SideColumn]:
    table = found.table
    headers = side_headers(table, "status", "common.status")
    headers += side_headers(table, "remarks", "common.remarks")
    if "remarks" not in table.reading.columns:
        headers += [header for header in table.spare if is_word(header, "series.happening")]
    return [side(table, h) for h in dict.fromkeys(headers) if h not in found.headers]


def marked(found: Readings, vocabulary: str) -> Iterator[Marked]:
    """By a status or a remark, or by a tick under a header such as "Dry?"."""
    for column in remark_columns(found):
        if _is_elsewhere(column.header, vocabulary):
            continue
        rows = column.where(partial(says, vocabulary=vocabulary))
        if rows.any():
            is_status = holds_word(column.header, "common.status")
            whole = column.where(partial(is_word, key=vocabulary))
            yield Marked(column, rows, rows if is_status else whole)
    yield from ticked(found, partial(_asks_only, vocabulary=vocabulary))


def _asks_only(header: str, vocabulary: str) -> bool:
    """As "Dry?" and "Sumur kering (Y/T)" do, and "Dry season" does not."""
    if is_word(header.lower().removeprefix("is"), vocabulary):
        return True
    name = header.partition("(")[0]
    return holds_word(name, vocabulary) and made_of(name, vocabulary, "series.beside_a_tick")


def ticked(found: Readings, is_wanted: Callable[[str], bool]) -> Iterator[Marked]:
    """The unread columns of yes and no whose headers are wanted."""
    for header in unread(found.table):
        if header not in found.headers and is_wanted(header):
            column = side(found.table, header)
            if not column.where(lambda text: not (_is_yes(text) or _is_no(text))).any():
                yield Marked(column, column.where(_is_yes), column.where(_is_yes))


def _is_yes(text: str) -> bool:
    return is_word(text, "common.yes") or is_word(text, "series.tick") or text in ("✓", "✔")


def _is_no(text: str) -> bool:
    return is_word(text, "common.no") or is_word(text, "series.no_tick") or text == "-"


def without_marked(found: Readings, choice: str, spared: Mask | None = None) -> Readings:
    """Those plainly marked as broken go, and doubtful ones are asked about. `spared` is by row."""
    for marks in list(_faulty(found)):
        among = marks.among(found)
        if spared is not None:
            among &= ~spared[found.index]
        is_plain = not found.is_wide and not _may_grade_them(found, marks, among)
        found = settled(found, marks, among, choice, plain=marks.plain & is_plain)
    return found


def _may_grade_them(found: Readings, marks: Marked, among: Mask) -> bool:
    """As where "bad" stands beside the largest readings, and beside no others."""
    sizes = np.abs(found.values)
    is_grade = marks.column.where(lambda text: is_word(text, "series.grade"))[found.index]
    are_largest = sizes[among].min(initial=np.inf) > sizes[~among].max(initial=0)
    return bool(are_largest and is_grade[among].all())


def settled(found: Readings, marks: Marked, among: Mask, choice: str, *, plain: Mask) -> Readings:
    """Without the readings `among`, or with them and a note. `plain` rows need no `choice`."""
    if not among.any():
        return found
    found = found.using({marks.column.header: "status"})
    if choice == "keep":
        return found.noting(Message("series.marked_kept", **marks.quote(found, among)))
    doubtful = among & ~plain[found.index]
    if not choice and doubtful.any():
        raise marks.ask(found, doubtful, MARKED_READINGS)
    text = marks.quote(found, among)["text"]
    return found.without(among, "series.marked", header=marks.column.header, said=text)


def _faulty(found: Readings) -> Iterator[Marked]:
    none = np.zeros(len(found.table), bool)
    yield from marked(found, "series.broken")
    for marks in marked(found, "series.doubted"):
        if not marks.rows.all():
            yield marks._replace(plain=none)
    for column in _checks(found.table):
        if is_word(column.header, "series.validity"):
            yield Marked(column, column.where(_is_no), column.where(_is_no))
        else:
            yield Marked(column, _unusual_codes(column), none)


def _checks(table: InputTable) -> list[SideColumn]:
    return [
        side(table, header)
        for header in side_headers(table, "status", "series.validity", "series.coded")
        if is_word(header, "series.validity") or is_word(header, "series.coded")
    ]


def _unusual_codes(column: SideColumn) -> Mask:
    """Quality codes have no standard, so those other than zero or the commonest are in doubt."""
    usual = column.texts[int(np.bincount(column.codes).argmax())]
    if "0" in column.texts and usual != "1":
        usual = "0"
    return column.where(lambda text: text != usual and not is_word(text, "series.sound"))
