"""The headline, the chart and the table compare two pathways on the same things."""

import pytest
from pytest import approx

import peatdash
from peatdash.present.pathways import side_by_side
from peatdash.text import Say
from tests.support.scenarios import hectare, run

SAY = Say("en", "c")
BURN = {"year": 2030, "action": "burn"}


def data(*events, **keys):
    pathways = [
        {"name": "Change", "stratum": "Plot", "events": list(events)},
        {"name": "Keep", "stratum": "Plot"},
    ]
    return hectare("C", **keys) | {"pathways": pathways}


def shown(*events, **keys):
    outcome = run(data(*events, **keys))
    scenario, courses = outcome.scenario, outcome.pathways
    return (
        side_by_side.headline(scenario, *courses, SAY),
        side_by_side.cumulative_chart(scenario, courses, SAY),
        side_by_side.table(scenario, courses, SAY),
    )


def column(table, heading):
    return [row[table.head.index(heading)] for row in table.rows]


def test_burning_a_forest_is_no_saving_once_its_trees_count():
    headline, chart, table = shown(BURN, years=50)
    burnt_peat, kept_peat = column(table, "Peat, KFCP")
    assert (burnt_peat, kept_peat) == approx((5 * 7.9 + 120 + 45 * 4.5, 50 * 7.9))
    burnt, kept = column(table, "Total, KFCP")
    assert (burnt, kept) == approx((burnt_peat + column(table, "Vegetation")[0], kept_peat))
    gap = SAY.mass(burnt - kept, figures=2)
    assert f"“Change” loses {gap} more from peat and vegetation than “Keep”" in headline.sentence
    assert "On peat alone, “Change” loses 33 t C less." in headline.details
    by_ipcc = column(table, "Total, IPCC")
    assert [series.y[-1] for series in chart.series] == approx(
        [burnt, by_ipcc[0], kept, by_ipcc[1]]
    )
    assert chart.series[0].y[3] == approx(4 * 7.9)  # the trees stand until the fire


@pytest.mark.parametrize("year", [2026, 2055, 2056])
def test_the_chart_ends_at_the_total_whenever_the_fire_comes(year):
    _, chart, table = shown(BURN | {"year": year})
    assert chart.series[0].y[-1] == approx(column(table, "Total, KFCP")[0])


def test_with_no_vegetation_figure_all_three_say_peat_alone():
    headline, chart, table = shown({"year": 2026, "action": "plant", "crop": "grassland"})
    assert "more from peat alone than" in headline.sentence
    assert chart.title.startswith("Peat alone")
    assert "Total, KFCP" not in table.head
    assert [series.y[-1] for series in chart.series[::2]] == approx(column(table, "Peat, KFCP"))
    for lines in (headline.caveats, table.notes):
        assert any(line.startswith("No vegetation figure for Change") for line in lines)


def test_rewetting_is_called_a_ceiling_wherever_it_is_shown():
    rewet = {"year": 2026, "action": "rewet", "target_m": 0.1}
    headline, chart, table = shown(rewet)
    assert "“Keep” loses up to" in headline.sentence
    assert "the Canal blocking page has that figure" in headline.details[-1]
    assert chart.series[0].name == "Change (ceiling) · KFCP"
    assert column(table, "Pathway") == ["Change (ceiling)", "Keep"]
    assert "ceiling" not in str(shown(BURN))


def test_the_json_has_the_sum_beside_its_parts():
    burnt, _ = peatdash.run(data(BURN)).to_dict()["pathways"]
    together = burnt["peat_tc_ha"]["kfcp"] + burnt["vegetation_tc_ha"]["mean"]
    assert burnt["peat_and_vegetation_tc_ha"]["kfcp"] == approx(together)
    assert burnt["is_ceiling"] is False
