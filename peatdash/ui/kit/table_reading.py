"""How a table was read, and the user's corrections to that."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import NamedTuple, get_args

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from peatdash.formats.csv_text import Cell
from peatdash.formats.tables import Column, ColumnRead, InputTable, Layout, Reading, Rules, skipping
from peatdash.formats.tables.delimited import SEPARATORS
from peatdash.formats.tables.reading import EVERY_SHEET, RowsUse
from peatdash.messages import InputError
from peatdash.present import exhibits, left_out
from peatdash.text import Say
from peatdash.ui.kit import fields, markup, show
from peatdash.ui.work.visit import visit

_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp850", "mac_roman", "utf-16")
_ROWS = ("hidden_rows", "total_rows", "marked_rows")
_WORDED = ("decimal", "date_order", *_ROWS)  # options whose choices are in the catalogue
_LISTED = 50  # columns, or rows left out
_HEADER_ROWS = range(1, 101)

Choice = str | int


@dataclass(frozen=True)
class Attempt:
    of: object  # the file, and all that its reading depends on
    layout: Layout | None
    table: InputTable | None
    error: InputError | None


class _Correction(NamedTuple):
    choices: Iterable[Choice]
    found: Choice | None  # what reading it automatically came to


def kept_reading(key: str) -> Reading:
    return visit().work.tables[key].reading


def correct(key: str, option: str, choice: object) -> None:
    work, reading = visit().work, kept_reading(key).answered(option, choice)
    if option in ("sheet", "header_row", "encoding"):  # the headers may now be others
        reading = reading.changed(columns={}, units={}, ignore=(), skip_rows=())
    elif option.startswith("columns."):
        reading = reading.answered(option.replace("columns.", "units.", 1), None)
    visit().do(work.with_table(key, replace(work.tables[key], reading=reading)))


def worded_choices(option: str, offered: Iterable[Choice]) -> dict[Choice, str]:
    say, choices = visit().say, list(offered)
    if option in _WORDED:
        return {choice: say(f"table_input.{choice}") for choice in choices}
    if option.startswith("units."):
        return {choice: say.measure(str(choice)) for choice in choices}
    if option == "ignore":
        return {choice: say("table_input.ignore_this", header=choice) for choice in choices}
    if option == "skip_rows":
        return {choice: _worded_rule(str(choice), say) for choice in choices}
    if option.startswith("columns.") and choices[1:] == [""]:
        return {
            choices[0]: say("table_input.is_this", header=choices[0]),
            "": say("table_input.not_this", header=choices[0]),
        }
    special: dict[Choice, str] = {"": say("table_input.no_column")}
    if option == "sheet":
        special[EVERY_SHEET] = say("table_input.every_sheet")
    return {choice: special.get(choice, str(choice)) for choice in choices}


def _worded_rule(rule: str, say: Say) -> str:
    header, _, value = rule.rpartition("=")
    if not value:
        return say("table_input.skip_none", header=header)
    return say("table_input.skip_these", header=header, text=value)


def _possible_rules(table: InputTable) -> Iterator[str]:
    measured = {how.header for how in table.read.values() if how.unit or how.first_day}
    for header, cells in table.sorters.items():
        values = skipping.labels(cells)
        if len(values) > 1 and header not in measured:
            yield from (skipping.rule(header, value) for value in values)


def _rows_to_skip(key: str, table: InputTable | None) -> None:
    say, state, widget = visit().say, st.session_state, f"{key}_skip_rows"
    state[widget] = list(kept_reading(key).skip_rows)
    rules = [*state[widget], *(() if table is None else _possible_rules(table))]
    if rules:
        st.multiselect(
            say("table_input.skip_rows"),
            list(dict.fromkeys(rules)),
            format_func=partial(_worded_rule, say=say),
            key=widget,
            placeholder=say("table_input.choose"),
            select_all=False,
            on_change=lambda: correct(key, "skip_rows", state[widget]),
        )


def _option(
    key: str, option: str, label: str, choices: Mapping[Choice, str], found: Choice | None
) -> None:
    """One correction, which starts at "automatic" and says what that came to."""
    say = visit().say
    field, _, column = option.partition(".")
    value = getattr(kept_reading(key), field)
    if column:
        value = value.get(column)
    options: dict[Choice | None, str] = {None: say("table_input.automatic")}
    if found and value is None:
        options[None] = say("table_input.found", value=choices.get(found, found))
    options.update(choices.items())
    options.setdefault(value, str(value))
    apply = partial(correct, key, option)
    fields.choice(f"{key}_{option}", label, options, value, apply, width=250)


def how_read(key: str, columns: Sequence[Column], rules: Rules, attempt: Attempt) -> None:
    say, layout, table = visit().say, attempt.layout, attempt.table
    if table is not None:
        st.html(markup.table(_columns_read(table, columns, say), say))
        if table.layout.separator in SEPARATORS:
            name = say(f"table_input.by_{SEPARATORS[table.layout.separator]}")
            show.small(say("table_input.separated", separator=name))
    with st.container(horizontal=True):
        for option, (choices, found) in _file_options(key, columns, attempt).items():
            _option(
                key, option, say(f"table_input.{option}"), worded_choices(option, choices), found
            )
    if layout:
        _column_options(key, columns, rules, layout, table)
        _rows_to_skip(key, table)
    if table is not None and table.faults:
        _left_out(key, table, say)


def _file_options(key: str, columns: Sequence[Column], attempt: Attempt) -> dict[str, _Correction]:
    """The corrections that apply to this file."""
    layout, table = attempt.layout, attempt.table
    read = [] if table is None else [*table.read.values(), *table.leftovers_read.values()]

    def agreed(found: Iterable[str | None]) -> str | None:
        distinct = set(found) - {None}
        return distinct.pop() if len(distinct) == 1 else None

    options: dict[str, _Correction] = {}
    if layout is None:
        if kept_reading(key).sheet:
            options["sheet"] = _Correction((), None)
        options["header_row"] = _Correction(_HEADER_ROWS, None)
        options["encoding"] = _Correction(_ENCODINGS, None)
    else:
        if kept_reading(key).sheet or len(layout.sheets) > 1:
            options["sheet"] = _Correction([*layout.sheets, EVERY_SHEET], layout.sheet)
        options["header_row"] = _Correction(_HEADER_ROWS, layout.header_row)
        if layout.encoding:
            options["encoding"] = _Correction(_ENCODINGS, layout.encoding.removesuffix("-sig"))
    for option in _ROWS:
        if getattr(kept_reading(key), option):
            options[option] = _Correction(get_args(RowsUse), None)
    if layout and layout.hidden_rows:
        options["hidden_rows"] = _Correction(get_args(RowsUse), "leave_out")
    options["decimal"] = _Correction(("point", "comma"), agreed(how.decimal for how in read))
    if any(column.kind == "date" for column in columns):
        order = agreed(how.date_order for how in read)
        options["date_order"] = _Correction(("dmy", "mdy", "ymd"), order)
    return options


def _column_options(
    key: str, columns: Sequence[Column], rules: Rules, layout: Layout, table: InputTable | None
) -> None:
    say, state = visit().say, st.session_state
    by_key = {column.key: column for column in (*columns, rules.leftovers) if column}
    column = by_key.get(state.get(f"{key}_correcting", "")) or next(iter(by_key.values()))
    how = None if table is None else table.read.get(column.key)
    with st.container(horizontal=True):
        fields.choice(
            f"{key}_column",
            say("table_input.correct"),
            {name: each.title(say) for name, each in by_key.items()},
            column.key,
            partial(state.__setitem__, f"{key}_correcting"),
            width=250,
        )
        if column is not rules.leftovers:
            headers = worded_choices("columns", layout.headers)
            headers = {"": say("table_input.no_column"), **headers}
            option = f"columns.{column.key}"
            _option(key, option, say("table_input.header"), headers, how.header if how else None)
        if column.unit:
            option = f"units.{column.key}"
            units = worded_choices(option, column.offered_units)
            _option(key, option, say("table_input.unit"), units, how.unit if how else None)
    ignored = kept_reading(key).ignore
    if ignored or rules.leftovers or rules.unknown_headers == "error":
        widget = f"{key}_ignore"
        state[widget] = [header for header in ignored if header in layout.headers]
        st.multiselect(
            say("table_input.ignore"),
            layout.headers,
            key=widget,
            placeholder=say("table_input.choose"),
            on_change=lambda: correct(key, "ignore", state[widget]),
        )


def _columns_read(table: InputTable, columns: Sequence[Column], say: Say) -> exhibits.Table:
    def row(
        name: str, how: ColumnRead, values: NDArray[np.generic], column: Column | None
    ) -> list[Cell]:
        unit = say.measure(how.unit)
        if column and column.unit not in ("", how.unit):
            unit += f" → {say.measure(column.unit)}"
        form = [unit if how.unit_stated else say("table_input.taken", unit=unit)]
        form += [say(f"table_input.{word}") for word in (how.decimal, how.date_order) if word]
        first = " · ".join(_sample(value, say) for value in values[:3])
        return [how.header, name, ", ".join(filter(None, form)), first, how.missing]

    rows = [
        row(c.served_as(say), table.read[c.key], table[c.key], c) for c in columns if c.key in table
    ]
    for header, how in islice(table.leftovers_read.items(), _LISTED):
        rows.append(row(say("word.series"), how, table.leftovers[header], None))
    head = [say(f"table_input.{name}") for name in ("header", "read_as", "form", "first", "empty")]
    return exhibits.Table("columns", say("table_input.how"), head, rows)


def _sample(value: object, say: Say) -> str:
    if value is None or value != value:
        return "–"
    if isinstance(value, np.datetime64 | np.timedelta64):
        return str(value.item()).removesuffix(" 00:00:00")
    if isinstance(value, bool):
        return say("word.yes" if value else "word.no")
    return say.value(value, "plain" if isinstance(value, float) else "")[:40]


def _left_out(key: str, table: InputTable, say: Say) -> None:
    listing = left_out.listing(table, (), say, _LISTED)
    st.html(markup.title(listing.title) + markup.table(listing, say))
    show.download_link(
        say("table_input.download_left_out"),
        f"download_{key}_left_out",
        f"peatdash_{key}_left_out.csv",
        partial(left_out.csv, table, (), say),
    )
