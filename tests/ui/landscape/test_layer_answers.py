import numpy as np

from peatdash.formats.decoding import Upload
from peatdash.inputs.shared_files import SharedFile
from peatdash.work import bundle
from peatdash.work.work import Work
from tests.support.dashboard import Dashboard
from tests.support.site import SETTINGS, box, canal, map_layers, raster

SHRUB = [box(0, 1500, code=20071)]
COARSE = {"cell_m": 100}


def page_with(layers):
    return Dashboard("landscape", Work.of(SETTINGS).with_layers(layers))


def test_a_card_gives_its_account_and_takes_the_answers_to_its_questions():
    canals = [canal(0, jenis="Kanal", luas=1), canal(500, jenis="Jalan"), canal(900, jenis="S/K")]
    burns = [box(0, 500, BurnDate=258)]
    page = page_with(map_layers(COARSE, land_cover=SHRUB, canals=canals, burns=burns))
    assert "may not be open canals: jenis “S/K” (1)" in page.text
    assert "seems to hold the day of the year" in page.text
    page.click("leave_out_canals").set("text_input", "year_burnt", "2019")
    assert "Features used: 1. Left out: 2. Kinds of feature from “jenis”." in page.text
    assert "Fields not used: “luas”." in page.text
    page.set("multiselect", "left_out_canals", ["jenis: Jalan"]).click("build")
    assert page.visit.work.mapped.landscape.canal_numbers == {1, 3}
    assert {stratum.fire_years for stratum in page.scenario.strata} == {(), (2019,)}
    again = bundle.loads(bundle.dumps(page.visit.work)).restore().work
    assert again.mapped.landscape.canal_numbers == {1, 3}


def test_a_raster_of_burn_days_asks_for_its_year_and_leaves_unburnt_cells_out():
    cells = np.tile(np.array([240, 0, 270], "int16"), (4, 1))
    burns = SharedFile.of(Upload("days.tif", raster(cells, 500, north=2000)))
    page = page_with(map_layers(COARSE, land_cover=SHRUB).with_files("burns", [burns]))
    assert "seems to hold the day of the year" in page.text
    page.set("text_input", "year_burnt", "2019").click("build")
    areas = {each.fire_years: round(each.area_ha) for each in page.scenario.strata}
    assert areas == {(): 100, (2019,): 200}


def test_letters_wait_for_the_user_and_a_code_is_marked_in_one_click():
    cells = np.tile(np.array([100, 250, 999], "int16"), (4, 1))
    depth = SharedFile.of(Upload("depth.tif", raster(cells, 500, north=2000)))
    cover = [box(0, 1500, KODE="B"), box(1500, 2000, KODE="A")]
    layers = map_layers(COARSE, land_cover=cover, burns=[box(0, 1500, tgl="15/09/19")])
    page = page_with(layers.with_files("depth", [depth]).choosing(depth_unit="cm"))
    page.set("selectbox", "burn_date_order", "Day/month/year").click("build")
    assert "often a code for no data" in page.text
    page.click("is_no_data").click("build")
    assert page.app.selectbox(key="class_B").value is None
    page.click("as_klhk").click("build")
    found = {(s.land_cover, s.fire_years, s.peat_depth_m) for s in page.scenario.strata}
    assert found == {("D", (2019,), depth) for depth in (1, 2.5, None)}


def test_older_work_is_asked_nothing_until_it_is_built_again():
    peat = [box(0, 1000, JENIS="G"), box(1000, 1500, JENIS="M")]
    page = page_with(map_layers(COARSE | {"read_plainly": True}, land_cover=SHRUB, peat=peat))
    assert "may not be peat" not in page.text
    assert "may not be peat" in page.click("build").text
    assert round(page.click("leave_out_peat").click("build").scenario.area_ha) == 200


def test_cards_read_a_range_of_depths_and_a_field_for_each_year():
    peat, burns = [box(0, 1500, D_MIN_CM=100, D_MAX_CM=200)], [box(0, 1500, B2015=0, B2019=1)]
    page = page_with(map_layers(COARSE, land_cover=SHRUB, peat=peat, burns=burns)).click("build")
    assert [(s.peat_depth_m, s.fire_years) for s in page.scenario.strata] == [(1.5, (2019,))]


def test_cards_ask_about_a_permit_s_date_an_enclave_sizes_and_contours():
    layers = map_layers(
        COARSE,
        land_cover=SHRUB,
        boundary=[box(0, 1000, name="A", KET="HGU"), box(1000, 1500, name="A", KET="Enclave")],
        canals=[canal(0, size="8 x 6 x 3"), canal(500, size="1 x 1 x 1")],
        peat=[box(0, 1500, ContourMin_m=1, ContourMax_m=2)],
        burns=[box(0, 1500, TGL_SK="2009-03-14")],
    )
    page = page_with(layers)
    assert "seems to date something other than the fires" in page.text
    assert page.app.selectbox(key="field_depth").options[0] == "ContourMax_m"
    page.click("leave_out_boundary").set("text_input", "year_burnt", "2019")
    page.set("selectbox", "field_width", "size").set("selectbox", "field_depth", "ContourMax_m")
    [stratum] = page.click("build").scenario.strata
    assert (round(stratum.area_ha), stratum.peat_depth_m) == (200, 1.5)
    assert (stratum.fire_years, page.visit.work.mapped.landscape.canal_numbers) == ((2019,), {1})
