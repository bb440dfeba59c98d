"""Rows that a column of yes and no sets apart, and rows that the user skips."""

import json

import pytest

from peatdash.formats.tables import Reading
from peatdash.messages import InputError
from tests.support.answers import field_page, followed
from tests.support.tables import read, worded

WELLS = "Well,Depth (m),Use = ?\nA,1,Yes\nB,2,no\nC,3,\nD,4,NO\n"


def trees(header, sound, marked):
    rows = [f"P1,20,{sound}", f"P1,20,{sound}", f"P1,60,{marked}"]
    return "\n".join([f"Plot,DBH (cm),{header}", *rows])


@pytest.mark.parametrize(
    ("rules", "kept"),
    [(["Use = ?=No"], "AC"), (["use = ?=-", "Well=a"], "BD"), (["Use = ?="], "ABCD")],
)
def test_rows_are_skipped_by_a_cell_and_listed(rules, kept):
    table = read(WELLS, skip_rows=rules)
    assert "".join(table["well"]) == kept
    assert len(list(table.left_out())) == 4 - len(kept)
    assert ("by what stands under Use = ?" in worded(table.notes)) == (len(kept) < 4)


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        (["Wel=A"], "Is the header “Well”"),
        (["Use = ?=Yess"], "Did you mean “Yes”"),
        ([f"Well={name}" for name in "ABCD"], "every row is skipped"),
    ],
)
def test_a_rule_that_cannot_be_followed_is_refused(rules, said):
    with pytest.raises(InputError, match=f"wells.csv: .*{said}"):
        read(WELLS, skip_rows=rules)


@pytest.mark.parametrize(
    "column",
    [
        ("use_for_analysis", "Y", "N"),
        ("Data dipakai (Y/T)", "Y", "T"),
        ("Exclude", "", "x"),
        ("Outlier?", "0", "1"),
        ("Lolos QC", "✓", ""),
        ("isDuplicate", "FALSE", "TRUE"),
    ],
)
def test_a_column_that_says_which_rows_count_is_asked_about(command, tmp_path, column):
    (tmp_path / "a.csv").write_text(trees(*column), "utf-8")
    words = ("trees", tmp_path / "a.csv", "--plot-area-ha=0.04", "--format=json")
    question, skipping = followed(command, *words)
    _, using = followed(command, *words, choice=1)
    assert "seems to say which rows count" in question
    assert [json.loads(each)["rows_used"] for each in (skipping, using)] == [2, 3]


@pytest.mark.parametrize("header", ["Tagged", "Land use", "Photo OK"])
def test_any_other_gets_a_line_whose_flag_works(command, tmp_path, header):
    (tmp_path / "a.csv").write_text(trees(header, "yes", "no"))
    words = ("trees", tmp_path / "a.csv", "--plot-area-ha=0.04", "--format=json")
    code, _, errors = command(*words)
    assert code == 0
    assert f"Rows with “no” under “{header}” (1) count like the rest" in errors
    assert f"{header}=no" in errors.partition("To skip them: --skip-rows ")[2]
    assert json.loads(command(*words, "--skip-rows", f"{header}=no")[1])["rows_used"] == 2


def test_the_page_takes_the_answer_and_can_take_it_back():
    text = "Plot,Plot area (ha),DBH (cm),Exclude\nP1,0.04,20,\nP1,0.04,20,\nP1,0.04,60,x"
    page = field_page("trees", text, trees_how=True)
    page.set("selectbox", "trees_answer", "Skip “x” under “Exclude”")
    assert "Rows used: 2. Left out: 1." in page.text
    page.set("multiselect", "trees_skip_rows", [])
    page.set("selectbox", "trees_answer", "Use every row, whatever “Exclude” says")
    assert "Rows used: 3. Left out: 0." in page.text


def test_a_total_or_a_skipped_row_casts_no_doubt_on_the_rest(command, tmp_path):
    (tmp_path / "a.csv").write_text(trees("Tagged", "yes", "no") + "\nP2,20,yes\nTotal,120,")
    words = ("trees", tmp_path / "a.csv", "--plot-area-ha=0.04", "--skip-rows", "Tagged=no")
    assert "could not be used" not in command(*words)[2]


def test_a_rule_for_a_column_replaces_leave_to_use_all_its_rows():
    reading = Reading(skip_rows=("Valid=", "Dry=")).answered(
        "skip_rows", ["Valid=", "Dry=", "Valid=no"]
    )
    assert reading.skip_rows == ("Dry=", "Valid=no")


def test_the_page_forgets_its_answers_on_request():
    page = field_page("trees", trees("Exclude", "", "x"))
    page.set("text_input", "trees_option_plot_area_ha", "0.04")
    page.set("selectbox", "trees_answer", "Skip “x” under “Exclude”")
    assert page.click("trees_forget").visit.work.tables["trees"].options == frozenset()
    assert "Rows used: 3" in page.text
    assert "trees_forget" not in [button.key for button in page.app.button]
