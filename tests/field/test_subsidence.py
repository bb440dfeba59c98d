import json

import numpy as np
import pytest
from pytest import approx

from peatdash.field.subsidence import KIND
from peatdash.messages import Question
from peatdash.science.subsidence import carbon_tc_ha_m, wet_season_rate
from peatdash.text import Say
from tests.support.field_tables import analysed


def run(text, **options):
    return analysed(KIND, text, options)


def swinging(first, last, step="M", header="elevation (cm)", cm_yr=2.0):
    """A steady fall, under a swing of 4 cm that peaks in February."""
    dates = np.arange(first, last, dtype=f"M8[{step}]").astype("M8[D]")
    years = dates.astype(int) / 365.25
    heights = 500 - cm_yr * years + 2 * np.cos(2 * np.pi * (years - 0.12))
    rows = (f"P,{date},{height:.4f}\n" for date, height in zip(dates, heights, strict=True))
    return f"pole,date,{header}\n" + "".join(rows)


def test_rate_by_hand():
    days = np.arange(4) * 365.25
    heights = np.array([0, -0.03, -0.03, -0.06])
    rate = wet_season_rate(days, heights, np.ones(4, bool), 25)
    assert (rate.m_yr, rate.years) == approx(((0.06 + 2 * 0.06 + 3 * 0.06) / (3 + 8 + 9), 3))


def test_carbon_by_hand():
    assert carbon_tc_ha_m(0.089, 0.58, 1) == approx(516.2)
    assert carbon_tc_ha_m(0.1, 0.5, 0.6) == approx(300)


@pytest.mark.parametrize(
    "period",
    [
        ("2011-01", "2013-02"),
        ("2011-02", "2014-09"),
        ("2011-08", "2014-03"),
        ("2011-03", "2017-12"),
        ("2011-02-20", "2013-12-10", "D"),
    ],
)
def test_a_seasonal_swing_gives_back_the_trend(period):
    found = run(swinging(*period)).as_dict()
    assert found["rate_cm_yr"] == approx(2, abs=0.01)
    assert found["loss_tc_ha_yr"] == approx(10.324, abs=0.05)


@pytest.mark.parametrize(
    ("period", "flag"), [(("2011-01", "2013-01"), "too_short"), (("2011-07", "2013-08"), "no_pair")]
)
def test_no_rate_without_wet_seasons_two_years_apart(period, flag):
    result = run(swinging(*period))
    assert (result.as_dict()["rate_cm_yr"], result.offers, result.spread) == (None, [], None)
    assert result.as_dict()["poles"][0]["flags"] == [flag]
    assert "no rate" in result.headline(Say()).sentence
    assert all(each.data(Say()) for each in result.exhibits(Say()))


def test_the_wet_season_can_be_moved():
    found = run(swinging("2011-07", "2013-08"), wet_month=7).as_dict()
    assert found["rate_cm_yr"] == approx(2, abs=0.01)


def test_under_five_years_is_a_doubt():
    assert run(swinging("2011-01", "2015-02")).offers[0].doubt
    (offer,) = run(swinging("2011-01", "2016-02")).offers
    assert (offer.key, offer.covers, offer.doubt) == ("measured_loss_tc_ha_yr", "CDE", None)


@pytest.mark.parametrize(
    "options",
    [{"land": "lightly_drained_forest"}, {"drained_year": 2007}, {"measures": "top_to_surface"}],
)
def test_no_carbon_where_the_method_does_not_hold(options):
    result = run(swinging("2011-01", "2017-02"), **options)
    assert (result.as_dict()["loss_tc_ha_yr"], result.offers) == (None, [])
    assert "No carbon figure" in result.headline(Say()).details[1]


def test_a_wide_table_with_the_users_own_peat():
    text = "Tanggal;P1;P2\n15/01/2016;400;500\n15/01/2020;440;620\n"
    own = {"bulk_density": 0.1, "carbon_percent": 50, "oxidation_percent": 60, "drained_year": 2011}
    found = run(text, measures="top_to_surface", reading_unit="mm", **own).as_dict()
    keys = ("rate_cm_yr", "se_cm_yr", "loss_tc_ha_yr", "loss_se_tc_ha_yr")
    assert [found[key] for key in keys] == approx([2, 1, 6, 3])


@pytest.mark.parametrize(
    ("header", "option"), [("elevation", "reading_unit"), ("subsidence (cm)", "measures")]
)
def test_doubt_is_a_question(header, option):
    with pytest.raises(Question) as raised:
        run(swinging("2011-01", "2014-01", header=header))
    assert raised.value.option == option


def test_a_jump_is_a_doubt():
    result = run(swinging("2011-01", "2017-02") + "P,2017-02-01,300\n")
    assert "jumps" in result.offers[0].doubt.worded(Say())


@pytest.mark.parametrize("language", ["en", "id"])
def test_the_example_passes_its_checks(command, tmp_path, language):
    file = tmp_path / "poles.csv"
    file.write_bytes(KIND.example())
    code, out, _ = command("subsidence", file, "--format", "json", "--lang", language)
    found = json.loads(out)
    assert (code, found["poles_with_rate"], found["for_scenario"][0]["doubt"]) == (0, 5, None)
    assert all(each.data(Say(language)) for each in run(file.read_text()).exhibits(Say(language)))
