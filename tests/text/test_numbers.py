"""Numbers as they are typed and as they are shown, in both languages."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from peatdash.text import Say
from peatdash.text.numbers import AmbiguousNumberError, parse, typable, written


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,4", 0.4),
        ("0.4", 0.4),
        (",4", 0.4),
        ("0,400", 0.4),
        (" −0,26 ", -0.26),
        ("1,20", 1.2),
        ("1.2000", 1.2),
        ("1200,500", 1200.5),
        ("44 500", 44_500),
        ("44\N{NO-BREAK SPACE}500", 44_500),
        ("1.200,5", 1200.5),
        ("1,200.5", 1200.5),
        ("1.200.000", 1_200_000),
        ("1,200,000", 1_200_000),
        ("2,5e3", 2500),
    ],
)
def test_either_convention_is_read(text, value):
    assert parse(text) == value


@pytest.mark.parametrize("text", ["1.200", "1,200", "44.500", "-2,600", "999.000"])
def test_a_number_with_two_readings_is_refused(text):
    with pytest.raises(AmbiguousNumberError):
        parse(text)


@pytest.mark.parametrize(
    "text", ["", ",", "nan", "inf", "1e999", "0 4", "1_000", "1,2,3", "1.200.5", "0.4 m", "--1"]
)
def test_other_text_is_refused(text):
    with pytest.raises(ValueError):
        parse(text)


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(-1e12, 1e12), st.sampled_from(["en", "id"]))
@example(1.234, "en")
@example(-44.501, "id")
@example(1200.0, "id")
def test_the_text_of_an_input_box_reads_back(value, language):
    assert parse(typable(value, language)) == pytest.approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("value", "options", "english", "indonesian"),
    [
        (4.5432, {}, "4.54", "4,54"),
        (4.5, {}, "4.5", "4,5"),
        (44_512, {}, "44,500", "44.500"),
        (999.6, {}, "1,000", "1.000"),
        (-0.012345, {}, "−0.0123", "−0,0123"),
        (0, {}, "0", "0"),
        (-1e-13, {}, "0", "0"),
        (1234.56, {"decimals": 1}, "1,234.6", "1.234,6"),
        (-0.04, {"decimals": 1}, "0.0", "0,0"),
    ],
)
def test_written_numbers(value, options, english, indonesian):
    assert written(value, "en", **options) == english
    assert written(value, "id", **options) == indonesian


@pytest.mark.parametrize(
    ("value", "spec", "in_carbon", "in_indonesian_co2"),
    [
        (1200, "t", "1,200 t C", "4.400 t CO₂"),
        (1.2e6, "t", "1.2 million t C", "4,4 juta t CO₂"),
        (120, "t_ha", "120 t C/ha", "440 t CO₂/ha"),
        (4.5, "t_ha_yr", "4.5 t C/ha/yr", "16,5 t CO₂/ha/tahun"),
        (0.26, "cm", "26 cm", "26 cm"),
        (0.015, "cm", "1.5 cm", "1,5 cm"),
        (2600, "m", "2,600 m", "2.600 m"),
        (44_512, "ha", "44,512 ha", "44.512 ha"),
        (0.25, "ha", "0.25 ha", "0,25 ha"),
        (0.025, "pct", "2.5%", "2,5%"),
        (0.996, "pct", "99.6%", "99,6%"),
        (1234.5, "exact", "1,234.5", "1.234,5"),
        (1234.5, "plain", "1234.5", "1234,5"),
        (4.5432, "", "4.54", "4,54"),
        ([1997, 2002], "", "1997, 2002", "1997, 2002"),
    ],
)
def test_formats(value, spec, in_carbon, in_indonesian_co2):
    assert Say("en", "c").value(value, spec) == in_carbon
    assert Say("id", "co2").value(value, spec) == in_indonesian_co2


@pytest.mark.parametrize(
    ("amounts", "words"),
    [
        ((3.4e6, 1.2e6, 2e6), "1.2 to 3.4 million t C"),
        ((5e5, 2e6), "500,000 to 2 million t C"),
        ((1201, 1202), "1,200 t C"),
        ((999_999,), "1 million t C"),
        ((-50, 20), "−50 to 20 t C"),
    ],
)
def test_a_range_runs_from_least_to_most(amounts, words):
    assert Say("en", "c").mass(*amounts) == words


def test_citations_are_translated():
    citation = "Hooijer et al. (2014), Table 5 and Eq. 1"
    assert Say("id").source(citation) == "Hooijer et al. (2014), Tabel 5 dan Pers. 1"
    assert Say("en").source(citation) == citation
