"""Other versions of the flux, marks of calm, storage by any name, and dates written once."""

from datetime import datetime, timedelta

import pytest

from peatdash.formats.tables import Reading
from tests.support.flux_files import (
    FOUR_DAYS,
    answered,
    caveats,
    half_hours,
    on_the_command_line,
    on_the_page,
)

TOTAL = pytest.approx(FOUR_DAYS, rel=1e-3)


def marked(columns, usual, calm):
    """A third of the night is `calm`, at other times on each day. Both take the true flux."""

    def row(t, v):
        is_calm = v > 0 and (t.hour + t.toordinal()) % 3 == 0
        return f"{t},{(calm if is_calm else usual).format(v=v, less=v - 1)}"

    return half_hours(f"Timestamp,{columns}", row)


def result(text, reading=None):
    found, answers = answered("towers", text, reading, nee_unit="umol_m2_s")
    return found.as_dict()["gases"]["co2"]["record_tco2e_ha"], answers


@pytest.mark.parametrize(
    ("columns", "calm", "chosen"),
    [
        ("NEE,NEE_f", "1,{v}", "NEE_f"),
        ("NEE,NEE_uStar_orig", "1,-9999", "NEE_uStar_orig"),
        ("NEE,NEE terkoreksi", "1,{v}", "NEE terkoreksi"),
        ("Fluks CO2,Fluks CO2 tersaring", "1,", "Fluks CO2 tersaring"),
        ("co2_flux,co2_flux_gapfilled", "1,{v}", "co2_flux_gapfilled"),
        ("NEE_raw,NEE_final", "1,{v}", None),
        ("NEE,NEE_f", ",{v}", None),
        ("NEE,FC_F", "{v},1", None),
    ],
)
def test_a_processed_series_outranks_the_raw(columns, calm, chosen):
    answers = {"columns.nee": chosen} if chosen else {}
    assert result(marked(columns, "{v},{v}", calm)) == (TOTAL, answers)


def test_the_raw_series_may_be_chosen():
    text = marked("NEE,NEE_clean", "{v},{v}", "1,")
    found, answers = answered("towers", text, Reading(columns={"nee": "NEE"}), nee_unit="umol_m2_s")
    assert not answers
    assert "though “NEE_clean”" in caveats(found)


def test_a_flag_of_filling_screens_the_raw_series():
    assert result(marked("NEE,NEE_U50_f,NEE_U50_fqc", "{v},{v},0", "1,{v},1")) == (TOTAL, {})


@pytest.mark.parametrize(
    ("columns", "usual", "calm"),
    [
        ("Calm", "no", "yes"),
        ("ustar_above_threshold", "1", "0"),
        ("Turbulensi", "cukup", "rendah"),
        ("Dalam footprint", "ya", "tidak"),
        ("Dalam perawatan", "", "x"),
        ("Fetch", "in", "out"),
        ("Keterangan", "tidak ada gangguan", "kalibrasi alat"),
        ("QC,ustar_flag,Steady", "0,0,TRUE", "0,1,FALSE"),
        ("Z9", "0", "1"),
    ],
)
def test_marks_of_calm_and_upkeep_are_a_question(columns, usual, calm):
    text = marked(f"NEE,{columns}", f"{{v}},{usual}", f"1,{calm}")
    assert result(text) == (TOTAL, {"unfit_rows": "leave_out"})
    found, _ = answered("towers", text, nee_unit="umol_m2_s", unfit_rows="use")
    assert found.gases["co2"].gap_share == 0


@pytest.mark.parametrize("columns", ["NEE,Low turbulence", "NEE,Z9", "NEE_f,Calm"])
def test_marks_that_change_nothing_ask_nothing(columns):
    assert result(marked(columns, "{v},0", "{v},1")) == (TOTAL, {})


@pytest.mark.parametrize(
    ("columns", "flux", "answers"),
    [
        ("Perubahan simpanan CO2,Tair", "{less}", {}),
        ("Canopy storage,Tair", "{less}", {}),
        ("Storage below sensor (umol m-2 s-1),Tair", "{less}", {}),
        ("CO2_stor_profile,CO2_stor_top", "{less}", {"columns.nee_storage": "CO2_stor_profile"}),
        ("Heat storage,Storage used (GB)", "{v}", {}),
        ("Simpanan air tanah,H2O storage", "{v}", {}),
    ],
)
def test_storage_is_known_by_its_words(columns, flux, answers):
    assert result(marked(f"FC,{columns}", f"{flux},1,2", f"{flux},1,2")) == (TOTAL, answers)


def once(t, text):
    return text if t.hour == t.minute == 0 else ""


def ended(t, v):
    day = t.date() if t.hour == t.minute == 0 else ""
    return f"{day},{t + timedelta(minutes=30):%H:%M},{v}"


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Date,Time", lambda t, v: f"{once(t, f'{t:%d/%m/%Y}')},{t:%H:%M},{v}"),
        ("Tanggal,Pukul", ended),
        ("Year,DoY,Hour", lambda t, v: f"{once(t, 2023)},{once(t, f'{t:%j}')},{t:%H%M},{v}"),
    ],
)
def test_a_date_written_once_holds_for_its_day(head, row):
    assert result(half_hours(f"{head},NEE", row)) == (TOTAL, {})


def test_a_day_with_no_date_is_left_out():
    text = half_hours(
        "Date,Time,NEE", lambda t, v: f"{once(t, t.date())},{t:%H:%M},{v}", datetime(2023, 3, 1)
    )
    found, _ = answered("towers", text.replace("2023-03-02", ""), nee_unit="umol_m2_s")
    assert found.gases["co2"].gap_share == pytest.approx(
        47 / 192
    )  # its midnight ends the day before
    assert "repeat the one above" in caveats(found)


@pytest.mark.parametrize(
    ("column", "usual", "calm"), [("Footprint OK", "1", "0"), ("NEE_f (umol/m2/s)", "{v}", "{v}")]
)
def test_the_suggestions_work(command, tmp_path, column, usual, calm):
    text = marked(f"NEE (umol/m2/s),{column}", f"{{v}},{usual}", f"1,{calm}")
    (tmp_path / "mine.csv").write_text(text)
    found = on_the_command_line(command, "towers", tmp_path / "mine.csv")
    assert found["gases"]["co2"]["record_tco2e_ha"] == TOTAL
    assert not found["unused_columns"] or column.startswith("NEE")
    assert "0.304" in on_the_page("towers", text).sentence


@pytest.mark.parametrize(
    ("columns", "usual", "poor"),
    [
        ("Foken class (1-9)", "5", "8"),
        ("Kelas Foken", "3", "7"),
        ("Data grade", "B", "D"),
        ("Uji stasioneritas", "1", "3"),
        ("Steady state test,ITC test", "0,1", "0,2"),
        ("Peringkat", "baik", "rendah"),
    ],
)
def test_poor_grades_are_a_question(columns, usual, poor):
    text = marked(f"NEE,{columns}", f"{{v}},{usual}", f"4,{poor}")
    assert result(text) == (TOTAL, {"unfit_rows": "leave_out"})


@pytest.mark.parametrize(
    ("header", "usual", "other"),
    [
        ("Foken class", "1", "3"),
        ("Grade", "A", "B"),
        ("Stability class", "A", "F"),
        ("LE stationarity test", "0", "2"),
        ("Stationarity (%)", "12", "25"),
    ],
)
def test_fair_grades_and_other_classes_ask_nothing(header, usual, other):
    assert result(marked(f"NEE,{header}", f"{{v}},{usual}", f"4,{other}"))[1] == {}


@pytest.mark.parametrize(
    ("head", "form"),
    [
        ("yr,jday,hr,mn", "%Y,%j,%H,%M"),
        ("Tahun,Hari ke,Jam,Mnt", "%Y,%j,%H,%M"),
        ("yyyy,doy,hh,mm", "%Y,%j,%H,%M"),
        ("yyyy,mm,dd,hh,mm", "%Y,%m,%d,%H,%M"),
        ("Date,Hour,MI", "%Y-%m-%d,%H,%M"),
    ],
)
def test_minutes_are_read_under_any_header(head, form):
    assert result(half_hours(f"{head},NEE", lambda t, v: f"{t:{form}},{v}")) == (TOTAL, {})
