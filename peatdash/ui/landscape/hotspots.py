"""The Landscape page's hotspots: what they suggest, for the user to take up or leave."""

from functools import partial

import streamlit as st

from peatdash.inputs import hotspots
from peatdash.inputs.map_layers import EXAMPLE_DIR
from peatdash.messages import InputError
from peatdash.model.landscape.hotspots import hints
from peatdash.model.scenario import HOTSPOTS, Stratum
from peatdash.present.headline import Headline
from peatdash.present.landscape import tables
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.table_input import table_input
from peatdash.ui.landscape.results import open_landscape
from peatdash.ui.work.visit import Visit


def _from_hotspots(stratum: Stratum, key: str, value: object) -> Stratum:
    return stratum.edited(**{key: value}, sources=stratum.sources | {key: HOTSPOTS})


def hotspots_tab(visit: Visit) -> None:
    mapped = open_landscape(visit)
    if mapped is None:
        return
    say, scenario = visit.say, visit.scenario
    show.small(say("hotspot.intro"), kind="body")
    example = (EXAMPLE_DIR / "hotspots.csv").read_bytes if visit.work.is_invented else None
    table = table_input("hotspots", hotspots.COLUMNS, hotspots.RULES, example=example)
    if table is None:
        return
    try:
        spots = hotspots.hotspots_of(table)
    except InputError as error:
        show.problems(error.lines(say))
        return
    found = hints(spots, mapped.landscape, mapped.key)
    years, chance = tables.hotspot_sentences(found, say)
    left_out = [note.worded(say) for note in spots.notes if note not in table.notes]
    show.finding(Headline(years, [chance], left_out))
    chart, actions = st.columns([3, 2], gap="medium")
    with chart:
        show.exhibit(tables.hotspots(found, say))
    with actions:
        if found.chance:
            rounded = float(f"{found.chance:.2g}")
            use = partial(_use_chance, visit, rounded)
            st.button(
                say("hotspot.use_chance", chance=rounded), key="use_hotspot_chance", on_click=use
            )
        burnt = visit.stratum.fire_years
        offered = sorted(
            {*burnt, *(year for year in found.fire_years if year < scenario.start_year)}
        )
        show.heading(visit.stratum.name, level="h3")
        label, why = say("hotspot.pick_years"), say("hotspot.pick_why")
        fields.several(
            "hotspot_years",
            label,
            {y: str(y) for y in offered},
            burnt,
            partial(_use_years, visit),
            why,
        )


def _use_chance(visit: Visit, chance: float) -> None:
    strata = [
        stratum
        if stratum.land_cover == "A"
        else _from_hotspots(stratum, "fire_probability", chance)
        for stratum in visit.scenario.strata
    ]
    visit.update(visit.scenario.changed(strata=strata))


def _use_years(visit: Visit, years: list[int]) -> None:
    strata = list(visit.scenario.strata)
    strata[visit.index] = _from_hotspots(visit.stratum, "fire_years", sorted(years))
    visit.update(visit.scenario.changed(strata=strata))
