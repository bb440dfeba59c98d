"""The one way to bring a table into the dashboard, and to see and correct how it was read."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any, Literal

import numpy as np
import streamlit as st

from peatdash.io import tables
from peatdash.io.decoding import Upload
from peatdash.io.saving.work import Kept
from peatdash.io.tables import Column, ColumnRead, Layout, Rules, Table
from peatdash.io.tables.delimited import SEPARATORS
from peatdash.messages import InputError, Question
from peatdash.present import exhibits
from peatdash.text import Say
from peatdash.ui import fields, markup, show
from peatdash.ui.state import visit

Form = Literal["csv", "xlsx"]
FORMS: tuple[Form, ...] = ("xlsx", "csv")
_EXTENSIONS = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"]
_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp850", "mac_roman", "utf-16")
_WORDED = ("decimal", "date_order")  # options whose choices are in the catalogue
_LISTED = 50  # columns, or rows left out


@dataclass(frozen=True)
class _Attempt:
    of: tuple[Any, ...]
    layout: Layout | None
    table: Table | None
    error: InputError | None


def table_input(
    key: str,
    columns: Sequence[Column],
    rules: Rules | None = None,
    *,
    label: str = "",
    template: Callable[[Form], bytes] | None = None,
    example: Callable[[], bytes] | None = None,
    typing: bool = False,
    usual: Sequence[Column] = (),
) -> Table | None:
    """Draws the input. Returns its table, the same object on each run until something changes.

    `example` gives an invented table, and is labelled so. The default template is the headers.
    It and the typing grid have the `usual` columns, or else all.
    """
    say, rules = visit().say, rules or Rules()
    _sources(key, label, template or partial(_headers_only, usual or columns, say), example)
    if typing:
        show.on_demand(
            f"{key}_typing", say("table_input.type"), partial(_typing, key, usual or columns)
        )
    if (kept := visit().tables.get(key)) is None:
        return None
    attempt = _attempt(key, columns, rules)
    if attempt.error:
        refusal(key, attempt.error)
    elif (table := attempt.table) is not None:
        lines = [say("table_input.summary", file=kept.upload.name, count=len(table))]
        lines += [say("table_input.invented")] * (kept.origin == "example")
        show.small(" ".join(lines), *(note.worded(say) for note in table.notes))
    show.on_demand(f"{key}_how", say("table_input.how"), lambda: _how(key, columns, rules, attempt))
    return attempt.table


def kept_table(key: str, columns: Sequence[Column], rules: Rules | None = None) -> Table | None:
    """An input's table without its widgets, for another tab or page."""
    return _attempt(key, columns, rules or Rules()).table if key in visit().tables else None


def download(key: str, label: str, name: str, content: Callable[[], bytes]) -> None:
    show.download(label, f"download_{key}", name, content, type="tertiary")


def _attempt(key: str, columns: Sequence[Column], rules: Rules) -> _Attempt:
    upload, reading, _ = kept = visit().tables[key]
    last: _Attempt | None = st.session_state.get(f"{key}_attempt")
    if last and last.of == (kept, tuple(columns), rules):
        return last
    layout = table = problem = None
    try:
        with st.spinner():
            layout = tables.lay_out(upload, columns, reading)
            table = tables.read_cells(layout, columns, reading, rules)
    except InputError as error:
        problem = error.with_traceback(None)  # whose frames would keep every cell alive
        problem.__context__ = None
    attempt = _Attempt(
        (kept, tuple(columns), rules), layout and replace(layout, body=()), table, problem
    )
    st.session_state[f"{key}_attempt"] = attempt
    return attempt


def _keep(key: str, kept: Kept | None, *, clear_uploader: bool = True) -> None:
    visit().tables.pop(key, None)
    visit().field_options.pop(key, None)  # what was said of one file says nothing of the next
    st.session_state.pop(f"{key}_attempt", None)
    if kept:
        visit().tables[key] = kept
    st.session_state[f"{key}_round"] = st.session_state.get(f"{key}_round", 0) + clear_uploader


def _correct(key: str, option: str, choice: Any) -> None:
    kept = visit().tables[key]
    reading = kept.reading.answered(option, choice)
    if option in ("sheet", "header_row", "encoding"):  # the headers may now be others
        reading = reading.changed(columns={}, units={}, ignore=())
    elif option.startswith("columns."):
        reading = reading.answered(option.replace("columns.", "units.", 1), None)
    visit().tables[key] = kept._replace(reading=reading)


def _headers_only(columns: Sequence[Column], say: Say, form: Form) -> bytes:
    rows = [[column.header(say) for column in columns]]
    return tables.as_csv(rows, say.language) if form == "csv" else tables.as_xlsx(rows)


def _sources(
    key: str, label: str, template: Callable[[Form], bytes], example: Callable[[], bytes] | None
) -> None:
    say = visit().say
    widget = f"{key}_file_{st.session_state.get(f'{key}_round', 0)}"

    def uploaded() -> None:
        file = st.session_state[widget]
        _keep(key, file and Kept(Upload(file.name, file.getvalue())), clear_uploader=False)

    st.file_uploader(
        label or say("table_input.upload"),
        _EXTENSIONS,
        key=widget,
        on_change=uploaded,
        max_upload_size=tables.LIMIT_MB,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        for form in FORMS:
            text, name = say(f"table_input.template_{form}"), f"peatdash_{key}_template.{form}"
            download(f"{key}_template_{form}", text, name, partial(template, form))
        if example:
            name = say("table_input.example_file")
            st.button(
                say("table_input.example"),
                key=f"{key}_example",
                on_click=lambda: _keep(key, Kept(Upload(name, example()), origin="example")),
            )
        if key in visit().tables:
            st.button(say("table_input.remove"), f"{key}_remove", on_click=_keep, args=(key, None))


def _typing(key: str, columns: Sequence[Column]) -> None:
    """Text cells, because Streamlit's number cells read 0,4 as 4."""
    import pandas as pd

    say, saved = visit().say, f"{key}_typed"
    keys = [column.key for column in columns]
    widget = f"{key}_grid_{say.language}"
    if widget not in st.session_state:
        st.session_state[f"{widget}_start"] = st.session_state.get(saved) or [[None] * len(keys)]
    typed = st.data_editor(
        pd.DataFrame(st.session_state[f"{widget}_start"], columns=keys, dtype="string"),
        column_config={c.key: st.column_config.TextColumn(c.header(say)) for c in columns},
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=widget,
    )
    rows = st.session_state[saved] = typed.fillna("").to_numpy().tolist()
    if st.button(say("table_input.use_typed"), key=f"{key}_use_typed"):
        content = tables.as_csv([[column.header(say) for column in columns], *rows], say.language)
        _keep(key, Kept(Upload(say("table_input.typed_file"), content), origin="typed"))
        st.rerun()


def refusal(key: str, error: InputError) -> None:
    say = visit().say
    show.problems(error.lines(say))
    if isinstance(error, Question):
        fields.choice(
            f"{key}_answer",
            say("table_input.answer"),
            _choices(error.option, error.choices),
            None,
            partial(_correct, key, error.option),
            placeholder=say("table_input.choose"),
            width=360,
        )
    elif unknown := [
        problem.values["place"].values["header"]
        for problem in error.problems
        if problem.values["problem"].key == "table.unknown_header"
    ]:
        args = key, "ignore", (*visit().tables[key].reading.ignore, *unknown)
        st.button(say("table_input.ignore_unknown"), f"{key}_skip", on_click=_correct, args=args)


def _choices(option: str, choices: Iterable[Any]) -> dict[Any, str]:
    say = visit().say
    if option in _WORDED:
        return {choice: say(f"table_input.{choice}") for choice in choices}
    word = say.measure if option.startswith("units.") else str
    return {choice: word(choice) for choice in choices}


def _option(key: str, option: str, label: str, choices: Mapping[Any, str], found: Any) -> None:
    """One correction, which starts at "automatic" and says what that came to."""
    say, (field, _, inner) = visit().say, option.partition(".")
    value = getattr(visit().tables[key].reading, field)
    value = value.get(inner) if inner else value
    automatic = say("table_input.automatic")
    if found and value is None:
        automatic = say("table_input.found", value=choices.get(found, found))
    options = {None: automatic, **choices}
    options.setdefault(value, str(value))
    fields.choice(
        f"{key}_{option}", label, options, value, partial(_correct, key, option), width=250
    )


def _how(key: str, columns: Sequence[Column], rules: Rules, attempt: _Attempt) -> None:
    say, layout, table = visit().say, attempt.layout, attempt.table
    if table is not None:
        st.html(markup.table(_columns_read(table, columns, say), say))
        if (separator := table.layout.separator) in SEPARATORS:
            name = say(f"table_input.by_{SEPARATORS[separator]}")
            show.small(say("table_input.separated", separator=name))
        if table.unused:
            show.small(say("table.unused", headers=table.unused[:_LISTED]))
    with st.container(horizontal=True):
        for option, (choices, found) in _file_options(key, columns, attempt).items():
            _option(key, option, say(f"table_input.{option}"), _choices(option, choices), found)
    if layout:
        _column_options(key, columns, rules, layout, table)
    if table is not None and table.faults:
        _left_out(key, table, say)


def _file_options(
    key: str, columns: Sequence[Column], attempt: _Attempt
) -> dict[str, tuple[Iterable[Any], Any]]:
    """The choices for each correction that applies to this file, and what was found."""
    layout, table, reading = attempt.layout, attempt.table, visit().tables[key].reading
    read = [] if table is None else [*table.read.values(), *table.leftovers_read.values()]

    def only(name: str) -> Any:
        found = {getattr(how, name) for how in read} - {None}
        return found.pop() if len(found) == 1 else None

    options: dict[str, tuple[Iterable[Any], Any]] = {}
    if reading.sheet or (layout and len(layout.sheets) > 1):
        options["sheet"] = (layout.sheets, layout.sheet) if layout else ((), None)
    options["header_row"] = range(1, 101), layout and layout.header_row
    if not layout or layout.encoding:
        options["encoding"] = _ENCODINGS, layout and (layout.encoding or "").removesuffix("-sig")
    options["decimal"] = ("point", "comma"), only("decimal")
    if any(column.kind == "date" for column in columns):
        options["date_order"] = ("dmy", "mdy", "ymd"), only("date_order")
    return options


def _column_options(
    key: str, columns: Sequence[Column], rules: Rules, layout: Layout, table: Table | None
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
            headers = {"": say("table_input.no_column")} | {h: h for h in layout.headers}
            option = f"columns.{column.key}"
            _option(key, option, say("table_input.header"), headers, how and how.header)
        if column.unit:
            option = f"units.{column.key}"
            units = _choices(option, column.factors)
            _option(key, option, say("table_input.unit"), units, how and how.unit)
    ignored = visit().tables[key].reading.ignore
    if ignored or rules.leftovers or rules.unknown_headers == "error":
        widget = f"{key}_ignore"
        state[widget] = [header for header in ignored if header in layout.headers]
        st.multiselect(
            say("table_input.ignore"),
            layout.headers,
            key=widget,
            placeholder=say("table_input.choose"),
            on_change=lambda: _correct(key, "ignore", state[widget]),
        )


def _columns_read(table: Table, columns: Sequence[Column], say: Say) -> exhibits.Table:
    def row(name: str, how: ColumnRead, values: Any, column: Column | None) -> list[exhibits.Cell]:
        unit = say.measure(how.unit)
        if column and column.unit != how.unit:
            unit += f" → {say.measure(column.unit)}"
        form = [unit if how.unit_stated else say("table_input.taken", unit=unit)]
        form += [say(f"table_input.{word}") for word in (how.decimal, how.date_order) if word]
        first = " · ".join(_sample(value, say) for value in values[:3])
        return [how.header, name, ", ".join(filter(None, form)), first, how.missing]

    rows = [
        row(c.title(say), table.read[c.key], table[c.key], c) for c in columns if c.key in table
    ]
    for header, how in islice(table.leftovers_read.items(), _LISTED):
        rows.append(row(say("word.series"), how, table.leftovers[header], None))
    head = [say(f"table_input.{name}") for name in ("header", "read_as", "form", "first", "empty")]
    return exhibits.Table("columns", say("table_input.how"), head, rows)


def _sample(value: Any, say: Say) -> str:
    if value is None or value != value:
        return "–"
    if isinstance(value, np.datetime64 | np.timedelta64):
        return str(value.item()).removesuffix(" 00:00:00")
    if isinstance(value, bool):
        return say("word.yes" if value else "word.no")
    return say.value(value, "plain" if isinstance(value, float) else "")[:40]


def _left_out(key: str, table: Table, say: Say) -> None:
    head = [say(f"table_input.{name}") for name in ("row", "header", "reason")]

    def rows(limit: int | None) -> list[list[exhibits.Cell]]:
        return [[row, h, reason.worded(say)] for row, h, reason in islice(table.left_out(), limit)]

    listing = exhibits.Table("left_out", say("table_input.left_out"), head, rows(_LISTED))
    st.html(markup.title(listing.title) + markup.table(listing, say))
    download(
        f"{key}_left_out",
        say("table_input.download_left_out"),
        f"peatdash_{key}_left_out.csv",
        lambda: tables.as_csv([head, *rows(None)], say.language),
    )
