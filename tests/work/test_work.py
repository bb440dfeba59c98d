"""Actions on a piece of work."""

import gc
import tracemalloc
from dataclasses import FrozenInstanceError, replace
from itertools import permutations

import pytest

from peatdash.formats import gis
from peatdash.inputs import estate_table
from peatdash.inputs.map_layers import MapLayers
from peatdash.inputs.shared_files import SharedFile
from peatdash.model.landscape.choices import WHOLE, Choices
from peatdash.model.landscape.ranking import Ranking
from peatdash.model.presets import PRESETS
from peatdash.text import Say
from peatdash.work import actions, bundle, landscape
from peatdash.work.history import STEPS, History
from tests.support.site import box, canal, map_layers
from tests.support.works import (
    ACACIA,
    SHRUB,
    blok_a,
    edit,
    everything,
    on,
    one_unit,
    totals,
    two_units,
    with_dipwells,
)

WEST, EAST = "landscape:1", "landscape:2"


def choose(work, *numbers):
    return landscape.choose_canals(work, numbers).work


def said(changed):
    return " ".join(note.worded(Say()) for note in changed.notes)


def index_of(work, cover):
    return [stratum.land_cover for stratum in work.scenario.strata].index(cover)


def test_work_cannot_be_changed_in_place():
    work = everything()
    with pytest.raises(FrozenInstanceError):
        work.estate = None
    for mapping in (work.tables, work.typed, work.layers.files):
        with pytest.raises(TypeError):
            mapping["cores"] = None


def test_an_alternative_brings_back_its_own_canals():
    kept = on(two_units())
    loaded = choose(kept.keeping_alternative("All"), 1).loading_alternative("All")
    assert (loaded.mapped.chosen, totals(loaded)) == (None, totals(kept))


def test_an_alternative_brings_back_its_landscape_and_leaves_the_rest_alone():
    kept = on(two_units(), [2])
    work = landscape.build(kept.keeping_alternative("First"), one_unit()).work
    work = with_dipwells(work, 0).keeping_alternative("Second")
    work = work.with_scenario(work.scenario.changed(estate=estate_table.example()))
    loaded = work.loading_alternative("First")
    assert (loaded.version, loaded.layers) == (kept.version, two_units())
    assert replace(loaded, version=work.version) == work


@pytest.mark.parametrize("removed", [False, True])
def test_strata_left_out_stay_out_when_canals_are_chosen(removed):
    work = on(two_units())
    if removed:
        others = [stratum for stratum in work.scenario.strata if stratum.land_cover != "E"]
        work = work.with_scenario(work.scenario.changed(strata=others))
    else:
        work = edit(work, index_of(work, "E"), blocked=False)
    assert totals(choose(work, 4))[1] == 0 < totals(choose(on(two_units()), 4))[1]
    assert work.mapped.removed_ha == pytest.approx(200 if removed else 0, rel=1e-3)
    assert sorted(Ranking(work.mapped).canal_order[:3]) == [0, 1, 2]
    rebuilt = landscape.set_class(work, str(SHRUB), "C").work
    assert totals(choose(rebuilt, 4))[1] == 0
    reclassed = landscape.set_class(work, str(ACACIA), "E:oil_palm")
    assert (totals(choose(reclassed.work, 4))[1], said(reclassed)) == (0, "")
    burns = map_layers(burns=[box(3000, 3500, year=2019)]).files["burns"]
    redrawn = landscape.build(work, work.layers.with_files("burns", burns))
    assert (totals(choose(redrawn.work, 4))[1], said(redrawn)) == (0, "")


def test_the_same_hectares_lose_the_same_whichever_canals_or_unit():
    west = with_dipwells(landscape.open_unit(on(two_units(), [1, 3]), WEST), 0)
    assert totals(west)[0] != pytest.approx(totals(actions.reset(west, "en"))[0], rel=0.01)
    assert totals(choose(west, 2, 3, 4))[0] == pytest.approx(totals(west)[0], rel=1e-12)
    east, whole = (landscape.open_unit(west, key) for key in (EAST, WHOLE))
    added = [one + other for one, other in zip(totals(west), totals(east), strict=True)]
    assert totals(whole) == pytest.approx(added, rel=1e-12)
    assert landscape.open_unit(whole, WEST) == west


def test_a_renamed_or_resized_stratum_still_follows_the_canals():
    work = edit(on(one_unit()), 0, name="Mine", area_ha=1200)
    (stratum,) = choose(work, 2).scenario.strata
    assert sum(area for _, area in stratum.blocked_bands) == pytest.approx(400, rel=1e-3)


def test_an_added_stratum_and_its_pathway_stay_with_their_unit():
    west = landscape.open_unit(on(two_units()), WEST)
    strata = [*west.scenario.strata, {"name": "Extra", "area_ha": 5, "land_cover": "D"}]
    pathways = [{"name": "As it is", "stratum": "Extra"}]
    west = west.with_scenario(west.scenario.changed(strata=strata, pathways=pathways))
    east = landscape.open_unit(west, EAST)
    assert (east.scenario.area_ha, east.scenario.pathways) == (pytest.approx(400, 1e-3), ())
    back = landscape.open_unit(landscape.set_class(east, str(ACACIA), "D").work, WEST).scenario
    assert (back.strata[-1].name, back.pathways[0].stratum) == ("Extra", "Extra")


def test_a_rebuild_keeps_edits_and_canals_and_says_what_it_cannot_keep():
    work = with_dipwells(on(two_units(), [1]), 0)
    work = edit(work, index_of(work, "E"), fire_probability=0.2, area_ha=150)
    changed = landscape.set_class(work, str(ACACIA), "E:oil_palm")
    palm = changed.work.scenario.strata[index_of(changed.work, "E")]
    assert (palm.crop, palm.fire_probability) == ("oil_palm", 0.2)
    assert changed.work.scenario.strata[0] == work.scenario.strata[0]
    assert "edits no longer apply (1 in all, such as East: Timber plantation (E))" in said(changed)

    other = map_layers(canals=[canal(100), canal(3900)]).files["canals"]
    changed = landscape.build(work, work.layers.with_files("canals", other))
    assert not changed.is_new_place
    assert changed.work.mapped.chosen is None
    assert "your choice of canals no longer applies" in said(changed)
    depth = work.scenario.strata[0].water_table_depth_m
    assert changed.work.scenario.strata[0].water_table_depth_m == depth


def test_each_stratum_of_a_legend_entry_keeps_its_own_edits():
    burns = map_layers(latitude=1, burns=[box(0, 1000, year=2019)]).files["burns"]
    work = on(one_unit().with_files("burns", burns))
    work = edit(edit(work, 0, blocked=False, earlier_fires=1), 1, earlier_fires=1)
    changed = landscape.build(work, work.layers.with_files("burns", ()))
    assert [s.blocked for s in changed.work.scenario.strata] == [False]  # it is the same stratum
    changed = landscape.set_class(work, str(SHRUB), "C")
    assert [(s.blocked, s.earlier_fires) for s in changed.work.scenario.strata] == [
        (False, 1),
        (True, 1),
    ]


def test_edits_do_not_cross_to_another_place_with_the_same_legend():
    elsewhere = map_layers(land_cover=[box(0, 3000, code=SHRUB)], canals=[canal(500)])
    changed = landscape.build(with_dipwells(on(one_unit(), [1]), 0), elsewhere)
    assert changed.is_new_place
    assert "start afresh" in said(changed)
    assert changed.work.scenario.strata[0].water_table_depth_m is None


@pytest.mark.parametrize(("first", "second"), list(permutations(PRESETS, 2)))
def test_a_preset_takes_the_place_of_the_last(first, second):
    work = blok_a(water_table_target_m=0.3)
    after_both = actions.use_preset(actions.use_preset(work, first), second)
    assert after_both == actions.use_preset(work, second)


def test_what_was_changed_by_hand_outlasts_the_next_preset():
    work = edit(actions.use_preset(blok_a(), "fire_prevention"), 0, fire_probability=0.3)
    work = actions.use_preset(edit(work, 1, name="Renamed"), "forty")
    assert [stratum.fire_probability for stratum in work.scenario.strata] == [0.3, 0]


def test_a_field_result_is_taken_back_from_another_unit_and_after_saving():
    before = on(two_units())
    work = edit(with_dipwells(before, 0), 0, earlier_fires=2)
    work = bundle.loads(bundle.dumps(landscape.open_unit(work, WEST))).restore().work
    work = landscape.open_unit(actions.take_back_field_result(work, "dipwells", 0), WHOLE)
    assert work.version == edit(before, 0, earlier_fires=2).version


def test_the_same_bytes_are_held_and_surveyed_once():
    copies = {
        role: [
            SharedFile.of(f.upload._replace(content=bytes(bytearray(f.content.data))))
            for f in files
        ]
        for role, files in two_units().files.items()
    }
    again = MapLayers({role: tuple(files) for role, files in copies.items()}, two_units().choices)
    assert again.files["canals"][0].content is two_units().files["canals"][0].content
    assert again.landscape() is two_units().landscape()


def test_a_hundred_undo_steps_on_siak_add_under_20_mb(samples):
    names = {"land_cover": "LC_2018_clip.shp", "canals": "Canal_Riau_clip.shp"}
    uploads = {role: gis.files_at(samples / "siak" / name) for role, name in names.items()}
    history = History(on(MapLayers.of(uploads, Choices()), range(1, 21)))
    totals(history.present)
    tracemalloc.start()
    for step in range(STEPS):
        work = history.present
        match step % 4:
            case 0:
                work = choose(work, *range(1, 30 + 4 * step))
            case 1:
                work = edit(work, 0, water_table_depth_m=step / 100)
            case 2:
                work = landscape.set_class(work, "2014", "CD"[step // 4 % 2]).work
            case 3:
                work = actions.use_preset(work, ("fire_prevention", "forty")[step // 4 % 2])
        history = history.after(work)
        totals(history.present)
    gc.collect()
    added, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(history.past) == STEPS
    assert added < 20e6
