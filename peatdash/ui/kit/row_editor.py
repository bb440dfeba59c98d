"""Editing strata or blocks in a grid: what is typed is checked and applied all at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

import streamlit as st

from peatdash.formats.checked import Checked, KeyPath
from peatdash.formats.tables import Column, capped
from peatdash.formats.tables.numbers import scaled
from peatdash.inputs import strata_table
from peatdash.messages import InputError, Message, problem_at
from peatdash.model.estate.inputs import Block
from peatdash.model.scenario import Scenario, Stratum
from peatdash.text import LANGUAGES, Say, numbers
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.table_input import FORMS, Form
from peatdash.ui.kit.typed_grid import GridRow, typed_grid
from peatdash.ui.work.visit import Visit
from peatdash.work.tables import Typed, TypedRow

Owner = TypeVar("Owner", bound=Checked)
Listed = TypeVar("Listed", Stratum, Block)


@dataclass(frozen=True)
class RowEditor(Generic[Listed]):
    """Edits the `model`s that their owner lists under `field`.

    The catalogue's section `texts` has `grid_help`, `present`, and a `download_` for each form.
    """

    key: str
    field: str
    texts: str
    model: type[Listed]
    columns: Sequence[Column]

    def draw(
        self,
        visit: Visit,
        rows: Sequence[Listed],
        apply: Callable[[Typed], Scenario],
        write: Callable[[Sequence[Listed], Say, Form], bytes],
    ) -> None:
        say, button = visit.say, f"{self.key}_apply"

        def cells() -> dict[str, GridRow]:
            return {row.name: {c.key: _text(row, c, say) for c in self.columns} for row in rows}

        config = {}
        for column in self.columns:
            header = column.header(say)
            if column.choices:
                labels = [strata_table.choice_label(column.key, o, say) for o in column.choices]
                config[column.key] = st.column_config.SelectboxColumn(header, options=labels)
            else:
                config[column.key] = st.column_config.TextColumn(header)
        show.small(say(f"{self.texts}.grid_help"))
        all_typed = typed_grid(visit, self.key, config, rows, cells)

        def apply_typed() -> None:
            scenario = apply(all_typed())
            visit.do(visit.work.with_scenario(scenario).with_typed(self.key, None))

        def discard() -> None:
            all_typed()
            visit.do(visit.work.with_typed(self.key, None))

        waiting = self.key in visit.work.typed
        if waiting and button in visit.refused:
            show.problems(visit.refused[button].lines(say))
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                say("strata_table.apply"),
                button,
                on_click=fields.guarded(button, apply_typed),
                type="primary",  # a button that changes under the mouse would lose its click
            )
            if waiting:
                action = fields.guarded(button, discard)
                st.button(say("strata_table.discard"), f"{self.key}_discard", on_click=action)
            for form in FORMS:
                label, name = say(f"{self.texts}.download_{form}"), f"peatdash_{self.key}.{form}"
                key = f"download_{self.key}_{form}"
                show.download_link(label, key, name, partial(write, rows, say, form))

    def applied(
        self,
        owner: Owner,
        typed: Typed,
        say: Say,
        merge: Callable[[Listed | None, dict[str, object]], object],
    ) -> Owner:
        """`merge` makes a row from the old one, or None, and the values typed over it."""
        columns = {column.key: column for column in self.columns}
        title, removed = say(f"{self.texts}.present"), set(typed.removed)
        rows: list[tuple[Listed | None, TypedRow]] = [
            (old, typed.edited.get(old.name, {}))
            for old in getattr(owner, self.field)
            if old.name not in removed
        ]
        rows += [(None, cells) for cells in typed.added]

        def place(index: int, key: str) -> Message:
            header = columns[key].header(say) if key in columns else key
            return Message("strata_table.grid_cell", row=index + 1, header=header)

        def place_path(path: KeyPath) -> str | Message:
            return place(int(path[1]), str(path[2])) if len(path) > 2 else title

        merged, problems = [], []
        for index, (old, cells) in enumerate(rows):
            values = {}
            for key in cells.keys() & columns.keys():
                try:
                    values[key] = _value(cells[key], columns[key], self.model)
                except InputError as error:
                    problems += [problem_at(place(index, key), each) for each in error.problems]
            merged.append(merge(old, values))
        if not problems:
            try:
                settings = {key: getattr(owner, key) for key in type(owner).model_fields}
                return owner.check(settings | {self.field: merged}, place_path)
            except InputError as error:
                problems += error.problems
        raise capped(problems, len(problems), title)


def _text(row: Stratum | Block, column: Column, say: Say) -> str | None:
    value = strata_table.cell(row, column, say)
    if isinstance(value, float):
        return numbers.typable(value, say.language)
    return None if value is None else str(value)


def _value(text: str, column: Column, model: type[Checked]) -> object:
    if not text.strip():
        return None if column.required else model.model_fields[column.key].default
    if column.choices:  # the language may have been switched since it was typed
        by_label = {
            strata_table.choice_label(column.key, option, Say(language)): option
            for option in column.choices
            for language in LANGUAGES
        }
        return by_label.get(text, text)
    if column.kind == "years":
        return tuple(fields.read_years(text))
    if column.kind == "text":
        return text
    number = fields.read_number(text.removesuffix(column.shown_unit))
    if number and column.shown_unit:
        return scaled(number, column.factors[column.shown_unit])
    return number
