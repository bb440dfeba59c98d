"""An estate's blocks: typed in a grid, read from a table, or exchanged with the strata."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from peatdash.formats.tables import InputTable
from peatdash.inputs import estate_table
from peatdash.messages import InputError
from peatdash.model.estate import strata
from peatdash.model.estate.inputs import Block, Estate
from peatdash.present.estate import overview as present
from peatdash.text import Say
from peatdash.ui.estate.levers import bound, check, keep, shown
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.table_input import table_input
from peatdash.ui.landscape.strata_grid import RowEditor
from peatdash.ui.work.visit import Visit

KEY = "estate"


def _grid() -> RowEditor:
    return RowEditor(KEY, "blocks", "estate.grid", Block, estate_table.columns())


def with_edits(estate: Estate, edits: Mapping[str, Any], say: Say) -> Estate:
    """An estate stays illustrative while any block keeps its name and its area."""
    new = _grid().applied(
        estate, edits, say, lambda old, new: (old.model_dump() if old else {}) | new
    )
    before = {(block.name, block.area_ha) for block in estate.blocks}
    remains = any((block.name, block.area_ha) in before for block in new.blocks)
    return new.changed(illustrative=estate.illustrative and remains)


def blocks(visit: Visit) -> None:
    say = visit.say
    _grid().draw(
        visit,
        shown(visit).blocks,
        lambda edits: keep(visit, with_edits(shown(visit), edits, say)),
        estate_table.write_blocks,
    )
    show.small(say("estate.columns_help"))
    left, right = st.columns(2, gap="medium")
    with left:
        show.heading(say("estate.from_table"), level="h3")
        template = partial(estate_table.template, say)
        table = table_input(KEY, estate_table.columns(), estate_table.RULES, template=template)
        if table is not None:
            _offer(visit, table)
    with right:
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
        old = visit.scenario
        new = strata.as_strata(old, shown(visit), present.name(check(visit), say))
        if old.unit:
            visit.set_aside[old.unit] = old
        visit.replace(new)

    def rename(text: str) -> None:
        keep(visit, shown(visit).changed(name=text.strip() or None))

    fields.text(**bound(visit, "name", value=shown(visit).name or "", apply=rename))
    for name, action, off in (("take", take, not count), ("give", give, False)):
        key = f"estate_{name}"
        st.button(say(f"estate.{name}"), key, on_click=fields.guarded(key, action), disabled=off)
        why = "estate.why.none" if off else f"estate.why.{name}"
        show.small(say(why, unit=scenario.name, count=count), kind="why")
        if error := visit.refused.get(key):
            show.problems(error.lines(say))
    if scenario.estate:
        st.button(say("estate.remove"), "estate_clear", on_click=keep, args=(visit, None))
