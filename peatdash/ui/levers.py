"""The sidebar: the unit, the target, and the levers of one stratum."""

from functools import partial
from itertools import count

import streamlit as st

from peatdash.model.blocking import benefit
from peatdash.model.blocking.profile import geometry
from peatdash.model.presets import PRESETS
from peatdash.model.scenario import ASSUMED, Stratum
from peatdash.present import inputs
from peatdash.science import ipcc, kfcp
from peatdash.science.rewetting import LEVELS
from peatdash.ui.blocking import water_levers
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.work.visit import Visit
from peatdash.work import actions

SPACINGS_M = [*range(200, 4000, 100), *range(4000, 10_001, 500)]
_DISTANCES_M = [*range(10, 100, 10), *range(100, 1000, 50), *range(1000, 3001, 100)]
_ERRORS_M = [None, *(cm / 100 for cm in range(1, 31))]
_PICKER_CHARACTERS = 44  # that fit in the sidebar
_CHANCES = [percent / 100 for percent in range(51)]
_SHARES = [percent / 100 for percent in range(0, 101, 5)]


def sidebar(visit: Visit) -> None:
    say = visit.say
    with st.sidebar:
        unit(visit)
        water_levers.target(visit)
        water_levers.cropland_target(visit)
        _stratum_picker(visit)
        _land_and_water(visit)
        water_levers.step(visit)
        more = {"water": _water, "fire": _fire, "stratum": _size_and_drainage, "project": _project}
        for key, draw in more.items():
            show.on_demand(f"more_{key}", say(f"lever.more_{key}"), partial(draw, visit))


def unit(visit: Visit) -> None:
    say = visit.say

    def open_unit(key: str | None) -> None:
        if key is not None and key != visit.scenario.unit:
            visit.open_unit(key)

    fields.choice("unit", say("lever.unit"), visit.units, visit.scenario.unit, open_unit)
    presets = {say(f"preset.{name}"): name for name in PRESETS}

    def use_preset() -> None:
        visit.do(actions.use_preset(visit.work, presets[st.session_state["preset"]]))

    def reset() -> None:
        visit.jump(actions.reset(visit.work, say.language))

    with st.container(horizontal=True, gap="xsmall", key="unit_buttons"):
        st.menu_button(say("preset.title"), list(presets), key="preset", on_click=use_preset)
        off = not actions.can_reset(visit.work)
        st.button(
            say("lever.reset"), "reset", on_click=fields.guarded("reset", reset), disabled=off
        )
    fields.after("reset")


def on_phone(visit: Visit) -> None:
    """The main lever beside the answer, where a phone's sidebar would cover that."""
    with st.container(key="phone_lever", gap="xxsmall"):
        water_levers.target(visit, "phone")
        show.small(visit.say("app.phone_hint"))


def _stratum_picker(visit: Visit) -> None:
    say, strata = visit.say, visit.scenario.strata

    def add() -> None:
        taken = {stratum.name for stratum in strata}
        names = (say("lever.new_stratum", number=number) for number in count(len(strata) + 1))
        name = next(name for name in names if name not in taken)
        new = Stratum(name=name, area_ha=1000, land_cover="D", sources={"area_ha": ASSUMED})
        visit.update(visit.scenario.changed(strata=[*visit.scenario.strata, new]))
        visit.pick(len(strata))

    def remove() -> None:
        others = [each for each in visit.scenario.strata if each is not visit.stratum]
        visit.jump(visit.work.with_scenario(visit.scenario.changed(strata=others)))

    names = dict(enumerate(inputs.picker_names(strata, say)))
    is_long = len(names[visit.index]) > _PICKER_CHARACTERS
    whole_name = f"{visit.stratum.name} · {say.value(visit.stratum.area_ha, 'ha')}"
    fields.choice(
        "stratum",
        say("lever.stratum"),
        names,
        visit.index,
        visit.pick,
        whole_name if is_long else "",
    )
    with st.container(horizontal=True, key="stratum_buttons"):
        st.button(say("lever.add"), key="add", on_click=add, type="tertiary", icon=":material/add:")
        st.button(
            say("lever.remove"),
            key="remove",
            on_click=remove,
            type="tertiary",
            icon=":material/delete:",
            disabled=len(strata) == 1,
        )


def _land_and_water(visit: Visit) -> None:
    say, stratum, levers = visit.say, visit.stratum, Controls(visit, "stratum")
    cover, measured = stratum.land_cover, stratum.water_table_depth_m is not None
    guide = "\n\n".join(f"**{say(f'cover.{c}')}.** {say(f'cover_help.{c}')}" for c in kfcp.CLASSES)
    levers.choice("land_cover", kfcp.CLASSES, help=guide)
    if cover == "E":
        levers.choice("crop", ipcc.CROPS, say("lever.crop"), usual="plantation")

    why = say(f"lever.no_water_table.{cover}" if cover in "AB" else "lever.wet_years")
    about = why
    why = water_levers.dated_and_carried(visit) or why
    off = cover == "A" and not measured
    levers.slider(
        "water_table_depth_m",
        [None, *water_levers.DEPTHS_M],
        say("lever.not_measured"),
        why,
        help=about,
        disabled=off,
    )

    has_canals, placed_by = cover in kfcp.CANAL_CLASSES, geometry(stratum)
    for key, steps, if_measured in (
        ("canal_spacing_m", SPACINGS_M, "lever.spacing_shapes"),
        ("canal_distance_m", _DISTANCES_M, "lever.distance_overruled"),
    ):
        if not has_canals:
            why = say(f"lever.no_canals.{cover}")
        elif placed_by == "distance_bands":
            why = say("lever.mapped")
        elif placed_by == "canal_spacing_m" and key == "canal_distance_m":
            why = say("lever.distance_marks")
        else:
            why = say(if_measured) if measured else ""
        # A value left from another class stays movable, so that it can be cleared.
        off = not has_canals and getattr(stratum, key) is None
        levers.slider(key, [None, *steps], why=why, disabled=off)


def _water(visit: Visit) -> None:
    say, levers = visit.say, Controls(visit, "stratum")
    water_levers.canal_level(visit)
    levers.number("water_table_year", why=say("lever.date"))
    levers.slider("water_table_error_m", _ERRORS_M, why=say("lever.error"))


def _size_and_drainage(visit: Visit) -> None:
    say, stratum, levers = visit.say, visit.stratum, Controls(visit, "stratum")
    levers.text("name", max_chars=200)
    levers.number("area_ha", large=True)
    levers.number("peat_depth_m", why=say("lever.peat_depth"))
    levers.number("drained_year", why=say("lever.drained_year"))
    why = ""
    if stratum.land_cover not in kfcp.CANAL_CLASSES:
        why = say(f"lever.no_canals.{stratum.land_cover}")
    elif geometry(stratum) != "canal_spacing_m":
        why = say("lever.mapped" if stratum.distance_bands else "lever.needs_spacing")
    levers.choice("canal_layout", ("parallel", "grid"), why=why, disabled=bool(why))
    levers.toggle("blocked")
    if stratum.land_cover == "E":
        why = say("lever.converted_from")
        levers.choice("converted_from", ("forest", "cleared"), why, usual="forest")


def _fire(visit: Visit) -> None:
    say, levers = visit.say, Controls(visit, "stratum")
    never = visit.stratum.land_cover == "A"
    levers.years("fire_years")
    levers.slider(
        "earlier_fires", range(8), why=say("lever.never_burns" if never else "lever.fire_history")
    )
    fire_risk(visit)
    Controls(visit, "accounting").toggle("tier3_fire_density", why=say("lever.tier3"))


def fire_risk(visit: Visit, place: str = "") -> None:
    say, scenario, stratum = visit.say, visit.scenario, visit.stratum
    controls, never = Controls(visit, "stratum", place), stratum.land_cover == "A"
    suggested = visit.outcome.suggested_fire_chances[visit.index]
    record = benefit.fire_record(stratum, scenario.start_year)
    if never or suggested is None:
        why = say("lever.never_burns" if never else "risk.no_record")
    elif stratum.fire_years and record:
        why = say("risk.own_record", fires=record[0], years=record[1])
    else:
        why = say("risk.unit_record")
    controls.slider("fire_probability", _CHANCES, why=why)
    if suggested and not never:
        chance = round(suggested, 3)
        use = partial(controls.set, "fire_probability", chance)
        st.button(say("risk.use", chance=chance), key=f"{place}suggested_chance", on_click=use)
    at_risk = any(s.fire_probability and s.land_cover != "A" for s in scenario.strata)
    why = "" if at_risk else say("lever.needs_fire")
    Controls(visit, "project", place).slider("fire_reduction", _SHARES, why=why)


def _project(visit: Visit) -> None:
    say, scenario = visit.say, visit.scenario
    project, reference, top = (Controls(visit, part) for part in ("project", "reference", ""))
    why = say("lever.needs_target") if scenario.project.water_table_target_m is None else ""
    water_levers.lift_length(visit)
    if scenario.project.reach_m is not None:
        label = say("lever.clear_reach", reach=scenario.project.reach_m)
        st.button(label, key="clear_reach", on_click=partial(project.set, "reach_m", None))
    project.slider("ramp_years", range(1, 21), why=why)
    top.slider("years", range(1, 101))
    top.number("start_year")
    Controls(visit, "accounting").toggle("all_gases")
    reference.choice("level", LEVELS, why=say("lever.level"))
    reference.slider(
        "canal_erosion_m_yr", [mm / 1000 for mm in range(31)], why=say("lever.erosion")
    )
    why = "" if scenario.reference.canal_erosion_m_yr else say("lever.needs_erosion")
    project.slider("erosion_reduction", _SHARES, why=why)
