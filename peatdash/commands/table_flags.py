"""The flags that correct how a table is read, for any command that takes one."""

import argparse
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from peatdash.formats.tables import Reading, skipping
from peatdash.formats.tables.result import first_few
from peatdash.messages import InputError, Message, Question

_FLAGS = {
    "sheet": "sheet",
    "header_row": "header-row",
    "encoding": "encoding",
    "decimal": "decimal",
    "date_order": "date-order",
    "columns": "column",
    "units": "unit",
    "ignore": "ignore",
    "hidden_rows": "hidden-rows",
    "total_rows": "total-rows",
    "marked_rows": "marked-rows",
    "skip_rows": "skip-rows",
}
_LISTED = 8  # choices in a message


def add_table_flags(parser: argparse.ArgumentParser, prefix: str = "") -> None:
    """A `prefix` such as `hotspots-` gives `--hotspots-sheet`, for a command with other files."""
    group = parser.add_argument_group("reading a table, where the file leaves it open")
    flag = {field: f"--{prefix}{name}" for field, name in _FLAGS.items()}
    group.add_argument(flag["sheet"], metavar="NAME", help='a sheet, or "*" for all that fit')
    group.add_argument(flag["hidden_rows"], choices=("leave_out", "use"), help="of a workbook")
    group.add_argument(flag["total_rows"], choices=("leave_out", "use"), help="in doubt")
    group.add_argument(flag["marked_rows"], choices=("leave_out", "use"), help="as not on peat")
    group.add_argument(flag["header_row"], type=int, metavar="N", help="counted from 1")
    group.add_argument(flag["encoding"], metavar="NAME", help="such as utf-8 or cp1252")
    group.add_argument(flag["decimal"], choices=("point", "comma"), help="settles 1.200")
    group.add_argument(flag["date_order"], choices=("dmy", "mdy", "ymd"), help="settles 01/02/24")
    for field, metavar, text in (
        ("columns", "KEY=HEADER", "the column that holds a key"),
        ("units", "KEY=UNIT", "the unit that a key's column is in"),
    ):
        group.add_argument(flag[field], action="append", type=_pair, metavar=metavar, help=text)
    group.add_argument(flag["ignore"], action="append", metavar="HEADER", help="a column to skip")
    group.add_argument(
        flag["skip_rows"],
        action="append",
        metavar="HEADER=VALUE",
        help=f"leave out the rows that say so; {skipping.EMPTY} is an empty cell",
    )


def reading_from(args: argparse.Namespace, prefix: str = "") -> Reading:
    data = {}
    for field, name in _FLAGS.items():
        value = getattr(args, f"{prefix}{name}".replace("-", "_"))
        if field in ("columns", "units"):
            data[field] = dict(value) if value else {}
        elif value is not None:
            data[field] = value
    return Reading.check(data, lambda path: f"--{prefix}{_FLAGS[str(path[0])]}")


def how_to_answer(question: Question, prefix: str = "") -> Message | None:
    """The flags that settle a question, or None if it is not about a `Reading`."""
    field, _, key = question.option.partition(".")
    if field not in _FLAGS:
        return None
    values = [f"{key}={choice}" if key else choice for choice in question.choices]
    flags = [_with_value(f"--{prefix}{_FLAGS[field]}", value) for value in values]
    return Message("table.flag_answer", flags=first_few(flags, _LISTED))


def how_to_skip(account: Sequence[Message]) -> list[Message]:
    """The flags for the rows that an account says are set apart."""
    ticked = [line.values for line in account if line.key == "account.ticks"]
    rules = [skipping.rule(each["header"], each["text"]) for each in ticked]
    flags = [_with_value(f"--{_FLAGS['skip_rows']}", rule) for rule in rules]
    return [Message("account.to_skip", flags=flags)] if flags else []


def _with_value(flag: str, value: str) -> str:
    if re.fullmatch(r"[\w=%./-]+", value):
        return f"{flag} {value}"
    return f'{flag} "{value}"'  # or a shell would split or expand it


@contextmanager
def naming_flags(prefix: str = "") -> Iterator[None]:
    """Adds, to a refusal of a table, the flag that would mend it."""
    try:
        yield
    except InputError as error:
        answer = how_to_answer(error, prefix) if isinstance(error, Question) else None
        if answer:
            raise InputError(*error.problems, answer) from None
        unplaced = [problem.values.get("problem", problem) for problem in error.problems]
        if any(problem.key == "table.unknown_header" for problem in unplaced):
            raise InputError(*error.problems, Message("table.flag_columns", p=prefix)) from None
        raise


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write a key, = and its value, not {text!r}")
    return key.strip(), value.strip()
