"""The profile of carbon density, the comparison with Warren's sites and the table of cores."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peatdash.field.cores.result import Core, CoreStock
from peatdash.formats.csv_text import Cell
from peatdash.present.exhibits import GREY, KFCP, PEAT, Bar, Bars, Chart, Series, Table
from peatdash.science.factors import context_table
from peatdash.text import Say

_DRAWN = 40  # cores
_STEPS = 200  # of depth, in the mean profile


def profile(site: CoreStock, say: Say) -> Chart:
    layers = site.layers
    deepest = layers.bottom_m[layers.thickness_m > 0].max()
    depths = np.linspace(0, deepest, _STEPS, endpoint=False)
    sums = np.zeros(len(depths))
    counts = np.zeros(len(depths))
    series = []
    for core in site.cores:
        rows = layers.counted(core.name)
        rows = rows[np.argsort(layers.top_m[rows])]
        density = site.layer_kg_m3[rows]
        within = (depths >= layers.top_m[rows, None]) & (depths < layers.bottom_m[rows, None])
        sums += np.where(within, density[:, None], 0.0).sum(axis=0)
        counts += within.sum(axis=0)
        ends = np.column_stack([layers.top_m[rows], layers.bottom_m[rows]]).ravel()
        series.append(Series(core.name, np.repeat(density, 2), ends, GREY, "thin"))
    sampled = counts > 0
    mean = Series(say("cores.mean"), sums[sampled] / counts[sampled], depths[sampled], PEAT)
    return Chart(
        "core_profile",
        say("cores.profile"),
        x_title=say("cores.axis.density"),
        y_title=say("cores.axis.depth"),
        series=[*series[:_DRAWN], mean],
        downward=True,
        notes=[say("cores.profile_note", most=_DRAWN)],
    )


def comparison(site: CoreStock, say: Say) -> Bars:
    def bar(name: str, depth_m: float, tc_ha: float, se: float | None) -> Bar:
        ends = [say.carbon(tc_ha - se), say.carbon(tc_ha + se)] if se else None
        remark = say.value(round(depth_m, 2), "m")
        return Bar(name, say.carbon(tc_ha), KFCP, ends=ends, remark=remark)

    own = bar(say("cores.yours"), site.depth.mean, site.stock.mean, site.stock.se)
    bars = [replace(own, colour=PEAT, strong=True)]
    for row in context_table("warren_sites"):
        stock = float(row["predicted"])
        bars.append(bar(row["site"], float(row["depth_m"]), stock, float(row["predicted_se"])))
    bars.sort(key=lambda each: each.value or 0.0, reverse=True)
    notes = [say("cores.comparison_note")]
    return Bars("warren_sites", say("cores.comparison"), say.unit("t_ha"), bars, notes=notes)


def table(cores: Sequence[Core], say: Say) -> Table:
    rows: list[list[Cell]] = []
    for core in cores:
        gaps = [
            f"{say.number(top)}–{say.value(round(bottom, 2), 'm')}" for top, bottom in core.gaps_m
        ]
        rows.append(
            [
                core.name,
                core.depth_m,
                core.layers,
                say.carbon(core.stock_tc_ha),
                core.mineral_layers + core.suspect_layers,
                "; ".join(gaps) if gaps else None,
            ]
        )
    head = [
        say(f"cores.head.{name}", unit=say.unit("t_ha"))
        for name in ("core", "depth", "layers", "stock", "mineral", "gaps")
    ]
    return Table("cores", say("cores.each"), head, rows, figures=4)
