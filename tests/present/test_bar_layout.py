"""Bars on a track that runs from 0 to 1."""

from peatdash.present.bar_layout import lay_out
from peatdash.present.exhibits import Bar, Bars
from peatdash.text import Say


def test_every_kind_of_bar_shares_one_track():
    bars = [
        Bar("plain", 4.0, ends=(2.0, 6.0), group="One"),
        Bar("negative", -2.0, group="One"),
        Bar("step", 2.0, start=4.0, group="Two"),
        Bar("span", 3.0, ends=(4.0, 2.0), span=True, group="Two"),
        Bar("missing", None, group="Two"),
    ]
    layout = lay_out(Bars("key", "Title", "t", bars, marker=2.0), Say())
    assert layout.marker == 0.5
    assert [(b.opens_group, b.filled, b.whisker) for b in layout.bars] == [
        (True, (0.25, 0.75), (0.5, 1.0)),
        (False, (0.0, 0.25), None),
        (True, (0.75, 1.0), None),
        (False, (0.5, 0.75), None),
        (False, None, None),
    ]
    plain, _, step, span, missing = layout.bars
    assert (plain.value_text, plain.range_text) == ("4", "(2 to 6)")
    assert [each.value_text for each in (step, span, missing)] == ["+2", "4 to 2", "–"]


def test_bars_that_are_all_zero_have_no_length():
    exhibit = Bars("key", "Title", "t", [Bar("none", 0.0)], axis=True)
    assert lay_out(exhibit, Say()).bars[0].filled == (0.0, 0.0)


def test_an_axis_has_round_ticks_that_take_in_every_bar():
    bars = [Bar("gain", 4.1e6, ends=(1e6, 5.2e6)), Bar("loss", -3e5)]
    layout = lay_out(Bars("key", "Title", "t", bars, axis=True), Say())
    assert [text for _, text in layout.ticks] == [
        "−2 million",
        "0",
        *(f"{n} million" for n in (2, 4, 6)),
    ]
    assert layout.bars[0].filled == (layout.ticks[1][0], 6.1 / 8)
