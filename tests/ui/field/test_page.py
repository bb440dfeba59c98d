import pytest

from peatdash import field
from peatdash.formats.decoding import Upload
from peatdash.inputs.shared_files import SharedFile
from peatdash.model import units
from peatdash.text import Say
from peatdash.work.tables import KeptTable
from tests.support.dashboard import Dashboard


def tab(name, language="en", **opened):
    opened[f"field_data_tab_{language}"] = Say(language)(f"{name}.title")
    return Dashboard(
        "field_data", units.bundled()[units.OPENING].scenario(language), language, **opened
    )


def with_file(name, text):
    dashboard = tab(name)
    table = KeptTable(SharedFile.of(Upload("mine.csv", text.encode())))
    dashboard.visit.do(dashboard.visit.work.with_table(name, table))
    return dashboard.run()


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("name", field.KINDS)
def test_every_example_gives_a_labelled_result_and_a_plot(name, language):
    dashboard = tab(name, language, **{f"{name}_options": True, f"{name}_how": True})
    assert Say(language)("field.invented") in dashboard.click(f"{name}_example").text
    assert dashboard.figures or "pd-track" in dashboard.html


def test_a_result_goes_to_the_chosen_stratum_with_its_source_and_is_undone():
    dashboard = with_file("cores", field.kind("cores").example().decode())
    before = dashboard.scenario
    dashboard.set("selectbox", "cores_stratum", "Forest").click("cores_use")
    burnt, forest = dashboard.scenario.strata
    assert burnt == before.strata[0]
    assert forest.peat_depth_m == 5.833
    assert forest.sources["peat_depth_m"] == "Peat cores: mine.csv (cores: 6)"
    assert dashboard.click("cores_take_back").scenario == before


def test_an_example_never_counts_as_measured():
    dashboard = tab("dipwells").click("dipwells_example").click("dipwells_use")
    assert dashboard.visit.stratum.sources["water_table_depth_m"] == "assumed"


def test_a_short_record_needs_a_say_so_and_stays_flagged():
    rows = "".join(f"W1,2025-01-{day},{20 + day}\n" for day in range(10, 30))
    dashboard = with_file("dipwells", "Well,Date,Depth below surface (cm)\n" + rows)
    assert dashboard.app.button(key="dipwells_use").disabled
    dashboard.app.checkbox[0].check()
    dashboard.run().click("dipwells_use")
    assert "too short to be a yearly mean" in dashboard.go("scenario").text


def test_a_measured_loss_stands_beside_the_routes():
    dashboard = tab("subsidence").click("subsidence_example")
    for box in dashboard.app.checkbox:
        box.check()
    assert "Measured here" in dashboard.run().click("subsidence_use").go("scenario").text


def test_a_question_is_asked_and_answered_on_the_page():
    dashboard = with_file("cores", "Depth,Bulk density\n0-20,0.1\n")
    assert "centimetres or metres?" in dashboard.text
    assert (
        "in 0.2 m of peat"
        in dashboard.set("selectbox", "cores_option_interval_unit", "Centimetres").sentence
    )


def test_dipwells_offer_their_date_and_error():
    text = with_file("dipwells", field.kind("dipwells").example().decode()).text
    assert "describes: 2023 (now 2012)" in text
    assert "Standard error of the water table: 7.4" in text


def test_a_record_from_after_the_first_year_is_dated_once_that_is_moved():
    late = field.kind("dipwells").example().decode().replace(",202", ",203")
    dashboard = with_file("dipwells", late)
    before = dashboard.scenario
    assert "describes 2033, which is after the first projected year, 2027" in dashboard.text
    stratum = dashboard.click("dipwells_use").visit.stratum
    assert stratum.water_table_year is None
    assert stratum.water_table_depth_m and stratum.water_table_error_m
    dashboard.visit.update(dashboard.scenario.changed(start_year=2033))
    assert dashboard.run().click("dipwells_use").visit.stratum.water_table_year == 2033
    assert dashboard.click("dipwells_take_back").scenario.strata == before.strata


def test_a_pilot_dam_sets_the_lift_length_and_says_what_that_does():
    dashboard = with_file("pilot", field.kind("pilot").example().decode())
    before = dashboard.scenario
    without = "Without this length, the dams avoid 310,000 t CO₂"
    assert without in dashboard.text
    project = dashboard.click("pilot_use").scenario.project
    assert project.lift_length_m == pytest.approx(86, abs=0.5)
    assert project.lift_length_source == "Pilot dam: mine.csv (8 wells, ± 8 m)"
    middle = Say().mass(dashboard.visit.outcome.dams.figures().middle, figures=2)
    assert without in dashboard.text
    assert f"With it, they avoid {middle}" in dashboard.text
    assert dashboard.click("pilot_take_back").scenario == before


def test_an_invented_lift_length_is_marked_for_as_long_as_it_is_in_use():
    visit = tab("pilot").click("pilot_example").click("pilot_use").visit
    assert "lift_length_assumed" in [note.code for note in visit.outcome.notes]
    visit.update(visit.scenario.with_project(lift_length_m=50))
    assert visit.scenario.project.lift_length_source is None
    assert "lift_length_assumed" not in [note.code for note in visit.outcome.notes]


def test_wells_that_cannot_tell_are_drawn_and_offer_nothing():
    dashboard = with_file("pilot", "distance_m,before_m,after_m\n20,0.9,0.3\n70,0.7,0.4\n")
    assert dashboard.sentence.startswith("Can't tell")
    assert len(dashboard.figures) == 2
    assert "pilot_use" not in [button.key for button in dashboard.app.button]
