"""The date and the error that a dipwell mean brings to a stratum."""

import math

import numpy as np
import pytest
from pytest import approx

from peatdash.field import applying
from peatdash.field.dipwells import KIND
from peatdash.text import Say
from peatdash.work import actions
from tests.support.field_tables import analysed
from tests.support.works import blok_a, edit

KEYS = ("water_table_depth_m", "water_table_year", "water_table_error_m")


def rows(name, yearly_m, start="2021-01", months=12):
    """Monthly readings that swing 10 cm about each year's mean."""
    lines = []
    for year, mean in enumerate(yearly_m):
        for month in range(months):
            depth = mean + 0.1 * math.sin(month * math.pi / 6)
            lines.append(f"{name},{np.datetime64(start) + year * 12 + month}-15,{depth:.5f}\n")
    return "".join(lines)


def run(*wells):
    return analysed(KIND, "well,date,depth_m\n" + "".join(wells), {})


def scattered(count):
    """One year of wells with a mean of 0.4 m, 0.13 m either side of it."""
    return run(*(rows(n, [0.4 + 0.13 * (-1) ** n]) for n in range(count)))


def used(work, result):
    offers = result.offers
    sources = [applying.source(o, "dipwells", "w.csv", Say(), invented=False) for o in offers]
    return actions.use_field_result(work, "dipwells", 0, offers, sources)


def taken_back(work):
    return actions.take_back_field_result(work, "dipwells", 0)


def values(work):
    return tuple(getattr(work.scenario.strata[0], key) for key in KEYS)


def test_the_error_by_hand():
    years = np.array([-0.06, -0.03, 0, 0.03, 0.06])
    result = run(*(rows(mean, mean + years, "2018-07") for mean in (0.3, 0.35, 0.4, 0.45, 0.5)))
    found = result.as_dict()
    assert found["water_table_error_m"] == approx(math.sqrt(0.00625 / 5 + 0.00225 / 5), rel=1e-3)
    assert (found["water_table_year"], found["error_parts"]["years"]) == (2020, 5)
    assert "our own rule" not in " ".join(result.headline(Say()).caveats)


@pytest.mark.parametrize(("wells", "years"), [(1, 1), (2, 2), (4, 1), (1, 4)])
def test_a_few_wells_or_years_that_agree_take_the_stated_spreads(wells, years):
    result = run(*(rows(n, [0.4] * years) for n in range(wells)))
    expected = math.sqrt(0.17**2 / wells + 0.08**2 / years)
    assert result.as_dict()["water_table_error_m"] == approx(expected, rel=1e-2)
    assert " ".join(result.headline(Say()).caveats).count("our own rule") == 2
    assert "part of the error is assumed" in result.offers[2].basis.worded(Say())


def test_a_few_that_disagree_keep_their_own_spread():
    parts = run(rows("A", [0.2, 0.6]), rows("B", [0.8, 1.2])).as_dict()["error_parts"]
    assert (parts["between_wells_m"], parts["between_years_m"]) == approx((0.3, 0.2), rel=1e-2)


def test_the_error_is_never_zero():
    assert run(*(rows(n, [0.4] * 5) for n in range(5))).as_dict()["water_table_error_m"] == 0.01


def test_wells_read_for_part_of_a_year_do_not_narrow_the_error():
    whole = rows("A", [0.4])
    brief = [rows(n, [0.4], months=2) for n in range(30)]
    assert run(whole, *brief).error.total_m > run(whole).error.total_m
    assert run(*brief).as_dict()["water_table_error_m"] is None


@pytest.mark.parametrize("by_dams", [False, True])
def test_more_wells_narrow_the_interval(by_dams):
    def width(work):
        outcome = work.outcome
        low, high = (
            (outcome.dams_doubt if by_dams else outcome).sample(1000).interval("held", False)
        )
        return high - low

    # An unknown lift length would swamp the depth's part in the dams' interval.
    guess = edit(blok_a(lift_length_m=86), 0, water_table_depth_m=0.4, water_table_year=2021)
    six, sixty = (used(guess, scattered(count)) for count in (6, 60))
    assert width(sixty) < width(six) < width(guess)


def test_the_three_come_with_sources_and_go_back_together():
    work = used(blok_a(), scattered(60))
    assert values(work) == approx((0.4, 2021, 0.082), abs=1e-3)
    assert all("w.csv" in work.scenario.strata[0].sources[key] for key in KEYS)
    assert taken_back(work).scenario == blok_a().scenario
    assert values(taken_back(work)) == (None, 2012, None)


def test_a_second_record_of_the_same_year_goes_back_whole():
    work = used(used(blok_a(), scattered(6)), run(rows("A", [0.7])))
    assert taken_back(work).scenario == blok_a().scenario


def test_a_typed_error_goes_with_its_depth_and_comes_back_only_with_it():
    typed = edit(blok_a(), 0, water_table_depth_m=0.5, water_table_error_m=0.01)
    work = used(typed, run(rows("A", [0.4], months=3)))
    assert values(work)[1:] == (2021, None)
    assert taken_back(work).scenario == typed.scenario
    assert values(taken_back(edit(work, 0, water_table_depth_m=0.9))) == (0.9, None, None)
