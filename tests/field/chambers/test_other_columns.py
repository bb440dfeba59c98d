"""Unused columns that say which readings count, or what they are to be multiplied by."""

import pytest

from peatdash.formats.tables import Reading
from peatdash.messages import InputError
from tests.support.flux_files import (
    PER_PPM_MIN,
    answered,
    caveats,
    closure,
    on_the_command_line,
    on_the_page,
    table,
)

HEAD = "Chamber,Time (min),CO2 (ppm),Height (cm)"
FLUX = pytest.approx(20 * PER_PPM_MIN, rel=2e-3)
LEFT_OUT = {"unfit_rows": "leave_out"}


def rows(name, cells, slope=20, **how):
    return closure(f"{name},{{t}},{{c}},25,{cells}", slope, **how)


def paired(header, dark, clear, slope=-10):
    closures = [rows(name, dark) + rows(name, clear, slope) for name in "ab"]
    return table(f"{HEAD},{header}", *closures)


def purged(header, usual, other):
    return table(f"{HEAD},{header}", rows("a", usual), rows("a", other, 0, times=(4, 5)))


def diluted(header, factor, slope=10, start=210):
    return table(f"{HEAD},{header}", rows("a", factor, slope, start=start))


def result(text):
    found, answers = answered("chambers", text)
    return found.mean.mean, answers


@pytest.mark.parametrize(
    ("header", "dark", "clear"),
    [
        ("Flux type", "ER", "NEE"),
        ("Pengukuran", "Reco", "NEP"),
        ("Top", "covered", "uncovered"),
        ("Hood", "ON", "OFF"),
        ("Kain hitam", "dipasang", "dilepas"),
        ("Kondisi", "pakai selubung", "tanpa selubung"),
    ],
)
def test_words_for_dark_and_clear(header, dark, clear):
    answers = {"columns.light": header, "light": "dark"}
    assert result(paired(header, dark, clear, slope=5)) == (FLUX, answers)


@pytest.mark.parametrize(
    ("header", "dark", "clear", "answers"),
    [
        ("Kode", "P", "Q", {"skip_rows": "Kode=Q"}),
        ("Type", "1", "2", {"skip_rows": "Type=2"}),
        ("PPFD", "2", "{c}.5", {"columns.light": "PPFD", "light": "dark"}),
    ],
)
def test_any_column_that_parts_uptake_from_release(header, dark, clear, answers):
    assert result(paired(header, dark, clear)) == (FLUX, answers)


def test_uptake_that_nothing_explains_gets_a_note():
    for text in (paired("Crew", "Ani", "Ani"), paired("When", "night", "day")):
        found, answers = answered("chambers", text)
        assert not answers
        assert "take up CO₂: 2 of 4" in caveats(found)
    kept = Reading(skip_rows=("Kode=",))
    assert not answered("chambers", paired("Kode,Mark", "P,x1", "Q,x2"), kept)[1]


@pytest.mark.parametrize(
    "text",
    [
        purged("Stage", "closed", "post-purge"),
        purged("Fase", "ukur", "pembilasan"),
        purged("Lid", "closed", "open"),
        purged("Activity", "", "flush"),
        purged("Dead band", "0", "1"),
        table(f"{HEAD},Crew", rows("a", ""), rows("Blanko 1", "", 0), rows("STD-2", "", 0)),
        table(f"{HEAD},Jenis sampel", rows("a", "sampel"), rows("b", "standar", 0)),
        table(f"{HEAD},Is blank", rows("a", "no"), rows("b", "yes", 0)),
        table(f"{HEAD},Notes", rows("a", ""), ["b,0,420,25,field blank"], rows("b", "", 0)[1:]),
    ],
)
def test_purges_blanks_and_standards(text):
    assert result(text) == (FLUX, LEFT_OUT)
    assert answered("chambers", text, unfit_rows="use")[0].mean.mean != FLUX


@pytest.mark.parametrize(
    "text",
    [
        paired("Canopy", "open", "closed", 20),
        paired("Canopy", "covered", "uncovered", 20),
        paired("Drainage", "standard", "blocked", 20),
        paired("PAR", "0", "1200", 20),
        paired("Dilution factor", "1", "1", 20),
        paired("Length (s),Diameter", "180,n.d.", "180,20/25", 20),
        table(f"{HEAD},Sample type", ["a,0,420,25,ambient"], rows("a", "chamber")[1:]),
        table(f"{HEAD},Crew", rows("a", ""), ["STD 1000,0,1000,25,"]),
    ],
)
def test_what_changes_nothing_asks_nothing(text):
    assert result(text) == (FLUX, {})


@pytest.mark.parametrize(
    ("text", "choice"),
    [
        (diluted("Dilution", "2x"), "Dilution"),
        (diluted("Pengenceran", "5 kali", 4, 84), "Pengenceran"),
        (diluted("DF", "2"), "DF"),
        (diluted("Faktor koreksi", "1.25", 16, 336), "Faktor koreksi"),
        (diluted("Dilution factor", "2", 20, 420), ""),
    ],
)
def test_a_factor_is_a_question(text, choice):
    assert result(text) == (FLUX, {"columns.multiplier": choice})


def test_a_factor_that_is_not_plain_is_refused():
    for factor in ("1:2", "0.5"):
        with pytest.raises(InputError, match="no plain factor"):
            answered(
                "chambers", diluted("Dilution", factor), Reading(columns={"multiplier": "Dilution"})
            )
    partly = table(f"{HEAD},Dilution", ["a,0,210,25,2"], rows("a", "", 10, start=210)[1:])
    with pytest.raises(InputError, match="only some of its readings"):
        answered("chambers", partly)


@pytest.mark.parametrize(
    ("columns", "cells", "answers"),
    [
        ("Collar diameter (cm),Volume (cm3)", "20,7854", {}),
        ("Jari-jari (mm),Volume (L)", "100,7.85", {}),
        ("Panjang (cm),Lebar (cm),Volume (L)", "50,40,50", {}),
        ("Diameter,Volume", "20,7.85", {"units.base_diameter": "cm", "units.volume": "l"}),
        ("Diameter (cm),Area (m2),Volume (L)", "5,0.04,10", {}),
    ],
)
def test_the_base_gives_the_area(columns, cells, answers):
    text = table(f"Chamber,Time (min),CO2 (ppm),{columns}", closure(f"a,{{t}},{{c}},{cells}"))
    assert result(text) == (FLUX, answers)


def test_a_dead_band_that_marks_no_row_gets_a_note():
    assert "was not applied" in caveats(answered("chambers", diluted("Deadband (s)", "20"))[0])


@pytest.mark.parametrize(
    "text", [paired("Kode", "P", "Q"), purged("Phase", "run", "purge"), diluted("Dilution", "2")]
)
def test_the_suggestions_work(command, tmp_path, text):
    (tmp_path / "mine.csv").write_text(text)
    found = on_the_command_line(command, "chambers", tmp_path / "mine.csv")
    assert found["mean_flux_mg_m2_h"] == FLUX
    assert "536" in on_the_page("chambers", text).sentence
