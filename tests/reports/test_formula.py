"""How a formula's parts are written out."""

import pytest

from peatdash.reports.workbook.addresses import Addresses
from peatdash.reports.workbook.formula import (
    IF,
    DefinedName,
    LocalMark,
    SheetCells,
    Worded,
    above,
    as_carbon,
    as_co2,
    factor,
    factors_in,
    first_of,
    here,
)
from peatdash.reports.workbook.grid import Sheet, SheetColumn
from peatdash.text import Say
from peatdash.text.species import C_PER_CO2

A, B, C = (DefinedName(name) for name in "abc")
COLUMNS = [SheetColumn("number"), SheetColumn("area")]
SHEETS = {
    "strata": Sheet("strata", "inputs", COLUMNS, [{}, {}, {}]),
    "working": Sheet("working", "live", COLUMNS, []),
    "fires": Sheet("fires", "inputs", COLUMNS, [], is_list=True),
}
ADDRESSES = Addresses(SHEETS, Say("id"))


@pytest.mark.parametrize(
    ("formula", "written"),
    [
        (A - B - C, "=a-b-c"),
        (A - (B - C), "=a-(b-c)"),
        ((1 - A) * B + C, "=(1-a)*b+c"),
        (A / (2 * B), "=a/(2*b)"),
        (-(A + B), "=-(a+b)"),
        (A.equals(B) * (C > 0), "=(a=b)*(c>0)"),
        (A * 1e-9 * 0.123456789, "=a*1E-09*0.123456789"),
        (IF(True, Worded("word.yes"), 'a "b" [c]'), '=IF(TRUE,"ya","a ""b"" [c]")'),
        (first_of((A, 1), (B, 2), otherwise=3), "=IF(a,1,IF(b,2,3))"),
        (factor("kfcp.fire.1"), "=kfcp_fire_1"),
    ],
)
def test_a_formula_keeps_pythons_order_of_operations(formula, written):
    assert ADDRESSES.for_cell(formula) == written


@pytest.mark.parametrize(
    ("home", "of_stratum"),
    [("working", "'Stratum'!$B6"), ("fires", "INDEX('Stratum'!$B$5:$B$7,$A10)")],
)
def test_a_columns_formula_follows_its_row_and_its_stratum(home, of_stratum):
    formula = here("area") + above("area") + SheetCells("strata")["area"]
    written = ADDRESSES.for_column(formula, SHEETS[home]).in_row(9, stratum_number=2)
    assert written == f"=B10+B9+{of_stratum}"


def test_carbon_and_co2_convert_as_in_the_engine():
    assert as_carbon(1.0) == pytest.approx(C_PER_CO2)
    assert as_co2(C_PER_CO2) == pytest.approx(1)


def test_factors_are_found_at_any_depth():
    formula = IF(LocalMark("one").equals("yes"), -factor("two") * 2, A)
    assert set(factors_in(formula)) == {"one", "two"}


def test_python_cannot_branch_on_a_formula():
    with pytest.raises(TypeError, match="use IF"):
        max(A, B)
