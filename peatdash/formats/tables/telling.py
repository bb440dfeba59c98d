"""Unused columns that would change the result, if they mean what their headers seem to."""

from collections.abc import Sequence

from peatdash.formats.tables import skipping
from peatdash.formats.tables.result import InputTable, cell_place
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import Message, Question


def suspects(table: InputTable, words: str, key: str = "") -> list[str]:
    """The unused columns whose headers hold one of the vocabulary's `words`.

    There are none once the user has said which column is `key`, or that none is.
    """
    if key in table.reading.columns:
        return []
    return [header for header in table.spare if holds_word(header, words)]


def ask_about(table: InputTable, header: str, problem: Message, key: str = "") -> Question:
    """The answers are to read the column as `key`, and not to. With no `key`, to ignore it."""
    place = cell_place(table.layout.name, table.layout.header_row, header)
    if key:
        return Question(problem, f"columns.{key}", [header, ""]).at(place)
    return Question(problem, "ignore", [header]).at(place)


def ask_to_skip(
    table: InputTable, header: str, problem: Message, values: Sequence[str]
) -> Question:
    """The answers are to skip the rows that hold one of `values`, and to use every row.

    Ask only where `skipping.is_settled` is false.
    """
    place = cell_place(table.layout.name, table.layout.header_row, header)
    rules = [skipping.rule(header, value) for value in (*values, "")]
    return Question(problem, "skip_rows", rules).at(place)
