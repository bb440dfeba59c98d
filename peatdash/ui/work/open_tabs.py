"""Which of a browser's tabs are connected to this server now."""

from threading import Lock
from weakref import WeakKeyDictionary

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from peatdash.work.desk import Desk
from peatdash.work.store import Shelf

_sessions: WeakKeyDictionary[Desk, str] = WeakKeyDictionary()
_lock = Lock()


def _this_session() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def register(desk: Desk) -> None:
    with _lock:
        _sessions[desk] = _this_session()


def others(shelf: Shelf) -> dict[str, str]:
    """The piece that each of them has open, by tab, without the tab that is asking."""
    if not runtime.exists():
        return {}
    with _lock:
        sessions = list(_sessions.items())
    return {
        desk.tab: desk.piece.card.piece
        for desk, session in sessions
        if desk.shelf.folder == shelf.folder
        and session != _this_session()
        and runtime.get_instance().is_active_session(session)
    }
