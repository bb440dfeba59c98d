"""What dams would avoid where no canal is mapped is not known. Nothing may call it zero."""

import csv
import io
import re
from functools import cache

import openpyxl
import pytest

import peatdash
from peatdash.model.outcome import Outcome
from peatdash.present.blocking import alternatives, benefit, peat_left
from peatdash.present.blocking.cross_section import cross_section
from peatdash.reports import documents
from peatdash.text import Say
from peatdash.work import landscape
from tests.support.dashboard import Dashboard, all_tabs
from tests.support.site import box, canal, map_layers
from tests.support.workbooks import (
    LINES,
    column,
    dams_by_engine,
    dams_in,
    load,
    named,
    near,
    recalculate,
    retyped,
)
from tests.support.works import FOREST, on

EN = Say()


@cache
def both():
    units = [box(0, 2000, name="Near"), box(50_000, 52_000, name="Far")]
    layers = map_layers({"land_cover": "D", "cell_m": 100}, boundary=units, canals=[canal(0)])
    work = on(layers)
    settings = {"years": 5, "goal": {"avoided_tco2": 100}, "costs": {"dam_cost": 10}}
    return work.with_scenario(work.scenario.changed(**settings))


@cache
def far():
    return landscape.open_unit(both(), "landscape:2").keeping_alternative("Kept")


def leaves(data, path=""):
    if isinstance(data, dict):
        for key, value in data.items():
            yield from leaves(value, f"{path}.{key}")
    elif isinstance(data, list):
        for value in data:
            yield from leaves(value, path)
    else:
        yield path, data


def test_no_gain_in_the_json_is_a_number_and_no_key_is_lost():
    found = dict(leaves(peatdash.run(far().scenario, draws=20).to_dict()))
    gains = {p: v for p, v in found.items() if re.search("avoided|project_t|conserv|ceiling", p)}
    known = {p for p, v in gains.items() if v is not None and "avoided_fire" not in p}
    assert len(gains) > 100
    assert known == {".goal.avoided_tco2"}
    assert found[".references.held.reference_tc"] > 0
    usual = dict(leaves(peatdash.run(both().scenario, draws=20).to_dict()))
    assert {path for path in usual if path.startswith(".references")} <= set(found)


def test_beside_mapped_land_only_the_far_stratum_has_no_figure():
    result = peatdash.run(both().scenario)
    near_tc, far_tc = (s["references"]["held"]["avoided_tc"] for s in result.to_dict()["strata"])
    assert far_tc is None
    assert result.to_dict()["references"]["held"]["avoided_tc"] == pytest.approx(near_tc)
    _, row = csv.DictReader(io.StringIO(result.to_csv()))
    assert (row["held_avoided_tc"], row["held_project_tc"], row["dams_middle_tc"]) == ("", "", "")
    assert float(row["held_reference_tc"]) > 0
    outcome = Outcome(both().scenario)
    assert [bar.value is None for bar in benefit.by_stratum(outcome, EN).bars] == [False, True]
    assert [row[2] is None for row in benefit.legal_depth(outcome, EN).rows] == [False, False, True]


def test_fire_prevention_needs_no_canals():
    scenario = far().scenario.with_stratum(0, fire_probability=0.1).with_project(fire_reduction=0.5)
    result = peatdash.run(scenario.with_project(reach_m=600))
    assert result.to_dict()["references"]["held"]["avoided_fire_tc"] > 0
    assert "preventing 50% of fires" in result.to_text()
    assert "sets a reach" not in result.to_text()


def test_no_chart_has_a_line_or_a_bar_for_the_dams():
    outcome = far().outcome
    assert [each.name for each in peat_left.subsidence(outcome, 0, EN).series] == ["With no action"]
    assert alternatives.chart(outcome, EN) == EN("coverage.no_chart")
    assert cross_section(outcome, 0, EN) == EN("coverage.no_chart")
    assert set(alternatives.table(outcome, EN).data(EN)[1]) == {"Kept", None}


def test_no_tab_says_zero():
    for tab in all_tabs(Dashboard("canal_blocking", far()), "canal_blocking"):
        assert "No canals are mapped here" in tab.text
        assert not re.search(r"(?<![\d,.])0 t |Nothing is|No target avoids", tab.text)


def test_the_workbook_says_not_known_until_some_land_is_served(tmp_path):
    scenario = far().scenario
    served = scenario.with_stratum(0, blocked_share=0.5)
    books = {
        "far": load(scenario),
        "both": load(both().scenario),
        "served": retyped(scenario, served, EN),
    }
    unknown = dict.fromkeys((*LINES, "dams"), "not known")
    assert dams_in(load(scenario, data_only=True)).items() >= unknown.items()
    assert "JSON check" not in books["far"].sheetnames

    done = recalculate(books, tmp_path)
    assert dams_in(done["far"]).items() >= unknown.items()
    assert dams_in(done["served"]) == near(dams_by_engine(served), 1e-9)
    for key, head in (("dams", "middle"), ("held_strata", "Less")):
        mapped, beyond = (cell.value for cell in column(done["both"], key, head))
        assert mapped > 0
        assert beyond == "not known"
    for name in ("far", "both"):
        assert named(done[name], "check").value == EN("audit.check.agrees")


def test_the_map_s_caveat_is_in_the_reader_s_language_and_the_user_s_own_stays():
    scenario = far().scenario
    work = far().with_scenario(scenario.changed(remarks=[*scenario.remarks, "Mine"]))
    book = openpyxl.load_workbook(io.BytesIO(documents.write(".xlsx", work, Say("id"))))
    said = " ".join(str(row[0]) for row in book.worksheets[0].iter_rows(values_only=True))
    assert "Tidak ada kanal besar terpetakan" in said
    assert "No large canal" not in said
    assert "Mine" in said


def test_forest_there_is_not_known_to_be_undrained():
    units = [box(0, 6000, name="Near"), box(50_000, 52_000, name="Far")]
    forest = [box(0, 52_000, code=FOREST)]
    work = on(map_layers({"cell_m": 200}, boundary=units, land_cover=forest, canals=[canal(0)]))
    strata = sorted((s.land_cover, s.lacks_mapped_canals) for s in work.scenario.strata)
    assert strata == [("B", False), ("B", True), ("C", False)]
    scenario = landscape.open_unit(work, "landscape:2").scenario
    result = peatdash.run(scenario.changed(years=5))
    found = result.to_dict()
    assert (found["dams"]["avoided_tc"], found["references"]["held"]["avoided_tc"]) == (None, None)
    assert "No estimate" in result.to_text()
    assert "no large canals" not in result.to_text().partition("==")[0]
    assert dams_in(load(scenario.changed(years=5), data_only=True))["middle"] == "not known"
