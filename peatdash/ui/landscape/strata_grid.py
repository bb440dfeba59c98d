"""An editable grid, and the scenario's strata: edited in it, or replaced from a table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from peatdash.formats.checked import Checked, KeyPath
from peatdash.formats.tables import Column, InputTable, capped
from peatdash.formats.tables.numbers import scaled
from peatdash.inputs import strata_table
from peatdash.messages import InputError, Message, problem_at
from peatdash.model.scenario import Scenario, Stratum
from peatdash.text import Say, numbers
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.table_input import FORMS, Form, download, table_input
from peatdash.ui.work.visit import Visit

Owner = TypeVar("Owner", bound=Checked)
Edits = Mapping[str, Any]

KEY = "strata"
_FIRST = ("name", "area_ha", "land_cover", "peat_depth_m", "water_table_depth_m", "canal_spacing_m")


@dataclass(frozen=True)
class _Cells:
    """The cells on show. A new `round` starts the widget afresh, without its pending edits."""

    rows: Sequence[Checked]
    language: str
    round: int
    frame: Any


@dataclass(frozen=True)
class RowEditor:
    """Edits the `model`s that their owner lists under `field`.

    The catalogue's section `texts` has `grid_help`, `present`, and a `download_` for each form.
    """

    key: str
    field: str
    texts: str
    model: type[Checked]
    columns: Sequence[Column]

    def _cells(self, rows: Sequence[Checked], say: Say) -> _Cells:
        import pandas as pd

        last: _Cells | None = st.session_state.get(f"{self.key}_cells")
        if last and last.language == say.language and last.rows == rows:
            return last
        texts = {column.key: [_text(row, column, say) for row in rows] for column in self.columns}
        frame = pd.DataFrame(texts, dtype="string")
        cells = _Cells(rows, say.language, last.round + 1 if last else 0, frame)
        st.session_state[f"{self.key}_cells"] = cells
        return cells

    def draw(
        self,
        visit: Visit,
        rows: Sequence[Checked],
        apply: Callable[[Edits], object],
        write: Callable[[Any, Say, Form], bytes],
    ) -> None:
        """Numbers are text cells, because Streamlit's number cells read 0,4 as 4."""
        say, button = visit.say, f"{self.key}_apply"
        cells = self._cells(rows, say)
        widget = f"{self.key}_editor_{cells.round}"
        if widget not in st.session_state:
            visit.refused.pop(button, None)
        config = {}
        for column in self.columns:
            if labels := [strata_table.choice_label(column.key, o, say) for o in column.choices]:
                config[column.key] = st.column_config.SelectboxColumn(
                    column.header(say), options=labels
                )
            else:
                config[column.key] = st.column_config.TextColumn(column.header(say))
        show.small(say(f"{self.texts}.grid_help"))
        st.data_editor(
            cells.frame,
            column_config=config,
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            key=widget,
        )
        if error := visit.refused.get(button):
            show.problems(error.lines(say))
        with st.container(horizontal=True, vertical_alignment="center"):
            action = fields.guarded(button, lambda: apply(st.session_state[widget]))
            st.button(say("strata_table.apply"), button, on_click=action)
            for form in FORMS:
                label, name = say(f"{self.texts}.download_{form}"), f"peatdash_{self.key}.{form}"
                download(f"{self.key}_{form}", label, name, partial(write, rows, say, form))

    def applied(
        self, owner: Owner, edits: Edits, say: Say, merge: Callable[[Any, dict[str, Any]], Any]
    ) -> Owner:
        """`merge` makes a row from the old one, or None, and the values typed over it."""
        columns, title = (
            {column.key: column for column in self.columns},
            say(f"{self.texts}.present"),
        )
        changed = {int(index): cells for index, cells in edits.get("edited_rows", {}).items()}
        removed = set(edits.get("deleted_rows", ()))
        before = enumerate(getattr(owner, self.field))
        rows = [(old, changed.get(n, {})) for n, old in before if n not in removed]
        rows += [(None, cells) for cells in edits.get("added_rows", ()) if any(cells.values())]

        def place(index: int, key: str) -> Message:
            header = columns[key].header(say) if key in columns else key
            return Message("strata_table.grid_cell", row=index + 1, header=header)

        def place_path(path: KeyPath) -> str | Message:
            return place(int(path[1]), str(path[2])) if len(path) > 2 else title

        merged: list[Any] = []
        problems: list[Message] = []
        for index, (old, cells) in enumerate(rows):
            values = {}
            for key in cells.keys() & columns.keys():
                try:
                    values[key] = _value(cells[key] or "", columns[key], self.model, say)
                except InputError as error:
                    problems += (problem_at(place(index, key), each) for each in error.problems)
            merged.append(merge(old, values))
        if not problems:
            try:
                settings = {key: getattr(owner, key) for key in type(owner).model_fields}
                return owner.check(settings | {self.field: merged}, place_path)
            except InputError as error:
                problems += error.problems
        raise capped(problems, len(problems), title)


def strata_grid(visit: Visit) -> None:
    say = visit.say
    show.heading(say("strata_table.from_table"), level="h3")
    show.small(say("strata_table.table_help"))
    table = table_input(
        KEY,
        strata_table.columns(),
        strata_table.RULES,
        template=partial(strata_table.template, say),
    )
    if table is not None:
        _offer(visit, table)
    show.heading(say("strata_table.present"), level="h3")
    _editor(visit)


def _offer(visit: Visit, table: InputTable) -> None:
    say, old = visit.say, visit.scenario
    last = st.session_state.get("strata_offer")
    if not last or last[0] is not table or last[1] is not old:
        try:
            last = table, old, strata_table.with_strata(old, table)
        except InputError as error:
            last = table, old, error
        st.session_state["strata_offer"] = last
    if isinstance(new := last[2], InputError):
        show.problems(new.lines(say))
        return

    def use() -> None:
        if old.unit:
            visit.set_aside[old.unit] = old
        visit.replace(new)

    in_use = new.strata == old.strata
    state = "strata_table.in_use" if in_use else "strata_table.will_replace"
    show.small(*(note.worded(say) for note in strata_table.strata_notes(table)))
    show.small(say(state, count=len(new.strata), area=new.area_ha), kind="body")
    if not in_use:
        st.button(say("strata_table.use"), key="strata_use", type="primary", on_click=use)


def _shown() -> list[Column]:
    by_key = {c.key: c for c in strata_table.columns() if c.key not in strata_table.OCCASIONAL}
    return [by_key[key] for key in dict.fromkeys((*_FIRST, *by_key))]


def _text(row: Any, column: Column, say: Say) -> str | None:
    value = strata_table.cell(row, column, say)
    if isinstance(value, float):
        return numbers.typable(value, say.language)
    return None if value is None else str(value)


def _grid() -> RowEditor:
    return RowEditor(KEY, "strata", "strata_table", Stratum, _shown())


def _editor(visit: Visit) -> None:
    def apply(edits: Edits) -> None:
        visit.update(with_edits(visit.scenario, edits, visit.say))

    _grid().draw(visit, visit.scenario.strata, apply, strata_table.write_strata)


def with_edits(scenario: Scenario, edits: Edits, say: Say) -> Scenario:
    """Applies a data editor's changes. A cell that was not touched keeps its value exactly."""
    return _grid().applied(scenario, edits, say, _edited)


def _edited(old: Stratum | None, values: dict[str, Any]) -> Stratum | dict[str, Any]:
    """A stratum, or else its raw values for the scenario's check to name the problems in."""
    try:
        return values if old is None else old.edited(**values) if values else old
    except InputError:
        follow = {"crop": None, "converted_from": None} if "land_cover" in values else {}
        return (old.model_dump() if old else {}) | follow | {"distance_bands": ()} | values


def _value(text: str, column: Column, model: type[Checked], say: Say) -> Any:
    if not text.strip():
        return None if column.required else model.model_fields[column.key].default
    if column.choices:
        by_label = {strata_table.choice_label(column.key, o, say): o for o in column.choices}
        return by_label.get(text, text)
    if column.kind == "years":
        return tuple(fields.read_years(text))
    if column.kind == "text":
        return text
    number = fields.read_number(text.removesuffix(column.shown_unit))
    return (
        scaled(number, column.factors[column.shown_unit])
        if number and column.shown_unit
        else number
    )
