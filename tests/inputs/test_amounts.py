import pytest
from hypothesis import given, seed
from hypothesis import strategies as st

from peatdash.inputs.amounts import read_amount, typable_amount
from peatdash.messages import InputError
from peatdash.present.money import Sum
from peatdash.text import Say


@pytest.mark.parametrize(
    "typed",
    [
        *("5000000000", "5e9", "5.000.000.000", "5,000,000,000.00", "5 000 000 000"),
        *("Rp 5.000.000.000,-", "Rp. 5 Miliar", "rp5milyar", "5 billion rupiah", "5000 juta"),
        "0,005 triliun",
    ],
)
def test_five_billion(typed):
    assert read_amount(typed, "IDR") == 5e9


@pytest.mark.parametrize(
    ("typed", "question"),
    [
        ("5.000", "Do you mean 5000 or 5"),
        ("5,000", "Do you mean 5000 or 5"),
        ("1.500 juta", "Do you mean 1500 juta or 1.5 juta"),
        ("5 M", "5 million or 5 billion"),
        (" ", "How much is it?"),
        ("-5e9", "negative"),
        ("-5.000", "negative"),
        ("- Rp 5 juta", "negative"),
        ("$300000", "not in IDR"),
        ("5 miliar 200 juta", "not an amount"),
        ("nan", "not an amount"),
        ("1e99", "over the limit"),
    ],
)
def test_what_is_asked_about(typed, question):
    with pytest.raises(InputError, match=question):
        read_amount(typed, "IDR")


@seed(12)
@given(st.integers(0, 10**13), st.integers(0, 8), st.sampled_from(["en", "id"]))
def test_what_a_box_shows_reads_back_the_same(cents, zeros, language):
    value = round(cents, -zeros) / 100
    assert read_amount(typable_amount(value, language), "IDR") == value


def test_a_sum_is_never_rounded():
    sums = [Sum("IDR", value).worded(Say()) for value in (5e9, 22.88e9, 4_999_500_000, 80e6, 1500)]
    assert sums == [
        "Rp 5 billion",
        "Rp 22.88 billion",
        "Rp 4,999,500,000",
        "Rp 80 million",
        "Rp 1,500",
    ]
