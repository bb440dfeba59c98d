"""The scenario's strata: edited in a grid, or replaced from a table."""

from functools import partial

import streamlit as st

from peatdash.formats.tables import InputTable
from peatdash.inputs import strata_table
from peatdash.messages import InputError
from peatdash.model.scenario import Scenario, Stratum
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.row_editor import RowEditor
from peatdash.ui.kit.table_input import table_input
from peatdash.ui.work.visit import Visit
from peatdash.work import actions
from peatdash.work.tables import STRATA, Typed

_ASKED = "strata_measured_asked"
_FIRST = ("name", "area_ha", "land_cover", "peat_depth_m", "water_table_depth_m", "canal_spacing_m")


def strata_grid(visit: Visit) -> None:
    say = visit.say
    show.heading(say("strata_table.from_table"), level="h3")
    show.small(say("strata_table.table_help"))
    template = partial(strata_table.template, say)
    table = table_input(STRATA, strata_table.columns(), strata_table.RULES, template=template)
    if table is not None:
        _offer(visit, table)
    show.heading(say("strata_table.present"), level="h3")

    def apply(typed: Typed) -> Scenario:
        return with_typed(visit.scenario, typed, say)

    _editor(measured=_shows_measured(visit)).draw(
        visit, visit.scenario.strata, apply, strata_table.write_strata
    )


def _with_table(old: Scenario, table: InputTable) -> Scenario | InputError:
    """A large table takes seconds to check, so the last answer is kept."""
    last_table, last_scenario, _ = st.session_state.get("strata_offer", (None, None, None))
    if last_table is not table or last_scenario is not old:
        try:
            st.session_state["strata_offer"] = (table, old, strata_table.with_strata(old, table))
        except InputError as error:
            st.session_state["strata_offer"] = (table, old, error)
    new: Scenario | InputError = st.session_state["strata_offer"][2]
    return new


def _offer(visit: Visit, table: InputTable) -> None:
    say, new = visit.say, _with_table(visit.scenario, table)
    if isinstance(new, InputError):
        show.problems(new.lines(say))
        return

    def use() -> None:
        visit.start(actions.on_other_land(visit.work, new), "table")

    in_use = new.strata == visit.scenario.strata
    state = "strata_table.in_use" if in_use else "strata_table.will_replace"
    show.small(*(note.worded(say) for note in strata_table.strata_notes(table)))
    show.small(say(state, count=len(new.strata), area=new.area_ha), kind="body")
    if not in_use:
        st.button(say("strata_table.use"), key="strata_use", type="primary", on_click=use)


def _shows_measured(visit: Visit) -> bool:
    """The columns that few strata have: on request, or while any of them holds a value."""
    typed = visit.work.typed.get(STRATA, Typed())
    typed_keys = {key for cells in (*typed.edited.values(), *typed.added) for key in cells}
    for key in strata_table.MEASURED:
        if key in typed_keys or strata_table.is_given(key, visit.scenario.strata):
            return True
    asked = bool(st.session_state.get(_ASKED))
    ask = partial(st.session_state.__setitem__, _ASKED)
    fields.toggle("strata_measured", visit.say("strata_table.show_measured"), asked, ask)
    return asked


def _editor(*, measured: bool) -> RowEditor[Stratum]:
    by_key = {column.key: column for column in strata_table.columns()}
    first = (*_FIRST, *strata_table.MEASURED) if measured else _FIRST
    usual = [key for key in by_key if key not in strata_table.OCCASIONAL]
    columns = [by_key[key] for key in dict.fromkeys((*first, *usual))]
    return RowEditor(STRATA, "strata", "strata_table", Stratum, columns)


def with_typed(scenario: Scenario, typed: Typed, say: Say) -> Scenario:
    """A cell that was not touched keeps its value exactly, and pathways follow a new name."""
    new = _editor(measured=True).applied(scenario, typed, say, _edited)
    kept = [stratum for stratum in scenario.strata if stratum.name not in typed.removed]
    names = {old.name: now.name for old, now in zip(kept, new.strata, strict=False)}
    pathways = [p.changed(stratum=names[p.stratum]) for p in new.pathways if p.stratum in names]
    return new.changed(pathways=pathways)


def _edited(old: Stratum | None, values: dict[str, object]) -> Stratum | dict[str, object]:
    """A stratum, or else its raw values for the scenario's check to name the problems in."""
    if old is None:
        return values
    if not values:
        return old
    try:
        return old.edited(**values)
    except InputError:
        raw: dict[str, object] = old.model_dump(exclude={"distance_bands", "blocked_bands"})
        if "land_cover" in values:
            raw |= {"crop": None, "converted_from": None}
        return raw | values
