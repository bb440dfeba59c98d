"""A budget on a canal map. At the starting slope and step, a canal needs a dam every 600 m."""

from functools import cache
from itertools import combinations

import pytest
import shapely

import peatdash
from peatdash.inputs import scenario_file
from peatdash.messages import InputError
from peatdash.model.landscape.ranking import Ranking
from peatdash.model.outcome import Outcome
from peatdash.present.answer import answer
from peatdash.present.blocking.costs import by_step
from peatdash.present.headline import rounded
from peatdash.present.plan import listing, summary
from peatdash.present.plan.picture import picture
from peatdash.present.plan.targets import targets
from peatdash.science.dams import dams_needed
from peatdash.text import Say
from peatdash.work import bundle, landscape, link, plan
from peatdash.work.work import Work
from tests.support.site import box, canal, line, map_layers
from tests.support.works import ACACIA, FOREST, SHRUB, edit, on, planned, two_units

EN = Say()
LENGTHS_M = (500, 1100, 1700, 1900, 2900, 1000)  # 1, 2, 3, 4, 5 and 2 dams


@cache
def six_canals():
    """Canal 6 is in a plantation, and two of canal 5's dams stand already."""
    return map_layers(
        {"cell_m": 50},
        land_cover=[
            box(0, 2000, code=SHRUB),
            box(2000, 5000, code=FOREST),
            box(5000, 9000, code=ACACIA),
        ],
        canals=[
            line((x, 0), (x, length))
            for x, length in zip((500, 1500, 2500, 3500, 4700, 8000), LENGTHS_M, strict=True)
        ],
        dams=[(shapely.Point(4710, y), {}) for y in (250, 1500)],
    )


def numbers(work):
    return sorted(each.number for each in work.scenario.plan.canals)


def avoided(work):
    return work.outcome.dams.figures(all_gases=False).middle


def clicked(work, number):
    return landscape.click_canal(work, number, whole=True).work


def reopened(work):
    return scenario_file.loads(scenario_file.dumps(work.drawn).encode()).scenario


def test_a_count_is_rounded_to_six_decimals_first():
    assert [dams_needed(km, 0.5, 0.3) for km in (1.8, 1.8000001, 1.80001, 0.01)] == [3, 3, 4, 1]


def test_every_budget_gets_the_best_subset_by_the_engine_itself():
    whole = on(six_canals())
    gain = {n: avoided(landscape.choose_canals(whole, [n]).work) for n in range(1, 6)}
    gain[5] *= 3 / 5
    dams = {1: 1, 2: 2, 3: 3, 4: 4, 5: 3}
    subsets = [each for size in range(6) for each in combinations(dams, size)]
    for budget in range(16):
        fitting = [each for each in subsets if sum(dams[n] for n in each) <= budget]
        best = max(fitting, key=lambda each: sum(gain[n] for n in each))
        work = planned(whole, budget)
        assert numbers(work) == list(best)
        assert avoided(work) == pytest.approx(sum(gain[n] for n in best), abs=1e-6)
        assert work.outcome.dams.count == sum(dams[n] for n in best)


def test_the_strata_and_the_loss_without_blocking_stay_as_they_are():
    whole = on(six_canals())
    work = planned(whole, 6)
    assert work.version.entered.strata == whole.version.entered.strata
    emitted = [each.outcome.dams.levels()["held"].reference_tc for each in (whole, work)]
    assert emitted[0] == pytest.approx(emitted[1], rel=1e-12)
    assert Ranking(work.mapped).units.dams_tc.sum() == pytest.approx(avoided(work))


def test_its_file_and_its_link_run_to_the_same_dams_and_figure():
    work = planned(on(six_canals()), 9)
    for scenario in (reopened(work), work.drawn.without_shapes()):
        found = peatdash.run(scenario).to_dict()
        assert found["dams"]["count"] == found["plan"]["dams"] == work.outcome.dams.count
        assert found["dams"]["avoided_tc"] == pytest.approx(work.scenario.plan.avoided_tc, rel=1e-9)
        assert not [note for note in found["notes"] if note["code"].startswith("plan_")]
    small = map_layers(land_cover=[box(0, 300, code=SHRUB)], canals=[canal(150)])
    drawn = planned(on(small), 5).drawn
    linked = link.decode(link.encode(drawn))
    assert (linked.map, linked.plan.canals[0].line, Outcome(linked).dams.count) == (None, None, 5)
    assert bundle.loads(bundle.dumps(work)).restore().work == work


def test_a_new_step_solves_again_with_layers_and_recounts_without():
    work = planned(on(six_canals()), 6)
    closer = work.scenario.costs.changed(head_per_dam_m=0.15)
    again = work.with_scenario(work.scenario.changed(costs=closer))
    assert again.outcome.dams.count <= 6
    assert numbers(again) != numbers(work)

    file = Work.of(reopened(work))
    recounted = file.with_scenario(file.scenario.changed(costs=closer))
    assert numbers(recounted) == numbers(work)
    assert recounted.outcome.dams.count > 6
    first, second, *_ = answer(recounted.outcome, EN).caveats
    assert "passes the budget of Rp 600" in first
    assert "The inputs have changed" in second
    assert not any("avoid" in head for head in listing.table(recounted.outcome, EN).head)
    with pytest.raises(InputError, match="layers are not here"):
        plan.set_budget(file, 900)


@pytest.mark.parametrize("step_m", [0.1, 0.5, 1.0])
def test_a_recount_moves_the_share_of_land_beside_standing_dams_too(step_m):
    work = plan.force(planned(on(six_canals()), 999), [1, 2, 3, 4, 5], blocked=True)
    costs = work.scenario.costs.changed(head_per_dam_m=step_m)
    afresh = work.with_scenario(work.scenario.changed(costs=costs))
    found = peatdash.run(reopened(work).changed(costs=costs)).to_dict()["dams"]
    assert found["count"] == afresh.outcome.dams.count
    assert found["avoided_tc"] == pytest.approx(avoided(afresh), rel=1e-5)
    bars = by_step(work.outcome, Say("en", "c")).bars
    assert pytest.approx(avoided(afresh), rel=1e-5) in [bar.value for bar in bars]


def test_the_rankings_blocked_rows_add_up_to_the_plan_beside_standing_dams():
    work = planned(on(six_canals()), 999)
    rows = [number - 1 for number in work.mapped.blocked_numbers]
    assert Ranking(work.mapped).canals.dams_tc[rows].sum() == pytest.approx(avoided(work))


@pytest.mark.parametrize(("budget", "dams"), [(None, 5), (999, 3)])
def test_a_tooltip_gives_the_lists_dams_and_figure_beside_standing_dams(budget, dams):
    work = on(six_canals()) if budget is None else planned(on(six_canals()), budget)
    (listed,) = (each for each in work.scenario.listed_canals if each.number == 5)
    (shown,) = (t for t in targets(work.mapped, work.mapped.candidates, EN) if t.number == 5)
    assert listed.new_dams(work.scenario.dam_costs) == dams
    assert f"{dams} dams" in shown.tooltip[1]
    assert rounded(EN, listed.avoided_tc) in shown.tooltip[1]


def test_a_map_says_when_it_has_only_the_longest_canals():
    scenario = on(six_canals()).drawn
    lines = shapely.MultiLineString([[(114, n / 1e4), (115, n / 1e4)] for n in range(3000)])
    for site, is_cut in ((scenario.map, False), (scenario.map.changed(canals=lines.wkt), True)):
        assert ("3,000 longest" in " ".join(picture(scenario, site, EN).notes)) == is_cut


def test_a_file_says_when_its_budget_has_been_raised():
    file = reopened(planned(on(six_canals()), 6))
    raised = Outcome(file.changed(plan=file.plan.changed(budget=2000)))
    assert "Rp 2,000 would pay for more" in answer(raised, EN).caveats[0]


def test_a_click_forces_a_canal_in_or_out_and_a_second_lets_it_go():
    work = planned(on(six_canals()), 6)
    taken, left = numbers(work)[0], min({1, 2, 3, 4, 5} - set(numbers(work)))
    without, with_it = clicked(work, taken), clicked(work, left)
    assert (taken in numbers(without), left in numbers(with_it)) == (False, True)
    for other, number in ((without, taken), (with_it, left)):
        assert other.outcome.dams.count <= 6
        assert avoided(other) < avoided(work)
        assert clicked(other, number) == work


def test_forced_canals_past_the_budget_are_refused_with_their_cost():
    work = plan.force(planned(on(six_canals()), 6), [4], blocked=True)
    with pytest.raises(InputError, match=r"would cost Rp 700 \(dams: 7\).*budget of Rp 600"):
        plan.force(work, [3, 4], blocked=True)
    with pytest.raises(InputError, match="would cost Rp 400"):
        plan.set_budget(work, 399)
    with pytest.raises(InputError, match="would cost Rp 800"):
        work.with_scenario(work.scenario.changed(costs={"dam_cost": 200}))


def test_a_canal_that_avoids_nothing_is_chosen_only_by_force_and_shows_its_cropped_land():
    work = planned(on(six_canals()), 1000)
    assert numbers(work) == [1, 2, 3, 4, 5]
    assert "nothing more to block" in summary.headline(work.outcome, EN).details[0]
    forced = plan.force(work, [6], blocked=True)
    assert (forced.outcome.dams.count, avoided(forced)) == (15, pytest.approx(avoided(work)))
    assert sum(each.cropland_ha for each in forced.scenario.plan.canals) == pytest.approx(800, 1e-3)


def test_a_budget_too_small_names_the_cheapest_canal_that_is_allowed():
    work = plan.force(planned(on(six_canals()), 1), [1], blocked=False)
    for scenario in (work.scenario, reopened(work)):
        assert answer(Outcome(scenario), EN).sentence == (
            "A budget of Rp 100 is too small for any canal. "
            "The cheapest takes 2 dams, and would cost Rp 200."
        )
        assert Outcome(scenario).dams.figures().high == pytest.approx(0, abs=1e-6)


def test_a_chosen_canal_counts_whole_with_no_budget_too():
    """Nine tenths of it is in a plantation, and once went uncounted."""
    cover = [box(0, 600, code=SHRUB), box(600, 6000, code=ACACIA)]
    layers = map_layers({"cell_m": 100}, land_cover=cover, canals=[line((0, 900), (5900, 900))])
    assert on(layers).outcome.dams.count == planned(on(layers), 99).outcome.dams.count == 10


def test_a_stub_ranks_by_the_whole_dam_that_it_takes():
    canals = [line((500, 1000), (500, 1060)), line((2500, 100), (2500, 1890))]
    ranking = Ranking(on(map_layers(land_cover=[box(0, 3000, code=SHRUB)], canals=canals)).mapped)
    per_km = ranking.canals.dams_tc / ranking.canal_km
    assert (per_km[0] > per_km[1], ranking.canal_order) == (True, [1, 0])


def test_the_plan_is_for_the_open_unit_and_buys_nothing_for_added_land():
    work = landscape.open_unit(planned(on(two_units()), 5), "landscape:1")
    assert numbers(work) in ([1], [2])
    added = {"name": "More", "area_ha": 500, "land_cover": "D", "canal_spacing_m": 1000}
    more = work.with_scenario(work.scenario.changed(strata=[*work.scenario.strata, added]))
    assert (avoided(more), more.outcome.dams.count) == (pytest.approx(avoided(work)), 5)
    assert plan.without_budget(more).outcome.dams.count == 10 + 9
    assert numbers(edit(work, 0, blocked=False)) == []


def test_building_again_keeps_the_budget_and_other_canals_release_the_forced():
    work = plan.force(planned(on(six_canals()), 6), [4], blocked=True)
    assert landscape.set_class(work, str(SHRUB), "C").work.scenario.plan.forced_in == (4,)
    other = six_canals().with_files("canals", two_units().files["canals"])
    changed = landscape.build(work, other)
    assert (changed.work.scenario.budget, changed.work.scenario.plan.forced_in) == (600, ())
    assert "no longer are" in changed.notes[-1].worded(EN)


@pytest.mark.parametrize(
    ("tables", "problem"),
    [
        ({"plan": {"budget": -1}}, "plan, budget"),
        ({"plan": {"budget": 5}, "costs": {"dam_cost": 0}}, "needs a price above 0"),
        ({"plan": {"budget": 5, "forced_in": [1], "forced_out": [1]}}, "both in and out: 1"),
        ({"plan": {"canals": [{"number": 1, "length_km": 1}] * 2}}, "appears twice"),
        ({"plan": {"canals": [{"number": 1, "length_km": 1, "line": "POINT (1 1)"}]}}, "line: "),
        ({"map": {"outline": "POLYGON ((0 0, 500 0, 0 1, 0 0))"}}, "map, outline: "),
        ({"map": {"outline": "POLYGON ((0 0"}}, "map, outline: "),
    ],
)
def test_a_bad_plan_is_named(tables, problem):
    strata = [{"name": "A", "area_ha": 1, "land_cover": "D"}]
    with pytest.raises(InputError, match=problem):
        peatdash.load({"start_year": 2027, "strata": strata, **tables})
