"""A sheet for each well, plot or year."""

import json
from datetime import datetime

import pytest

from peatdash.messages import InputError, Question
from peatdash.text import Say
from tests.support.answers import field_page, followed
from tests.support.layouts import noted, read, records
from tests.support.workbooks_by_sheet import workbook

DAYS = [datetime(2024, 1, 15), datetime(2024, 2, 15)]


def well(level, header="TMAT (cm)", above=()):
    return [*above, ["Tanggal", header], *([day, level] for day in DAYS)]


def trees(plot, dbh):
    return [["Plot", "DBH (cm)"], [plot, dbh]] if plot else [["DBH (cm)"], [dbh]]


@pytest.fixture
def mean_cm(command, tmp_path):
    def run(sheets):
        (tmp_path / "a.xlsx").write_bytes(workbook(sheets))
        code, output, errors = command("dipwells", tmp_path / "a.xlsx")
        assert code == 0, errors
        return float(output.partition("averaged ")[2].split()[0])

    return run


@pytest.mark.parametrize(
    "names", [("S1", "S2"), ("TP-01", "TP-02"), ("Sumur A", "Sumur B"), ("1", "2"), ("A1", "B7")]
)
def test_each_sheet_is_a_well(names):
    table = read("dipwells", workbook(dict(zip(names, [well(30), well(70)], strict=True))))
    assert table["well"].tolist() == [names[0], names[0], names[1], names[1]]
    assert table.row_labels() == [f"{name}!{row}" for name in names for row in (2, 3)]


@pytest.mark.parametrize(
    "second",
    [
        well(0.7, "Water table (m)"),
        well(0.7, "TMAT", above=[["Muka air tanah dalam meter"]]),
        [["Tanggal", "TMAT"], [None, "(mm)"], [DAYS[0], 700], [DAYS[1], 700]],
        [["TMAT (cm)", "Catatan", "Date"], [70, "ok", DAYS[0]], [70, None, DAYS[1]]],
    ],
)
def test_sheets_may_differ_in_headers_order_and_unit(mean_cm, second):
    assert mean_cm({"S1": well(30), "S2": second}) == 50


def test_a_unit_is_not_lent_to_a_sheet_that_states_none():
    with pytest.raises(InputError, match=r"S2.*same unit"):
        read("dipwells", workbook({"S1": well(30), "S2": well(0.7, "TMAT")}))


def test_a_summary_is_not_another_well():
    sheets = {"Rekap": well(50), "S1": well(30), "S2": well(70), "Foto": [["lihat map"]]}
    table = read("dipwells", workbook(sheets))
    assert set(table["well"]) == {"S1", "S2"}
    assert noted(table)["layout.sheets_unread"] == {"sheets": ["Rekap", "Foto"]}


def test_what_each_sheet_says_of_itself_becomes_a_column():
    sheets = {
        name: well(30, above=[["Sumur:", own], ["Jarak dari kanal (m)", distance], []])
        for name, own, distance in [("1", "Utara", 50), ("2", "Selatan", 200)]
    }
    found = set(records(read("dipwells", workbook(sheets)), "well", "distance_m"))
    assert found == {("Utara", 50), ("Selatan", 200)}


def test_a_sheet_for_each_year_is_one_record():
    sheets = {str(y): [["Tanggal", "S1", "S2"], [datetime(y, 1, 15), 1, 2]] for y in (2022, 2023)}
    table = read("dipwells", workbook(sheets))
    assert (list(table.leftovers), len(table)) == (["S1", "S2"], 2)


def test_wide_sheets_keep_their_wells_apart():
    rows = [["Tanggal", "P1", "P2"], [DAYS[0], 1, 2]]
    table = read("dipwells", workbook({"Utara": rows, "Selatan": rows}), sheet="*")
    assert list(table.leftovers) == ["Utara P1", "Utara P2", "Selatan P1", "Selatan P2"]


@pytest.mark.parametrize(
    "plots", [(None, None), ("Plot 1", "Plot 2"), ("Plot 1", None)], ids=["none", "each", "first"]
)
def test_each_sheet_is_a_plot(plots):
    sheets = {"Plot 1": trees(plots[0], 20), "Plot 2": trees(plots[1], 30)}
    found = records(read("trees", workbook(sheets)), "plot", "dbh_cm")
    assert found == [("Plot 1", 20), ("Plot 2", 30)]


def test_a_sheet_that_holds_them_all_is_read_alone():
    whole = [*trees("P1", 20), ["P2", 30]]
    sheets = {"P1": trees(None, 20), "P2": trees(None, 30), "Data": whole}
    assert read("trees", workbook(sheets)).layout.sheet == "Data"
    across = [["Sumur", "Jan-24", "Feb-24"], ["S1", 30, 30]]
    assert read("dipwells", workbook({"Bulanan": across, "S1": well(30)})).layout.sheet == "S1"


@pytest.mark.parametrize(
    "names", [("2019", "2022"), ("Sensus 1", "Sensus 2"), ("Data", "Data (2)")]
)
def test_the_same_trees_twice_are_never_offered_together(names):
    sheets = {name: trees("P1", 20 + n) for n, name in enumerate(names)}
    with pytest.raises(Question) as asked:
        read("trees", workbook(sheets))
    assert asked.value.choices == list(names)


@pytest.mark.parametrize("names", [("Sheet1", "Sheet2"), ("Mentah", "Koreksi"), ("v1", "v2")])
def test_sheets_that_may_be_versions_are_a_question(names):
    with pytest.raises(Question, match=names[1]):
        read("dipwells", workbook(dict(zip(names, [well(30), well(70)], strict=True))))


def test_all_sheets_are_chosen_on_the_command_line_and_on_the_page(command, tmp_path):
    content = workbook({"Utara": well(30), "Selatan": well(70), "Utara (2)": well(30)})
    (tmp_path / "a.xlsx").write_bytes(content)
    assert "50.0 ± 20.0 cm" in followed(command, "dipwells", tmp_path / "a.xlsx")[1]
    page = field_page("dipwells", content, "a.xlsx")
    page.set("selectbox", "dipwells_answer", Say()("table_input.every_sheet"))
    assert "50.0 ± 20.0 cm" in page.text


def test_one_sheet_can_still_be_named():
    table = read("dipwells", workbook({"S1": well(30), "S2": well(70)}), sheet="s2")
    assert (table.layout.sheet, len(table)) == ("S2", 2)


def test_a_bad_cell_costs_no_other_sheet_its_row():
    table = read("dipwells", workbook({"S1": well("rusak"), "S2": well(70)}))
    assert table["well"].tolist() == ["S2", "S2"]


def test_a_message_names_the_sheet_with_the_row(command, tmp_path):
    file = tmp_path / "a.xlsx"
    second = [*well(60), [datetime(2024, 3, 15), "abc"], [datetime(2024, 4, 15), -99]]
    file.write_bytes(workbook({"S1": well(40), "S2": second}))
    _, output, errors = command("dipwells", file, "--format=json", "--left-out", tmp_path / "o.csv")
    assert "the first in row 4 of sheet “S2”" in errors + output
    listed = [(each["sheet"], each["row"]) for each in json.loads(output)["left_out"]]
    assert listed == [("S2", 4), ("S2", 5)]
    assert "5 of sheet “S2”" in (tmp_path / "o.csv").read_text("utf-8-sig")


def test_a_refusal_names_the_sheet_with_the_row(command, tmp_path):
    head = ["Name", "Area (ha)", "Land cover"]
    sheets = {"North": [head, ["N", 5, "D"]], "South": [head, ["S", "much", "D"]]}
    (tmp_path / "a.xlsx").write_bytes(workbook(sheets))
    code, _, errors = command("run", tmp_path / "a.xlsx", "--sheet", "*")
    assert code == 2
    assert "row 2 of sheet “South”, column “Area (ha)”" in errors
