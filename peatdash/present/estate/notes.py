"""The caveats of a plantation check, by the numbers that they qualify."""

import math
import re
from collections.abc import Sequence

from peatdash.model.estate.check import EstateCheck, area_ha
from peatdash.model.estate.emissions import is_newly_drained, within_peat
from peatdash.model.estate.inputs import Block
from peatdash.science import ipcc, kfcp, plantation
from peatdash.science.factors import factor_rows
from peatdash.text import Say

_NAMED = 6  # blocks, beyond which a note counts the rest
_USED = re.compile(
    r"kfcp\.(depth_|(oxidation|peak)\.E|bulk_density|carbon_fraction)|couwenberg|jauhiainen"
    r"|subsidence|fertiliser|gwp|ipcc\.(co2|doc|ch4|n2o|ditch)"
)


def named(blocks: Sequence[Block], say: Say) -> str:
    names = ", ".join(block.name for block in blocks[:_NAMED])
    if len(blocks) > _NAMED:
        names = say("estate.and_more", names=names, count=len(blocks) - _NAMED)
    return f"{names} ({say.value(area_ha(blocks), 'ha')})"


def about(key: str, blocks: Sequence[Block], say: Say, **values: object) -> list[str]:
    """A note on some blocks, or nothing if there are none."""
    if not blocks:
        return []
    return [say(key, blocks=named(blocks, say), **values)]


def _about_deeper(key: str, factor: str, check: EstateCheck, say: Say) -> list[str]:
    """A note on the blocks whose water lies below the depth that a factor gives."""
    return about(key, check.deeper_than(factor), say, depth=check.f[factor])


def _young(check: EstateCheck) -> list[Block]:
    return [each.block for each in check.now if each.young]


def _newly_drained(check: EstateCheck) -> list[Block]:
    return [block for block in check.estate.blocks if is_newly_drained(check.basis, block)]


def exceptions(check: EstateCheck, say: Say) -> list[str]:
    """The blocks whose loss does not follow their water table."""
    measured = [block for block in check.estate.blocks if block.water_table_depth_m is not None]
    wet_crops = [block for block in measured if block.crop in ipcc.WET_CROPS]
    beneath = [
        block
        for block in measured
        if (block.water_table_depth_m or 0) > (block.peat_depth_m or math.inf)
    ]
    lines = about("estate.note.beneath_peat", beneath, say)
    lines += about("estate.note.wet_crop", wet_crops, say)
    if check.has_what_if:
        lines += about("estate.note.nothing_claimed", _newly_drained(check), say)
    return lines


def _on_the_line(check: EstateCheck) -> list[tuple[Block, float, float]]:
    """The blocks that follow the relations, each with its depth today and in the what-if."""
    found = []
    for now, after in zip(check.now, check.after, strict=True):
        today = within_peat(now.block, now.depth_m)
        raised = within_peat(now.block, after.depth_m)
        if today is not None and raised is not None and now.block.crop not in ipcc.WET_CROPS:
            found.append((now.block, today, raised))
    return found


def headline(check: EstateCheck, say: Say) -> list[str]:
    blocks = check.estate.blocks
    year = check.basis.year
    unmeasured = [block for block in blocks if block.water_table_depth_m is None]
    flooded = [block for block in blocks if (block.water_table_depth_m or 0) < 0]
    late = [
        block for block in blocks if max(block.planted_year or 0, block.drained_year or 0) > year
    ]
    peak = kfcp.class_factor(check.f, "E", peak=True)
    lines = [say("estate.note.screen")]
    if check.estate.illustrative:
        lines.append(say("estate.note.invented"))
    lines += about("estate.note.no_water", unmeasured, say)
    lines += exceptions(check, say)
    lines += about("estate.note.flooded", flooded, say)
    lines += _about_deeper("estate.note.suspect", "limit.suspect_depth", check, say)
    lines += about("estate.note.young", _young(check), say, peak=peak)
    lines += about("estate.note.late", late, say, year=year)
    for own in check.scenario.overrides:
        if _USED.match(own.factor):
            row = factor_rows()[own.factor]
            words = {"factor": row.label[say.language], "unit": say.measure(row.unit)}
            lines.append(say("estate.note.local", value=own.value, source=own.source, **words))
    return lines


def fitted(check: EstateCheck, say: Say) -> list[str]:
    """Where the relations are used beyond the data that they came from."""
    slope, _ = kfcp.depth_line(check.f, "E")
    depths = _on_the_line(check)
    floored = [
        block
        for block, _, raised in depths
        if kfcp.loss_from_depth(check.f, "D", raised) > slope * raised
    ]

    def beyond(key: str, limit_m: float) -> list[str]:
        deeper = [block for block, today, _ in depths if today > limit_m]
        return about(key, deeper, say, depth=limit_m)

    undated = [
        block
        for block in check.estate.blocks
        if block.planted_year is None and block.drained_year is None
    ]
    return [
        *beyond("estate.note.couwenberg_fitted", check.f["limit.couwenberg_fitted"]),
        *beyond("estate.note.couwenberg_carried", check.f["limit.couwenberg_carried"]),
        *about("estate.note.floor", floored, say),
        *about("estate.note.undated", undated, say),
    ]


def relations(check: EstateCheck, say: Say) -> list[str]:
    return [say("estate.note.origins"), say("estate.note.linear"), *fitted(check, say)]


def what_if(check: EstateCheck, say: Say) -> list[str]:
    estate = check.estate
    lines = []
    if estate.water_table_target_m is not None:
        lines.append(say("estate.note.raised", depth=estate.water_table_target_m))
    for plan, key in (("rewet", "estate.note.rewet"), ("set_aside", "estate.note.set_aside")):
        blocks = [block for block in estate.blocks if block.plan == plan]
        lines += about(key, blocks, say, depth=estate.rewetted_depth_m)
    return lines


def gases(check: EstateCheck, say: Say) -> list[str]:
    estate = check.estate
    method = say(f"estate.method.{estate.relation}")
    share = plantation.fertiliser_n2o_share(check.f, high=estate.high_fertiliser_n2o)
    gwp = check.basis.gwp
    if say.has(f"gwp.{gwp}"):
        gwp = say(f"gwp.{gwp}")
    lines = [say("estate.note.gases", method=method, share=share, gwp=gwp)]
    if estate.relation != "ipcc":
        starts, full = check.f["dams.methane_starts"], check.f["dams.methane_full"]
        peak = kfcp.class_factor(check.f, "E", peak=True)
        lines.append(say("estate.note.methane", starts=starts, full=full))
        lines += about("estate.note.peak_gases", _newly_drained(check), say, peak=peak)
    if estate.relation.startswith("kfcp"):
        lines.append(say("estate.note.doc_inside"))
    if estate.relation == "couwenberg":
        lines += fitted(check, say)
    elif estate.relation != "ipcc":
        lines.append(say("estate.note.origins"))
    missing = [block for block in estate.blocks if block.fertiliser_kg_n_ha_yr is None]
    return lines + about("estate.note.no_fertiliser", missing, say)


def fruit(check: EstateCheck, say: Say) -> list[str]:
    palms = [block for block in check.estate.blocks if block.crop == "oil_palm"]
    others = [block for block in check.estate.blocks if block.crop != "oil_palm"]
    no_yield = [block for block in palms if block.yield_t_ha_yr is None]
    zero_yield = [block for block in palms if block.yield_t_ha_yr == 0]
    others_with_yield = [block for block in others if block.yield_t_ha_yr is not None]
    return [
        say("estate.note.fruit"),
        *about("estate.note.no_yield", no_yield, say),
        *about("estate.note.zero_yield", zero_yield, say),
        *about("estate.note.not_palm", others_with_yield, say),
    ]


def subsidence(check: EstateCheck, say: Say) -> list[str]:
    used = dict.fromkeys(each.rate for each in check.sinking)
    lines = [say("estate.note.constant"), *(say(f"estate.rate_note.{rate}") for rate in used)]
    if "forest" in used:
        lines += _about_deeper("estate.note.forest_fitted", "subsidence.forest_fitted", check, say)
    lines += about("estate.note.young_sinking", _young(check), say)
    no_depth = [block for block in check.estate.blocks if block.peat_depth_m is None]
    return lines + about("estate.note.no_peat", no_depth, say)


def screen(check: EstateCheck, say: Say) -> list[str]:
    estate = check.estate
    values = {"gradient": estate.gradient_m_km, "depth": estate.crop_depth_m}
    return [
        say("estate.note.limit", rise=estate.sea_level_rise_mm_yr, **values),
        *about("estate.note.no_screen", check.screened("no_estimate"), say),
    ]
