"""Over random runs of actions, every view of the work describes the same work.

Beside the product, the test keeps its own plain record of the place, the unit, the canals and the
target, with its own undo. On these landscapes the hectares follow from that record by hand.
"""

import io
import itertools
import json
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import HealthCheck, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from pypdf import PdfReader

import peatdash
from peatdash.inputs import estate_table, scenario_file
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.ranking import Ranking
from peatdash.model.scenario import MAX_ALTERNATIVES
from peatdash.present.answer import answer
from peatdash.present.landscape.scene import scene
from peatdash.reports import documents
from peatdash.reports.run.decision import Extent
from peatdash.reports.run.results import as_dict
from peatdash.text import Say
from peatdash.ui.landscape.layers import build
from peatdash.ui.work.sharing import open_file
from peatdash.work import actions, bundle, landscape, plan
from peatdash.work.desk import Desk
from tests.support.dashboard import new_visit
from tests.support.works import (
    SERVED_HA,
    blok_a,
    edit,
    one_unit,
    totals,
    two_units,
    with_dipwells,
)

SAY = Say()
PLACES = {"two units": two_units, "one unit": one_unit}
CANALS = {
    "two units": {WHOLE: {1, 2, 3, 4}, "landscape:1": {1, 2}, "landscape:2": {3, 4}},
    "one unit": {WHOLE: {1, 2, 3}},
}
STRATUM_EDITS = [
    {"water_table_depth_m": 0.5},
    {"fire_probability": 0.2},
    {"blocked": False},
    {"peat_depth_m": 0.7},
    {"land_cover": "C"},
]
DAM_PRICE, DAMS_EACH = 80e6, 5
PICK = st.integers(0, 11)
NUMBERS = st.frozensets(st.integers(1, 4))
RUNS = itertools.count()


class Record(NamedTuple):
    place: str | None = None
    unit: str = "kfcp_blok_a"
    canals: frozenset = frozenset()
    target_m: float = 0.1
    budget: float | None = None


class Step(NamedTuple):
    record: Record
    kept: dict  # records, by the name of their alternative
    work: object
    result: dict


def result_of(work):
    return as_dict(work.outcome, SAY, Extent(draws=None, full=False))


def squeezed(text):
    return "".join(text.split()).replace("\u200b", "").replace("ﬁ", "fi")


class Planner(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.names, work = itertools.count(), blok_a()
        self.visit = new_visit(work.with_scenario(work.scenario.changed(uncertainty={"draws": 20})))
        self.record, self.kept, self.past, self.future, self.earlier = Record(), {}, [], [], {}

    @property
    def work(self):
        return self.visit.work

    def step(self):
        return Step(self.record, self.kept, self.work, result_of(self.work))

    def do(self, work, **record):
        if work != self.work:
            self.past, self.future = [*self.past, self.step()], []
        self.visit.do(work)
        self.record = self.record._replace(**record)

    def arrive_at(self, step):
        self.record, self.kept = step.record, step.kept
        assert self.work == step.work
        assert result_of(self.work) == step.result

    def leaving(self):
        """Call before another piece is opened."""
        self.visit.desk.save(self.visit.view)
        if not self.visit.desk.piece.is_untouched:
            self.earlier[self.visit.desk.piece.card.piece] = self.step()
        self.past, self.future = [], []

    @initialize(start=st.sampled_from([3, 2, 1, 0]), pick=PICK, numbers=NUMBERS)
    def begin(self, start, pick, numbers):
        """Most runs start well into a day's work, where the parts have room to disagree."""
        if start == 1:
            self.build_a_landscape("one unit")
        if start >= 2:
            self.build_a_landscape("two units")
        if start >= 1:
            self.apply_field_data(pick, take_back=False)
            self.keep_an_alternative()
            self.choose_canals(numbers)
        if start == 3:
            self.open_a_unit("landscape:1")

    @rule(target_m=st.sampled_from([0.05, 0.2, 0.3]))
    def move_the_target(self, target_m):
        scenario = self.work.scenario.with_project(water_table_target_m=target_m)
        self.do(self.work.with_scenario(scenario), target_m=target_m)

    @rule(pick=PICK, changes=st.sampled_from(STRATUM_EDITS), rename=st.booleans())
    def edit_a_stratum(self, pick, changes, rename):
        index = pick % len(self.work.scenario.strata)
        if rename:
            changes = changes | {"name": f"Own {next(self.names)}"}
        self.do(edit(self.work, index, **changes))

    @rule()
    def enter_or_remove_an_estate(self):
        estate = None if self.work.estate else estate_table.example()
        self.do(self.work.with_scenario(self.work.scenario.changed(estate=estate)))

    @rule(pick=PICK, take_back=st.booleans())
    def apply_field_data(self, pick, take_back):
        index, before = pick % len(self.work.scenario.strata), self.work.scenario
        self.do(with_dipwells(self.work, index))
        if take_back and self.work.scenario != before:
            self.do(actions.take_back_field_result(self.work, "dipwells", index))
            assert self.work.scenario == before

    @rule(place=st.sampled_from(list(PLACES)))
    def build_a_landscape(self, place):
        if place == self.record.place:
            before = totals(self.work)
            self.do(landscape.build(self.work, PLACES[place]()).work)
            assert totals(self.work) == pytest.approx(before)
            return
        self.do(self.work.without_draft())
        self.leaving()
        build(self.visit, PLACES[place]())
        canals = frozenset(CANALS[place][WHOLE])
        self.record = self.record._replace(place=place, unit=WHOLE, canals=canals, budget=None)

    @precondition(lambda self: self.record.place)
    @rule(numbers=NUMBERS)
    def choose_canals(self, numbers):
        numbers &= CANALS[self.record.place][WHOLE]
        before = self.work
        self.do(landscape.choose_canals(before, numbers).work, canals=numbers, budget=None)
        assert self.work.version.entered == plan.without_budget(before).version.entered
        assert totals(self.work)[0] == pytest.approx(totals(before)[0], rel=1e-12)

    @rule(dams=st.sampled_from([3, 5, 12, 40]))
    def set_a_budget(self, dams):
        before = totals(self.work)[0]
        self.do(plan.set_budget(self.work, dams * DAM_PRICE).work, budget=dams * DAM_PRICE)
        assert totals(self.work)[0] == pytest.approx(before, rel=1e-12)

    @property
    def blocked(self):
        """Under a budget: as many canals of the open unit as it pays for, of those that gain."""
        if self.record.budget is None:
            return self.record.canals
        gains, plan = self.work.mapped.candidates.avoided_tc, self.work.scenario.plan
        count = min(int(self.record.budget // (DAMS_EACH * DAM_PRICE)), np.count_nonzero(gains))
        assert self.work.outcome.dams.count == DAMS_EACH * count
        assert plan.avoided_tc == pytest.approx(sum(sorted(gains, reverse=True)[:count]))
        return {canal.number for canal in plan.canals}

    @precondition(lambda self: self.record.place == "two units")
    @rule(unit=st.sampled_from(list(CANALS["two units"])))
    def open_a_unit(self, unit):
        whole = totals(landscape.open_unit(self.work, WHOLE))
        self.do(landscape.open_unit(self.work, unit), unit=unit)
        assert totals(landscape.open_unit(self.work, WHOLE)) == pytest.approx(whole)

    @precondition(lambda self: len(self.kept) < MAX_ALTERNATIVES)
    @rule()
    def keep_an_alternative(self):
        name = f"Version {len(self.kept)}"
        self.do(self.work.keeping_alternative(name))
        self.kept = self.kept | {name: (self.record, totals(self.work))}

    @precondition(lambda self: self.kept)
    @rule(pick=PICK)
    def load_an_alternative(self, pick):
        name, before = list(self.kept)[pick % len(self.kept)], self.work
        record, figures = self.kept[name]
        self.do(before.loading_alternative(name), **record._asdict())
        assert totals(self.work) == figures
        for part in ("estate", "tables", "alternatives"):
            assert getattr(self.work, part) == getattr(before, part)

    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        self.future.append(self.step())
        self.visit.undo()
        self.arrive_at(self.past.pop())

    @precondition(lambda self: self.future)
    @rule()
    def redo(self):
        self.past.append(self.step())
        self.visit.redo()
        self.arrive_at(self.future.pop())

    @rule()
    def save_a_file_and_open_it(self):
        step = self.step()
        self.leaving()
        open_file(self.visit, "saved.peatdash", bundle.dumps(self.work))
        self.arrive_at(step)
        text = scenario_file.dumps(self.work.scenario).encode()
        assert peatdash.load(scenario_file.loads(text).scenario) == self.work.scenario

    @rule(pick=PICK, go_back=st.booleans())
    def refresh(self, pick, go_back):
        step, desk = self.step(), self.visit.desk
        self.leaving()
        self.visit.desk = Desk(desk.shelf, desk.tab, desk.work)
        self.visit.desk.resume(desk.tab)
        self.arrive_at(step)
        if go_back and self.earlier:
            piece = list(self.earlier)[pick % len(self.earlier)]
            self.visit.reopen(piece)
            self.arrive_at(self.earlier[piece])

    @invariant()
    def headline_map_and_json_agree(self):
        record, work, result = self.record, self.work, result_of(self.work)
        found = answer(work.outcome, SAY)
        assert result["headline"] == found.sentence
        assert work.scenario.project.water_table_target_m == record.target_m
        assert result["dams"]["avoided_tc"] == work.outcome.dams.figures(all_gases=False).middle
        assert (work.scenario.unit, work.mapped is None) == (record.unit, record.place is None)
        assert work.scenario.budget == record.budget
        kept = {each["name"]: each["avoided_tc"] for each in result["alternatives"]}
        assert kept.keys() == self.kept.keys()
        for name, (_, (_, avoided)) in self.kept.items():
            assert kept[name]["adjusting_residual"] == avoided
        if record.place is None:
            return

        here = CANALS[record.place][record.unit]
        assert result["area_ha"] == pytest.approx(SERVED_HA * len(here), rel=1e-3)
        served = sum(s.area_ha * s.changed(blocked=True).served_share for s in work.scenario.strata)
        one_point_ha = 1  # a sample point by the edge may fall on either side of it
        assert served == pytest.approx(SERVED_HA * len(here & self.blocked), abs=2 * one_point_ha)
        ranking = Ranking(work.mapped)
        drawn = json.loads(scene(ranking, SAY, of_dams=True).data)
        assert drawn["current"] == record.unit
        assert {canal["number"] for canal in drawn["canals"]} >= here
        assert all(c["blocked"] == (c["number"] in self.blocked) for c in drawn["canals"])
        in_view = work.mapped.landscape.within(record.unit)
        on_the_map = np.nansum(ranking.units.avoidable_tc[in_view])
        avoided = result["references"]["adjusting_residual"]["avoided_water_alone_tc"]
        assert on_the_map == pytest.approx(avoided, abs=1e-6)
        by_dams = work.outcome.dams.figures(all_gases=False).middle
        assert np.nansum(ranking.units.dams_tc[in_view]) == pytest.approx(by_dams, abs=1e-6)

    def teardown(self):
        """Every run ends by saving. A PDF takes a second, so only every fourth prints one."""
        self.save_a_file_and_open_it()
        if next(RUNS) % 4:
            return
        pdf = PdfReader(io.BytesIO(documents.write(".pdf", self.work, SAY)))
        text = squeezed("".join(page.extract_text() for page in pdf.pages[:2]))
        expected = [result_of(self.work)["headline"]]
        if self.record.place is None:
            expected.append(SAY("brief.schematic"))
        else:
            listed = self.work.scenario.plan.canals if self.work.scenario.plan else ()
            assert {canal.number for canal in listed} <= self.blocked
            expected += [canal_name(self.record.place, canal.number) for canal in listed]
        for phrase in expected:
            assert squeezed(phrase) in text


def canal_name(place, number):
    return f"Parit {1000 * number - 500}" if place == "two units" else f"Canal no. {number}"


def test_any_run_of_actions():
    limits = settings(
        max_examples=36,
        stateful_step_count=20,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(10)(Planner), settings=limits)
