"""The Landscape page's later steps: classes, maps and rankings, canals to block, and hotspots."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import streamlit as st

from peatdash.formats import gis
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.landscape import Landscape
from peatdash.model.landscape.ranking import Ranking
from peatdash.present.headline import headline
from peatdash.present.landscape import tables
from peatdash.present.landscape.scene import scene
from peatdash.reports import landscape_export
from peatdash.ui.kit import fields, show
from peatdash.ui.landscape import layers as landscape_layers
from peatdash.ui.landscape import own_map
from peatdash.ui.work.visit import Visit

_LISTED = 60  # canals that the list of those to block can hold and stay readable


def _rebuild(visit: Visit, **changes: Any) -> None:
    if visit.built:
        draft, pending = visit.draft, visit.draft != visit.built
        visit.build(visit.built.choosing(**changes))
        if pending:
            visit.draft = draft


def open_landscape(visit: Visit) -> Landscape | None:
    """The landscape, or else what to do about there being none on the page."""
    if visit.landscape is None:
        show.exhibit(visit.say("landscape.none_yet"))
    elif not visit.on_landscape:
        show.exhibit(visit.say("landscape.other_unit", name=visit.scenario.name))
        st.button(visit.say("landscape.open_whole"), on_click=partial(visit.open_unit, WHOLE))
    return visit.on_landscape


def classes_tab(visit: Visit) -> None:
    if not (landscape := open_landscape(visit)) or not visit.built:
        return

    def remap(label: str, cover: str) -> None:
        _rebuild(visit, classes=landscape.choices.classes | {label: cover})

    if landscape.survey.has_cover:
        show.small(visit.say("landscape.classes_intro"), kind="body")
        with st.container(gap="xxsmall"):
            landscape_layers.classes_table(visit, visit.built, lambda label: partial(remap, label))
    show.exhibit(tables.areas(visit.scenario, visit.say))


def results_tab(visit: Visit) -> None:
    if not (landscape := open_landscape(visit)):
        return
    say, scenario = visit.say, visit.scenario
    answer = headline(visit.outcome, say)
    show.finding(answer)
    ranking = Ranking(landscape, scenario)

    views = {"present": say("landscape.map_present"), "avoidable": say("landscape.map_avoidable")}
    view = st.session_state.setdefault("landscape_view", "present")
    fields.switch(
        "view",
        say("landscape.map"),
        views,
        view,
        partial(st.session_state.__setitem__, "landscape_view"),
    )
    rates, avoidable = ranking.rates, view == "avoidable"
    per_ha = rates.avoidable_tc_ha if avoidable else rates.present_tc_ha_yr
    shown = scene(landscape, scenario.unit or WHOLE, per_ha, say, avoidable=avoidable)
    click = own_map.draw(visit, shown, "results_map", 440, canals=True)
    show.small(*[tables.basis(scenario, say)] * avoidable)
    numbers = {canal.number for canal in landscape.survey.canals or ()}
    blocked = numbers if landscape.choices.blocked is None else set(landscape.choices.blocked)
    if click.get("unit") in landscape.units:
        visit.open_unit(click["unit"])
        st.rerun()
    if click.get("canal") in numbers:
        _block(visit, blocked ^ {click["canal"]}, numbers)
        st.rerun()

    if len(landscape.survey.units) > 1:
        show.exhibit(tables.units(ranking, say))
    if ranking.canal_order:
        _canals(visit, ranking, blocked, numbers)
    _exports(visit, ranking, [tables.basis(scenario, say), *answer.caveats])


def _block(visit: Visit, chosen: Iterable[int], numbers: set[int]) -> None:
    chosen = set(chosen)
    _rebuild(visit, blocked=None if chosen == numbers else sorted(chosen))


def _canals(visit: Visit, ranking: Ranking, blocked: set[int], numbers: set[int]) -> None:
    say, listed = visit.say, ranking.landscape.survey.canals or []
    best = [listed[n] for n in ranking.canal_order]
    show.heading(
        say("landscape.choose_canals"),
        say("landscape.blocked_count", count=len(blocked), all=len(numbers)),
    )
    show.small(say("landscape.choose_how"), kind="body")

    def block_best(count: float | None) -> None:
        if count is not None:
            _block(visit, (canal.number for canal in best[: max(0, int(count))]), numbers)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        counts = {n: str(n) for n in (1, 2, 3, 5, 10, 20, 50, 100, 200, 500) if n < len(best)}
        fields.choice(
            "block_best",
            say("landscape.block_best"),
            counts,
            None,
            block_best,
            width=220,
            placeholder=say("landscape.choose"),
        )
        st.button(
            say("landscape.block_all"),
            key="block_all",
            on_click=partial(_block, visit, numbers, numbers),
        )
        st.button(
            say("landscape.block_none"),
            key="block_none",
            on_click=partial(_block, visit, (), numbers),
        )
    if len(blocked) <= _LISTED:
        names = {canal.number: tables.canal_name(canal) for canal in (*best, *listed)}
        fields.several(
            "blocked",
            say("landscape.blocked_list"),
            names,
            blocked,
            lambda chosen: _block(visit, chosen, numbers),
        )
    show.exhibit(tables.canals(ranking, say))


def _exports(visit: Visit, ranking: Ranking, caveats: list[str]) -> None:
    say = visit.say
    layers = partial(landscape_export.layers, ranking, caveats)
    show.heading(say("landscape.export"))
    with st.container(horizontal=True):
        show.download(
            "GeoPackage",
            "export_gpkg",
            "peatdash_landscape.gpkg",
            lambda: gis.write_geopackage(list(layers().values())),
        )
        for name in ("land", "units", *["canals"] * bool(ranking.canal_order)):
            label, file = f"GeoJSON: {say(f'landscape.layer.{name}')}", f"peatdash_{name}.geojson"
            show.download(
                label,
                f"export_{name}",
                file,
                partial(lambda n: gis.write_geojson(layers()[n]), name),
            )
    show.small(say("landscape.export_note"))
