"""The workbook's formulas, recalculated by LibreOffice after an edit, against the engine."""

import pytest

from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.reports.workbook import assembly
from peatdash.science.factors import factor_rows
from tests.support.workbooks import (
    EN,
    ID,
    cells,
    column,
    dams_by_engine,
    dams_in,
    load,
    named,
    near,
    recalculate,
    retyped,
    sheet,
)

PARTS = ("reference", "project", "avoided_oxidation", "avoided_fire", "avoided")
BANDS = [(10, 100), (150, 300), (700, 400), (9000, 200)]
LANDS = [
    {},
    {"water_table_depth_m": 0.7, "drained_year": 2023, "fire_years": [2023, 2024]},
    {
        "canal_spacing_m": 2600,
        "canal_water_depth_m": 0.9,
        "drained_year": 1996,
        "fire_years": [1997, 1999, 2006, 2009],
    },
    {"canal_spacing_m": 9000, "canal_layout": "grid", "water_table_depth_m": 0.5},
    {"canal_spacing_m": 40, "canal_distance_m": 0, "earlier_fires": 1, "fire_probability": 1.0},
    {"canal_distance_m": 200, "peat_depth_m": 0.08, "drained_year": 2000, "fire_years": [1990]},
    {"canal_distance_m": 9000, "water_table_depth_m": 0.45, "drained_year": 2022},
    {"distance_bands": BANDS, "canal_spacing_m": 800, "canal_layout": "grid", "peat_depth_m": 9},
    {"distance_bands": BANDS, "water_table_depth_m": 0.6, "drained_year": 2025},
    {"canal_spacing_m": 1500, "water_table_depth_m": -0.1, "fire_probability": 0.0},
    {
        "water_table_depth_m": 0.1,
        "blocked": False,
        "peat_depth_m": 0.05,
        "carbon_density_kg_m3": 60,
    },
    {"canal_spacing_m": 1200, "drained_year": 1990, "fire_years": [2002], "earlier_fires": 2},
]


def unit(shift=0, area=1000, overrides=(), **settings):
    """Every class on every kind of land. `shift` gives each stratum another class and land."""
    strata = []
    for at in range(5 * len(LANDS)):
        cover, land = "ABCDE"[(at + shift) % 5], dict(LANDS[(at + shift) % len(LANDS)])
        if "distance_bands" in land:
            land["distance_bands"] = [(x, part * area / 1000) for x, part in BANDS]
        if cover == "E":
            land |= {"crop": (None, "acacia", "oil_palm", "sago", "rice", "sago", None)[at % 7]}
            land |= {"converted_from": (None, "cleared")[shift % 2]}
        basics = {"name": f"S{at}", "area_ha": area, "land_cover": cover, "fire_probability": 0.08}
        strata.append(basics | land)
    own = [
        {"factor": key, "value": value, "source": "Own"} for key, value in dict(overrides).items()
    ]
    keys = {"start_year": 2025, "years": 8, "project": {"water_table_target_m": 0.3}} | settings
    depths = [(None, -0.2, 0.05, 0.8)[(at + shift) % 4] for at in range(4)]
    blocks = [
        {"name": f"B{n}", "area_ha": 9, "water_table_depth_m": d} for n, d in enumerate(depths)
    ]
    keys["estate"] = {"blocks": blocks}
    return Scenario.model_validate(keys | {"strata": strata, "overrides": own})


def single(**keys):
    stratum = {"name": "S", "area_ha": 100, "land_cover": "C", "canal_spacing_m": 2600} | keys
    project = {"water_table_target_m": 0.1}
    return Scenario.model_validate({"start_year": 2025, "strata": [stratum], "project": project})


SOME_BANDS = [(10, 40), (700, 400), (9000, 15.5)]
TWICE = [(10, 100), (150, 120), (150, 180), (700, 600), (900, 0)]  # one distance has two bands
THIN = {"peat_depth_m": 0.12}  # runs out within the period, and later on the served land
CHOICES = [  # land, and two choices of its canals
    ({"distance_bands": BANDS}, {"blocked_bands": SOME_BANDS}, {"blocked_bands": BANDS[1:2]}),
    ({"distance_bands": BANDS}, {"blocked_bands": []}, {"blocked_bands": BANDS}),
    ({"distance_bands": BANDS}, {}, {"blocked_bands": []}),
    ({"distance_bands": BANDS}, {"blocked_share": 0.4}, {"blocked_bands": SOME_BANDS}),
    ({"distance_bands": BANDS}, {"blocked_bands": [(10, 100.05)]}, {"blocked_share": 0.0}),
    ({"distance_bands": TWICE}, {"blocked_bands": [(150, 200)]}, {"blocked_bands": TWICE}),
    (
        {"distance_bands": BANDS, "water_table_depth_m": 0.9, "drained_year": 2022},
        {"blocked_bands": SOME_BANDS},
        {"blocked_bands": SOME_BANDS, "blocked": False},
    ),
    ({"distance_bands": [(60, 1000)]} | THIN, {"blocked_bands": [(60, 300)]}, {}),
    ({"canal_spacing_m": 2600}, {"blocked_share": 0.3}, {"blocked_share": 0.85}),
    ({"canal_spacing_m": 900, "canal_layout": "grid"}, {}, {"blocked_share": 0.5}),
    ({"canal_distance_m": 90} | THIN, {"blocked_share": 0.0}, {"blocked_share": 0.25}),
    ({"water_table_depth_m": 0.8} | THIN, {"blocked_share": 0.6}, {"blocked_share": 0.1}),
    ({}, {"blocked_share": 0.5, "blocked": False}, {"blocked_share": 0.5}),
]


def some_canals(choice, project):
    """Each drained class on every kind of land, with the first or second choice of canals."""
    basics = {"area_ha": 1000, "fire_probability": 0.05}
    strata = [
        basics | {"name": f"{cover}{at}", "land_cover": cover} | land | choices[choice]
        for cover in "BCDE"
        for at, (land, *choices) in enumerate(CHOICES)
    ]
    keys = {"start_year": 2025, "years": 10, "project": project, "strata": strata}
    return Scenario.model_validate(keys)


def banded(**keys):
    return single(area_ha=1000, distance_bands=BANDS, **keys)


PLAN = {
    "cropland_target_m": 0.35,
    "lift_length_m": 150,
    "water_table_target_m": 0.05,
    "reach_m": 600,
    "ramp_years": 4,
    "fire_reduction": 0.6,
}
LOCAL = {
    "kfcp.depth_slope.C": 14,
    "kfcp.distance_intercept.D": 10,
    "kfcp.oxidation.B": 3,
    "kfcp.peak.C": 20,
    "kfcp.burn_depth.2": 0.15,
    "kfcp.fire.1": 140,
    "kfcp.bulk_density": 0.1,
    "couwenberg.slope": 0.7,
    "ipcc.co2.acacia": 18,
}
TIER3 = {"tier3_fire_density": True}
TO_SURFACE = {"water_table_target_m": 0.0}  # where class E is on its floor
EDITS = {  # the scenario exported, the one that its cells are changed to, and the language
    "everything": (unit(), unit(7, 250, LOCAL, start_year=2026, years=12, project=PLAN), ID),
    "no_target": (unit(), unit(1, years=5, project={}, accounting=TIER3), EN),
    "uneven": (single(), single(peat_depth_m=0.5), EN),
    "some_canals": (some_canals(0, TO_SURFACE), some_canals(0, TO_SURFACE), EN),
    "other_canals": (some_canals(0, TO_SURFACE), some_canals(1, PLAN), ID),
}
WHOLE_UNITS = [name for name in EDITS if name != "uneven"]
SERVED = EN("key.blocked_bands")
SHARE = EN("key.blocked_share")
MISTYPED = {  # a sheet, a column, a row and its value, in a stratum with served bands
    "served_too_much": ("bands", SERVED, 0, 101),
    "served_negative": ("bands", SERVED, 0, -1),
    "served_text": ("bands", SERVED, 0, "40 ha"),
    "served_alone": ("bands", SERVED, len(BANDS), 5),
    "served_twice": ("strata", SHARE, 0, 0.5),
    "canal_above_bank": ("strata", EN("key.canal_water_depth_m"), 0, -0.1),
    "share_text": ("strata", SHARE, 0, "half"),
}


def totals(book):
    """The live totals with the target met: reference, project, and the three differences."""
    return [named(book, f"out_{part}").value for part in PARTS]


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    books = {name: retyped(*edit) for name, edit in EDITS.items()}
    books |= {name: load(single()) for name in ("no_area", "no_factor", "no_step", "text")}
    column(books["no_area"], "strata", EN("key.area_ha"))[0].value = None
    named(books["no_factor"], "kfcp_depth_slope_C").value = None
    named(books["no_step"], "in_head_per_dam_m").value = None
    named(books["text"], "in_water_table_target_m").value = "0,4 m"
    for name, (key, head, row, value) in MISTYPED.items():
        books[name] = load(banded(blocked_bands=SOME_BANDS))
        column(books[name], key, head)[row].value = value
    books["one_band_typed"] = load(banded())
    column(books["one_band_typed"], "bands", SERVED)[1].value = 120
    return recalculate(books, tmp_path_factory.mktemp("workbooks"))


@pytest.mark.parametrize("name", WHOLE_UNITS)
def test_edited_inputs_recalculate_to_what_the_engine_gives(recalculated, name):
    before, after, say = EDITS[name]
    book, outcome = recalculated[name], Outcome(after)
    held = outcome.projection.levels["held"]
    assert totals(book) == pytest.approx([getattr(held, f"{p}_tc") for p in PARTS], rel=1e-6)
    verdict = "agrees" if before == after else "differs"
    assert dams_in(book) == near(dams_by_engine(after, say), 1e-9)
    for check in ("check", "check_target_met"):
        assert named(book, check).value == say(f"audit.check.{verdict}")
    for at, line in enumerate(("no_action", "target_met")):
        found = column(book, "held_strata", say(f"audit.{line}"), say)
        assert [cell.value for cell in found] == pytest.approx(held.strata_tc[:, at], rel=1e-6)
    for key, head, expected in (
        ("oxidation", "present", [each.present_tc_ha_yr for each in outcome.strata]),
        ("ledger", "kfcp_total", [each.history_tc_ha["kfcp"] for each in outcome.strata]),
        ("ledger", "next_fire", [each.next_fire_tc_ha for each in outcome.strata]),
    ):
        found = column(book, key, say(f"audit.column.{head}"), say)
        assert [cell.value for cell in found] == pytest.approx(expected)


@pytest.mark.parametrize("name", WHOLE_UNITS)
def test_every_formula_gives_the_result_that_an_export_would_cache(recalculated, name):
    _, after, say = EDITS[name]
    cached, count = load(after, say, data_only=True), 0
    pages = (say("audit.sheet.summary"), say("audit.sheet.target_met"))  # which hold the checks
    for cell in cells(load(after, say)):
        if cell.data_type == "f" and cell.parent.title not in pages:
            title, at = cell.parent.title, cell.coordinate
            found, expected = recalculated[name][title][at].value, cached[title][at].value
            if not isinstance(expected, str):
                expected = pytest.approx(expected, rel=1e-5, abs=1e-6)
            assert found == expected, (title, at)
            count += 1
    assert count > 20_000


def test_only_the_json_check_warns_where_the_peat_runs_out_near_the_canals_first(recalculated):
    after = EDITS["uneven"][1]
    assert totals(recalculated["uneven"])[0] > Outcome(after).projection.levels["held"].reference_tc
    for book in (recalculated["uneven"], load(after, data_only=True)):
        assert named(book, "check_target_met").value == EN("audit.check.departs")
        assert dams_in(book) == near(dams_by_engine(after), 1e-9)


@pytest.mark.parametrize("name", ["no_area", "no_factor", "no_step", "text", *MISTYPED])
def test_a_missing_or_unreadable_input_gives_no_number(recalculated, name):
    assert named(recalculated[name], "check").value == EN("audit.check.faults")
    assert totals(recalculated[name]) == ["#N/A"] * 5
    assert set(dams_in(recalculated[name]).values()) == {"#N/A"}


def test_one_served_band_leaves_the_blank_ones_unserved(recalculated):
    held = Outcome(banded(blocked_bands=[(150, 120)])).projection.levels["held"]
    assert totals(recalculated["one_band_typed"])[4] == pytest.approx(held.avoided_tc)


@pytest.mark.parametrize("most_strata", [0, 100])
def test_the_chosen_canals_are_shown_and_the_map_key_is_not(monkeypatch, most_strata):
    monkeypatch.setattr(assembly, "MAX_LIVE_STRATA", most_strata)
    book = load(banded(blocked_bands=SOME_BANDS, blocked_length_km=2.5, map_part="key-7"))
    served = [cell.value for cell in column(book, "bands", SERVED)]
    assert served[: len(BANDS)] == [40, 0, 400, 15.5]
    assert column(book, "strata", SHARE)[0].value is None
    assert column(book, "strata", EN("key.blocked_length_km"))[0].value == 2.5
    sources = column(book, "strata", EN("inputs.title"))[0].value
    assert sources.endswith(f"{SERVED}; {EN('key.blocked_length_km')}: {EN('source.mapped')}")
    assert not any("key-7" in str(cell.value) for cell in cells(book))


def test_cached_totals_are_the_engines():
    held = Outcome(single()).projection.levels["held"]
    found = totals(load(single(), data_only=True))
    assert found[:2] == pytest.approx([held.reference_tc, held.project_tc])


def test_a_users_text_never_becomes_a_formula():
    scenario = single(name="=1+1", sources={"area_ha": "=2+2"}).changed(name="=1+1")
    found = [cell for cell in cells(load(scenario)) if cell.value == "=1+1"]
    assert len(found) > 3
    assert {cell.data_type for cell in found} == {"s"}


def test_every_factor_is_listed_with_the_value_in_force():
    own = [{"factor": "kfcp.fire.1", "value": 140, "source": "Own"}]
    book = load(single().changed(overrides=own), data_only=True)
    keys = [cell.value for cell in column(book, "factors", EN("audit.column.key"))]
    marks = [cell.value for cell in column(book, "factors", EN("audit.column.local"))]
    assert keys == list(factor_rows())
    assert [key for key, mark in zip(keys, marks, strict=True) if mark == "yes"] == ["kfcp.fire.1"]
    assert named(book, "kfcp_fire_1").value == 140


def test_pathways_and_costs_get_sheets_of_values():
    events = [{"year": 2026, "action": "plant", "crop": "acacia"}]
    pathways = [{"name": "Plant", "stratum": "S", "events": events}]
    book = load(single().changed(pathways=pathways, costs={"canal_length_km": 10}))
    for key in ("pathways", "costs"):
        kinds = {cell.data_type for row in sheet(book, key) for cell in row if cell.value}
        assert kinds == {"s", "n"}


def test_a_large_unit_holds_values_and_says_so(monkeypatch):
    monkeypatch.setattr(assembly, "MAX_LIVE_STRATA", 3)
    book = load(unit())
    assert not any(cell.data_type == "f" for cell in cells(book))
    statuses = {each["A2"].value for each in book.worksheets[1:]}
    assert statuses == {EN("audit.status.fixed"), EN("audit.not_the_answer")}
    middle = column(book, "dams", EN("audit.total.middle"))
    assert sum(cell.value or 0 for cell in middle) == pytest.approx(
        dams_by_engine(unit())["middle"]
    )


@pytest.mark.parametrize("say", [EN, ID])
def test_formulas_keep_within_excels_limits(say):
    for cell in cells(load(single(), say)):
        if cell.data_type == "f":
            assert len(cell.value) < 8192
            assert all(len(text) <= 255 for text in cell.value.split('"')[1::2])
