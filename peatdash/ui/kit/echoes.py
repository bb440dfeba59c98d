"""Telling a user's move from an out-of-date value that their browser has sent again.

A browser sends every widget's value with each move. After an undo, say, a second move that comes
before the page is redrawn brings the old values back, and Streamlit takes each for a change. So
the values that were overwritten are remembered until the browser shows that it has caught up, by
returning a count that is drawn last on the page.
"""

from dataclasses import dataclass, field

import streamlit as st

KEY, COUNT = "echoes", "echoes_count"


@dataclass
class _Overwritten:
    count: int = 0
    values: dict[str, list[object]] = field(default_factory=dict)  # by widget


def _overwritten() -> _Overwritten:
    found: _Overwritten = st.session_state.setdefault(KEY, _Overwritten())
    return found


def browser_is_behind() -> bool:
    return bool(st.session_state.get(COUNT, "0") != str(_overwritten().count))


def begin_run() -> None:
    if not browser_is_behind():
        for values in _overwritten().values.values():
            values.clear()


def set_widget(key: str, value: object) -> None:
    """Even when it is unchanged: a widget on a newly opened page is otherwise never told it."""
    overwritten, in_browser = _overwritten(), st.session_state.get(key, value)
    values = overwritten.values.setdefault(key, [])
    if in_browser != value:
        values += [in_browser, value]
        overwritten.count += 1
    st.session_state[key] = value


def is_echo(key: str) -> bool:
    """Call from the widget's callback."""
    return browser_is_behind() and st.session_state[key] in _overwritten().values.get(key, ())


def widget_keys() -> set[str]:
    return {KEY, COUNT, *_overwritten().values}


def end_run() -> None:
    st.session_state[COUNT] = str(_overwritten().count)
    with st.container(key="unseen_count"):
        st.text_input("#", key=COUNT)
