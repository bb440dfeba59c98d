"""Whether each row is a living tree, from every column that says."""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from peatdash.arrays import Mask
from peatdash.field.sieve import Sieve
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import (
    ask_to_use,
    given_in,
    header_of,
    numbers_in,
    spare,
    texts_in,
    where,
)
from peatdash.field.trees.kinds import KIND
from peatdash.field.trees.status_words import (
    are_codes,
    are_rainfor_codes,
    by_name,
    in_plain_words,
    is_about_the_tree,
    may_be_dead,
    status_of,
    under_alive,
    under_dead,
)
from peatdash.formats.tables import InputTable, cell_place
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.result import first_few
from peatdash.formats.vocabulary import folded, holds_word, is_word
from peatdash.messages import Message, Question

Statuses = NDArray[np.str_]  # live, dead, palm, other or empty, and "" where it is not understood
CODES = ("one_alive", "one_dead")  # what 1 and yes mean under a header that does not say
OTHER_STATUS = ("live", "dead", "leave_out")  # for a status that is not understood
DEATH_REMARKS = ("dead", "live")
_GRADES = ("a", "b", "c", "d")
_LISTED = 8  # values in a message
_LEGEND = re.compile(r"\b(\w{1,2}) ?[=:] ?([^\W\d]+)|([^\W\d]+) ?[=:] ?(\w{1,2})\b")
_MOST_KINDS = 500  # of cell, in a column that could hold a status


def statuses(table: InputTable, codes: str, flags: Flags) -> Statuses:
    status = _from_status(table, codes, flags)
    _add_flags(status, table, flags)
    for header, cells in spare(table, ["trees.header.rainfor_flag"]):
        if are_rainfor_codes(cells):
            _overrule(status, np.where(numbers_in(cells) == 0, "dead", ""), header, flags)
            flags.taken_up[header] = "status"
    for key in ("form", KIND, "remark"):
        said = _each(table.cells(key), in_plain_words)
        if key == "remark":
            said[_is_named(table) & (said != "dead")] = ""  # a liana grows on it
        _overrule(status, said, header_of(table, key), flags)
    for key in ("species", "local_name"):
        named = _each(table.cells(key), by_name)
        _overrule(status, np.where(named == "dead", named, ""), header_of(table, key), flags)
        no_tree = np.isin(named, ("palm", "other"))
        status[no_tree] = named[no_tree]
    return status


def _is_named(table: InputTable) -> Mask:
    named: Mask = given_in(table.cells("species")) | given_in(table.cells("local_name"))
    return named


def settle_unknown(sieve: Sieve, status: Statuses, choice: str, share: float, flags: Flags) -> None:
    """More than a `share` of the rows with a status that is not understood are a question."""
    table = sieve.table
    cells, header = table.cells("status"), header_of(table, "status")
    unread = where(cells, lambda text: not status_of(text) or text.casefold() in _GRADES)
    rows = sieve.kept & (status == "") & unread
    if not rows.any() or choice == "leave_out":
        return
    found = {"values": first_few(texts_in(cells.only(rows)), _LISTED), "count": int(rows.sum())}
    if choice:
        status[rows] = choice
        key = "trees.codes_alive" if choice == "live" else "trees.codes_dead"
        flags.add(Message(key, header=header, values=found["values"]))
    elif rows.sum() > share * sieve.kept.sum():
        are_lost = (
            where(cells, lambda text: holds_word(text, "trees.value.lost"))[rows].mean() > 0.5
        )
        choices = sorted(OTHER_STATUS, key=lambda each: are_lost and each != "dead")
        question = Question(Message("trees.ask_other_status", **found), "other_status", choices)
        raise question.at(table.place(int(np.argmax(rows)), "status"))


def settle_remarks(sieve: Sieve, status: Statuses, choice: str, flags: Flags) -> None:
    """Free remarks that may say that a tree is dead, where its own status does not deny it."""
    table = sieve.table
    said_to_live = where(table.cells("status"), lambda t: holds_word(t, "trees.value.live"))
    for key in ("remark", "form"):
        cells = table.cells(key)
        marked = (
            _each(cells, status_of) == "dead" if are_codes(cells) else where(cells, may_be_dead)
        )
        rows = sieve.kept & (status == "live") & marked & ~said_to_live
        if choice == "dead":
            _overrule(status, np.where(rows, "dead", ""), header_of(table, key), flags)
        elif rows.any() and not choice:
            first = int(np.argmax(rows))
            problem = Message(
                "trees.ask_remarks", text=cells.text(first)[:60], count=int(rows.sum())
            )
            raise Question(problem, "death_remarks", DEATH_REMARKS).at(table.place(first, key))


def check_the_living(table: InputTable, living: Mask, flags: Flags) -> None:
    """Against the unused columns, and against remarks too free to be read."""
    for header, cells in table.spare.items():
        if len(cells.values) > _MOST_KINDS or header in flags.taken_up:
            continue
        rows, keys = _doubted(table, header, cells)
        if (rows := rows & living).any():
            first = int(np.argmax(rows))
            example = {"text": cells.text(first)[:60], "row": table.row_name(first)}
            is_flag = keys[0] in ("dead", "alive") and status_of(cells.text(first)) != "dead"
            if is_flag and not is_about_the_tree(header):
                marked = Message("trees.other_death", header=header, count=int(rows.sum()))
                flags.add(marked, doubt=True)
                continue
            problem = Message("trees.ask_unused", count=int(rows.sum()), **example)
            ask_to_use(table, header, problem, keys)
    for header, cells in spare(table, ["trees.header.intactness"]):
        graded = living & given_in(cells) & ~np.isin(numbers_in(cells), (0, 1, 100))
        if 0 < graded.sum() < living.sum():
            flags.add(Message("trees.graded", header=header, count=int(graded.sum())), doubt=True)
    remarks = table.cells("remark")
    rows = living & where(remarks, lambda text: holds_word(text, "trees.value.death"))
    if rows.any():
        row = table.row_name(np.argmax(rows))
        flags.add(Message("trees.remarks", count=int(rows.sum()), row=row))


def _doubted(table: InputTable, header: str, cells: Cells) -> tuple[Mask, list[str]]:
    """The rows that an unused column marks as no living tree, and the keys that could read it."""
    about_others = ("trees.header.part_of_tree", "common.block", "survey.header.grouping")
    if "%" in header or any(holds_word(header, key) for key in about_others):
        return np.zeros(len(table), bool), []
    of_death = holds_word(header, "trees.header.death")
    of_life = holds_word(header, "trees.header.life")
    if (of_death or of_life) and holds_word(header, "trees.header.not_the_tree"):
        return np.zeros(len(table), bool), []
    if of_death and not of_life:
        return _each(cells, under_dead) == "dead", ["dead"]
    said = _each(cells, in_plain_words)
    in_words = said == "dead"
    if not holds_word(header, "trees.header.other_plants"):
        in_words = said != ""
    if in_words.any():
        return in_words, ["form", "remark"]
    if holds_word(header, "trees.header.free_text") and (free := where(cells, may_be_dead)).any():
        return free, ["remark", "form"]
    if of_life and not of_death:
        return _each(cells, under_alive) == "dead", ["alive"]
    is_status = of_life or holds_word(header, "common.status") or are_codes(cells)
    if is_status and "status" not in table:
        return _each(cells, status_of) == "dead", ["status"]
    return in_words, []


def _each(cells: Cells, read: Callable[[str], str]) -> Statuses:
    return np.array([read(text) for text in texts_in(cells)], "U5")[cells.codes]


def _overrule(status: Statuses, said: Statuses, header: str, flags: Flags) -> None:
    rows = np.isin(status, ("live", "")) & ~np.isin(said, ("live", ""))
    if rows.any():
        status[rows] = said[rows]
        flags.add(Message("trees.marked", header=header, count=int(rows.sum())))


def _from_status(table: InputTable, codes: str, flags: Flags) -> Statuses:
    cells = table.cells("status")
    header = header_of(table, "status")
    texts = texts_in(cells)
    legend = _legend(header)
    answers = [text for text in texts if _is_one(text) is not None and folded(text) not in legend]
    has_words = any(folded(text) and status_of(text) for text in texts)
    are_strays = has_words and where(cells, answers.__contains__).mean() < 0.5
    if answers and codes:
        one, rest = ("live", "dead") if codes == "one_alive" else ("dead", "live")
        legend |= {folded(text): one if _is_one(text) else rest for text in answers}
    elif answers and not are_strays and not legend:
        place = cell_place(table.layout.name, table.layout.header_row, header)
        problem = Message("trees.ask_codes", values=sorted(answers))
        raise Question(problem, "status_codes", CODES).at(place)
    if any(is_word(text, "trees.value.grade") for text in texts):
        legend = dict.fromkeys(_GRADES, "") | legend
    read = {text: legend.get(folded(text), status_of(text)) for text in texts}
    short = {text: status for text, status in read.items() if 0 < len(folded(text)) <= 2}
    if alive := [text for text, status in short.items() if status == "live"]:
        flags.add(Message("trees.codes_alive", header=header, values=alive))
    if dead := [text for text, status in short.items() if status == "dead"]:
        flags.add(Message("trees.codes_dead", header=header, values=dead))
    return _each(cells, read.__getitem__)


def _legend(header: str) -> dict[str, str]:
    """From `Status (1 = alive, 0 = dead)`, or the decay classes of `Status (live/1/2/3)`."""
    if "123" in folded(header):
        return dict.fromkeys("123", "dead")
    legend = {}
    for code, word, word_first, code_last in _LEGEND.findall(header):
        if status := status_of(word or word_first):
            legend[folded(code or code_last)] = status
    return legend


def _is_one(text: str) -> bool | None:
    """True for 1 or yes, False for 0, 2 or no, and None for anything else."""
    if is_word(text, "common.yes"):
        return True
    return False if is_word(text, "common.no") or text == "2" else None


def _add_flags(status: Statuses, table: InputTable, flags: Flags) -> None:
    """From columns such as `is_dead` and `Hidup`."""
    by_dead = _flagged(table, "dead", under_dead, flags)
    by_alive = _flagged(table, "alive", under_alive, flags)
    _overrule(status, by_dead, header_of(table, "dead"), flags)
    _overrule(status, by_alive, header_of(table, "alive"), flags)
    status[(status == "live") & ((by_dead == "") | (by_alive == ""))] = ""


def _flagged(table: InputTable, key: str, read: Callable[[str], str], flags: Flags) -> Statuses:
    cells, header = table.cells(key), header_of(table, key)
    said = _each(cells, read)
    given = given_in(cells)
    if not given.any():
        return said
    if "%" in header or (said[given] == "").mean() > 0.5:
        flags.add(Message("trees.no_flag", header=header), doubt="%" not in header)
        return np.full(len(table), "live")
    if key == "alive" and (said[given] == "live").all():
        said[~given] = ""  # the living are ticked, and these are not
    return said
