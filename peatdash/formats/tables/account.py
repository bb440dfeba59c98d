"""What was understood of a table, in a few lines that go before any result."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date
from itertools import islice
from types import MappingProxyType
from typing import NamedTuple

from peatdash.formats.tables import ticks
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.result import ColumnRead, Fault, InputTable, first_few
from peatdash.messages import Joined, Message
from peatdash.text import Say

_LISTED = 12  # headers in a line
_TICKED = 3  # columns of yes and no that get a line


class SetAside(NamedTuple):
    """What the table's user will not use, of all that the reader gave it, and what it adds."""

    rows: Sequence[Fault] = ()
    columns: Sequence[str] = ()  # by header
    taken_up: Mapping[str, str] = MappingProxyType({})  # the key that each other header served as


_NOTHING = SetAside()


@dataclass(frozen=True)
class _Served:
    """Some headers, what they served as, and the unit or the dates that they were found to hold."""

    headers: Sequence[str]
    column: Column | None  # None for the columns of a wide table
    how: ColumnRead

    def worded(self, say: Say) -> str:
        role = self.column.served_as(say) if self.column else say("word.series")
        headers = [Message("account.header", header=header) for header in self.headers]
        line = say("account.served", role=role, headers=headers)
        if self.how.first_day and self.how.last_day:
            first, last = say.day(self.how.first_day), say.day(self.how.last_day)
            if first == last:
                return say("account.day", line=line, day=first)
            return say("account.days", line=line, first=first, last=last)
        if not self.how.unit:
            return line
        key = "account.unit" if self.how.unit_stated else "account.unit_taken"
        return say(key, line=line, unit=say.measure(self.how.unit))


def account(
    table: InputTable, columns: Sequence[Column], aside: SetAside = _NOTHING
) -> list[Message]:
    used, dropped = _count_rows(table, aside.rows)
    table = _without(table, aside)
    source: str | Message = table.layout.name
    if table.layout.sheet and len(table.layout.sheets) > 1:
        source = Message("account.sheet", file=source, sheet=table.layout.sheet)
    lines = [
        Message("account.rows", source=source, used=used, left_out=dropped),
        Message("account.columns", roles=Joined(_served(table, columns, aside.taken_up), "; ")),
    ]
    if table.unused:
        lines.append(unused_columns(table))
    lines += [each.note() for each in islice(ticks.among(table, table.unused), _TICKED)]
    return lines


def unused_headers(table: InputTable, aside: SetAside) -> Sequence[str]:
    return _without(table, aside).unused


def unused_columns(table: InputTable) -> Message:
    return Message("table.unused", headers=first_few(table.unused, _LISTED))


def account_data(table: InputTable, aside: SetAside) -> dict[str, object]:
    """The same for JSON."""
    used = _without(table, aside)
    return {
        "read": {key: _plain(how) for key, how in table.read.items()},
        "series_read": [_plain(how) for how in used.leftovers_read.values()],
        "also_read": dict(aside.taken_up),
        "rows_used": _count_rows(table, aside.rows)[0],
        "unused_columns": list(used.unused),
    }


def _without(table: InputTable, aside: SetAside) -> InputTable:
    unused = {*aside.columns, *table.unused} - aside.taken_up.keys()
    no_series = {*unused, *aside.taken_up}
    return replace(
        table,
        read={key: how for key, how in table.read.items() if how.header not in unused},
        leftovers_read={h: how for h, how in table.leftovers_read.items() if h not in no_series},
        unused=[header for header in table.layout.headers if header in unused],
    )


def _plain(how: ColumnRead) -> dict[str, object]:
    return {k: str(v) if isinstance(v, date) else v for k, v in asdict(how).items()}


def _count_rows(table: InputTable, left_out: Sequence[Fault]) -> tuple[int, int]:
    """How many rows were used, and how many were not."""
    later = min(table.whole_rows(left_out), len(table))
    return len(table) - later, table.whole_rows(table.faults) + later


def _served(
    table: InputTable, columns: Sequence[Column], taken_up: Mapping[str, str]
) -> list[_Served]:
    served = []
    for column in columns:
        if how := table.read.get(column.key):
            served.append(_Served([how.header], column, how))
        if headers := [header for header, key in taken_up.items() if key == column.key]:
            served.append(_Served(first_few(headers, _LISTED), column, ColumnRead(headers[0])))
    by_unit: dict[str, list[ColumnRead]] = {}
    for how in table.leftovers_read.values():
        by_unit.setdefault(how.unit, []).append(how)
    for alike in by_unit.values():
        served.append(_Served(first_few([how.header for how in alike], _LISTED), None, alike[0]))
    return served
