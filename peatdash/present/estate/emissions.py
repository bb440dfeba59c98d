"""An estate's emissions: by method, by block, by gas, per tonne of fruit, and under the what-if."""

import math

from peatdash.formats.csv_text import Cell
from peatdash.model.estate.check import EstateCheck, area_ha
from peatdash.model.estate.emissions import (
    METHODS,
    Emissions,
    PerHectare,
    Total,
    avoided,
    gas,
    loss,
    per_tonne,
    total,
)
from peatdash.present.estate import notes
from peatdash.present.exhibits import (
    GREY,
    IPCC,
    KFCP,
    KFCP_PALE,
    NATIONAL,
    PEAT,
    Bar,
    Bars,
    Table,
    amounts,
)
from peatdash.science.gases import LAND_SOURCES
from peatdash.science.plantation import PEAT_RELATIONS
from peatdash.text import Say

GASES: dict[str, PerHectare] = {source: gas(source) for source in LAND_SOURCES} | {
    "peat": lambda each: each.peat_tco2e,
    "fertiliser": lambda each: each.fertiliser_tco2e,
    "total": lambda each: each.total_tco2e,
}
_COLOURS = {"kfcp_burnt": KFCP, "kfcp_forest": KFCP, "kfcp_factor": KFCP, "ipcc": IPCC}
_COLOURS |= {"jauhiainen_roots": GREY}
_GROUPS = {"ipcc": "factors", "kfcp_factor": "factors", "jauhiainen_roots": "roots"}
_BLOCK_BARS = 12


def _carbon(tc: float | None, say: Say) -> float | None:
    return None if tc is None else float(say.carbon(tc))


def _cm(depth_m: float | None) -> float | None:
    return None if depth_m is None else round(depth_m * 100, 9)


def by_method(check: EstateCheck, say: Say) -> Bars:
    bars = []
    for method in METHODS:
        found, remark = total(check.now, loss(method)), ""
        if found.amount is None:
            remark = say("estate.no_estimate")
        elif any(each.loss_tc[method] is None for each in check.now):
            remark = say("estate.covers", area=found.area_ha)
        elif method == "kfcp_factor" and any(each.young for each in check.now):
            remark = say("estate.with_peak")
        label, colour = say(f"estate.method.{method}"), _COLOURS.get(method, PEAT)
        group = say(f"estate.group.{_GROUPS.get(method, 'relations')}")
        bars.append(Bar(label, _carbon(found.per_ha, say), colour, remark=remark, group=group))
    title, lines = say("estate.title.methods"), notes.relations(check, say)
    return Bars("estate_methods", title, say.unit("t_ha_yr"), bars, notes=lines)


def water(check: EstateCheck, say: Say, most: int | None = _BLOCK_BARS) -> Bars:
    """The driest blocks, against the depth in PP 57/2016."""
    limit, deep = check.f["limit.legal_depth"], check.deeper_than("limit.legal_depth")
    blocks = sorted(check.estate.blocks, key=lambda block: -(block.water_table_depth_m or 0))
    bars = []
    for block in blocks[:most]:
        depth, remark = block.water_table_depth_m, say.value(block.area_ha, "ha")
        flagged = depth is not None and depth > limit
        remark += f" · {say('estate.deeper', depth=limit)}" * flagged
        remark += f" · {say('word.not_given')}" * (depth is None)
        bars.append(Bar(block.name, _cm(depth), NATIONAL if flagged else KFCP_PALE, remark=remark))
    lines = [say("estate.note.legal", depth=limit, area=area_ha(deep), all=check.estate.area_ha)]
    lines += [say("estate.note.driest", shown=len(bars), count=len(blocks))] * (
        len(bars) < len(blocks)
    )
    return Bars("estate_water", say("estate.title.water"), "cm", bars, _cm(limit), notes=lines)


def _flags(check: EstateCheck, each: Emissions, say: Say) -> str:
    limit = check.f["limit.legal_depth"]
    flags = [say("estate.over", depth=limit)] * ((each.depth_m or 0) > limit)
    return "; ".join(flags + [say("estate.young")] * each.young)


def by_block(check: EstateCheck, say: Say) -> Table:
    rows: list[list[Cell]] = [
        [
            each.block.name,
            each.block.area_ha,
            _cm(each.depth_m),
            *(_carbon(each.loss_tc[method], say) for method in METHODS),
            _flags(check, each, say),
        ]
        for each in check.now
    ]
    head = [say("estate.column.name"), say("key.area_ha"), say("estate.head.water")]
    head += [*(say(f"estate.method.{method}") for method in METHODS), say("word.note")]
    title = say("estate.title.blocks", unit=say.unit("t_ha_yr"))
    lines = [say("estate.note.dash"), say("estate.note.roots"), *notes.fitted(check, say)]
    return Table("estate_blocks", title, head, rows, decimals=1, notes=lines)


def _sides(check: EstateCheck, value: PerHectare) -> list[Total]:
    sides = [total(check.now, value)]
    if check.has_what_if:
        sides += [total(check.after, value), avoided(check.now, check.after, value)]
    return sides


def _sides_head(check: EstateCheck, say: Say) -> list[str]:
    more = [say("estate.head.after"), say("word.avoided")] * check.has_what_if
    return [say("estate.head.now"), *more]


def _covering(check: EstateCheck, key: str, found: Total, say: Say) -> str:
    """A row's label, with its area where that is not the whole estate."""
    if found.amount is None or math.isclose(found.area_ha, check.estate.area_ha):
        return say(key)
    return f"{say(key)} ({say('estate.covers', area=found.area_ha)})"


def totals(check: EstateCheck, say: Say) -> Table:
    """KFCP's class factor has no what-if: it knows neither water tables nor rewetting."""
    rows: list[list[Cell]] = []
    for method in (*PEAT_RELATIONS, "ipcc", "kfcp_factor"):
        sides = _sides(check, loss(method))
        cells = [_carbon(side.amount, say) for side in sides]
        if method == "kfcp_factor":
            cells[1:] = [None] * len(cells[1:])
        rows.append([_covering(check, f"estate.method.{method}", sides[0], say), *cells])
    head = [say("estate.head.method"), *_sides_head(check, say)]
    title = say("estate.title.totals", unit=say.unit("t_yr"))
    lines = [*notes.what_if(check, say), say("estate.note.factors_fixed")] * check.has_what_if
    return Table("estate_totals", title, head, rows, notes=lines + notes.relations(check, say))


def by_gas(check: EstateCheck, say: Say) -> Table:
    rows: list[list[Cell]] = []
    for name, value in GASES.items():
        sides = _sides(check, value)
        label = _covering(check, f"estate.gas.{name}", sides[0], say)
        rows.append([label, *(side.amount for side in sides)])
    title, unit = say("estate.title.gases"), say.counting(True).unit("t_yr")
    lines = notes.gases(check, say) + [say("estate.note.negative")] * check.has_what_if
    head = [say("word.source"), *_sides_head(check, say)]
    return amounts("estate_gases", title, unit, head, rows, say, lines)


def gases_by_block(check: EstateCheck, say: Say) -> Table:
    rows: list[list[Cell]] = [
        [each.block.name, *(value(each) for value in GASES.values())] for each in check.now
    ]
    head = [say("estate.column.name"), *(say(f"estate.gas.{name}") for name in GASES)]
    title = say("estate.title.block_gases", unit=say.counting(True).unit("t_ha_yr"))
    lines = [*notes.gases(check, say), say("estate.note.dash")]
    return Table("estate_block_gases", title, head, rows, decimals=2, notes=lines)


def fruit(check: EstateCheck, say: Say) -> Table | str:
    if not any(each.fruit_t for each in check.now):
        return say("estate.no_fruit")

    def row(name: str, blocks: list[Emissions]) -> list[Cell]:
        ends = [per_tonne(blocks, loss(method)) for method in PEAT_RELATIONS]
        known = [float(say.carbon(end.amount)) for end in ends if end.amount is not None]
        every = per_tonne(blocks, GASES["total"])
        return [
            name,
            min(known, default=None),
            max(known, default=None),
            every.amount,
        ]

    rows = [row(say("estate.whole"), check.now), *(row(e.block.name, [e]) for e in check.now)]
    unit = say.unit("t")
    head = [say("estate.column.name")]
    head += [say("estate.head.low", unit=unit), say("estate.head.high", unit=unit)]
    head += [say("estate.head.all_gases", unit=say.counting(True).unit("t"))]
    peat, every = (per_tonne(check.now, v).area_ha for v in (loss("couwenberg"), GASES["total"]))
    lines = [say("estate.note.fruit_covers", peat=peat, gases=every)]
    lines += [*notes.fruit(check, say), *notes.gases(check, say)]
    return Table("estate_fruit", say("estate.title.fruit"), head, rows, figures=3, notes=lines)
