import json

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import curve_fit

from peatdash.field.pilot import KIND
from peatdash.messages import InputError, Question
from peatdash.science import pilot
from peatdash.science.factors import PUBLISHED
from peatdash.text import Say
from tests.support.field_tables import analysed

FIVE = np.array([10.0, 40, 100, 200, 450])
EIGHT = np.array([10.0, 30, 60, 100, 150, 220, 320, 450])
KEYS = "distance_m,before_m,after_m"


def decay(x, amplitude=0.4, length=80.0, offset=0.0):
    return amplitude * np.exp(-np.asarray(x) / length) + offset


def table(x, rise, head=KEYS, scale=1.0, before=0.8):
    rows = zip(x, rise, strict=True)
    return f"{head}\n" + "".join(
        f"{at:g},{before * scale:.6f},{(before - up) * scale:.6f}\n" for at, up in rows
    )


def run(text, **options):
    return analysed(KIND, text, options)


def trials(x, rise, noise_m, count=1000):
    """The curves of the trials that gave a length."""
    random = np.random.default_rng(1)
    fits = [pilot.fit(x, rise + random.normal(0, noise_m, len(x)), PUBLISHED) for _ in range(count)]
    return [fit.curve for fit in fits if not fit.obstacle]


@pytest.mark.parametrize("offset", [0.0, 0.12, -0.2])
@pytest.mark.parametrize("length", [25.0, 80.0, 140.0])
def test_exact_wells_give_their_curve_whatever_the_season(length, offset):
    result = run(table(FIVE, decay(FIVE, 0.4, length, offset)))
    found = result.as_dict()
    assert found["lift_length_m"] == approx(length, rel=1e-4)
    assert (found["amplitude_m"], found["offset_m"]) == approx((0.4, offset), abs=1e-4)
    assert found["residual_m"] < 1e-5 < found["lift_length_se_m"]
    (offer,) = result.offers
    assert (offer.key, offer.value, offer.doubt) == ("lift_length_m", found["lift_length_m"], None)


def test_the_fit_and_its_errors_agree_with_scipy():
    rise = decay(EIGHT, offset=0.05) + np.random.default_rng(3).normal(0, 0.02, len(EIGHT))
    best, covariance = curve_fit(decay, EIGHT, rise, p0=(0.4, 80, 0))
    curve = pilot.fit(EIGHT, rise, PUBLISHED).curve
    assert (curve.amplitude_m, curve.length_m, curve.offset_m) == approx(best, rel=1e-4)
    errors = (curve.amplitude_se_m, curve.length_se_m, curve.offset_se_m)
    assert errors == approx(np.sqrt(np.diag(covariance)), rel=1e-3)


@pytest.mark.parametrize("x", [FIVE, EIGHT], ids=len)
@pytest.mark.parametrize(("season", "noise"), [(0.0, 0.02), (0.15, 0.05)])
def test_noise_or_a_season_alone_seldom_gives_a_length(x, season, noise):
    assert len(trials(x, season, noise)) <= 10


@pytest.mark.parametrize(
    ("x", "noise", "told", "share"),
    [(FIVE, 0.02, 990, 0.99), (EIGHT, 0.02, 990, 0.99), (FIVE, 0.05, 650, 0.93)],
)
def test_the_true_length_is_within_half_to_double_of_a_noisy_fit(x, noise, told, share):
    lengths = np.array([curve.length_m for curve in trials(x, decay(x, offset=0.05), noise)])
    assert len(lengths) >= told
    assert np.mean((lengths / 2 <= 80) & (lengths * 2 >= 80)) >= share


@pytest.mark.parametrize(
    ("x", "rise", "reason", "advice"),
    [
        # Sutikno et al. (2019), second-hand.
        ([20, 70, 120, 170], [0.63, 0.29, 0.13, 0.04], "few_wells", "Add at least 1,"),
        ([10, 10, 40, 100, 450], decay([10, 10, 40, 100, 450]), "few_wells", "this table has 4"),
        ([10], [0.3], "few_wells", "Add at least 4,"),
        (FIVE, [0.0] * 5, "no_rise", "holds water"),
        (FIVE, [-0.2] * 5, "no_rise", "holds water"),
        (FIVE, decay(FIVE, 0.02), "no_rise", "holds water"),
        (FIVE, [0.15, 0.16, 0.14, 0.15, 0.15], "uniform", "15 cm at every distance"),
        (FIVE, [0.1, 0.4, 0.0, 0.3, 0.1], "scattered", "Add wells"),
        (FIVE, -decay(FIVE), "reversed", "not swapped"),
        (FIVE, decay(FIVE, length=200), "too_short", "beyond 600 m"),
        (FIVE, 0.5 - FIVE / 1000, "too_short", "beyond 1,350 m"),
        (FIVE, [0.4, 0.05, 0.05, 0.05, 0.05], "too_steep", "the canal and 40 m"),
        (FIVE + 5000, decay(FIVE), "too_steep", "the canal and 5,040 m"),
        ([90, 110, 160, 300, 450], [0.2, 0.12, 0.08, 0.0, 0.02], "weak", "the canal and 110 m"),
    ],
)
def test_wells_that_cannot_tell_say_why_and_what_to_add(x, rise, reason, advice):
    result = run(table(x, rise))
    found, answer = result.as_dict(), result.headline(Say())
    assert (found["cannot_tell"], found["lift_length_m"], result.offers) == (reason, None, [])
    assert answer.sentence.startswith("Can't tell")
    assert advice in answer.details[0]
    assert "belum dapat ditentukan" in result.headline(Say("id")).sentence
    *curves, wells = result.exhibits(Say())[0].series
    assert wells.y == approx(np.array(rise) * 100, abs=1e-3)
    assert [each.style for each in curves] == ["dash"] * (reason in ("too_short", "weak"))


def test_cannot_tell_is_a_result_on_the_command_line(command, tmp_path):
    (tmp_path / "wells.csv").write_text(table(FIVE, [0.1] * 5))
    code, out, _ = command("pilot", tmp_path / "wells.csv", "--format", "json")
    found = json.loads(out)
    assert (code, found["lift_length_m"], found["for_scenario"]) == (0, None, [])


@pytest.mark.parametrize(
    ("head", "scale"),
    [
        ("Distance (m),Before (cm),After (cm)", 100),
        ("distance_m,before_cm,after_cm", 100),
        ("Distance from canal,Water table before dam (m),Water table after dam (m)", 1),
        ("Jarak dari kanal (m),TMAT sebelum (cm),TMAT sesudah (cm)", -100),
        ("Jarak,Sebelum disekat (mm),Setelah disekat (mm)", 1000),
        (KEYS, -1),
    ],
)
def test_headers_units_and_signs(head, scale):
    found = run(table(FIVE[::-1], decay(FIVE[::-1]), head, scale)).as_dict()
    assert (found["lift_length_m"], found["amplitude_m"]) == approx((80, 0.4), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (table(FIVE, decay(FIVE), "distance,before,after", 100), "units.before_m"),
        (table(FIVE, decay(FIVE), before=0.05), "sign"),
        (table(FIVE, decay(FIVE, 0.2), scale=-1, before=0.25), "sign"),
        (table(FIVE, decay(FIVE, 0.2), "distance,level pre (m),level post (m)", 1, 0.25), "sign"),
    ],
)
def test_an_unclear_unit_or_sign_is_a_question(text, option):
    with pytest.raises(Question) as raised:
        run(text)
    assert raised.value.option == option


def test_a_wrong_answer_about_the_sign_gives_no_length():
    assert run(table(FIVE, decay(FIVE)), sign="negative_below").fit.obstacle == "reversed"


def test_columns_of_opposite_signs_are_doubted():
    text = table(FIVE, decay(FIVE, offset=1.2))
    assert "changes sign" in run(text, sign="positive_below").offers[0].doubt.worded(Say())


def test_a_loose_length_is_doubted():
    (offer,) = run(table(FIVE, [0.42, 0.24, 0.19, 0.05, 0.06])).offers
    assert "less than half" in offer.doubt.worded(Say())


def test_rows_that_cannot_be_wells_are_listed_and_change_nothing():
    result = run(table(FIVE, decay(FIVE)) + "-20,0.8,0.5\n60,80,0.5\n")
    assert [fault.rows.tolist() for fault in result.left_out] == [[7], [8]]
    assert result.curve.length_m == approx(80, rel=1e-4)


@pytest.mark.parametrize("row", ["Total,1340,468,320", "Rata-rata,167.5,58.5,40"])
def test_a_total_or_a_mean_is_not_a_well(row):
    wells = KIND.example().decode()
    assert run(f"{wells}{row}\n").curve == run(wells).curve


def test_repeating_the_rows_does_not_narrow_the_error():
    once = KIND.example().decode()
    assert run(once + once.split("\n", 1)[1]).curve == approx(run(once).curve)


def test_kilometres_read_as_metres_are_refused():
    with pytest.raises(InputError, match="Check the unit of “distance_m”"):
        run(table(FIVE / 1000 + 1e-4, decay(FIVE)))


def test_a_loggers_record_is_refused():
    with pytest.raises(InputError, match="a row for each well"):
        run(table(range(6000), [0.1] * 6000))
