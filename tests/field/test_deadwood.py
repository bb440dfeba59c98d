import pytest
from pytest import approx

from peatdash.field import kind
from peatdash.messages import InputError, Question
from peatdash.text import Say
from tests.support.field_tables import analysed

KIND = kind("deadwood")
HEAD = "Transect,Length (m),Diameter (cm),Wood density (kg/m3)"


def run(*lines, **options):
    return analysed(KIND, "\n".join(lines), options)


def test_line_intersect_by_hand_with_an_empty_transect():
    # 9.8696 × (400 + 900) / 800 = 16.038 m³/ha, and 4.9348 × 0.5 + 11.1033 × 0.3 = 5.798 t/ha
    result = run(HEAD, "A,100,20,500", "A,,30,300", "B,100,0,")
    assert result.m3_ha == approx([16.038, 0], abs=1e-3)
    assert result.t_ha == approx([5.798, 0], abs=1e-3)
    offer = result.offers[0]
    assert (offer.key, offer.doubt) == ("dead_wood_tc_ha", None)
    assert (offer.value, result.mean.se) == approx((1.4496, 1.4496), abs=1e-4)


def test_a_missing_diameter_is_not_an_empty_transect():
    result = run(HEAD, "A,100,20,500", "B,100,,500", "C,100,20,5000")
    assert (result.transects.names, result.spread) == (["A"], None)
    assert [fault.rows.tolist() for fault in result.left_out] == [[3], [4]]
    assert result.offers[0].doubt
    with pytest.raises(InputError, match="No row"):
        run(HEAD, "B,100,,500")


def test_length_and_density_are_asked_for_and_flagged():
    rows = ("Plot,Transect,Diameter (cm)", "A,1,20", "B,1,20")
    given = {}
    for option, value in {"length_m": 100, "wood_density": 0.4}.items():
        with pytest.raises(Question) as asked:
            run(*rows, **given)
        assert asked.value.option == option
        given[option] = value
    result = run(*rows, **given)
    assert result.t_ha == approx([1.974, 1.974], abs=1e-3)
    assert "0.4 g/cm³" in result.headline(Say()).caveats[1]


def test_the_example_in_both_languages_and_species():
    result = run(KIND.example().decode())
    assert "t C/ha" in result.headline(Say("id", "c")).sentence
    assert result.exhibits(Say())[0].bars[-1].value == approx(result.mean.mean * 44 / 12)
