from concurrent.futures import ThreadPoolExecutor
from threading import Event

from peatdash.caching import Recent
from peatdash.model import outcome
from peatdash.model.scenario import Scenario
from tests.support.scenarios import hectare


def test_one_visitors_slow_result_does_not_hold_up_anothers(monkeypatch):
    slow, quick = (outcome.Outcome(Scenario.check(hectare(cover))) for cover in "CD")
    started, released, project = Event(), Event(), outcome.project

    def held_up(scenario, **options):
        if scenario.strata == slow.scenario.strata:
            started.set()
            released.wait()
        return project(scenario, **options)

    monkeypatch.setattr(outcome, "project", held_up)
    with ThreadPoolExecutor(2) as pool:
        pool.submit(lambda: slow.projection)
        assert started.wait(timeout=30)
        try:
            assert pool.submit(lambda: quick.projection).result(timeout=30) is quick.projection
        finally:
            released.set()


def test_recent_keeps_what_was_used_last():
    recent, made = Recent(2), []
    for key in "abacab":
        recent.get(key, lambda key=key: made.append(key))
    assert made == ["a", "b", "c", "b"]
