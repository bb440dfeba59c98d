"""A length that was cut off a pole, under whatever header."""

import pytest
from pytest import approx

from tests.support.series_tables import Answering


@pytest.mark.parametrize(
    ("header", "cut", "asked"),
    [
        ("Sawn off (cm)", 6, []),
        ("Removed (cm)", 6, ["offset=Removed (cm)"]),
        ("X (cm)", 6, ["offset=X (cm)"]),
        ("Jumlah (cm)", 6, ["offset=Jumlah (cm)"]),
        ("Photos", 0, []),
    ],
)
def test_a_column_that_explains_a_step(command, tmp_path, header, cut, asked):
    rows = [f"T,{2017 + n}-01-15,{50 + 4 * n - cut * (n >= 3)},{6 * (n == 3)}" for n in range(7)]
    text = "\n".join([f"Pole,Date,Pole top to surface (cm),{header}", *rows])
    found = Answering(command, tmp_path, "subsidence")(text)
    assert (found["rate_cm_yr"], found["asked"][1::2]) == (approx(4, abs=0.01), asked)
