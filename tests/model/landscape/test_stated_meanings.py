"""What a layer says in a second field, in its band or in its name."""

import numpy as np
import pytest
from rasterio.io import MemoryFile

from peatdash.formats.decoding import Upload
from peatdash.inputs.map_layers import MapLayers
from peatdash.messages import InputError, Question
from peatdash.model.landscape.choices import Choices
from peatdash.text import Say
from tests.model.landscape.test_sorting import layers_of
from tests.support.site import box, map_layers, raster


def depth_raster(name, values, unit=None, nodata=None, **choices):
    with MemoryFile(raster(np.array([values], "float32"), 500)) as file, file.open() as plain:
        profile, cells = plain.profile | {"nodata": nodata}, plain.read()
    with MemoryFile() as file:
        with file.open(**profile) as image:
            image.write(cells)
            image.units = (unit,) if unit else image.units
        return MapLayers.of({"depth": [Upload(name, file.read())]}, Choices(**choices))


def metres(layers):
    depths = layers.raster("depth")
    return layers.inputs().metres(depths.name, depths.values, None).tolist()


@pytest.mark.parametrize(
    ("name", "values", "stated", "expected"),
    [
        ("a.tif", [5.5, 10], {"unit": "ft"}, [1.6764, 3.048]),
        ("tebal_dm.tif", [15.5, 20], {}, [1.55, 2]),
        ("depth_cm_30m.tif", [150, 200], {}, [1.5, 2]),
        ("a.tif", [100, 150, 255], {"nodata": -9999, "depth_unit": "cm"}, [1, 1.5, 2.55]),
    ],
)
def test_a_raster_s_own_unit_and_no_data_are_believed(name, values, stated, expected):
    assert metres(depth_raster(name, values, **stated)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "values"), [("depth_30m.tif", [2, 3]), ("depth_cm.tif", [1.5, 3]), ("a.tif", [0.1, 1])]
)
def test_a_cell_size_or_an_unlikely_unit_is_not_believed(name, values):
    with pytest.raises(Question, match=r"Say whether|may be the chance"):
        metres(depth_raster(name, values))


def test_a_map_of_the_chance_of_peat_is_refused_with_its_repair():
    with pytest.raises(InputError, match=r"chance or the share of peat.*>= 0\.5"):
        depth_raster("peat_probability.tif", [0.05, 0.95]).account("depth")


@pytest.mark.parametrize(
    ("fields", "choices", "expected"),
    [
        ({"D_MIN_CM": [100, 300], "D_MAX_CM": [200, None]}, {}, [1.5, 3]),
        ({"depth_min": [1], "depth_max": [2]}, {"depth_unit": "m"}, [1.5]),
        ({"tebal_min_m": [1], "tebal_maks_m": [2]}, {"fields": {"depth": "tebal_maks_m"}}, [2]),
        ({"min_depth_m": [1], "max_depth_m": [2], "depth_m": [1.2]}, {}, [1.2]),
        ({"TBL_GMBT": [60], "tbl_id": [7]}, {"depth_unit": "cm"}, [0.6]),
    ],
)
def test_a_range_in_two_fields_is_read_at_its_middle(fields, choices, expected):
    layers = layers_of("peat", choices, **fields)
    assert layers.inputs("peat").feature_depths().tolist() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("fields", "years", "left_out"),
    [
        ({"B2015": [1, 0, 0], "B2019": [1, 1, 0]}, [2015, 2019, 2019], {"unburnt": 1}),
        ({"FIRE97": [1, 0], "FIRE15": [1, 1]}, [1997, 2015, 2015], {}),
        ({"Karhutla_2015": [99.6, 0], "Luas_2019": [100, 97]}, [2015, 2019, 2019], {}),
        ({"burn_m2_2015": [1e6, None], "2019": [0, 0]}, [2015], {"unburnt": 1}),
        ({"pct_2015": [100, 0], "pct_2019": [95.5, 100]}, [2015, 2019, 2019], {}),
        ({"tahun": ["2015, 2019", "2019"]}, [2015, 2019, 2019], {}),
        ({"tahun": [2019, 2019], "terbakar_2015": ["Ya", "Tidak"]}, [2019, 2019], {}),
    ],
)
def test_a_scar_counts_for_each_year_that_it_burnt(fields, years, left_out):
    layers = layers_of("burns", **fields)
    assert layers.inputs("burns").burn_years().tolist() == years
    assert layers.account("burns").left_out == left_out


@pytest.mark.parametrize(
    "fields", [{"ha_2015": [1, 0], "ha_2019": [0, 1]}, {"ha_2015": [35, 0], "ha_2019": [0, 100]}]
)
def test_part_of_a_feature_is_no_scar(fields):
    with pytest.raises(InputError, match=r"ha_2015.*does not show which land burnt") as caught:
        layers_of("burns", **fields).inputs("burns").burn_years()
    assert not isinstance(caught.value, Question)


def test_letters_are_asked_about_if_the_layer_describes_them_otherwise():
    def account(**described):
        return map_layers(land_cover=[box(0, 500, **{"class": "A"}, **described)]).account(
            "land_cover"
        )

    assert "A = Oil palm" in str(account(desc="Oil palm").question_about(["A"]))
    assert account(desc="Oil palm").letters == ["A"]
    assert not account(desc="Primary swamp forest", name="Air Hitam").letters


def test_the_account_names_the_fields_that_sort_together():
    layers = layers_of("canals", waterway=["canal", "river", None], highway=[None, None, "track"])
    assert "Kinds of feature from “waterway”, “highway”." in layers.account("canals").details(Say())


def test_work_of_format_5_is_not_read_for_short_years_or_amounts():
    old = {"read_as_format_5": True}
    canals = layers_of("canals", old, STATUS15=["Aktif", "Rencana"]).inputs("canals")
    assert canals.large_canals().tolist() == [True, False]
    burns = layers_of("burns", old | {"burn_year": 2019}, ha_2015=[99, 0], ha_2019=[99, 99])
    assert burns.inputs("burns").burn_years().tolist() == [2019, 2019]
