"""An estate's blocks: typed in a grid, read from a table, or exchanged with the strata."""

from dataclasses import replace
from functools import partial

import streamlit as st

from peatdash.formats.tables import InputTable
from peatdash.inputs import estate_table
from peatdash.messages import InputError
from peatdash.model.estate import strata
from peatdash.model.estate.inputs import Block, Estate
from peatdash.model.scenario import Scenario
from peatdash.present.estate import overview
from peatdash.text import Say
from peatdash.ui.estate.levers import check, keep, named, shown
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.row_editor import RowEditor
from peatdash.ui.kit.table_input import table_input
from peatdash.ui.work.visit import Visit
from peatdash.work import actions
from peatdash.work.tables import Typed

KEY = "estate"


def _editor() -> RowEditor[Block]:
    return RowEditor(KEY, "blocks", "estate.grid", Block, estate_table.columns())


def _edited(old: Block | None, values: dict[str, object]) -> dict[str, object]:
    return values if old is None else old.model_dump() | values


def with_typed(estate: Estate, typed: Typed, say: Say) -> Estate:
    """An estate stays illustrative while any block keeps its name and its area."""
    new = _editor().applied(estate, typed, say, _edited)
    before = {(block.name, block.area_ha) for block in estate.blocks}
    remains = any((block.name, block.area_ha) in before for block in new.blocks)
    return new.changed(illustrative=estate.illustrative and remains)


def blocks(visit: Visit) -> None:
    say = visit.say

    def apply(typed: Typed) -> Scenario:
        return visit.scenario.changed(estate=with_typed(shown(visit), typed, say))

    _editor().draw(visit, shown(visit).blocks, apply, estate_table.write_blocks)
    show.small(say("estate.columns_help"))
    show.heading(say("estate.from_table"), level="h3")
    template = partial(estate_table.template, say)
    table = table_input(KEY, estate_table.columns(), estate_table.RULES, template=template)
    if table is not None:
        _offer(visit, table)
    with st.container(border=True):
        _exchange(visit)


def _offer(visit: Visit, table: InputTable) -> None:
    say, old = visit.say, shown(visit)
    try:
        new = estate_table.with_blocks(old, table)
    except InputError as error:
        show.problems(error.lines(say))
        return
    in_use = new.blocks == old.with_plan("rewet", ()).with_plan("set_aside", ()).blocks
    in_use = in_use and visit.scenario.estate is not None
    state = "estate.in_use" if in_use else "estate.will_replace"
    show.small(say(state, count=len(new.blocks), area=new.area_ha), kind="body")
    if not in_use:
        st.button(say("estate.use"), "estate_use", type="primary", on_click=keep, args=(visit, new))


def _exchange(visit: Visit) -> None:
    say, scenario = visit.say, visit.scenario
    count = sum(stratum.land_cover == "E" for stratum in scenario.strata)

    def take() -> None:
        keep(visit, strata.from_strata(visit.scenario, shown(visit)))

    def give() -> None:
        new = strata.as_strata(visit.scenario, shown(visit), overview.name(check(visit), say))
        work = actions.on_other_land(visit.work, new)
        visit.start(replace(work, estate=new.estate), "table")

    def rename(text: str) -> None:
        keep(visit, shown(visit).changed(name=text.strip() or None))

    fields.text(*named(visit, "name"), shown(visit).name or "", rename)
    for name, action, off in (("take", take, not count), ("give", give, False)):
        key = f"estate_{name}"
        st.button(say(f"estate.{name}"), key, on_click=fields.guarded(key, action), disabled=off)
        why = "estate.why.none" if off else f"estate.why.{name}"
        show.small(say(why, unit=scenario.name, count=count), kind="why")
        if error := visit.refused.get(key):
            show.problems(error.lines(say))
    if scenario.estate:
        st.button(say("estate.remove"), "estate_clear", on_click=keep, args=(visit, None))
