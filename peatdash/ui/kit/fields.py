"""Widgets that show one value of the visitor's work and hand back a change to it.

The work is the only truth: each run sets the widget from it. Streamlit's number box reads 0,4 as
4, so numbers come from sliders, or from text that is parsed strictly and written back as read.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.text import numbers
from peatdash.ui.kit import show
from peatdash.ui.work.visit import visit

T = TypeVar("T")
Apply = Callable[[Any], object]


def guarded(key: str, action: Callable[[], object]) -> Callable[[], None]:
    """A callback that keeps any refusal under `key`, to be shown beside its widget."""

    def callback() -> None:
        refused = visit().refused
        refused.pop(key, None)
        try:
            action()
        except InputError as error:
            refused[key] = error

    return callback


@contextmanager
def form(key: str, button: str, action: Callable[[], object]) -> Iterator[None]:
    """A row of boxes that are sent together. A refusal leaves them as they were typed."""
    with st.form(key, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        yield
        st.form_submit_button(
            button, key=f"{key}_submit", on_click=guarded(key, action), type="primary"
        )
    if error := visit().refused.get(key):
        show.problems(error.reasons(visit().say))


def _bound(key: str, shown: Any, apply: Apply, *, keep_refused: bool = False) -> dict[str, Any]:
    current = visit()
    if key not in st.session_state:
        current.refused.pop(key, None)
        st.session_state[key] = shown
    elif not (keep_refused and key in current.refused):
        # Even when it is unchanged: a widget on a newly opened page is otherwise never told it.
        st.session_state[key] = shown
    return {"key": key, "on_change": guarded(key, lambda: apply(st.session_state[key]))}


def after(key: str, why: str = "") -> None:
    current = visit()
    if error := current.refused.get(key):
        show.problems([*error.reasons(current.say), current.say("lever.kept")])
    elif why:
        show.small(why, kind="why")


def switch(key: str, label: str, options: Mapping[T, str], value: T, apply: Apply) -> None:
    """A few choices side by side, which need no visible label."""
    by_label = {text: option for option, text in options.items()}
    bound = _bound(key, options[value], lambda text: apply(by_label[text]))
    st.segmented_control(label, by_label, required=True, label_visibility="collapsed", **bound)


def choice(
    key: str,
    label: str,
    options: Mapping[T, str],
    value: object,
    apply: Apply,
    why: str = "",
    **more: Any,
) -> None:
    by_label: dict[str, T] = {}
    for option, text in options.items():
        while text in by_label:
            text += "\u00a0"
        by_label[text] = option
    shown = next((text for text, option in by_label.items() if option == value), None)
    st.selectbox(label, by_label, **_bound(key, shown, lambda text: apply(by_label[text])), **more)
    after(key, why)


def several(
    key: str, label: str, options: Mapping[T, str], values: Iterable[T], apply: Apply, why: str = ""
) -> None:
    by_label, chosen = {text: option for option, text in options.items()}, set(values)
    shown = [text for text, option in by_label.items() if option in chosen]
    bound = _bound(key, shown, lambda texts: apply([by_label[text] for text in texts]))
    st.multiselect(label, by_label, placeholder=visit().say("landscape.choose"), **bound)
    after(key, why)


def slider(
    key: str,
    label: str,
    steps: Iterable[float | None],
    value: float | None,
    apply: Apply,
    word: Callable[[Any], str],
    why: str = "",
    **more: Any,
) -> None:
    """A slider over `steps`, where None stands for "not given". The present value is always one."""
    steps = list(steps)
    labels = st.session_state.setdefault("slider_labels", {})
    if (known := (key, visit().say, *steps)) not in labels:  # worded once, not on every move
        labels[known] = {word(step): step for step in steps}
    by_label, unset_last = labels[known] | {word(value): value}, steps[-1] is None
    order = sorted(by_label, key=lambda t: ((by_label[t] is None) == unset_last, by_label[t] or 0))
    bound = _bound(key, word(value), lambda text: apply(by_label[text]))
    st.select_slider(label, order, **bound, **more)
    after(key, why)


def toggle(key: str, label: str, value: bool, apply: Apply, why: str = "", **more: Any) -> None:
    st.toggle(label, **_bound(key, value, apply), **more)
    after(key, why)


def text(key: str, label: str, value: str, apply: Apply, why: str = "", **more: Any) -> None:
    st.text_input(label, **_bound(key, value, apply, keep_refused=True), **more)
    after(key, why)


def number(
    key: str,
    label: str,
    value: float | None,
    apply: Apply,
    why: str = "",
    *,
    large: bool = False,
    **more: Any,
) -> None:
    """An empty box gives None, and a whole number an `int`.

    An area or a price is `large`: its thousands may be grouped as the page itself writes them.
    """
    say = visit().say
    shown = "" if value is None else numbers.typable(value, say.language)
    more.setdefault("placeholder", say("word.not_given"))
    text(
        key,
        label,
        shown,
        lambda typed: apply(read_number(typed, say.language if large else None)),
        why,
        **more,
    )


def years(key: str, label: str, value: Iterable[int], apply: Apply, why: str = "") -> None:
    shown, example = ", ".join(map(str, value)), visit().say("lever.years_example")
    text(key, label, shown, lambda typed: apply(read_years(typed)), why, placeholder=example)


def read_number(typed: str, grouped_as: str | None = None) -> float | None:
    if not (typed := typed.strip()):
        return None
    try:
        value = numbers.parse(typed)
    except numbers.AmbiguousNumberError:
        whole = re.sub("[.,]", "", typed)
        if grouped_as and numbers.written(float(whole), grouped_as, decimals=0) == typed:
            return int(whole)
        decimal = float(typed.replace(",", "."))
        raise InputError(
            Message("problem.typed_ambiguous", text=typed, whole=whole, decimal=decimal)
        ) from None
    except ValueError:
        raise InputError(Message("problem.typed_number", text=typed[:40])) from None
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def read_years(typed: str) -> list[int]:
    words = [word for word in re.split(r"[\s,;]+", typed) if word]
    if bad := [word for word in words if not re.fullmatch("[0-9]{4}", word)]:
        raise InputError(Message("problem.typed_years", text=bad[0][:40]))
    return sorted(map(int, words))
