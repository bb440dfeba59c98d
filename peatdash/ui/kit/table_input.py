"""The one way to bring a table into the dashboard, and to see and correct how it was read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

import streamlit as st

from peatdash.formats import tables
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Column, InputTable, Rules
from peatdash.messages import InputError, Question
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.table_reading import Attempt, correct, how_read, worded_choices
from peatdash.ui.work.visit import visit
from peatdash.work.manifest import Kept

Form = Literal["csv", "xlsx"]
FORMS: tuple[Form, ...] = ("xlsx", "csv")
_EXTENSIONS = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"]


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
) -> InputTable | None:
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
    show.on_demand(
        f"{key}_how", say("table_input.how"), lambda: how_read(key, columns, rules, attempt)
    )
    return attempt.table


def download(key: str, label: str, name: str, content: Callable[[], bytes]) -> None:
    show.download(label, f"download_{key}", name, content, type="tertiary")


def _attempt(key: str, columns: Sequence[Column], rules: Rules) -> Attempt:
    upload, reading, _ = kept = visit().tables[key]
    last: Attempt | None = st.session_state.get(f"{key}_attempt")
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
    attempt = Attempt(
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
            worded_choices(error.option, error.choices),
            None,
            partial(correct, key, error.option),
            placeholder=say("table_input.choose"),
            width=360,
        )
    elif unknown := [
        problem.values["place"].values["header"]
        for problem in error.problems
        if problem.values["problem"].key == "table.unknown_header"
    ]:
        args = key, "ignore", (*visit().tables[key].reading.ignore, *unknown)
        st.button(say("table_input.ignore_unknown"), f"{key}_skip", on_click=correct, args=args)
