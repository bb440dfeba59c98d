"""Pieces of work on small landscapes, where each canal serves exactly 200 ha."""

import zipfile
from dataclasses import replace
from functools import cache
from io import BytesIO

from peatdash import field
from peatdash.field import applying
from peatdash.field.kind import Context
from peatdash.formats import tables
from peatdash.formats.decoding import Upload
from peatdash.inputs import estate_table
from peatdash.inputs.shared_files import SharedFile
from peatdash.text import Say
from peatdash.work import actions, landscape, plan
from peatdash.work.tables import KeptTable, Typed
from tests.support.site import box, canal, map_layers

SERVED_HA = 200
SHRUB, FOREST, ACACIA = 20071, 20051, 2006


@cache
def two_units():
    """West has canals 1 and 2, in shrub. East has 3, in forest, and 4, in acacia."""
    return map_layers(
        {"cell_m": 100},
        boundary=[box(0, 2000, name="West"), box(2000, 4000, name="East")],
        land_cover=[
            box(0, 2000, code=SHRUB),
            box(2000, 3000, code=FOREST),
            box(3000, 4000, code=ACACIA),
        ],
        canals=[canal(x, name=f"Parit {x}") for x in (500, 1500, 2500, 3500)],
    )


@cache
def one_unit():
    """Another place, with canals 1 to 3 in shrub."""
    return map_layers(
        {"cell_m": 100},
        latitude=1,
        land_cover=[box(0, 3000, code=SHRUB)],
        canals=[canal(x) for x in (500, 1500, 2500)],
    )


def blok_a(**project):
    work = actions.bundled_unit("kfcp_blok_a", "en")
    return work.with_scenario(work.scenario.with_project(**project))


def on(layers, chosen=None):
    work = landscape.build(blok_a(), layers).work
    return work if chosen is None else landscape.choose_canals(work, chosen).work


def planned(work, dams, **costs):
    """With a budget for so many dams, at 100 each."""
    work = work.with_scenario(work.scenario.changed(costs={"dam_cost": 100, **costs}))
    return plan.set_budget(work, 100 * dams).work


def edit(work, index, **changes):
    return work.with_scenario(work.scenario.with_stratum(index, **changes))


@cache
def _dipwells():
    kind = field.kind("dipwells")
    upload = Upload("wells.csv", kind.example())
    table = tables.read_table(upload, kind.columns, tables.Reading(), kind.rules)
    return KeptTable(SharedFile.of(upload)), kind.run(table, {}, Context()).offers


def with_dipwells(work, index):
    table, offers = _dipwells()
    sources = [applying.source(o, "dipwells", "wells.csv", Say(), invented=False) for o in offers]
    work = work.with_table("dipwells", table)
    return actions.use_field_result(work, "dipwells", index, offers, sources)


def everything():
    """One of each thing that a piece of work can hold."""
    work = on(two_units(), [1, 3]).keeping_alternative("Two canals")
    budgeted = plan.force(planned(work, 11), [4], blocked=True).keeping_alternative("A budget")
    work = replace(work, alternatives=budgeted.alternatives)
    work = with_dipwells(landscape.choose_canals(work, [2]).work, 0)
    work = actions.use_preset(landscape.open_unit(work, "landscape:2"), "fire_prevention")
    local = [{"factor": "kfcp.depth_slope.D", "value": 10, "source": "Survei — 2025"}]
    work = work.with_scenario(work.scenario.changed(overrides=local, estate=estate_table.example()))
    cores = KeptTable(
        SharedFile.of(Upload("bor.csv", b"Depth;Bulk density\n0-20;0,1\n")),
        tables.Reading(decimal="comma", skip_rows=("Depth=",)),
        options=frozenset([("interval_unit", "cm")]),
    )
    typed = Typed(edited={"B1": {"area_ha": "12,5"}}, added=({"name": "Baru"},))
    return work.with_table("cores", cores).with_typed("estate", typed).with_layers(one_unit())


def totals(work):
    """(lost without blocking, avoided) in t C, under the default level."""
    lines = work.outcome.projection.levels["adjusting_residual"]
    return lines.reference_tc, lines.avoided_tc


def rezipped(content, change):
    with zipfile.ZipFile(BytesIO(content)) as old, zipfile.ZipFile(out := BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return out.getvalue()
