"""A grid to type or paste in. What is typed goes into the work at once, so nothing loses it.

Every cell is text, because Streamlit's number cells read 0,4 as 4.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from peatdash.ui.work.visit import Visit
from peatdash.work.tables import Typed, TypedRow

if TYPE_CHECKING:
    import pandas as pd

GridRow = Mapping[str, str | None]


class Edits(TypedDict, total=False):
    """As Streamlit reports them: by place, since the widget was first drawn."""

    edited_rows: Mapping[int, GridRow]
    added_rows: Sequence[GridRow]
    deleted_rows: Sequence[int]


@dataclass
class _Drawn:
    """A widget keeps the cells that it began with. A new `round` begins another."""

    of: object
    round: int
    names: list[str]  # of the rows that come before those added
    began_with: Typed
    made: Typed
    frame: "pd.DataFrame"


def typed_grid(
    visit: Visit,
    key: str,
    config: Mapping[str, ColumnConfig],
    source: object = None,
    rows: Callable[[], Mapping[str, GridRow]] = dict,
) -> Callable[[], Typed]:
    """`rows` gives the cells under what is typed, by name, and is called when `source` changes.

    Returns a function that gives all that is typed. A button's callback needs it, because the last
    cell can arrive together with the click.
    """
    state, typed = st.session_state, visit.work.typed.get(key, Typed())
    of = (visit.desk.piece.card.piece, visit.say.language, source, list(config))
    last: _Drawn | None = state.get(f"{key}_cells")
    if last and (last.of, last.made) == (of, typed) and f"{key}_editor_{last.round}" in state:
        drawn = last
    else:
        names, frame = _frame(rows(), typed, list(config))
        drawn = _Drawn(of, last.round + 1 if last else 0, names, typed, typed, frame)
        state[f"{key}_cells"] = drawn
    widget = f"{key}_editor_{drawn.round}"

    def keep() -> None:
        made = with_edits(drawn.began_with, drawn.names, state.get(widget, {}))
        if made != drawn.made:
            drawn.made = made
            visit.do(visit.work.with_typed(key, made))

    def all_typed() -> Typed:
        keep()
        return drawn.made

    st.data_editor(
        drawn.frame,
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=widget,
        on_change=keep,
    )
    return all_typed


def _frame(
    rows: Mapping[str, GridRow], typed: Typed, keys: list[str]
) -> tuple[list[str], "pd.DataFrame"]:
    import pandas as pd

    removed = set(typed.removed)
    names = [name for name in rows if name not in removed]
    cells: list[GridRow] = [{**rows[name], **typed.edited.get(name, {})} for name in names]
    cells += typed.added
    table = [[row.get(key) or None for key in keys] for row in cells or [{}]]
    return names, pd.DataFrame(table, columns=keys, dtype="string")


def with_edits(typed: Typed, names: Sequence[str], edits: Edits) -> Typed:
    """`edits` are to a grid that showed the rows of `names`, and then those added in `typed`."""
    edited, removed = dict(typed.edited), list(typed.removed)
    added = dict(enumerate(typed.added, len(names)))
    for place, cells in edits.get("edited_rows", {}).items():
        index = int(place)
        if index < len(names):
            edited[names[index]] = edited.get(names[index], {}) | _texts(cells)
        else:
            added[index] = added.get(index, {}) | _texts(cells)
    for index in edits.get("deleted_rows", ()):
        if index < len(names):
            removed.append(names[index])
            edited.pop(names[index], None)
        else:
            added.pop(index, None)
    new_rows = [*added.values(), *map(_texts, edits.get("added_rows", ()))]
    filled = tuple(row for row in new_rows if any(row.values()))
    return Typed(edited=edited, removed=tuple(removed), added=filled)


def _texts(cells: GridRow) -> TypedRow:
    return {key: str(text or "") for key, text in cells.items()}
