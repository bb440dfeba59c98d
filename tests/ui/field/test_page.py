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
