"""Unused columns of yes and no. Whatever their headers mean, they set some rows apart."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from peatdash.formats.tables import skipping
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.headers import is_number_or_remark
from peatdash.formats.tables.result import InputTable
from peatdash.formats.tables.telling import ask_to_skip
from peatdash.formats.vocabulary import holds_word, is_word, made_of, words
from peatdash.messages import Message

_BESIDE = "tables.of_a_row"


class Ticks(NamedTuple):
    """`yes` and `no` are as the column writes them."""

    header: str
    cells: Cells
    yes: str
    no: str

    def count(self, value: str) -> int:
        return int(skipping.having(self.cells, value).sum())

    @property
    def rarer(self) -> str:
        return min(self.yes, self.no, key=self.count)

    def note(self) -> Message:
        return Message(
            "account.ticks", header=self.header, text=self.rarer, count=self.count(self.rarer)
        )


def among(table: InputTable, unused: Iterable[str]) -> Iterator[Ticks]:
    """Those that the user has not answered for."""
    for header in unused:
        if is_number_or_remark(header):
            continue
        if header in table.sorters and not skipping.is_settled(header, table.reading):
            cells = table.sorters[header]
            if answers := _yes_and_no(skipping.labels(cells)):
                yield Ticks(header, cells, *answers)


def is_yes_or_no(cells: Cells) -> bool:
    """In words, since 0 and 1 may as well number two blocks."""
    answers = _yes_and_no(skipping.labels(cells))
    return answers is not None and _is_no(answers[1]) and not answers[1].isdigit()


def _yes_and_no(labels: list[str]) -> tuple[str, str] | None:
    """Where only one is ever written, an empty cell is the other."""
    written = [each for each in labels if each != skipping.EMPTY]
    if len(labels) < 2 or len(written) > 2:
        return None
    one, other = written if len(written) == 2 else (written[0], skipping.EMPTY)
    for yes, no in ((one, other), (other, one)):
        if is_yes(yes) and not is_yes(no) and (no == "0" or not no[:1].isdigit()):
            return yes, no
    for yes, no in ((one, other), (other, one)):
        if _is_no(no) and not (_is_no(yes) or yes[:1].isdigit()):
            return yes, no
    return None


def is_yes(text: str) -> bool:
    return is_word(text, "common.yes") or text.casefold() in words("tables.tick")


def _is_no(text: str) -> bool:
    return is_word(text, "common.no")


def ask_about_verdicts(table: InputTable, unused: Iterable[str]) -> None:
    """A column such as `Valid` or `Exclude` says which rows count. Raises `Question`."""
    for each in among(table, unused):
        for verdict, value in (("tables.row_is_out", each.yes), ("tables.row_is_in", each.no)):
            if holds_word(each.header, verdict) and made_of(each.header, verdict, _BESIDE):
                problem = Message("table.skip_ticked", text=value, count=each.count(value))
                raise ask_to_skip(table, each.header, problem, [value])
