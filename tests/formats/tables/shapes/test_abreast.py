"""A date and a level for each well, side by side."""

import pytest
from pytest import approx

from tests.support.series_tables import Answering

PAIRS = "2024-01-13,20,2024-01-14,40\n2024-02-13,20,2024-02-14,40\n2024-03-13,20,,\n"


@pytest.fixture
def run(command, tmp_path):
    return Answering(command, tmp_path, "dipwells")


@pytest.mark.parametrize(
    "text",
    [
        f"A1,,B2,\nDate,Depth (cm),Date,Depth (cm)\n{PAIRS}",
        f"Tanggal A1,Kedalaman A1 (cm),Tanggal B2,Kedalaman B2 (cm)\n{PAIRS}",
        f"A1_date,A1_depth_cm,B2_date,B2_depth_cm\n{PAIRS}",
        "Well,Date,Depth (cm),,Well,Date,Depth (cm)\nA1,2024-01-13,20,,B2,2024-01-13,40\n",
        "A1,,,B2,,\nDate,Depth (cm),Status,Date,Depth (cm),Status\n"
        "2024-01-13,20,ok,2024-01-13,40,ok\n2024-02-13,20,ok,2024-02-13,5,broken\n",
    ],
)
def test_each_pair_is_a_well(run, text):
    found = run(text)
    assert found["asked"] == []
    assert {w["name"]: w["mean_depth_m"] for w in found["wells"]} == approx({"A1": 0.2, "B2": 0.4})


def test_years_side_by_side_are_one_well(run):
    text = "2023,,2024,\nDate,Depth (cm),Date,Depth (cm)\n2023-01-13,20,2024-01-13,40\n"
    found = run(text)
    assert (found["well_count"], found["readings"]) == (1, 2)


@pytest.mark.parametrize(
    "head",
    [
        "Date,Depth (cm),Date,Depth (cm)",
        "Date,A1 (cm),Date,B2 (cm)",
        "A1,,B2,\nDate,Depth (cm),Date,Depth (mm)",
    ],
)
def test_pairs_that_cannot_be_told_apart_are_refused(run, head):
    assert "Put them one below another" in run.errors(f"{head}\n{PAIRS}")


@pytest.mark.parametrize(
    "text",
    [
        "Well,Date installed,Well depth (cm),Date,Depth (cm)\nA1,2020-01-13,200,2024-01-13,40\n",
        "Well,Previous date,Previous depth (cm),Date,Depth (cm)\nA1,2023-12-13,9,2024-01-13,40\n",
        "Date,A1 (cm),Date entered,B2 (cm)\n2024-01-13,30,2024-01-20,50\n",
    ],
)
def test_a_second_date_alone_makes_no_pair(run, text):
    found = run(text)
    assert (found["asked"], found["mean_depth_m"]) == ([], approx(0.4))
