"""The plantation check as JSON and as text. docs/plantation.md lists the keys."""

import math
from dataclasses import replace

from peatdash.model.estate.check import EstateCheck, area_ha
from peatdash.model.estate.emissions import (
    METHODS,
    Emissions,
    PerHectare,
    avoided,
    loss,
    per_tonne,
    total,
)
from peatdash.model.estate.sinking import Sinking
from peatdash.model.scenario import Scenario
from peatdash.present.estate import notes as estate_notes
from peatdash.present.estate import overview
from peatdash.present.estate.emissions import GASES
from peatdash.present.exhibits import Bars, Table
from peatdash.reports.json_data import JsonObject
from peatdash.reports.plain_text import exhibit_text
from peatdash.science.plantation import PEAT_RELATIONS
from peatdash.text import Say

_ROWS = 50  # of a table in the terminal


def as_dict(scenario: Scenario) -> JsonObject | None:
    if scenario.estate is None:
        return None
    check = EstateCheck(scenario, scenario.estate)
    sides = zip(check.now, check.sinking, check.after, check.sinking_after, strict=True)
    return {
        "name": check.estate.name,
        "illustrative": check.estate.illustrative,
        "year": scenario.start_year,
        "gwp": check.basis.gwp,
        "relation": check.estate.relation,
        "range_over": list(PEAT_RELATIONS),
        "area_ha": check.estate.area_ha,
        "deeper_than_rule_ha": area_ha(check.deeper_than("limit.legal_depth")),
        "loss_tc_yr": {
            method: _sums(check, loss(method), follows_water=method != "kfcp_factor")
            for method in METHODS
        },
        "gases_tco2e_yr": {name: _sums(check, value) for name, value in GASES.items()},
        "per_t_fruit": {
            "loss_tc": {method: _per_tonne(check, loss(method)) for method in PEAT_RELATIONS},
            "total_tco2e": _per_tonne(check, GASES["total"]),
        },
        "blocks": [
            {
                "name": now.block.name,
                "area_ha": now.block.area_ha,
                "plan": now.block.plan,
                "first_five_years": now.young,
                "now": _block(check, now, sinks),
                "what_if": _block(check, after, sinks_after) if check.has_what_if else None,
            }
            for now, sinks, after, sinks_after in sides
        ],
    }


def _sums(check: EstateCheck, value: PerHectare, *, follows_water: bool = True) -> JsonObject:
    now = total(check.now, value)
    sums: JsonObject = {"now": now.amount, "what_if": None, "avoided": None, "area_ha": now.area_ha}
    if follows_water and check.has_what_if:
        sums["what_if"] = total(check.after, value).amount
        sums["avoided"] = avoided(check.now, check.after, value).amount
    return sums


def _per_tonne(check: EstateCheck, value: PerHectare) -> JsonObject:
    found = per_tonne(check.now, value)
    return {"amount": found.amount, "area_ha": found.area_ha}


def _block(check: EstateCheck, each: Emissions, sinks: Sinking) -> JsonObject:
    def finite(years: float | None) -> float | None:
        return None if years is None or math.isinf(years) else years

    depth = each.depth_m
    site = sinks.drainage
    return {
        "water_table_depth_m": depth,
        "deeper_than_rule": None if depth is None else depth > check.f["limit.legal_depth"],
        "loss_tc_ha_yr": each.loss_tc,
        "gases_tco2e_ha_yr": {name: value(each) for name, value in GASES.items()},
        "total_tco2e_per_t_fruit": per_tonne([each], GASES["total"]).amount,
        "subsidence_rate": sinks.rate,
        "subsidence_m_yr": sinks.rate_m_yr,
        "years_of_peat": finite(sinks.peat_years),
        "drainage_base_m": site.base_m if site else None,
        "room_to_sink_m": site.room_m if site else None,
        "years_to_limit": finite(sinks.limit_years),
        "screen": sinks.screen,
    }


def as_text(scenario: Scenario, say: Say) -> list[str]:
    """Blocks of text. A note that several tables share is printed under the first."""
    if scenario.estate is None:
        return []
    check = EstateCheck(scenario, scenario.estate)
    answer = overview.headline(check, say)
    title = f"{say('page.plantation_check')}: {overview.name(check, say)}"
    blocks = ["\n".join([f"{title} · {overview.subtitle(check, say)}", *answer.lines])]
    said: set[str] = set()
    for item in overview.exhibits(scenario, say):
        if isinstance(item, Table | Bars):
            fresh = replace(item, notes=[note for note in item.notes if note not in said])
            said.update(item.notes)
            blocks.append(exhibit_text(fresh, say, notes=True, most=_ROWS))
    return blocks


def notes(scenario: Scenario, say: Say) -> list[str]:
    """The caveats that must travel with `as_dict`. `as_text` prints them beside their numbers."""
    if scenario.estate is None:
        return []
    check = EstateCheck(scenario, scenario.estate)
    lines = [*overview.headline(check, say).caveats, *estate_notes.relations(check, say)]
    lines += [say("estate.note.roots"), *estate_notes.what_if(check, say)]
    lines += estate_notes.gases(check, say)
    if any(each.fruit_t for each in check.now):
        lines += estate_notes.fruit(check, say)
    return lines + estate_notes.subsidence(check, say) + estate_notes.screen(check, say)
