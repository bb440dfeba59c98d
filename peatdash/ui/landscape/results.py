"""The Landscape page's later steps: classes, maps and rankings, and the canals to block."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from peatdash.formats import gis
from peatdash.model.landscape.mapped import MappedScenario
from peatdash.model.landscape.ranking import Ranking
from peatdash.present.landscape import tables
from peatdash.present.landscape.scene import scene
from peatdash.reports import landscape_export
from peatdash.ui.blocking.answer import show_answer
from peatdash.ui.blocking.tabs import PLAN
from peatdash.ui.kit import fields, show
from peatdash.ui.landscape import own_map
from peatdash.ui.landscape.classes import classes_table
from peatdash.ui.landscape.layers import offer_fine_bands
from peatdash.ui.work.visit import Visit
from peatdash.work import landscape

_LISTED = 60  # canals that the list of those to block can hold and stay readable
_CANALS = "choose_canals"


def open_landscape(visit: Visit) -> MappedScenario | None:
    """The work's landscape, or else what to do about there being none on the page."""
    if visit.work.mapped:
        return visit.work.mapped
    if visit.work.version.lacks_its_map:
        show.exhibit(visit.say("landscape.map_lost"))
        return None
    earlier = next((card for card in visit.desk.listing() if card.has_map), None)
    if earlier is None:
        show.exhibit(visit.say("landscape.none_yet"))
        return None
    show.exhibit(visit.say("landscape.other_unit", name=earlier.name))
    reopen = fields.guarded("reopen_landscape", partial(visit.reopen, earlier.piece))
    st.button(visit.say("landscape.open_whole"), key="reopen_landscape", on_click=reopen)
    fields.after("reopen_landscape")
    return None


def classes_tab(visit: Visit) -> None:
    mapped = open_landscape(visit)
    if mapped is None:
        return

    def set_class(label: str, cover: str) -> None:
        changed = landscape.set_class(visit.work, label, cover)
        visit.do(changed.work, *changed.notes)

    if mapped.landscape.survey.has_cover:
        show.small(visit.say("landscape.classes_intro"), kind="body")
        with st.container(gap="xxsmall"):
            classes_table(mapped.landscape.survey, mapped.landscape.choices, visit.say, set_class)
    show.exhibit(tables.areas(visit.scenario, visit.say))
    if mapped.removed_ha:
        show.small(visit.say("landscape.removed_area", area=mapped.removed_ha))


def results_tab(visit: Visit) -> None:
    mapped = open_landscape(visit)
    if mapped is None:
        return
    say, ranking = visit.say, Ranking(mapped)
    offer_fine_bands(visit)
    _offer_plan(visit)
    found = show_answer(visit)
    _map(visit, ranking)
    if len(mapped.landscape.survey.units) > 1 or not ranking.canal_order:
        show.exhibit(tables.units(ranking, say))
    if ranking.canal_order:
        if visit.scenario.budget is None:
            _choose_by_hand(visit, ranking)
        show.exhibit(tables.canals(ranking, say))
    _exports(visit, ranking, tables.export_notes(ranking, found.caveats, say))


def _map(visit: Visit, ranking: Ranking) -> None:
    say, mapped = visit.say, ranking.mapped
    views = {"dams": say("landscape.map_dams_avoid"), "present": say("landscape.map_present")}
    first = "dams" if ranking.unit_ranks else "present"
    view = st.session_state.get("landscape_view", first)
    set_view = partial(st.session_state.__setitem__, "landscape_view")
    fields.switch("view", say("landscape.map"), views, view, set_view)
    shown = scene(ranking, say, of_dams=view == "dams")
    click = own_map.draw(shown, say, "results_map", 440, canals=True)
    if unit := own_map.clicked_unit(click, mapped):
        fields.guarded("unit", partial(visit.open_unit, unit))()
        st.rerun()
    canal = click.get("canal")
    if isinstance(canal, int) and canal in mapped.landscape.canal_numbers:
        fields.guarded(_CANALS, partial(_click, visit, canal))()
        st.rerun()
    fields.after(_CANALS)


def _click(visit: Visit, number: int) -> None:
    changed = landscape.click_canal(visit.work, number, whole=False)
    visit.do(changed.work, *changed.notes)


def _block(visit: Visit, numbers: Iterable[int]) -> None:
    changed = landscape.choose_canals(visit.work, numbers)
    visit.do(changed.work, *changed.notes)


def _offer_plan(visit: Visit) -> None:
    say = visit.say
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(say("plan.open"), "open_plan", type="primary"):
            show.go_to_page("canal_blocking", tab=PLAN)
        has_budget = visit.scenario.budget is not None
        show.small(say("plan.chosen_by_budget" if has_budget else "plan.open_about"), kind="line")


def _choose_by_hand(visit: Visit, ranking: Ranking) -> None:
    say, place = visit.say, ranking.landscape
    blocked, every = ranking.mapped.blocked_numbers, place.canal_numbers
    count = say("landscape.blocked_count", count=len(blocked), all=len(every))
    show.heading(say("landscape.choose_canals"), count)
    show.small(say("landscape.choose_how"), kind="body")
    with st.container(horizontal=True):
        block_all = fields.guarded(_CANALS, partial(_block, visit, every))
        st.button(say("landscape.block_all"), key="block_all", on_click=block_all)
        block_none = fields.guarded(_CANALS, partial(_block, visit, ()))
        st.button(say("landscape.block_none"), key="block_none", on_click=block_none)
    if len(blocked) <= _LISTED:
        listed = place.survey.canals or []
        in_order = [*(listed[index] for index in ranking.canal_order), *listed]
        names = {canal.number: tables.feature_name(canal, place, say) for canal in in_order}
        label = say("landscape.blocked_list")
        fields.several("blocked", label, names, blocked, partial(_block, visit))


def _exports(visit: Visit, ranking: Ranking, caveats: list[str]) -> None:
    say = visit.say

    def geopackage() -> bytes:
        return gis.write_geopackage(list(landscape_export.layers(ranking, caveats).values()))

    def geojson(name: str) -> bytes:
        return gis.write_geojson(landscape_export.layers(ranking, caveats)[name])

    names = ["land", "units", "canals"] if ranking.canal_order else ["land", "units"]
    show.heading(say("landscape.export"))
    with st.container(horizontal=True):
        show.download("GeoPackage", "export_gpkg", "peatdash_landscape.gpkg", geopackage)
        for name in names:
            label, file = f"GeoJSON: {say(f'landscape.layer.{name}')}", f"peatdash_{name}.geojson"
            show.download(label, f"export_{name}", file, partial(geojson, name))
    show.small(say("landscape.export_note"), say("landscape.export_fields"))
