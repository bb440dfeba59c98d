import random
from itertools import permutations

import pytest

import peatdash
from peatdash.messages import InputError
from peatdash.model.pathways import land_use
from peatdash.science.transitions import TRANSITIONS
from tests.support.scenarios import hectare, run

WILDFIRE, CLEARING = 353 * 0.464, 155 * 0.464


def data(cover, *events, peak=True, **keys):
    listed = [dict(zip(("year", "action", "crop"), event, strict=False)) for event in events]
    scenario = hectare(cover, **keys)
    scenario["accounting"]["planting_peak"] = peak
    return scenario | {"pathways": [{"name": "Way", "stratum": "Plot", "events": listed}]}


def course(*args, **keys):
    return run(data(*args, **keys)).pathways[0]


def test_forest_to_oil_palm_by_three_sources():
    found = land_use.by_source(run(hectare("D")).scenario, "oil_palm")
    assert (found["kfcp"], found["ipcc"]) == (545, 275)
    assert found["hergoualch"].mean == pytest.approx(25 * 10.8, abs=25 * 0.1)


def test_the_result_has_the_documented_keys():
    result = peatdash.run(data("A", (2026, "plant", "oil_palm"), years=25))
    (pathway,) = result.to_dict()["pathways"]
    assert pathway["peat_tc_ha"] == {"kfcp": 545, "ipcc": 275}
    assert pathway["vegetation_tc_ha"]["mean"] == pytest.approx(188.1, abs=0.2)
    assert "Way" in result.to_text()


def test_the_future_gives_what_the_same_past_does():
    fires = [(year, "burn") for year in (1997, 2002, 2006, 2009)]
    ahead = course("B", (1996, "drain"), *fires, start_year=1996, years=15)
    assert ahead.totals == pytest.approx({"kfcp": 302, "ipcc": 734.7}, abs=0.05)
    assert [entry.cover for entry in ahead.entries[:3]] == ["C", "C", "D"]


def test_a_peak_and_its_fires_carry_over_from_the_past():
    ahead = course("D", (2026, "burn"), drained_year=2023, fire_years=[2024], years=3)
    assert ahead.kfcp.tolist() == [26 + 120 + 73 - 130, 26, 4.5]


@pytest.mark.parametrize("events", list(permutations([(2026, "burn"), (2026, "plant", "acacia")])))
def test_a_clearing_fire_is_inside_the_plantations_peak(events):
    found = course("C", *events, years=10)
    assert found.totals == pytest.approx({"kfcp": 5 * 49 + 5 * 15, "ipcc": 200 + CLEARING})
    assert found.entries[0].fire == 120


def test_a_later_plantation_fire_is_added_as_a_wildfire():
    found = course("A", (2026, "plant", "oil_palm"), (2033, "burn"), years=10)
    assert found.totals == pytest.approx({"kfcp": 320 + 73, "ipcc": 110 + WILDFIRE})


@pytest.mark.parametrize(("cover", "total"), [("D", 150), ("B", 320)])
def test_the_new_peak_can_be_switched_off_for_drained_land(cover, total):
    assert course(cover, (2026, "plant"), years=10).totals["kfcp"] == 320
    assert course(cover, (2026, "plant"), years=10, peak=False).totals["kfcp"] == total


def test_log_clear_abandon_and_regrow():
    logged = course("A", (2027, "log"), (2029, "clear"), years=5)
    assert logged.kfcp == pytest.approx([0, 3.95, 3.95, 7.9, 7.9])
    left = course("E", (2027, "abandon"), (2028, "burn"), (2029, "regrow"), years=4)
    assert left.kfcp == pytest.approx([15, 4.5, 4.5 + 73, 7.9])


def test_vegetation_is_unchanged_measured_or_unknown():
    def lost(*events, **keys):
        outcome = run(data("C", *events, **keys))
        return land_use.vegetation_loss(outcome.scenario, outcome.pathways[0])

    assert lost().mean == 0
    assert lost((2026, "clear"), vegetation_tc_ha=90).mean == 90
    assert lost((2026, "plant", "sago")) is None


@pytest.mark.parametrize(
    ("cover", "event", "words"),
    [
        ("A", (2026, "burn"), "Log or drain it first"),
        ("D", (2026, "drain"), "needs class A, B"),
        ("D", (2020, "burn"), "Give 2026 or later"),
        ("D", (2026, "rewet"), "needs a water-table target"),
        ("D", (2026, "burn", "rice"), "goes with the action “plant”"),
    ],
)
def test_an_event_that_cannot_happen_is_named(cover, event, words):
    with pytest.raises(InputError, match=rf'pathways\[1\] "Way".*events\[1\].*{words}'):
        peatdash.load(data(cover, event))


@pytest.mark.parametrize("seed", range(20))
def test_any_pathway_stays_within_its_peat(seed):
    rng = random.Random(seed)
    cover = "A"
    events = []
    for year in sorted(rng.sample(range(2026, 2066), 8)):
        action = rng.choice([name for name, moves in TRANSITIONS.items() if cover in moves])
        cover = TRANSITIONS[action][cover]
        events.append((year, action))
    keys = {"years": 40, "water_table_target_m": 0.2}
    deep = course("A", *events, **keys)
    thin = course("A", *events, peat_depth_m=0.6, **keys)
    assert deep.last.cover == cover
    assert deep.kfcp.min() >= 0
    for source, total in deep.totals.items():
        assert thin.totals[source] == pytest.approx(min(total, 0.6 * 516.2))
