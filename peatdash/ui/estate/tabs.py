"""The tabs of the Plantation check page. Each is computed only while it is open."""

from collections.abc import Callable

import streamlit as st

from peatdash.model.estate.check import EstateCheck
from peatdash.model.estate.inputs import Estate
from peatdash.present.estate import emissions, sinking
from peatdash.science.gases import GWP_SETS
from peatdash.science.plantation import PEAT_RELATIONS, SUBSIDENCE_RELATIONS
from peatdash.ui.estate import blocks
from peatdash.ui.estate.levers import named, setting, shown
from peatdash.ui.kit import fields, show
from peatdash.ui.kit.controls import Controls
from peatdash.ui.work.visit import Visit


def _overview(visit: Visit, check: EstateCheck) -> None:
    show.row(emissions.by_method(check, visit.say), emissions.water(check, visit.say))


def _co2(visit: Visit, check: EstateCheck) -> None:
    show.exhibit(emissions.totals(check, visit.say))
    show.exhibit(emissions.by_block(check, visit.say))


def _gas_rules(visit: Visit) -> None:
    say, estate = visit.say, shown(visit)
    options = {name: say(f"estate.method.{name}") for name in (*PEAT_RELATIONS, "ipcc")}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        apply = setting(visit, "relation")
        fields.choice(*named(visit, "relation"), options, estate.relation, apply, width=300)
        Controls(visit, "accounting", "estate").choice("gwp", GWP_SETS, width=200)
        label = say("estate.high_case", share=visit.scenario.factors["fertiliser.n2o_n_high"])
        apply = setting(visit, "high_fertiliser_n2o")
        fields.toggle("estate.high_fertiliser_n2o", label, estate.high_fertiliser_n2o, apply)


def _gases(visit: Visit, check: EstateCheck) -> None:
    _gas_rules(visit)
    show.exhibit(emissions.by_gas(check, visit.say))
    show.exhibit(emissions.gases_by_block(check, visit.say))


def _fruit(visit: Visit, check: EstateCheck) -> None:
    _gas_rules(visit)
    show.exhibit(emissions.fruit(check, visit.say))


def _number(visit: Visit, key: str) -> None:
    """An emptied box goes back to its starting value."""

    def set_or_reset(value: float | None) -> None:
        setting(visit, key)(Estate.model_fields[key].default if value is None else value)

    fields.number(*named(visit, key), getattr(shown(visit), key), set_or_reset)


def _drainability(visit: Visit, check: EstateCheck) -> None:
    say, names = visit.say, [block.name for block in check.estate.blocks]
    picked = st.session_state.get("estate_picked")
    index = names.index(picked) if picked in names else sinking.soonest(check)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show.exhibit(sinking.chart(check, index, say), height=290)
    with right:
        fields.choice(
            "estate.block",
            say("estate.charted"),
            {name: name for name in names},
            names[index],
            lambda name: st.session_state.update(estate_picked=name),
        )
        rates = {
            name: say(f"estate.rate_option.{name}") for name in ("measured", *SUBSIDENCE_RELATIONS)
        }
        rate, apply = check.estate.subsidence_rate, setting(visit, "subsidence_rate")
        fields.choice(*named(visit, "subsidence_rate"), rates, rate, apply)
        _number(visit, "sea_level_rise_mm_yr")

        def base() -> None:
            for key in ("outlet_level_m", "gradient_m_km", "crop_depth_m"):
                _number(visit, key)

        show.on_demand("estate_base", say("estate.base"), base)
    show.exhibit(sinking.table(check, say))
    if check.has_what_if:
        after = sinking.table(check, say, what_if=True)
        show.on_demand("estate_after", after.title, lambda: show.exhibit(after))


TABS: dict[str, Callable[[Visit, EstateCheck], None]] = {
    "overview": _overview,
    "co2": _co2,
    "gases": _gases,
    "fruit": _fruit,
    "drainability": _drainability,
    "edit": lambda visit, _: blocks.blocks(visit),
}
