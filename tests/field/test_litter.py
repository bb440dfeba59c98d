import pytest
from pytest import approx

from peatdash.field import kind
from peatdash.messages import Question
from peatdash.text import Say
from tests.support.field_tables import analysed

KIND = kind("litter")
HEAD = KIND.example().decode().splitlines()[0]


def run(*lines, **options):
    return analysed(KIND, "\n".join(lines), options)


def test_dry_mass_and_subsamples_by_hand_with_understorey_apart():
    # 500 g × 40/100 on 0.25 m² is 8 t/ha, and 100 g is 4 t/ha
    rows = "A,litter,0.25,,500,100,40", "B,serasah,0.25,100,,,", "A,understory,1,200,,,"
    result = run(HEAD, *rows)
    found = result.as_dict()
    assert (found["litter_tc_ha"]["mean"], found["litter_tc_ha"]["se"]) == approx((2.4, 0.8))
    assert found["understorey_tc_ha"]["mean"] == approx(0.94)
    assert [(each.key, each.value) for each in result.offers] == [("litter_tc_ha", approx(2.4))]
    assert run(HEAD, rows[2]).offers == []


def test_a_bare_quadrat_counts_and_an_unweighed_one_does_not():
    rows = "A,,1,0,,,", "B,,1,400,,,", "C,,1,,500,,", "D,,1,,500,40,100", "E,,1,-1,,,"
    result = run(HEAD, *rows)
    assert result.main.t_ha == approx([0, 4])
    assert sorted(int(fault.rows[0]) for fault in result.left_out) == [4, 5, 6]
    assert result.offers[0].doubt


def test_repeated_quadrats_are_a_question():
    rows = HEAD, "A,,1,100,,,", "A,,1,300,,,", "B,,1,200,,,", "B,,1,,,,"
    with pytest.raises(Question, match="several rows"):
        run(*rows)
    assert run(*rows, repeats="parts").main.t_ha == approx([4])
    assert run(*rows, repeats="separate").main.t_ha == approx([1, 3, 2])


def test_area_and_units_are_asked_for():
    rows = "Kuadran;Berat kering (kg)", "A;0,2", "B;0,1"
    with pytest.raises(Question, match="no quadrat area"):
        run(*rows)
    assert run(*rows, area_m2=0.25).main.t_ha == approx([8, 4])
    assert "above" in run(*rows, area_m2=0.01).offers[0].doubt.worded(Say())
    with pytest.raises(Question):
        run("Quadrat,Dry mass", "A,2", area_m2=1)


def test_the_example_in_both_languages_and_species():
    result = run(KIND.example().decode())
    assert "t C/ha" in result.headline(Say("id", "c")).sentence
    assert result.exhibits(Say())[0].bars[6].value == approx(result.main.mean.mean * 44 / 12)
