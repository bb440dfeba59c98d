"""The bundled units hold the papers' facts, and say where each value came from."""

import re
from statistics import mean

import pytest

from peatdash.model.tier2 import assess
from peatdash.model.units import OPENING, bundled, in_language
from peatdash.text.say import LANGUAGES

KEYS = [
    "kfcp_blok_a",
    "kfcp_blok_e",
    "sebangau",
    "berbak",
    "danau_sentarum",
    "riau_oil_palm",
    "riau_acacia",
    "own",
]
CITATION = re.compile(r"assumed|(Hooijer et al\. \(2014\)|Warren et al\. \(2012\)), (Table |§).+")


def names(scenario):
    return [stratum.name for stratum in scenario.strata]


def test_the_opening_unit_comes_first():
    assert list(bundled()) == KEYS
    assert KEYS[0] == OPENING


@pytest.mark.parametrize("key", KEYS)
def test_a_unit_is_whole_in_every_language(key):
    unit = bundled()[key]
    assert set(unit.name) == set(unit.description) == set(LANGUAGES)
    assert (unit.place is None) == (key == "own")
    for language in LANGUAGES:
        scenario = unit.scenario(language)
        assert (scenario.unit, scenario.name) == (key, unit.name[language])
        assert (scenario.start_year, scenario.years) == (2027, 30)
        assert in_language(unit.scenario(), language) == scenario
        assert in_language(scenario, "en") == unit.scenario()


@pytest.mark.parametrize("key", KEYS)
def test_every_given_value_has_a_source(key):
    for stratum in bundled()[key].scenario().strata:
        assert set(stratum.sources) == stratum.model_fields_set - {"name", "sources"}
        assert all(CITATION.fullmatch(source) for source in stratum.sources.values())


def test_illustrative_estates_cite_nothing():
    estates = [unit for unit in bundled().values() if unit.illustrative]
    assert [unit.key for unit in estates] == ["riau_oil_palm", "riau_acacia"]
    for unit in estates:
        assert set(unit.scenario().strata[0].sources.values()) == {"assumed"}
        assert unit.scenario().project.water_table_target_m == 0.40


def test_hooijer_section_1_2_and_table_1():
    blok_a, blok_e = (bundled()[key].scenario() for key in KEYS[:2])
    assert (blok_a.area_ha, blok_e.area_ha) == (44_500, 75_000)
    depths = {s.land_cover: s.peat_depth_m for s in blok_a.strata + blok_e.strata}
    assert depths == {"D": 6.92, "C": 7.42, "B": 9.37}
    assert {(s.canal_spacing_m, s.drained_year) for s in blok_a.strata} == {(2600, 1996)}


def test_canal_spacing_drives_the_opening_unit():
    scenario = bundled()[OPENING].scenario()
    assert {assess(scenario, stratum).driver for stratum in scenario.strata} == {"canal_spacing"}


@pytest.mark.parametrize(
    ("key", "transects_m"),
    [
        ("sebangau", [2.68, 2.67, 3.75, 3.73]),
        ("berbak", [4.30, 6.32]),
        ("danau_sentarum", [9.17, 6.17, 2.28, 12.07]),
    ],
)
def test_warren_table_3(key, transects_m):
    (stratum,) = bundled()[key].scenario().strata
    assert stratum.peat_depth_m == pytest.approx(mean(transects_m), abs=0.005)


def test_danau_sentarum_is_north_of_the_equator():
    assert bundled()["danau_sentarum"].place.lat == pytest.approx(0.8, abs=0.05)


def test_translation_leaves_the_users_names_and_values_alone():
    mine = bundled()[OPENING].scenario().with_stratum(0, name="East").changed(name="Plan 2")
    translated = in_language(mine.with_stratum(1, area_ha=12), "id")
    assert (translated.name, names(translated)) == ("Plan 2", ["East", "Hutan"])
    assert translated.strata[1].area_ha == 12


def test_translation_never_makes_two_names_alike():
    mine = bundled()[OPENING].scenario().with_stratum(0, name="Hutan")
    for language in LANGUAGES:
        assert names(in_language(mine, language)) == ["Hutan", "Forest"]


@pytest.mark.parametrize("unit", [None, "elsewhere"])
def test_a_scenario_of_no_bundled_unit_is_not_translated(unit):
    mine = bundled()[OPENING].scenario().changed(unit=unit)
    assert in_language(mine, "id") is mine
