"""What each release stored still opens, whole. The fixtures were written by those releases."""

import json
import os
import shutil

import pytest

import peatdash
from peatdash.inputs import scenario_file
from peatdash.messages import Question
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.ranking import Ranking
from peatdash.model.outcome import Outcome
from peatdash.model.plan.sites import sited_canals
from peatdash.text import Say
from peatdash.work import bundle, landscape, link, old_saves, store
from peatdash.work.card import new_id
from peatdash.work.desk import Desk
from peatdash.work.version import Site, Version
from peatdash.work.work import Work
from tests.support.dashboard import Dashboard
from tests.support.site import box, canal, map_layers
from tests.support.works import SHRUB, blok_a, rezipped, totals


@pytest.fixture
def old(fixtures):
    return fixtures / "format_1"


@pytest.fixture
def recorded(old):
    return json.loads((old / "results.json").read_text())


@pytest.fixture
def restored(old):
    return bundle.loads((old / "work.peatdash").read_bytes()).restore()


def assert_gives(source, expected):
    found = peatdash.run(source).to_dict()
    assert (found["name"], len(found["strata"])) == (expected["name"], expected["strata"])
    for level, figures in expected["references"].items():
        assert {key: found["references"][level][key] for key in figures} == pytest.approx(figures)
    assert [each["name"] for each in found["alternatives"]] == list(expected["alternatives"])
    for each in found["alternatives"]:
        assert each["avoided_tc"] == pytest.approx(expected["alternatives"][each["name"]])


def desk_on(folder, tab=None):
    shelf = store.Shelf(store.token())
    shutil.copytree(folder, shelf.folder)
    desk = Desk(shelf, tab or new_id(), blok_a())
    old_saves.take_over(desk)
    assert desk.resume(tab)
    desk.save(desk.piece.card.view)
    return desk


def test_a_scenario_file_and_a_link(old, recorded):
    scenario = peatdash.load(old / "scenario.toml")
    assert Work.of(scenario).scenario == scenario
    assert_gives(scenario, recorded["scenario"])
    assert_gives(Work.of(link.decode((old / "link.txt").read_text())).scenario, recorded["link"])
    small = peatdash.load(old / "small/scenario.toml")
    assert link.decode((old / "small/link.txt").read_text()) == small


def test_a_work_file_has_its_figures_its_map_its_canals_and_its_tables(old, restored, recorded):
    work = restored.work
    assert_gives(old / "work.peatdash", recorded["work"])
    assert_gives(work.scenario, recorded["work"])
    assert (list(restored.notes), work.mapped.chosen) == ([], {1, 2, 5})
    assert Ranking(work.mapped).units.avoidable_tc.sum() == pytest.approx(totals(work)[1])
    assert work.estate.blocks[0].name
    assert work.tables["cores"].reading.decimal == "comma"
    assert dict(work.tables["cores"].options) == {"interval_unit": "cm"}
    others = {other.scenario.unit: other for other in restored.others}
    assert others.keys() == recorded["other_units"].keys()
    for unit, other in others.items():
        assert_gives(other.scenario, recorded["other_units"][unit])
        assert bundle.loads(bundle.dumps(other)).restore().work == other
    assert others["landscape:1"].mapped.chosen == {1, 2, 5}
    assert bundle.loads(bundle.dumps(work)).restore().work == work


def test_an_old_alternative_has_its_strata_and_says_that_its_canals_were_not_recorded(
    restored, recorded
):
    page = Dashboard("canal_blocking", restored.work, canal_blocking_tab_en="Alternatives")
    assert page.text.count("its canals were not recorded") == 2
    page.click("restore_1")
    expected = recorded["work"]["alternatives"]["Two canals"]["adjusting_residual"]
    assert totals(page.visit.work)[1] == pytest.approx(expected)
    assert page.visit.work.mapped is None
    assert page.visit.work.layers == restored.work.layers
    assert "which canals were chosen, were not recorded" in page.go("scenario").text
    assert "Illustrative: not a real place" in page.text


def test_split_strata_are_joined_when_canals_are_next_chosen_and_the_user_is_told(restored):
    changed = landscape.choose_canals(restored.work, [1, 2])
    strata = changed.work.scenario.strata
    assert "The strata are now whole" in changed.notes[0].worded(Say())
    assert changed.work.scenario.area_ha == pytest.approx(restored.work.scenario.area_ha)
    assert not any("not blocked" in stratum.name for stratum in strata)
    (measured,) = (stratum for stratum in strata if stratum.water_table_depth_m is not None)
    assert "wells.csv" in measured.sources["water_table_depth_m"]


def test_a_file_saved_while_its_canals_and_its_strata_disagreed_shows_those_of_its_strata(old):
    """Format 1 left the last choice of canals in place when an alternative was loaded."""
    every_canal = peatdash.load(old / "work.peatdash").alternatives[0].scenario
    text = scenario_file.dumps(every_canal)
    content = rezipped(
        (old / "work.peatdash").read_bytes(),
        lambda name, member: text if name == "scenario.toml" else member,
    )
    work = bundle.loads(content).restore().work
    assert (work.mapped.chosen, work.mapped.is_split) == (None, False)
    assert totals(work) == totals(Work.of(every_canal))


def test_a_visitors_folder_on_the_server(old, restored, recorded):
    desk = desk_on(old / "stored", old_saves.tab_id("a" * 32))
    assert desk.work == restored.work
    assert (desk.piece.card.view.species, desk.notes) == ("c", [])
    assert desk.shelf.old_saves() == []
    works = []
    for card in desk.listing():
        desk.reopen(card.piece)
        works.append(desk.work)
    expected = [
        restored.work,
        *restored.others,
        Work.of(link.decode((old / "link.txt").read_text())),
    ]
    assert len(works) == len(expected)
    assert all(work in works for work in expected)


def test_an_empty_newest_save_hides_no_other_and_refreshes_make_one_piece(old, tmp_path):
    for number in range(9):
        shutil.copy(old / "small/stored.json", tmp_path / f"{number:032}.json")
        os.utime(tmp_path / f"{number:032}.json", (1e9 + number, 1e9 + number))
    (tmp_path / f"{9:032}.json").touch()
    desk = desk_on(tmp_path)
    assert (desk.work.scenario.name, desk.piece.card.view.language) == ("Burnt block", "id")
    assert sum(card.name == "Burnt block" for card in desk.listing()) == 1
    assert "most recent save is damaged" in desk.notes[-1].worded(Say())


def test_a_small_work_file(old):
    work = bundle.loads((old / "small/work.peatdash").read_bytes()).restore().work
    assert (work.alternatives[0].name, work.scenario.overrides[0].value) == ("First", 10)
    assert (work.scenario.area_ha, work.mapped.chosen) == (pytest.approx(400, 1e-4), {1})


@pytest.mark.parametrize(
    ("name", "chosen", "wide"),
    [
        ("format_2", {2}, True),
        ("format_3", {2, 3}, False),
        ("format_4", {2}, False),
        ("format_5", {2}, False),
    ],
)
def test_one_of_everything(fixtures, name, chosen, wide):
    folder = fixtures / name
    restored = bundle.loads((folder / "work.peatdash").read_bytes()).restore()
    work = restored.work
    assert_gives(work.scenario, json.loads((folder / "results.json").read_text()))
    assert (list(restored.notes), work.mapped.chosen) == ([], chosen)
    assert work.alternatives[0].version.mapped.chosen == {1, 3}
    assert work.mapped.has_wide_bands == work.alternatives[0].version.mapped.has_wide_bands == wide
    assert work.mapped.elsewhere.strata[0].water_table_depth_m is not None
    assert (set(work.tables), set(work.typed)) == ({"cores", "dipwells"}, {"estate"})
    assert {each.by for each in work.version.applied} == {"dipwells", "preset"}
    assert work.draft.files
    assert bundle.loads(bundle.dumps(work)).restore().work == work
    desk = desk_on(folder / "stored")
    assert (desk.work, desk.listing()[0].name) == (work, "Everything")


def test_format_3_keeps_the_dams_figures_and_wide_bands_that_were_saved_again(fixtures):
    folder = fixtures / "format_3"
    work = bundle.loads((folder / "work.peatdash").read_bytes()).restore().work
    recorded = json.loads((folder / "results.json").read_text())["dams"]
    assert work.outcome.dams.figures()._asdict() == pytest.approx(recorded)
    older = work.alternatives[1].version.mapped
    assert (older.has_wide_bands, older.chosen) == (True, {2})


def test_format_4_keeps_a_budget_its_forced_canal_and_its_file(fixtures):
    folder = fixtures / "format_4"
    work = bundle.loads((folder / "work.peatdash").read_bytes()).restore().work
    plan = work.loading_alternative("A budget").scenario.plan
    assert (plan.budget, plan.forced_in) == (1100, (4,))
    assert [canal.number for canal in plan.canals] == [3, 4]
    recorded = json.loads((folder / "results.json").read_text())["plan"]
    found = peatdash.run(folder / "plan.toml").to_dict()["plan"]
    assert {key: found[key] for key in recorded} == pytest.approx(recorded)
    assert [len(each.sites) for each in sited_canals(peatdash.load(folder / "plan.toml"))] == [9]


def test_format_5_keeps_the_answers_about_its_files(fixtures):
    work = bundle.loads((fixtures / "format_5/work.peatdash").read_bytes()).restore().work
    reading = work.tables["cores"].reading
    assert (reading.total_rows, reading.hidden_rows) == ("leave_out", "use")
    answered = work.alternatives[-1].version
    assert list(answered.mapped.landscape.canal_numbers) == [1, 2]  # the river, but not the road
    assert {each.fire_years for each in answered.scenario.strata} == {(), (2019,)}


def test_format_5_is_read_by_its_own_rules_until_it_is_built_again(fixtures):
    """Its layers have an enclave, rock, a boundary among canals, and only a permit's date."""
    content = (fixtures / "format_5/doubtful.peatdash").read_bytes()
    work, _, notes = bundle.loads(content).restore()
    assert (list(notes), work.mapped.landscape.canal_numbers) == ([], {1, 2})
    assert [unit.name for unit in work.mapped.landscape.survey.units] == ["Jaya"]
    assert {each.fire_years for each in work.scenario.strata} == {(), (2009,)}
    assert bundle.loads(bundle.dumps(work)).restore().work == work
    with pytest.raises(Question):
        landscape.build(work, work.layers)


def test_format_6_keeps_the_answers_about_the_same_layers(fixtures):
    work, _, notes = bundle.loads((fixtures / "format_6/work.peatdash").read_bytes()).restore()
    assert (list(notes), work.mapped.landscape.canal_numbers) == ([], {1})
    names = [unit.name for unit in work.mapped.landscape.survey.units]
    assert names == ["Jaya (Hulu)", "Jaya (Hilir)"]
    assert {each.fire_years for each in work.scenario.strata} == {(), (2019,)}


def test_work_from_before_twins_were_joined_keeps_them_until_it_is_built_again():
    layers = map_layers(
        {"cell_m": 100, "canals_as_drawn": True, "read_plainly": True},
        land_cover=[box(0, 2000, code=SHRUB)],
        canals=[canal(500), canal(510), canal(1500)],
    )
    entered = layers.landscape().scenario(WHOLE, blok_a().scenario)
    older = Work(Version(entered, Site(layers, frozenset([2]))))

    def as_format_3(name, member):
        if name != "work.json":
            return member
        manifest = json.loads(member) | {"format": 3}
        del manifest["version"]["site"]["layers"]["choices"]["canals_as_drawn"]
        return json.dumps(manifest)

    restored = bundle.loads(rezipped(bundle.dumps(older), as_format_3)).restore()
    assert (restored.work, list(restored.notes)) == (older, [])
    again = landscape.build(older, layers).work.mapped
    assert (again.landscape.canal_numbers, again.chosen) == ({1, 3}, {1})


@pytest.fixture(params=["format_1", "format_1/small", "format_2"])
def older_work(fixtures, request):
    return bundle.loads((fixtures / request.param / "work.peatdash").read_bytes()).restore().work


def test_older_work_keeps_its_bands_when_other_canals_are_chosen(older_work):
    work = landscape.choose_canals(older_work, older_work.mapped.landscape.canal_numbers).work
    assert work.mapped.has_wide_bands
    assert "coarse_bands" in [note.code for note in work.outcome.notes]
    work = landscape.choose_canals(work, [1]).work
    whole = Outcome(work.mapped.whole.scenario).dams.figures(all_gases=False).middle
    assert Ranking(work.mapped).canals.dams_tc[0] == pytest.approx(whole)
    assert bundle.loads(bundle.dumps(work)).restore().work == work


def test_older_work_gets_fine_bands_when_built_again_and_keeps_what_was_entered(older_work):
    before = landscape.choose_canals(older_work, older_work.mapped.chosen).work
    changed = landscape.build(before, before.version.site.layers)
    after = changed.work
    assert not changed.is_new_place
    said = " ".join(note.worded(Say()) for note in changed.notes)
    assert "now in 10 m bands" in said
    assert "no longer apply" not in said
    assert (after.mapped.has_wide_bands, after.mapped.chosen) == (False, before.mapped.chosen)
    assert (after.alternatives, after.scenario.unit) == (before.alternatives, before.scenario.unit)
    assert after.scenario.project == before.scenario.project.changed(cropland_target_m=0.4)
    assert totals(after)[0] == pytest.approx(totals(before)[0], rel=2e-3)
    strata = {stratum.map_part: stratum for stratum in after.mapped.whole.entered.strata}
    measured = {"area_ha", "distance_bands", "canal_length_km"}
    for old in before.mapped.whole.entered.strata:
        assert strata[old.map_part].model_dump(exclude=measured) == old.model_dump(exclude=measured)
    assert min(stratum.distance_bands[0][0] for stratum in strata.values()) < 10
    assert landscape.build(after, after.layers) == (after, [], False)
