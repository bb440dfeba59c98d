"""Widgets that show one value of the visitor's work and hand back a change to it.

The work is the only truth: each run sets the widget from it. Streamlit's number box reads 0,4 as
4, so numbers come from sliders, or from text that is parsed strictly and written back as read.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal, TypedDict, TypeVar, Unpack

import streamlit as st

from peatdash.messages import InputError, Message
from peatdash.text import numbers
from peatdash.ui.kit import echoes, show
from peatdash.ui.work.visit import visit

T = TypeVar("T")
Step = TypeVar("Step", bound=float | None)
Apply = Callable[[T], object]


class Look(TypedDict, total=False):
    """Streamlit's own options, passed on."""

    help: str
    disabled: bool
    width: int
    label_visibility: Literal["visible", "collapsed"]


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


def _bind(key: str, shown: T, apply: Apply[T], *, keep_refused: bool = False) -> Callable[[], None]:
    """Set the widget from the work, and return its callback."""
    current = visit()
    if key not in st.session_state:
        current.refused.pop(key, None)
    if not (keep_refused and key in current.refused):
        echoes.set_widget(key, shown)

    def changed() -> None:
        if echoes.is_echo(key):
            return
        unread = current.desk.notes if echoes.browser_is_behind() else []
        guarded(key, lambda: apply(st.session_state[key]))()
        current.tell(*unread)

    return changed


def after(key: str, why: str = "") -> None:
    current = visit()
    if error := current.refused.get(key):
        show.problems([*error.reasons(current.say), current.say("lever.kept")])
    elif why:
        show.small(why, kind="why")


def _by_label(options: Mapping[T, str]) -> dict[str, T]:
    """Streamlit knows an option by its label, so equal labels are made to differ unseen."""
    by_label: dict[str, T] = {}
    for option, label in options.items():
        while label in by_label:
            label += "\u00a0"
        by_label[label] = option
    return by_label


def switch(key: str, label: str, options: Mapping[T, str], value: T, apply: Apply[T]) -> None:
    """A few choices side by side, which need no visible label."""
    by_label = _by_label(options)
    changed = _bind(key, options[value], lambda text: apply(by_label[text]))
    st.segmented_control(
        label, by_label, required=True, label_visibility="collapsed", key=key, on_change=changed
    )


def choice(
    key: str,
    label: str,
    options: Mapping[T, str],
    value: object,
    apply: Apply[T],
    why: str = "",
    *,
    placeholder: str | None = None,
    **look: Unpack[Look],
) -> None:
    by_label = _by_label(options)

    def choose(text: str | None) -> None:
        if text is not None:
            apply(by_label[text])

    shown = next((text for text, option in by_label.items() if option == value), None)
    changed = _bind(key, shown, choose)
    st.selectbox(label, by_label, key=key, on_change=changed, placeholder=placeholder, **look)
    after(key, why)


def several(
    key: str,
    label: str,
    options: Mapping[T, str],
    values: Iterable[T],
    apply: Apply[list[T]],
    why: str = "",
) -> None:
    by_label, chosen = _by_label(options), set(values)
    shown = [text for text, option in by_label.items() if option in chosen]
    changed = _bind(key, shown, lambda texts: apply([by_label[text] for text in texts]))
    hint = visit().say("landscape.choose")
    st.multiselect(label, by_label, placeholder=hint, key=key, on_change=changed)
    after(key, why)


def slider(
    key: str,
    label: str,
    steps: Sequence[Step],
    value: Step,
    apply: Apply[Step],
    word: Callable[[Step], str],
    why: str = "",
    **look: Unpack[Look],
) -> None:
    """A slider over `steps`, where None stands for "not given". The present value is always one."""
    worded = st.session_state.setdefault("slider_labels", {})  # once, and not on every move
    known = (key, visit().say, *steps)
    if known not in worded:
        worded[known] = {word(step): step for step in steps}
    by_label: dict[str, Step] = worded[known] | {word(value): value}

    def position(text: str) -> float:
        step = by_label[text]
        if step is None:
            return float("inf") if steps[-1] is None else float("-inf")
        return step

    changed = _bind(key, word(value), lambda text: apply(by_label[text]))
    st.select_slider(label, sorted(by_label, key=position), key=key, on_change=changed, **look)
    after(key, why)


def toggle(key: str, label: str, value: bool, apply: Apply[bool], why: str = "") -> None:
    st.toggle(label, key=key, on_change=_bind(key, value, apply))
    after(key, why)


def text_box(
    key: str,
    label: str,
    value: str,
    apply: Apply[str],
    placeholder: str | None,
    max_chars: int | None = None,
    **look: Unpack[Look],
) -> None:
    """The box alone. The caller shows its refusal, with `after`."""
    changed = _bind(key, value, apply, keep_refused=True)
    st.text_input(
        label, key=key, on_change=changed, placeholder=placeholder, max_chars=max_chars, **look
    )


def text(
    key: str,
    label: str,
    value: str,
    apply: Apply[str],
    why: str = "",
    *,
    placeholder: str | None = None,
    max_chars: int | None = None,
    **look: Unpack[Look],
) -> None:
    text_box(key, label, value, apply, placeholder, max_chars, **look)
    after(key, why)


def number(
    key: str,
    label: str,
    value: float | None,
    apply: Apply[float | None],
    why: str = "",
    *,
    large: bool = False,
    placeholder: str | None = None,
    **look: Unpack[Look],
) -> None:
    """An empty box gives None, and a whole number an `int`.

    An area or a price is `large`: its thousands may be grouped as the page itself writes them.
    """
    say = visit().say

    def read(typed: str) -> None:
        apply(read_number(typed, say.language if large else None))

    shown = "" if value is None else numbers.typable(value, say.language)
    if placeholder is None:
        placeholder = say("word.not_given")
    text(key, label, shown, read, why, placeholder=placeholder, **look)


def years(
    key: str, label: str, value: Iterable[int], apply: Apply[list[int]], why: str = ""
) -> None:
    shown, example = ", ".join(map(str, value)), visit().say("lever.years_example")
    text(key, label, shown, lambda typed: apply(read_years(typed)), why, placeholder=example)


def read_number(typed: str, grouped_as: str | None = None) -> float | None:
    typed = typed.strip()
    if not typed:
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
