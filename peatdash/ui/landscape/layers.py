"""The Landscape page's first steps: upload the layers, settle how they are read, and build."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import Any

import streamlit as st

from peatdash.formats import gis
from peatdash.formats.decoding import Upload
from peatdash.inputs.workspace import Workspace
from peatdash.messages import InputError, Question
from peatdash.model.landscape.choices import (
    COVERS,
    DEPTH_UNITS,
    NOT_PEAT,
    PURPOSES,
    UNKNOWN,
    purposes,
)
from peatdash.model.landscape.strata import cover_of, entry_name
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.levers import SPACINGS_M
from peatdash.ui.work.visit import Visit

_BUILD = "landscape_build"
_SHAPEFILE_PARTS = {".shp", ".shx", ".dbf", ".prj", ".cpg"}


def cover_label(cover: str | None, say: Say) -> str:
    if cover is None:
        return say("landscape.choose")
    if cover.startswith("E:"):
        return f"E · {say(f'crop.{cover[2:]}')}"
    return say(f"cover.{cover}" if len(cover) == 1 else f"landscape.cover.{cover.replace('/', '')}")


def _choose(visit: Visit, key: str) -> Callable[[Any], None]:
    def apply(value: Any) -> None:
        visit.draft = visit.draft.choosing(**{key: value})

    return apply


def _answer(visit: Visit, table: str, key: str) -> Callable[[Any], None]:
    def apply(value: Any) -> None:
        if value is not None:
            visit.draft = visit.draft.answering(table, key, value)

    return apply


def layers_tab(visit: Visit) -> None:
    say = visit.say
    show.small(say("landscape.intro"), kind="body")
    actions = st.container()
    rows = (("land_cover", "canals"), ("boundary", "peat"), ("depth", "burns"), ("dams",))
    for roles in rows:
        for column, role in zip(st.columns(2, gap="medium"), roles, strict=False):
            with (
                column,
                st.container(border=True, key=f"layer_{role}", gap="xsmall", height="stretch"),
            ):
                _card(visit, role)
    limits = {
        "size": gis.MAX_FILE_MB,
        "unzipped": gis.MAX_UNZIPPED_MB,
        "features": gis.MAX_FEATURES,
    }
    show.small(say("landscape.limits", **limits, cells=gis.MAX_CELLS / 1e9))
    with actions:
        build_row(visit)


def build_row(visit: Visit) -> None:
    say = visit.say
    with st.container(horizontal=True):
        pressed = st.button(
            say("landscape.build"), key="build", type="primary", disabled=not visit.draft.files
        )
        own_files = bool(visit.draft.files) and not visit.draft.invented
        if not own_files and st.button(say("landscape.example"), key="example"):
            visit.draft, pressed = Workspace.example(say.language), True
        if visit.draft.files and st.button(say("landscape.clear"), key="clear_layers"):
            visit.draft = Workspace()
            visit.refused.pop(_BUILD, None)
            st.rerun()
    if pressed:
        visit.refused.pop(_BUILD, None)
        bar = st.progress(0.0, say("landscape.reading"))
        try:
            workspace = visit.draft.choosing(language=say.language)
            visit.build(
                workspace, lambda done: bar.progress(done, say("landscape.working", share=done))
            )
        except InputError as error:
            visit.refused[_BUILD] = error
            bar.empty()
        else:
            show.go_to_tab("landscape", "results")
    if refusal := visit.refused.get(_BUILD):
        show.problems([*refusal.lines(say), say("landscape.kept")])
        option = refusal.option if isinstance(refusal, Question) else None
        if option == "classes":
            classes_table(visit, visit.draft, partial(_answer, visit, "classes"))
        elif isinstance(refusal, Question) and option == "depth_classes":
            _depth_classes(visit, [*refusal.choices, *visit.draft.choices.depth_classes])
    elif visit.built and visit.built != visit.draft.choosing(language=visit.built.choices.language):
        show.small(say("landscape.changed"), kind="absent")


def _card(visit: Visit, role: str) -> None:
    say, draft = visit.say, visit.draft
    show.heading(say(f"landscape.role.{role}"), level="h3")
    turn = st.session_state.setdefault(f"turn_{role}", 0)

    def take() -> None:
        """Move the files out of the uploader, which would lose them at the next page."""
        new = [
            Upload(file.name, file.getvalue()) for file in st.session_state[f"upload_{role}_{turn}"]
        ]
        old = list(visit.draft.files.get(role, ()))
        paths = [PurePath(upload.name.lower()) for upload in (*old, *new)]
        parts = (
            all(path.suffix in _SHAPEFILE_PARTS for path in paths)
            and len({p.stem for p in paths}) == 1
        )
        visit.draft = visit.draft.with_files(
            role, list({u.name: u for u in old * parts + new}.values())
        )
        st.session_state[f"turn_{role}"] += 1

    def remove() -> None:
        visit.draft = visit.draft.with_files(role, ())

    complete = role in draft.files and _reading(visit, role)
    if not complete:
        show.small(say(f"landscape.about.{role}"))
        label = say(f"landscape.role.{role}")
        st.file_uploader(
            label,
            key=f"upload_{role}_{turn}",
            on_change=take,
            accept_multiple_files=True,
            max_upload_size=gis.MAX_FILE_MB,
            label_visibility="collapsed",
        )
    if role in draft.files:
        st.button(
            say("lever.remove"),
            key=f"remove_{role}",
            on_click=remove,
            type="tertiary",
            icon=":material/delete:",
        )
    else:
        _stated(visit, role)
    if role == "canals":
        year = draft.choices.drained_year
        fields.number(
            "stated_year", say("landscape.drained_year"), year, _choose(visit, "drained_year")
        )


def _stated(visit: Visit, role: str) -> None:
    """What stands in for a layer that the user does not have."""
    say, choices = visit.say, visit.draft.choices
    if role == "land_cover":
        options = {cover: cover_label(cover, say) for cover in (None, *COVERS[2:-1])}
        fields.choice(
            "stated_cover",
            say("landscape.or_cover"),
            options,
            choices.land_cover,
            _choose(visit, "land_cover"),
        )
    elif role == "canals":
        fields.slider(
            "stated_spacing",
            say("landscape.or_spacing"),
            [None, *SPACINGS_M],
            choices.canal_spacing_m,
            _choose(visit, "canal_spacing_m"),
            lambda metres: say("word.not_given") if metres is None else say.value(metres, "m"),
        )


def _reading(visit: Visit, role: str) -> bool:
    """Show how a layer was read, or what stops it. Returns whether it could be read."""
    say, draft = visit.say, visit.draft
    names = [upload.name for upload in draft.files[role]]
    try:
        with st.spinner(say("landscape.reading")):
            layer = draft.read(role)
    except InputError as error:
        show.problems(error.lines(say))
        if isinstance(error, Question):
            label, key = say(f"landscape.ask.{error.option}"), f"{error.option}_{role}"
            options = {c: gis.crs_label(c) if error.option == "crs" else c for c in error.choices}
            fields.choice(
                key,
                label,
                options,
                None,
                _answer(visit, error.option, role),
                placeholder=say("landscape.choose"),
            )
        if role in draft.choices.crs or getattr(error, "option", "") == "crs":
            fields.text(f"epsg_{role}", say("landscape.ask.epsg"), "", _answer(visit, "crs", role))
        return False
    count = (
        "" if role == "depth" else f" · {say('landscape.features', count=float(len(layer.shapes)))}"
    )
    show.small(f"✓ {say.value(names[:6])}{count}", kind="line")
    show.small(*(note.worded(say) for note in layer.notes))
    inputs = draft.inputs(role)
    used = None
    for purpose in purposes(role) if role != "peat" or "depth" not in draft.files else ():
        try:
            used = inputs.field_for(purpose) or ""
        except InputError:
            used = None
        options = {name: name for name in layer.fields}
        if not PURPOSES[purpose][2]:
            options[""] = say("landscape.no_field")
        label = say("landscape.field_for", what=say(f"landscape.field.{purpose}"))
        fields.choice(
            f"field_{purpose}",
            label,
            options,
            used,
            _answer(visit, "fields", purpose),
            placeholder=say("landscape.choose"),
        )
    if role == "depth" or (role == "peat" and used):
        units = {unit: say(f"landscape.depth_unit.{unit}") for unit in DEPTH_UNITS}
        hint = say("landscape.choose" if role == "depth" else "landscape.from_field")
        fields.choice(
            "depth_unit",
            say("landscape.ask.depth_unit"),
            units,
            draft.choices.depth_unit,
            _choose(visit, "depth_unit"),
            placeholder=hint,
        )
        if draft.choices.depth_classes and _BUILD not in visit.refused:
            _depth_classes(visit, list(draft.choices.depth_classes))
    return True


def _depth_classes(visit: Visit, labels: list[str]) -> None:
    say, given = visit.say, visit.draft.choices.depth_classes
    options: dict[Any, str] = {word: say(f"landscape.{word}") for word in (NOT_PEAT, UNKNOWN)}
    depths = {
        0.5,
        0.75,
        1.5,
        2.5,
        3.5,
        *map(float, range(1, 16)),
        *(d for d in given.values() if isinstance(d, float)),
    }
    options |= {depth: say.value(depth, "m") for depth in sorted(depths)}
    with st.container(horizontal=True):
        for label in sorted(set(labels)):
            name = show.plain(say("landscape.depth_class", label=label))
            apply = _answer(visit, "depth_classes", label)
            fields.choice(
                f"depth_class_{label}",
                name,
                options,
                given.get(label),
                apply,
                width=170,
                placeholder=say("landscape.choose"),
            )


def classes_table(
    visit: Visit, workspace: Workspace, apply_for: Callable[[str], fields.Apply]
) -> None:
    """Each entry of the land-cover legend, with its area and its KFCP class."""
    say, survey = visit.say, workspace.survey()
    areas: dict[str, float] = {}
    for piece in survey.pieces:
        areas[piece.label] = areas.get(piece.label, 0.0) + piece.shape.area / 1e4
    areas.pop("", None)
    options = {cover: cover_label(cover, say) for cover in COVERS}
    for label in sorted(areas, key=lambda label: -areas[label]):
        name = entry_name(label, say)
        text = f"{label} · {name}" if label.isdigit() and name != label else label
        left, right = st.columns(2, vertical_alignment="center")
        with left:
            show.small(f"{text} · {say.value(areas[label], 'ha')}", kind="line")
        with right:
            cover = cover_of(survey, workspace.choices, label)
            fields.choice(
                f"class_{label}",
                show.plain(text),
                options,
                cover,
                apply_for(label),
                label_visibility="collapsed",
                placeholder=say("landscape.choose"),
            )
