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
_COLOURS = {
    "kfcp_burnt": KFCP,
    "kfcp_forest": KFCP,
    "kfcp_factor": KFCP,
    "ipcc": IPCC,
    "jauhiainen_roots": GREY,
}
_GROUPS = {"ipcc": "factors", "kfcp_factor": "factors", "jauhiainen_roots": "roots"}
_BLOCK_BARS = 12


def _carbon(tc: float | None, say: Say) -> float | None:
    return None if tc is None else say.carbon(tc)


def _cm(depth_m: float | None) -> float | None:
    return None if depth_m is None else round(depth_m * 100, 9)


def by_method(check: EstateCheck, say: Say) -> Bars:
    bars = []
    for method in METHODS:
        found = total(check.now, loss(method))
        if found.amount is None:
            remark = say("estate.no_estimate")
        elif any(each.loss_tc[method] is None for each in check.now):
            remark = say("estate.covers", area=found.area_ha)
        elif method == "kfcp_factor" and any(each.young for each in check.now):
            remark = say("estate.with_peak")
        else:
            remark = ""
        label = say(f"estate.method.{method}")
        colour = _COLOURS.get(method, PEAT)
        group = say(f"estate.group.{_GROUPS.get(method, 'relations')}")
        bars.append(Bar(label, _carbon(found.per_ha, say), colour, remark=remark, group=group))
    title = say("estate.title.methods")
    lines = notes.relations(check, say)
    return Bars("estate_methods", title, say.unit("t_ha_yr"), bars, notes=lines)


def water(check: EstateCheck, say: Say, most: int | None = _BLOCK_BARS) -> Bars:
    """The driest blocks, against the depth in PP 57/2016."""
    limit = check.f["limit.legal_depth"]
    blocks = sorted(check.estate.blocks, key=lambda block: -(block.water_table_depth_m or 0))
    bars = []
    for block in blocks[:most]:
        depth = block.water_table_depth_m
        colour = KFCP_PALE
        remark = say.value(block.area_ha, "ha")
        if depth is None:
            remark += f" · {say('word.not_given')}"
        elif depth > limit:
            colour = NATIONAL
            remark += f" · {say('estate.deeper', depth=limit)}"
        bars.append(Bar(block.name, _cm(depth), colour, remark=remark))
    deep_ha = area_ha(check.deeper_than("limit.legal_depth"))
    lines = [say("estate.note.legal", depth=limit, area=deep_ha, all=check.estate.area_ha)]
    if len(bars) < len(blocks):
        lines.append(say("estate.note.driest", shown=len(bars), count=len(blocks)))
    title = say("estate.title.water")
    return Bars("estate_water", title, "cm", bars, marker=_cm(limit), notes=lines)


def _flags(check: EstateCheck, each: Emissions, say: Say) -> str:
    limit = check.f["limit.legal_depth"]
    flags = []
    if each.depth_m is not None and each.depth_m > limit:
        flags.append(say("estate.over", depth=limit))
    if each.young:
        flags.append(say("estate.young"))
    return "; ".join(flags)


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
    lines = [say("estate.note.dash"), say("estate.note.roots")]
    lines += [*notes.exceptions(check, say), *notes.fitted(check, say)]
    return Table("estate_blocks", title, head, rows, decimals=1, notes=lines)


def _sides(check: EstateCheck, value: PerHectare) -> list[Total]:
    sides = [total(check.now, value)]
    if check.has_what_if:
        sides += [total(check.after, value), avoided(check.now, check.after, value)]
    return sides


def _sides_head(check: EstateCheck, say: Say) -> list[str]:
    head = [say("estate.head.now")]
    if check.has_what_if:
        head += [say("estate.head.after"), say("word.avoided")]
    return head


def _covering(check: EstateCheck, label: str, found: Total, say: Say) -> str:
    """A row's label, with its area where that is not the whole estate."""
    if found.amount is None or math.isclose(found.area_ha, check.estate.area_ha):
        return label
    return f"{label} ({say('estate.covers', area=found.area_ha)})"


def totals(check: EstateCheck, say: Say) -> Table:
    """KFCP's class factor has no what-if: it knows neither water tables nor rewetting."""
    rows: list[list[Cell]] = []
    for method in (*PEAT_RELATIONS, "ipcc", "kfcp_factor"):
        sides = _sides(check, loss(method))
        cells = [_carbon(side.amount, say) for side in sides]
        if method == "kfcp_factor" and check.has_what_if:
            cells = [cells[0], None, None]
        rows.append([_covering(check, say(f"estate.method.{method}"), sides[0], say), *cells])
    head = [say("estate.head.method"), *_sides_head(check, say)]
    title = say("estate.title.totals", unit=say.unit("t_yr"))
    lines = []
    if check.has_what_if:
        lines += [*notes.what_if(check, say), say("estate.note.factors_fixed")]
    lines += notes.relations(check, say)
    return Table("estate_totals", title, head, rows, notes=lines)


def by_gas(check: EstateCheck, say: Say) -> Table:
    rows: list[list[Cell]] = []
    for name, value in GASES.items():
        sides = _sides(check, value)
        label = _covering(check, say(f"estate.gas.{name}"), sides[0], say)
        rows.append([label, *(side.amount for side in sides)])
    lines = notes.gases(check, say)
    if check.has_what_if:
        lines.append(say("estate.note.negative"))
    head = [say("word.source"), *_sides_head(check, say)]
    table = Table("estate_gases", say("estate.title.gases"), head, rows, notes=lines)
    return amounts(table, say.counting(all_gases=True).unit("t_yr"), say)


def gases_by_block(check: EstateCheck, say: Say) -> Table:
    rows: list[list[Cell]] = [
        [each.block.name, *(value(each) for value in GASES.values())] for each in check.now
    ]
    head = [say("estate.column.name"), *(say(f"estate.gas.{name}") for name in GASES)]
    title = say("estate.title.block_gases", unit=say.counting(all_gases=True).unit("t_ha_yr"))
    lines = [*notes.gases(check, say), say("estate.note.dash")]
    return Table("estate_block_gases", title, head, rows, decimals=2, notes=lines)


def fruit(check: EstateCheck, say: Say) -> Table | str:
    if not any(each.fruit_t for each in check.now):
        return say("estate.no_fruit")

    def row(name: str, blocks: list[Emissions]) -> list[Cell]:
        by_relation = [per_tonne(blocks, loss(relation)).amount for relation in PEAT_RELATIONS]
        known = [say.carbon(tc) for tc in by_relation if tc is not None]
        all_gases = per_tonne(blocks, GASES["total"]).amount
        return [name, min(known, default=None), max(known, default=None), all_gases]

    rows = [row(say("estate.whole"), check.now)]
    rows += [row(each.block.name, [each]) for each in check.now]
    head = [
        say("estate.column.name"),
        say("estate.head.low", unit=say.unit("t")),
        say("estate.head.high", unit=say.unit("t")),
        say("estate.head.all_gases", unit=say.counting(all_gases=True).unit("t")),
    ]
    peat_ha = per_tonne(check.now, loss("couwenberg")).area_ha
    gases_ha = per_tonne(check.now, GASES["total"]).area_ha
    lines = [say("estate.note.fruit_covers", peat=peat_ha, gases=gases_ha)]
    lines += [*notes.fruit(check, say), *notes.gases(check, say)]
    return Table("estate_fruit", say("estate.title.fruit"), head, rows, figures=3, notes=lines)
