"""The list of a visitor's pieces of work, with Undo and Redo for the open one."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import partial

import streamlit as st

from peatdash.formats.decoding import MB
from peatdash.messages import InputError, Message
from peatdash.model import units
from peatdash.present.inputs import shown
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.work import keeping
from peatdash.ui.work.visit import Visit, visit
from peatdash.work import store
from peatdash.work.card import Card

_SHORT = 6  # pieces in view, until all are asked for
_OPEN, _ASKING, _ALL, _REFUSED = "pieces_open", "pieces_asking", "pieces_all", "pieces"


def toolbar(current: Visit) -> None:
    say, history, card = current.say, current.history, current.desk.piece.card
    with st.container(horizontal=True, gap="xsmall", key="work_buttons"):
        list_button(say, "my_work")
        st.button(say("lever.undo"), key="undo", on_click=current.undo, disabled=not history.past)
        st.button(say("lever.redo"), key="redo", on_click=current.redo, disabled=not history.future)
    if card.own_name or card.is_copy or card.origin == "link":
        show.small(say("work.open_now", name=_titled(card, say)), kind="why")


def list_button(say: Say, key: str) -> None:
    st.button(say("work.title"), key=key, on_click=_show)


def _show() -> None:
    st.session_state[_OPEN] = True


def _close() -> None:
    for key in (_OPEN, _ASKING, _ALL):
        st.session_state.pop(key, None)
    visit().refused.pop(_REFUSED, None)


def dialog(current: Visit) -> None:
    if st.session_state.get(_OPEN):
        st.dialog(current.say("work.title"), width="medium", on_dismiss=_close)(_listing)()


def _titled(card: Card, say: Say) -> str:
    name, unit = card.name, units.bundled().get(card.unit or "")
    if card.own_name is None and unit and name in unit.name.values():
        name = unit.name[say.language]
    if card.own_name is None and card.origin == "link":
        name = say("work.from_link", name=name)
    return say("work.copy", name=name) if card.is_copy else name


def _facts(card: Card, say: Say) -> str:
    """Enough to tell apart two pieces of one name."""
    facts = [say.value(card.area_ha, "ha")]
    if card.target_m is not None:
        facts.append(say("work.target", depth=shown("water_table_target_m", card.target_m, say)))
    if card.chosen_canals is not None:
        facts.append(say("work.canals", count=card.chosen_canals))
    if card.turn:
        facts.append(say("work.changes", count=card.turn))
    unbroken = [fact.replace(" ", "\u00a0") for fact in facts]
    if card.title not in card.name:
        unbroken.insert(0, card.title)
    return " · ".join([_when(card.changed_at, say), *unbroken])


def _when(seconds: float, say: Say) -> str:
    """On the visitor's own clock."""
    offset = st.context.timezone_offset
    if isinstance(offset, int):
        time = datetime.fromtimestamp(seconds, UTC) - timedelta(minutes=offset)
    else:
        time = datetime.fromtimestamp(seconds)
    date = say.day(time)
    return say("work.when", date=date, hour=f"{time.hour:02}", minute=f"{time.minute:02}")


@contextmanager
def _refusing_disk_faults() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(Message("work.disk_refused", reason=error.strerror)) from None


def _act(action: Callable[[], object]) -> None:
    """Carry out what was pressed, and draw the whole page again."""

    def carry_out() -> None:
        with _refusing_disk_faults():
            action()
        st.session_state.pop(_ASKING, None)

    fields.guarded(_REFUSED, carry_out)()
    st.rerun()


def _ask(question: tuple[str, str] | None) -> None:
    st.session_state[_ASKING] = question
    visit().refused.pop(_REFUSED, None)


def _listing() -> None:
    current = visit()
    say, cards = current.say, current.desk.listing()
    show.small(say("work.about"))
    if error := current.refused.get(_REFUSED):
        show.problems(error.reasons(say))
    in_view = cards if st.session_state.get(_ALL) else cards[:_SHORT]
    for card in in_view:
        with st.container(border=True, gap="xsmall", key=f"piece_{card.piece}"):
            _piece(current, card)
    if len(in_view) < len(cards):
        show_all = partial(st.session_state.__setitem__, _ALL, True)
        st.button(say("work.show_all", count=len(cards)), key="pieces_more", on_click=show_all)
    if damaged := len(current.desk.shelf.unreadable()):
        show.small(say("work.damaged", count=damaged))
        if st.button(say("work.erase_damaged"), key="erase_damaged"):
            _act(current.desk.shelf.erase_unreadable)


def _piece(current: Visit, card: Card) -> None:
    say, is_open = current.say, card.piece == current.desk.piece.card.piece
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        with st.container(gap=None, key=f"piece_words_{card.piece}"):
            show.heading(_titled(card, say), say("work.is_open") if is_open else "", level="h3")
            show.small(_facts(card, say))
        with st.container(horizontal=True, gap="xsmall", width="content"):
            if not is_open and st.button(say("work.open"), f"open_{card.piece}", type="primary"):
                _act(partial(_reopen, current, card))
            for verb in ("rename", "erase"):
                ask = partial(_ask, (verb, card.piece))
                st.button(say(f"work.{verb}"), key=f"{verb}_{card.piece}", on_click=ask)
    if current.desk.failure and card.piece in {each.piece for each in current.desk.unsaved()}:
        show.problems([say("work.unsaved")])
    asking = st.session_state.get(_ASKING)
    if asking == ("rename", card.piece):
        _renaming(current, card)
    elif asking == ("erase", card.piece):
        _erasing(current, card)


def _reopen(current: Visit, card: Card) -> None:
    with st.spinner(current.say("saving.restoring")):
        current.reopen(card.piece)
    _close()


def _renaming(current: Visit, card: Card) -> None:
    say = current.say
    with (
        st.form(f"renaming_{card.piece}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        name = st.text_input(say("work.new_name"), card.name, max_chars=200, key="piece_name")
        if st.form_submit_button(say("work.keep_name"), key="keep_name", type="primary"):
            _act(partial(current.desk.rename, card.piece, name))


def _erasing(current: Visit, card: Card) -> None:
    say = current.say

    def erase() -> None:
        was_open = card.piece == current.desk.piece.card.piece
        current.desk.erase(card.piece, current.opening_work())
        keeping.clear_notices(current)
        if was_open:
            keeping.forget_widgets(current)
            _show()

    show.small(say("work.erase_about"), kind="line")
    with st.container(horizontal=True):
        if st.button(say("work.erase_sure"), key="erase_sure", type="primary"):
            _act(erase)
        st.button(say("work.cancel"), key="erase_cancel", on_click=partial(_ask, None))


def kept_note(current: Visit) -> None:
    say = current.say

    def erase_all() -> None:
        with _refusing_disk_faults():
            current.desk.erase_all(current.opening_work())
        keeping.clear_notices(current)
        keeping.forget_widgets(current)

    show.heading(say("saving.kept"), level="h3")
    used_mb = current.desk.shelf.used_bytes() / MB
    space = say("saving.space", used=say.number(used_mb, decimals=1), limit=store.quota_mb())
    show.small(say("saving.kept_about", days=store.KEPT_DAYS), space)
    with st.container(horizontal=True):
        list_button(say, "my_work_too")
        with st.popover(say("saving.forget")):
            show.small(say("saving.forget_about"), kind="line")
            action = fields.guarded("forget", erase_all)
            st.button(say("saving.forget_sure"), key="forget", on_click=action, type="primary")
    if error := current.refused.get("forget"):
        show.problems(error.reasons(say))
