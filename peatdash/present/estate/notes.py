"""The caveats of a plantation check, by the numbers that they qualify."""

import re
from collections.abc import Sequence

from peatdash.model.estate.check import EstateCheck, area_ha
from peatdash.model.estate.inputs import Block
from peatdash.science import kfcp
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


def about(code: str, blocks: Sequence[Block], say: Say, **values: object) -> list[str]:
    """A note on some blocks, or nothing if there are none."""
    return [say(f"estate.note.{code}", blocks=named(blocks, say), **values)] if blocks else []


def headline(check: EstateCheck, say: Say) -> list[str]:
    f, blocks = check.f, check.estate.blocks
    lines = [say("estate.note.screen")] + [say("estate.note.invented")] * check.estate.illustrative
    lines += about("no_water", [b for b in blocks if b.water_table_depth_m is None], say)
    lines += about("flooded", [b for b in blocks if (b.water_table_depth_m or 0) < 0], say)
    suspect = "limit.suspect_depth"
    lines += about("suspect", check.deeper_than(suspect), say, depth=f[suspect])
    young = [each.block for each in check.now if each.young]
    lines += about("young", young, say, peak=kfcp.class_factor(f, "E", peak=True))
    late = [b for b in blocks if max(b.planted_year or 0, b.drained_year or 0) > check.basis.year]
    lines += about("late", late, say, year=check.basis.year)
    for own in check.scenario.overrides:
        if _USED.match(own.factor):
            row = factor_rows()[own.factor]
            words = {"factor": row.label[say.language], "unit": say.measure(row.unit)}
            lines.append(say("estate.note.local", value=own.value, source=own.source, **words))
    return lines


def fitted(check: EstateCheck, say: Say) -> list[str]:
    """Where the relations are used beyond the data that they came from."""
    f, blocks, lines = check.f, check.estate.blocks, []
    for code in ("couwenberg_fitted", "couwenberg_carried"):
        lines += about(code, check.deeper_than(f"limit.{code}"), say, depth=f[f"limit.{code}"])
    slope = kfcp.depth_line(f, "E")[0]
    floored = [
        now.block
        for now, after in zip(check.now, check.after, strict=True)
        if after.depth_m is not None
        and kfcp.loss_from_depth(f, "D", after.depth_m) > slope * after.depth_m
    ]
    undated = [b for b in blocks if b.planted_year is None and b.drained_year is None]
    return lines + about("floor", floored, say) + about("undated", undated, say)


def relations(check: EstateCheck, say: Say) -> list[str]:
    return [say("estate.note.origins"), say("estate.note.linear"), *fitted(check, say)]


def what_if(check: EstateCheck, say: Say) -> list[str]:
    estate, lines = check.estate, []
    if (target := estate.water_table_target_m) is not None:
        lines.append(say("estate.note.raised", depth=target))
    for plan in ("rewet", "set_aside"):
        blocks = [block for block in estate.blocks if block.plan == plan]
        lines += about(plan, blocks, say, depth=estate.rewetted_depth_m)
    return lines


def gases(check: EstateCheck, say: Say) -> list[str]:
    estate, gwp = check.estate, check.basis.gwp
    share = check.f["fertiliser.n2o_n_high" if estate.high_fertiliser_n2o else "fertiliser.n2o_n"]
    values = {"share": share, "gwp": say(f"gwp.{gwp}") if say.has(f"gwp.{gwp}") else gwp}
    lines = [say("estate.note.gases", method=say(f"estate.method.{estate.relation}"), **values)]
    lines += [say("estate.note.doc_inside")] * estate.relation.startswith("kfcp")
    if estate.relation != "ipcc":
        lines += (
            fitted(check, say) if estate.relation == "couwenberg" else [say("estate.note.origins")]
        )
    missing = [block for block in estate.blocks if block.fertiliser_kg_n_ha_yr is None]
    return lines + about("no_fertiliser", missing, say)


def fruit(check: EstateCheck, say: Say) -> list[str]:
    blocks = check.estate.blocks
    palms = [block for block in blocks if block.crop == "oil_palm"]
    others = [b for b in blocks if b.crop != "oil_palm" and b.yield_t_ha_yr is not None]
    return [
        say("estate.note.fruit"),
        *about("no_yield", [block for block in palms if block.yield_t_ha_yr is None], say),
        *about("zero_yield", [block for block in palms if block.yield_t_ha_yr == 0], say),
        *about("not_palm", others, say),
    ]


def subsidence(check: EstateCheck, say: Say) -> list[str]:
    used = dict.fromkeys(each.rate for each in check.sinking)
    lines = [say("estate.note.constant"), *(say(f"estate.rate_note.{rate}") for rate in used)]
    if "forest" in used:
        key = "subsidence.forest_fitted"
        lines += about("forest_fitted", check.deeper_than(key), say, depth=check.f[key])
    lines += about("young_sinking", [each.block for each in check.now if each.young], say)
    return lines + about("no_peat", [b for b in check.estate.blocks if not b.peat_depth_m], say)


def screen(check: EstateCheck, say: Say) -> list[str]:
    estate = check.estate
    values = {"gradient": estate.gradient_m_km, "depth": estate.crop_depth_m}
    return [
        say("estate.note.limit", rise=estate.sea_level_rise_mm_yr, **values),
        *about("no_screen", check.screened("no_estimate"), say),
    ]
