"""Pieces of work on the server's disk, as several tabs of one browser use them."""

import os
import stat

import pytest

from peatdash.messages import InputError
from peatdash.text import Say
from peatdash.work import store
from peatdash.work.card import View, new_id
from peatdash.work.desk import Desk
from tests.support.works import blok_a, everything, on, one_unit


class Browser:
    def __init__(self):
        self.secret, self.connected = store.token(), {}

    def tab(self, name=None):
        """A new tab, or a refresh of the one of that name."""
        tab = name or new_id()

        def others():
            return {t: desk.piece.card.piece for t, desk in self.connected.items() if t != tab}

        desk = self.connected[tab] = Desk(store.Shelf(self.secret), tab, blok_a(), others)
        desk.resume(name)
        return saved(desk)

    def close(self, desk):
        del self.connected[desk.tab]


@pytest.fixture
def browser(tmp_path, monkeypatch):
    monkeypatch.setenv("PEATDASH_HOME", str(tmp_path))
    return Browser()


def saved(desk):
    desk.follow_erasure(blok_a())
    desk.save(View())
    return desk


def aim(desk, target_m):
    scenario = desk.work.scenario.with_project(water_table_target_m=target_m)
    desk.follow(desk.piece.history.after(desk.work.with_scenario(scenario)))
    return saved(desk)


def target(desk):
    return desk.work.scenario.project.water_table_target_m


def targets(desk):
    return sorted(card.target_m for card in desk.listing())


def said(desk):
    return " ".join(note.worded(Say()) for note in desk.notes)


def test_work_comes_back_whole_and_to_nobody_else(browser):
    desk = browser.tab()
    desk.start(everything(), "file", "Everything")
    saved(desk)
    assert browser.tab(desk.tab).work == everything()
    stranger = Browser().tab(desk.tab)
    assert (stranger.work, "names no work" in said(stranger)) == (blok_a(), True)
    assert store.token(f"../{browser.secret}") != f"../{browser.secret}"


def test_opening_something_leaves_the_earlier_work_to_reopen_with_its_undo(browser):
    desk = aim(browser.tab(), 0.25)
    mine = desk.piece.card.piece
    desk.start(blok_a(water_table_target_m=0.4), "link")
    assert (saved(desk).piece.history.past, targets(desk)) == ((), [0.25, 0.4])
    desk.reopen(mine)
    assert desk.piece.history.undone().present == blok_a()
    desk.start(blok_a(water_table_target_m=0.5), "link")
    refreshed = browser.tab(saved(desk).tab)
    assert target(refreshed) == 0.5
    refreshed.reopen(mine)
    assert target(refreshed) == 0.25


def test_units_that_were_only_looked_at_leave_nothing_behind(browser):
    desk = aim(browser.tab(), 0.25)
    for target_m in (0.3, 0.4, 0.5):
        desk.start(blok_a(water_table_target_m=target_m), "unit")
        saved(desk)
    assert target(browser.tab(desk.tab)) == 0.5
    assert (targets(desk), len(desk.shelf.cards())) == ([0.25, 0.5], 2)


@pytest.mark.parametrize("second_edits", [True, False])
def test_each_tab_keeps_its_own_however_often_the_other_is_refreshed(browser, second_edits):
    first = aim(browser.tab(), 0.11)
    second = browser.tab()
    if second_edits:
        aim(second, 0.12)
    for step in range(30):
        first = aim(browser.tab(first.tab), 0.2 + step / 100)
    second = browser.tab(second.tab)
    assert target(second) == (0.12 if second_edits else 0.11)
    assert targets(second) == [target(second), target(first)]


def test_a_tab_that_has_changed_nothing_keeps_that_too(browser):
    idle = browser.tab()
    aim(browser.tab(), 0.25)
    assert (target(browser.tab(idle.tab)), said(browser.tab(idle.tab))) == (0.1, "")
    assert target(browser.tab()) == 0.25


def test_work_goes_on_from_day_to_day_as_one_piece_and_a_sleeping_tab_still_has_its_own(browser):
    asleep = aim(browser.tab(), 0.11)
    browser.close(asleep)
    for target_m in (0.12, 0.13, 0.14):
        browser.close(desk := aim(browser.tab(), target_m))
    assert targets(desk) == [0.14]
    woken = browser.tab(asleep.tab)
    assert (target(woken), targets(woken)) == (0.11, [0.11, 0.14])
    assert "goes on with its own copy" in said(woken)


@pytest.mark.parametrize("kept_bytes", [0, 10, -10])
def test_a_damaged_save_is_reported_and_hides_no_other(browser, kept_bytes):
    desk = aim(browser.tab(), 0.25)
    desk.start(blok_a(water_table_target_m=0.4), "link")
    (file,) = saved(desk).shelf.folder.glob(f"{desk.piece.card.piece}.*")
    file.write_bytes(file.read_bytes()[:kept_bytes])
    refreshed = browser.tab(desk.tab)
    assert target(refreshed) == 0.25
    assert "damaged" in said(refreshed)
    assert file.exists()


def test_a_save_is_flushed_before_it_is_named_and_its_name_after(browser, monkeypatch):
    desk, steps = aim(browser.tab(), 0.25), []

    def flush(descriptor):
        is_folder = stat.S_ISDIR(os.fstat(descriptor).st_mode)
        steps.append(("folder" if is_folder else "file", desk.shelf.cards()[0].target_m))

    monkeypatch.setattr(os, "fsync", flush)
    aim(desk, 0.3)
    assert steps == [("file", 0.25), ("folder", 0.3)]


def test_a_failed_save_leaves_the_last_one_whole_and_is_retried(browser, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    desk = aim(browser.tab(), 0.25)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert aim(desk, 0.3).failure.errno == 28
        assert [file.suffix for file in desk.shelf.folder.iterdir()] == [".work"]
        assert desk.shelf.cards()[0].target_m == 0.25
        for target_m in range(1, 8):
            desk.start(blok_a(water_table_target_m=target_m / 2), "link")
            saved(desk)
        assert 0.3 in targets(desk)
    assert saved(desk).failure is None
    assert targets(browser.tab()) == [0.3, 0.5, 1, 1.5, 2, 2.5, 3, 3.5]


def test_a_visitor_has_a_quota_and_erasing_makes_room(browser, monkeypatch):
    desk = aim(browser.tab(), 0.25)
    small = desk.piece.card.piece
    desk.start(everything(), "file")
    large = saved(desk).piece.card.piece
    monkeypatch.setenv("PEATDASH_QUOTA_MB", str((desk.shelf.used_bytes() + 100) / 1e6))
    desk.start(on(one_unit()), "landscape")
    assert isinstance(saved(desk).failure, store.QuotaError)
    assert aim(Browser().tab(), 0.3).failure is None
    desk.erase(large, blok_a())
    assert saved(desk).failure is None
    assert {card.piece for card in desk.shelf.cards()} == {small, desk.piece.card.piece}
    assert len([file for file in desk.shelf.folder.iterdir() if not file.suffix]) == 2


@pytest.mark.parametrize("all_of_it", [True, False])
def test_an_erasure_is_not_undone_by_another_open_tab(browser, all_of_it):
    first = browser.tab()
    first.start(everything(), "file", "Secret")
    saved(first)
    second = browser.tab()
    if all_of_it:
        first.erase_all(blok_a())
    else:
        first.erase(first.piece.card.piece, blok_a())
    second.follow(second.piece.history.after(second.work.without_draft()))
    second.save(View())
    assert saved(second).work == first.work == blok_a()
    assert "erased in another tab" in said(second)
    assert not any(b"Parit" in file.read_bytes() for file in first.shelf.folder.iterdir())
    assert targets(aim(second, 0.3)) == [0.3] == targets(browser.tab())


def test_a_name_holds_in_every_tab(browser):
    first = aim(browser.tab(), 0.25)
    second = browser.tab()
    second.rename(first.piece.card.piece, " Rencana 2027 ")
    assert aim(first, 0.3).listing()[0].name == "Rencana 2027"
    assert browser.tab().listing()[0].name == "Rencana 2027"
    with pytest.raises(InputError, match="empty"):
        first.rename(first.piece.card.piece, " ")


def test_idle_work_is_forgotten_and_recent_work_is_not(browser):
    old, recent = aim(browser.tab(), 0.25), aim(Browser().tab(), 0.25)
    os.utime(old.shelf.folder, (0, 0))
    store.forget_idle()
    assert (old.shelf.folder.exists(), recent.shelf.folder.exists()) == (False, True)
