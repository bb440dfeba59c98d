"""The scenario's strata: edited in a grid, downloaded, or replaced from a table."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from peatdash.io import strata_table
from peatdash.io.tables import Column, Table, capped
from peatdash.io.tables.numbers import scaled
from peatdash.messages import InputError, Message, problem_at
from peatdash.model.checked import Path
from peatdash.model.scenario import Scenario, Stratum
from peatdash.text import Say, numbers
from peatdash.ui import fields, show
from peatdash.ui.state import Visit
from peatdash.ui.table_input import FORMS, download, table_input

KEY = "strata"
_FIRST = ("name", "area_ha", "land_cover", "peat_depth_m", "water_table_depth_m", "canal_spacing_m")


@dataclass(frozen=True)
class _Grid:
    """The cells on show. A new `round` starts the widget afresh, without its pending edits."""

    strata: tuple[Stratum, ...]
    language: str
    round: int
    frame: Any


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


def _offer(visit: Visit, table: Table) -> None:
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
    by_key = {c.key: c for c in strata_table.columns() if c.key != strata_table.BANDS}
    return [by_key[key] for key in dict.fromkeys((*_FIRST, *by_key))]


def _text(stratum: Stratum, column: Column, say: Say) -> str | None:
    value = strata_table.cell(stratum, column, say)
    if isinstance(value, float):
        return numbers.typable(value, say.language)
    return None if value is None else str(value)


def _grid(visit: Visit) -> _Grid:
    import pandas as pd

    say, strata = visit.say, visit.scenario.strata
    last: _Grid | None = st.session_state.get("strata_cells")
    if last and last.language == say.language and last.strata == strata:
        return last
    cells = {column.key: [_text(each, column, say) for each in strata] for column in _shown()}
    frame = pd.DataFrame(cells, dtype="string")
    grid = _Grid(strata, say.language, last.round + 1 if last else 0, frame)
    st.session_state["strata_cells"] = grid
    return grid


def _editor(visit: Visit) -> None:
    """Numbers are text cells, because Streamlit's number cells read 0,4 as 4."""
    say, grid = visit.say, _grid(visit)
    widget = f"strata_editor_{grid.round}"
    if widget not in st.session_state:
        visit.refused.pop("strata_apply", None)
    config = {}
    for column in _shown():
        if labels := [strata_table.choice_label(column.key, o, say) for o in column.choices]:
            config[column.key] = st.column_config.SelectboxColumn(
                column.header(say), options=labels
            )
        else:
            config[column.key] = st.column_config.TextColumn(column.header(say))
    show.small(say("strata_table.grid_help"))
    st.data_editor(
        grid.frame,
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=widget,
    )

    def apply() -> None:
        visit.update(with_edits(visit.scenario, st.session_state[widget], say))

    if error := visit.refused.get("strata_apply"):
        show.problems(error.lines(say))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            say("strata_table.apply"),
            "strata_apply",
            on_click=fields.guarded("strata_apply", apply),
        )
        for form in FORMS:
            content = partial(strata_table.write_strata, grid.strata, say, form)
            label = say(f"strata_table.download_{form}")
            download(f"strata_{form}", label, f"peatdash_strata.{form}", content)


def with_edits(scenario: Scenario, edits: Mapping[str, Any], say: Say) -> Scenario:
    """Applies a data editor's changes. A cell that was not touched keeps its value exactly."""
    columns = {column.key: column for column in _shown()}
    changed = {int(index): cells for index, cells in edits.get("edited_rows", {}).items()}
    removed = set(edits.get("deleted_rows", ()))
    rows: list[tuple[Stratum | None, Mapping[str, Any]]] = [
        (old, changed.get(n, {})) for n, old in enumerate(scenario.strata) if n not in removed
    ]
    rows += [(None, cells) for cells in edits.get("added_rows", ()) if any(cells.values())]

    def place(index: int, key: str) -> Message:
        header = columns[key].header(say) if key in columns else key
        return Message("strata_table.grid_cell", row=index + 1, header=header)

    def place_path(path: Path) -> str | Message:
        return place(int(path[1]), str(path[2])) if len(path) > 2 else say("strata_table.present")

    strata: list[Any] = []
    problems: list[Message] = []
    for index, (old, cells) in enumerate(rows):
        values = {}
        for key in cells.keys() & columns.keys():
            try:
                values[key] = _value(cells[key] or "", columns[key], say)
            except InputError as error:
                problems += (problem_at(place(index, key), each) for each in error.problems)
        strata.append(_edited(old, values))
    if not problems:
        try:
            settings = {key: getattr(scenario, key) for key in Scenario.model_fields}
            return Scenario.check(settings | {"strata": strata}, place_path)
        except InputError as error:
            problems += error.problems
    raise capped(problems, len(problems), say("strata_table.present"))


def _edited(old: Stratum | None, values: dict[str, Any]) -> Stratum | dict[str, Any]:
    """A stratum, or else its raw values for the scenario's check to name the problems in."""
    try:
        return values if old is None else old.edited(**values) if values else old
    except InputError:
        follow = {"crop": None, "converted_from": None} if "land_cover" in values else {}
        return (old.model_dump() if old else {}) | follow | {"distance_bands": ()} | values


def _value(text: str, column: Column, say: Say) -> Any:
    if not text.strip():
        return None if column.required else Stratum.model_fields[column.key].default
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
