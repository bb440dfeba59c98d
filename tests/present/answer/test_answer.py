import pytest

from peatdash.model import units
from peatdash.model.outcome import Outcome
from peatdash.model.presets import PRESETS, dating_estimates
from peatdash.present.answer import answer
from peatdash.present.blocking import causes, reference_levels, uncertainty
from peatdash.text import Say
from tests.support.scenarios import hectare, run

CARBON = Say("en", "c")
TARGET = {"water_table_target_m": 0.1}
BLOCKED = {"canal_spacing_m": 2600, **TARGET}
BLOK_A = units.bundled()["kfcp_blok_a"].scenario()


def said(cover, **keys):
    return answer(run(hectare(cover, **keys)), CARBON)


def values(found):
    return {figure.kind: figure.value for figure in found.figures}


def with_a_plantation(**project):
    data = hectare("D", **BLOCKED, **project)
    return run(
        data | {"strata": [*data["strata"], {"name": "Palm", "area_ha": 9, "land_cover": "E"}]}
    )


def test_blok_a_leads_with_its_dams_and_sets_the_next_fire_beside_them():
    found = answer(Outcome(BLOK_A), Say())
    assert "286 dams would avoid about 310,000 t CO₂" in found.sentence
    assert values(found) == {
        "emitted": "13 million t CO₂",
        "dams": "310,000 t CO₂",
        "ceiling": "at most 6.6 million t CO₂",
    }
    assert found.figures[1].span.startswith("79,000 to 4.2 million t CO₂, by how far")
    assert found.figures[2].span.endswith("1.4 million t CO₂ at the one used here")
    assert "burnt land would release 3.5 million t CO₂, 11 times" in " ".join(found.details)
    assert "Enter a measured one" in found.caveats[0]


def test_tier_1_has_no_dams_figure_so_the_default_level_answers():
    *findings, says_so = said("D", **BLOCKED, level="ipcc").findings
    assert findings == said("D", **BLOCKED).findings
    assert "Tier 1 has no figure for dams" in says_so
    assert values(said("D", **BLOCKED, level="held"))["dams"] == "4.5 t C"


def test_cropped_land_has_its_own_line_and_is_in_neither_figure():
    alone = said("D", **BLOCKED)
    mixed = answer(with_a_plantation(cropland_target_m=0.4), CARBON)
    assert mixed.figures[1:] == alone.figures[1:]
    (line,) = (line for line in mixed.details if line.startswith("Cropped land"))
    # 9 ha × 30 years × 0.2 m, at 9.32 and at 24.5 t C for each metre
    assert "at 40 cm on all 9 ha, that would avoid 500 to 1,300 t C" in line
    assert "assumed to be 60 cm" in line


def test_cropped_land_that_follows_a_shallow_target_is_the_first_caveat():
    assert "would drown most crops" in answer(with_a_plantation(), CARBON).caveats[0]
    assert "drown" not in " ".join(answer(with_a_plantation(cropland_target_m=0.4), CARBON).lines)


def test_one_formula_is_not_called_an_agreement_of_three():
    found = said("E", water_table_target_m=0.4)
    assert values(found) == {"emitted": "440 t C", "cropland": "56 to 150 t C"}
    assert "agree" not in " ".join(found.lines)
    assert "single estimate" in found.figures[0].span


@pytest.mark.parametrize(
    ("cover", "keys", "reason"),
    [
        ("A", TARGET, "no forest or burnt land with large canals"),
        ("B", TARGET, "class B"),
        ("D", BLOCKED | {"blocked": False}, "no blocked canal serves"),
        ("D", TARGET | {"water_table_depth_m": 0.05}, "already as high as the target"),
        ("D", BLOCKED | {"canal_water_depth_m": 0.1}, "canal already stands as high"),
        ("D", BLOCKED | {"water_table_year": 1960}, "the land has sunk"),
        ("D", BLOCKED | {"drained_year": 2026, "years": 5}, "within five years of drainage"),
        ("C", BLOCKED | {"peat_depth_m": 0.12, "years": 100}, "peat runs out"),
        ("C", TARGET | {"canal_distance_m": 2500, "water_table_depth_m": 0.5}, "beyond the dams"),
        ("E", TARGET | {"crop": "sago"}, "sago and rice"),
        ("E", {"water_table_target_m": 0.7}, "already as high as the target"),
    ],
)
def test_nothing_avoided_comes_with_its_reason(cover, keys, reason):
    found = said(cover, **keys)
    assert found.figures[1].value == "0 t C"
    assert reason in found.details[0]


def test_a_lift_that_only_adds_methane_says_so():
    found = said("C", **BLOCKED, drained_year=2025, years=3, all_gases=True)
    assert "dams would add about" in found.sentence
    assert "methane" in found.details[0]
    assert "ceiling" not in values(found)


def test_a_small_figure_says_why_and_a_large_one_need_not():
    assert (
        said("D", **BLOCKED).details[0].startswith("Why so little: dams lift the water only near")
    )
    dense = TARGET | {"canal_spacing_m": 300, "water_table_depth_m": 0.6}
    assert not any(line.startswith("Why") for line in said("D", **dense).details)


def test_where_the_year_100_cap_binds_its_figure_stands_beside_the_answer():
    thin = {"canal_spacing_m": 600, "water_table_depth_m": 0.4, "level": "held", **TARGET}
    found = said("C", **thin, peat_depth_m=0.5)
    assert found.sentence.endswith("but the peat runs out, and only 0 t C of that lasts a century.")
    capped = " ".join(found.details)
    assert "Within the year-100 cap, the dams avoid 0 t C" in capped
    assert "year-100" not in " ".join(said("C", **thin, peat_depth_m=6).details)
    cropped = said("E", water_table_target_m=0.4, peat_depth_m=0.9)
    assert "within the year-100 cap the figure is 0 t C" in cropped.details[0]


def test_the_capped_ceiling_is_not_given_for_the_highest_level_alone():
    outcome = Outcome(BLOK_A.with_stratum(0, peat_depth_m=0.5).with_stratum(1, peat_depth_m=0.5))
    capped = " ".join(answer(outcome, Say()).details)
    assert "over the three KFCP levels is 0 t CO₂ to 2.7 million t CO₂" in capped


def test_a_canal_near_the_crest_is_the_reason_for_a_small_figure():
    high_canal = said("D", **BLOCKED, canal_water_depth_m=0.15)
    assert "canal already stands within 5 cm of the dams' crest" in high_canal.details[0]
    assert "crest" not in said("D", **BLOCKED, canal_water_depth_m=0.6).details[0]


def test_the_conservative_figure_is_within_the_cap():
    keys = {"canal_spacing_m": 600, "water_table_depth_m": 0.4, **TARGET}
    deep, thin = (run(hectare("C", **keys, peat_depth_m=peat_m)) for peat_m in (6, 0.5))
    assert 0 < deep.conservative_tc(200, False) < deep.dams.figures().middle
    assert thin.conservative_tc(200, False) <= 1e-9


@pytest.mark.parametrize("assumption", ["fire_reduction", "erosion_reduction"])
def test_an_assumed_gain_has_a_line_and_moves_no_figure(assumption):
    risks = BLOCKED | {"fire_probability": 0.1, "canal_erosion_m_yr": 0.01}
    water, both = said("D", **risks), said("D", **risks, **{assumption: 0.5})
    assert (both.sentence, both.figures) == (water.sentence, water.figures)
    assert "(your assumption)" in both.details[-1]


def test_the_fire_presets_charts_give_the_answers_own_figures():
    outcome = Outcome(PRESETS["fire_prevention"](BLOK_A))
    found, level = answer(outcome, Say()), outcome.dams.level
    chart = reference_levels.lines(outcome, level, Say())
    assert chart.series[1].name == f"With the dams: {values(found)['dams']} less"
    bars = causes.fire_prevention(outcome, Say()).bars
    net = next(b for b in bars if (b.group, b.label) == (Say()(f"level.{level}"), "Avoided in all"))
    assert f"would avoid {net.value / 1e6:.2g} million t CO₂" in found.details[-1]


def test_a_reach_is_named_with_its_own_figure_and_moves_no_other():
    found = said("D", **BLOCKED, reach_m=600)
    assert found.figures == said("D", **BLOCKED).figures
    assert "reach of 600 m" in found.details[-1]
    assert "9.4 to 12 t C" in found.details[-1]


def test_an_old_estimate_asks_for_its_date_until_it_has_one():
    outcome = run(hectare("D", **BLOCKED, drained_year=1996))
    assert "Date it 2011" in answer(outcome, CARBON).caveats[0]
    dated = Outcome(dating_estimates(outcome.scenario))
    assert dated.scenario.strata[0].water_table_year == 2011
    assert dated.dams.figures().middle < outcome.dams.figures().middle
    assert "Date it" not in " ".join(answer(dated, CARBON).caveats)


def test_an_invented_depth_is_the_first_caveat():
    invented = {"water_table_depth_m": 0.5, "sources": {"water_table_depth_m": "assumed"}}
    caveats = answer(Outcome(BLOK_A.with_stratum(0, **invented)), Say()).caveats
    assert caveats[0].startswith("Burnt: The present water table is assumed")


def test_the_length_of_canal_that_has_no_dams_counted_is_named():
    data = hectare("D", **BLOCKED, map_part="1:a", canal_length_km=3)
    palm = {
        "name": "Palm",
        "area_ha": 9,
        "land_cover": "E",
        "map_part": "1:b",
        "canal_length_km": 6,
    }
    found = answer(run(data | {"strata": [*data["strata"], palm]}), CARBON)
    assert "5 dams" in found.sentence
    assert any("Another 6 km of the same canals" in line for line in found.caveats)


def test_a_caveat_on_a_sliver_gives_way_to_one_on_the_whole():
    data = hectare("D", **BLOCKED)
    sliver = data["strata"][0] | {"name": "Edge", "area_ha": 0.001, "peat_depth_m": 0.2}
    caveats = answer(run(data | {"strata": [*data["strata"], sliver]}), CARBON).caveats
    assert "estimated from canal distance" in caveats[0]
    assert any("benefit is suspect" in line for line in caveats[1:])


def test_what_is_most_worth_measuring_moves_on_as_things_are_measured():
    def foremost(**keys):
        return uncertainty.what_to_measure(run(hectare("D", **BLOCKED, **keys)), 200, CARBON)

    wells = {"water_table_depth_m": 0.4, "water_table_error_m": 0.02}
    assert "pilot dam" in foremost(**wells)[0]
    assert "would narrow to" in foremost(**wells)[2]
    assert "pilot dam" not in foremost(**wells, lift_length_m=100)[0]
    shallow_canal = wells | {"water_table_depth_m": 0.15, "lift_length_m": 100}
    assert "canal's level" in foremost(**shallow_canal)[0]
    assert "canal's level" not in foremost(**shallow_canal, canal_water_depth_m=0.4)[0]
