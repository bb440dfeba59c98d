"""The one way to bring a table into the dashboard, and to see and correct how it was read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

import streamlit as st

from peatdash.formats import tables
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Column, InputTable, Reading, Rules, SetAside
from peatdash.inputs.shared_files import SharedFile
from peatdash.messages import InputError, Message, Question
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.table_reading import Attempt, correct, how_read, kept_reading, worded_choices
from peatdash.ui.kit.typed_grid import typed_grid
from peatdash.ui.work.visit import visit
from peatdash.work.tables import KeptTable, TableOrigin

Form = Literal["csv", "xlsx"]
FORMS: tuple[Form, ...] = ("xlsx", "csv")
_EXTENSIONS = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "dat", "mon", "lev", "xle")
ANSWER_PX = 520
Conversion = Callable[[Upload], Upload]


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
    extensions: Sequence[str] = (),
    convert: Conversion | None = None,
    set_aside: Callable[[InputTable], SetAside] | None = None,
    shows_doubts: bool = True,
) -> InputTable | None:
    """Draws the input. Returns its table, the same object on each run until something changes.

    `example` gives an invented table, and is labelled so. The default template is the headers.
    It and the typing grid have the `usual` columns, or else all. `convert` makes a table of a
    file with one of the further `extensions`, and hands any other back as it is. `set_aside`
    gives what the caller will not use, for the account.
    """
    say, rules = visit().say, rules or Rules()
    _uploader(key, label, extensions)
    _other_sources(key, template or partial(_headers_only, usual or columns, say), example)
    if typing:
        show.on_demand(
            f"{key}_typing", say("table_input.type"), partial(_typing, key, usual or columns)
        )
    kept = visit().work.tables.get(key)
    if kept is None:
        st.session_state.pop(f"{key}_attempt", None)
        return None
    attempt = _attempt(key, kept, columns, rules, convert)
    if attempt.error:
        refusal(key, attempt.error)
    elif attempt.table is not None:
        table = attempt.table
        lines = tables.account(table, columns, set_aside(table) if set_aside else SetAside())
        if kept.origin == "example":
            lines.append(Message("table_input.invented"))
        lines += [note for note in table.notes if note not in table.doubts]
        show.small(*(line.worded(say) for line in lines))
        if table.doubts and shows_doubts:
            show.notice(doubt.worded(say) for doubt in table.doubts)
    show.on_demand(
        f"{key}_how", say("table_input.how"), lambda: how_read(key, columns, rules, attempt)
    )
    return attempt.table


def _attempt(
    key: str, kept: KeptTable, columns: Sequence[Column], rules: Rules, convert: Conversion | None
) -> Attempt:
    of = (kept.file, kept.reading, tuple(columns), rules)
    last: Attempt | None = st.session_state.get(f"{key}_attempt")
    if last and last.of == of:
        return last
    layout = table = problem = None
    try:
        with st.spinner():
            upload = convert(kept.file.upload) if convert else kept.file.upload
            layout = tables.lay_out(upload, columns, kept.reading)
            table = tables.read_cells(layout, columns, kept.reading, rules)
    except InputError as error:
        problem = error.with_traceback(None)  # whose frames would keep every cell alive
        problem.__context__ = None
    if layout is not None:
        layout = replace(layout, body=())
    attempt = Attempt(of, layout, table, problem)
    st.session_state[f"{key}_attempt"] = attempt
    return attempt


def _keep(key: str, upload: Upload, origin: TableOrigin) -> None:
    """What was said of one file says nothing of the next."""
    table = KeptTable(SharedFile.of(upload), origin=origin)
    visit().do(visit().work.with_table(key, table))


def _remove(key: str) -> None:
    visit().do(visit().work.with_table(key, None))


def _headers_only(columns: Sequence[Column], say: Say, form: Form) -> bytes:
    rows = [[column.header(say) for column in columns]]
    return tables.as_csv(rows, say.language) if form == "csv" else tables.as_xlsx(rows)


def _uploader(key: str, label: str, extensions: Sequence[str]) -> None:
    say = visit().say
    turn = st.session_state.get(f"{key}_round", 0)
    widget = f"{key}_file_{turn}"

    def uploaded() -> None:
        """The file moves into the work, and an empty uploader takes this one's place."""
        if file := st.session_state[widget]:
            _keep(key, Upload(file.name, file.getvalue()), "file")
            st.session_state[f"{key}_round"] = turn + 1

    st.file_uploader(
        label or say("table_input.upload"),
        [*_EXTENSIONS, *extensions],
        key=widget,
        on_change=uploaded,
        max_upload_size=tables.LIMIT_MB,
    )


def _other_sources(
    key: str, template: Callable[[Form], bytes], example: Callable[[], bytes] | None
) -> None:
    say = visit().say
    with st.container(horizontal=True, vertical_alignment="center"):
        for form in FORMS:
            text, name = say(f"table_input.template_{form}"), f"peatdash_{key}_template.{form}"
            show.download_link(
                text, f"download_{key}_template_{form}", name, partial(template, form)
            )
        if example:
            name = say("table_input.example_file")
            st.button(
                say("table_input.example"),
                key=f"{key}_example",
                on_click=lambda: _keep(key, Upload(name, example()), "example"),
            )
        kept = visit().work.tables.get(key)
        if kept and (kept.options or kept.reading != Reading()):
            forget = partial(_keep, key, kept.file.upload, kept.origin)
            st.button(say("table_input.forget"), f"{key}_forget", on_click=forget)
        if kept:
            st.button(say("table_input.remove"), f"{key}_remove", on_click=_remove, args=(key,))


def _typing(key: str, columns: Sequence[Column]) -> None:
    say, grid = visit().say, f"{key}_typing_grid"

    def use() -> None:
        typed = all_typed().added
        rows = [[cells.get(column.key, "") for column in columns] for cells in typed]
        content = tables.as_csv([[column.header(say) for column in columns], *rows], say.language)
        _keep(key, Upload(say("table_input.typed_file"), content), "typed")

    config = {column.key: st.column_config.TextColumn(column.header(say)) for column in columns}
    all_typed = typed_grid(visit(), grid, config)
    st.button(say("table_input.use_typed"), key=f"{key}_use_typed", on_click=use)


def refusal(key: str, error: InputError) -> None:
    say = visit().say
    if isinstance(error, Question):
        show.notice(error.lines(say))
        fields.choice(
            f"{key}_answer",
            say("table_input.answer"),
            worded_choices(error.option, error.choices),
            None,
            partial(correct, key, error.option),
            placeholder=say("table_input.choose"),
            width=ANSWER_PX,
        )
        return
    show.problems(error.lines(say))
    if unknown := _unknown_headers(error):
        ignore = partial(correct, key, "ignore", (*kept_reading(key).ignore, *unknown))
        st.button(say("table_input.ignore_unknown"), f"{key}_skip", on_click=ignore)


def _unknown_headers(error: InputError) -> list[str]:
    headers = []
    for problem in error.problems:
        cause, place = problem.values.get("problem"), problem.values.get("place")
        if not isinstance(cause, Message) or not isinstance(place, Message):
            continue
        if cause.key == "table.unknown_header":
            headers.append(str(place.values["header"]))
    return headers
