"""The widgets on a layer's card that say how to read it, and so answer its questions."""

import re
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from peatdash.inputs.map_layers import MapLayers
from peatdash.messages import InputError, Question
from peatdash.model.landscape.choices import DEPTH_UNITS
from peatdash.text import numbers
from peatdash.ui.kit import fields, show
from peatdash.ui.landscape.classes import depth_classes
from peatdash.ui.work.visit import Visit

if TYPE_CHECKING:
    from peatdash.model.landscape.sorting import FieldValue

BUILD, REFINE = "landscape_build", "build_again"  # the keys of their refusals
_MOST_VALUES = 300  # in the list of what to leave out


def as_built(visit: Visit) -> MapLayers:
    """Older work is shown as it was read, until a build has found something to ask."""
    is_asked = BUILD in visit.refused or REFINE in visit.refused
    return visit.work.layers.renewed() if is_asked else visit.work.layers


def choose(visit: Visit, key: str, value: object) -> None:
    visit.do(visit.work.with_layers(visit.work.layers.choosing(**{key: value})))


def answer(visit: Visit, table: str, key: str, value: object) -> None:
    visit.do(visit.work.with_layers(visit.work.layers.answering(table, key, value)))


def field_choice(visit: Visit, role: str, purpose: str, question: Question | None) -> str | None:
    """Returns the field in use: "" for none, and None while the user has yet to say."""
    from peatdash.model.landscape.burn_fields import DateQuestion
    from peatdash.model.landscape.fields import is_needed

    say, layers = visit.say, as_built(visit)
    used = layers.field_for(purpose)
    offered = question.choices if question and question.option == purpose else ()
    if isinstance(question, DateQuestion):
        offered = [""]
    options = {name: name for name in (*offered, *layers.layer(role).fields)}
    if purpose == "burn_year" or not is_needed(purpose, layers.choices):
        options[""] = say("landscape.no_field")
    label = say("landscape.field_for", what=say(f"landscape.field.{purpose}"))
    apply, hint = partial(answer, visit, "fields", purpose), say("landscape.choose")
    fields.choice(f"field_{purpose}", label, options, used, apply, placeholder=hint)
    return used


def what_counts(visit: Visit, role: str) -> None:
    say, layers = visit.say, as_built(visit)
    try:
        sorting = layers.sorting(role)
    except InputError:
        return  # its card says why

    def keep(values: Sequence["FieldValue"], is_kept: bool) -> None:
        answers = {each.key: is_kept for each in values}
        visit.do(visit.work.with_layers(visit.work.layers.keeping(role, answers)))

    if sorting.asked:
        out = partial(keep, sorting.asked, False)
        buttons = [
            partial(st.button, say("map_layer.leave_these_out"), f"leave_out_{role}", on_click=out),
            partial(
                st.button,
                say("map_layer.keep_these"),
                f"keep_{role}",
                on_click=partial(keep, sorting.asked, True),
            ),
        ]
        with st.container(horizontal=True):
            for button in buttons if sorting.asked[0].is_likely_out else buttons[::-1]:
                button()
    if not sorting.values:
        return
    answered = layers.choices.keep.get(role, {})
    left_out = {each.key for each in sorting.left_out}
    left_out |= {key for key, is_kept in answered.items() if not is_kept}
    listed = [*sorting.asked, *sorting.left_out, *sorting.noted, *sorting.values][:_MOST_VALUES]
    options = {each.key: f"{each.field}: {each.value or '–'}" for each in listed}

    def leave_out(keys: list[str]) -> None:
        changed = {key: key not in keys for key in options if (key in keys) != (key in left_out)}
        visit.do(visit.work.with_layers(visit.work.layers.keeping(role, changed)))

    fields.several(f"left_out_{role}", say("map_layer.leave_out"), options, left_out, leave_out)


def scar_dates(visit: Visit, question: Question | None, *, has_undated: bool) -> None:
    say, choices = visit.say, visit.work.layers.choices
    asked = question.option if question else None
    if asked in ("year_burnt", "burn_year") or has_undated or choices.burn_year:
        apply = partial(choose, visit, "burn_year")
        fields.number("year_burnt", say("map_layer.ask_year"), choices.burn_year, apply)
    if asked == "burn_date_order" or choices.burn_date_order:
        options = {order: say(f"table_input.{order}") for order in ("dmy", "mdy", "ymd")}
        fields.choice(
            "burn_date_order",
            say("table_input.date_order"),
            options,
            choices.burn_date_order,
            partial(choose, visit, "burn_date_order"),
            placeholder=say("landscape.choose"),
        )


def awaits_depths(layers: MapLayers) -> bool:
    """Whether a build would only ask what the depth raster's values mean."""
    if "depth" not in layers.files:
        return False
    try:
        classes, unit = layers.depth_classes(), layers.account("depth").unit
    except InputError:
        return False  # its card says why
    if unit == "classes":
        return any(label not in layers.choices.depth_classes for label in classes)
    return unit is None


def depths(visit: Visit, role: str, question: Question | None) -> None:
    say, layers = visit.say, as_built(visit)
    choices, classes, unit = layers.choices, [], layers.choices.depth_unit
    if role == "depth":
        classes, unit = layers.depth_classes(), layers.account("depth").unit
        if classes:
            show.small(say("landscape.depth_values", values="; ".join(classes)))
    units = {each: say(f"landscape.depth_unit.{each}") for each in DEPTH_UNITS}
    is_asked = role == "depth" or (question and question.option == "depth_unit")
    hint = say("landscape.choose" if is_asked else "landscape.from_field")
    label, apply = say("landscape.ask.depth_unit"), partial(choose, visit, "depth_unit")
    fields.choice("depth_unit", label, units, unit, apply, placeholder=hint)
    labels = [*choices.depth_classes, *(classes if unit == "classes" else ())]
    refusal = question or visit.refused.get(BUILD)
    if isinstance(refusal, Question) and refusal.option == "depth_classes":
        labels += refusal.choices
    if labels:
        depth_classes(labels, choices.depth_classes, say, partial(answer, visit, "depth_classes"))
    is_about_codes = isinstance(refusal, Question) and refusal.option == "no_data"
    if isinstance(refusal, Question) and is_about_codes:
        _code_buttons(visit, refusal.choices)
    if is_about_codes or "depth" in choices.no_data or (role == "depth" and unit != "classes"):
        no_data(visit, "depth")


def _code_buttons(visit: Visit, offered: Sequence[str]) -> None:
    """An empty one among them says that the value may be real."""
    say, stated = visit.say, visit.work.layers.choices.no_data.get("depth", ())
    labels = [label for label in offered if label]

    def settle(codes: Sequence[float]) -> None:
        visit.refused.pop(BUILD, None)
        answer(visit, "no_data", "depth", list(dict.fromkeys([*stated, *codes])))

    with st.container(horizontal=True):
        label = show.plain(say("map_layer.is_no_data", values="; ".join(labels)))
        st.button(label, "is_no_data", on_click=partial(settle, list(map(float, labels))))
        if "" in offered:
            st.button(say("map_layer.is_real"), "is_real", on_click=partial(settle, ()))


def no_data(visit: Visit, role: str) -> None:
    say, codes = visit.say, visit.work.layers.choices.no_data.get(role, ())

    def apply(typed: str) -> None:
        words = [word for word in re.split(r"[;\s]+|,\s|,(?=[-−])", typed) if word]
        answer(visit, "no_data", role, list(map(fields.read_number, words)))

    shown = "; ".join(numbers.typable(code, say.language) for code in codes)
    label, hint = say("map_layer.ask_no_data"), say("map_layer.no_data_example")
    fields.text(f"no_data_{role}", label, shown, apply, placeholder=hint)
