"""One map layer on the Landscape page: its upload, how it was read, and what stands in for it."""

from collections.abc import Sequence
from functools import partial
from pathlib import PurePath

import streamlit as st

from peatdash.formats import gis
from peatdash.formats.decoding import Upload
from peatdash.inputs.map_layers import MapLayers
from peatdash.inputs.shared_files import SharedFile
from peatdash.messages import InputError, Question
from peatdash.model.landscape.choices import COVERS, DEPTH_UNITS, PURPOSES, RASTERS, purposes
from peatdash.ui.kit import fields, show
from peatdash.ui.landscape.classes import cover_label, depth_classes
from peatdash.ui.levers import SPACINGS_M
from peatdash.ui.work.visit import Visit

BUILD = "landscape_build"  # the key of a build's refusal
_SHAPEFILE_PARTS = {".shp", ".shx", ".dbf", ".prj", ".cpg"}


def _choose(visit: Visit, key: str, value: object) -> None:
    visit.do(visit.work.with_layers(visit.work.layers.choosing(**{key: value})))


def answer(visit: Visit, table: str, key: str, value: object) -> None:
    visit.do(visit.work.with_layers(visit.work.layers.answering(table, key, value)))


def _set_files(visit: Visit, role: str, files: Sequence[SharedFile]) -> None:
    visit.do(visit.work.with_layers(visit.work.layers.with_files(role, files)))


def layer_card(visit: Visit, role: str) -> None:
    say, layers = visit.say, visit.work.layers
    show.heading(say(f"landscape.role.{role}"), level="h3")
    is_read = role in layers.files and _reading(visit, role)
    if not is_read:
        _uploader(visit, role)
    if role in layers.files:
        st.button(
            say("lever.remove"),
            key=f"remove_{role}",
            on_click=partial(_set_files, visit, role, ()),
            type="tertiary",
            icon=":material/delete:",
        )
    else:
        _stated(visit, role)
    if role == "canals":
        year, apply = layers.choices.drained_year, partial(_choose, visit, "drained_year")
        fields.number("stated_year", say("landscape.drained_year"), year, apply)


def _uploader(visit: Visit, role: str) -> None:
    say, turn = visit.say, st.session_state.setdefault(f"turn_{role}", 0)
    key = f"upload_{role}_{turn}"

    def take() -> None:
        """Move the files out of the uploader, which would lose them at the next page."""
        files = [SharedFile.of(Upload(f.name, f.getvalue())) for f in st.session_state[key]]
        with_earlier = [*visit.work.layers.files.get(role, ()), *files]
        if _are_one_shapefile(with_earlier):
            files = with_earlier
        _set_files(visit, role, list({file.name: file for file in files}.values()))
        st.session_state[f"turn_{role}"] = turn + 1

    show.small(say(f"landscape.about.{role}"))
    st.file_uploader(
        say(f"landscape.role.{role}"),
        key=key,
        on_change=take,
        accept_multiple_files=True,
        max_upload_size=gis.MAX_FILE_MB,
        label_visibility="collapsed",
    )


def _are_one_shapefile(files: Sequence[SharedFile]) -> bool:
    paths = [PurePath(file.name.lower()) for file in files]
    stems = {path.stem for path in paths}
    return len(stems) == 1 and all(path.suffix in _SHAPEFILE_PARTS for path in paths)


def _stated(visit: Visit, role: str) -> None:
    """What stands in for a layer that the user does not have."""
    say, choices = visit.say, visit.work.layers.choices
    if role == "land_cover":
        options = {cover: cover_label(cover, say) for cover in (None, *COVERS[2:-1])}
        apply = partial(_choose, visit, "land_cover")
        fields.choice("stated_cover", say("landscape.or_cover"), options, choices.land_cover, apply)
    elif role == "canals":
        steps: list[float | None] = [None, *SPACINGS_M]
        fields.slider(
            "stated_spacing",
            say("landscape.or_spacing"),
            steps,
            choices.canal_spacing_m,
            partial(_choose, visit, "canal_spacing_m"),
            lambda metres: say("word.not_given") if metres is None else say.value(metres, "m"),
        )


def _reading(visit: Visit, role: str) -> bool:
    """Show how a layer was read, or what stops it. Returns whether it could be read."""
    say, layers = visit.say, visit.work.layers
    try:
        with st.spinner(say("landscape.reading")):
            read = layers.read(role)
    except InputError as error:
        _refusal(visit, role, error)
        return False
    summary = f"✓ {say.value([file.name for file in layers.files[role][:6]])}"
    if role not in RASTERS:
        summary += f" · {say('landscape.features', count=float(len(layers.layer(role).shapes)))}"
    show.small(summary, kind="line")
    show.small(*(note.worded(say) for note in read.notes))
    if role == "peat" and "depth" in layers.files:
        return True  # the raster gives the depths
    used = [_field(visit, role, purpose) for purpose in purposes(role)]
    if role == "depth" or (role == "peat" and any(used)):
        _depths(visit, role)
    return True


def _refusal(visit: Visit, role: str, error: InputError) -> None:
    say = visit.say
    show.problems(error.lines(say))
    asked = None
    if isinstance(error, Question):
        asked = error.option
        options = {c: gis.crs_label(c) if asked == "crs" else c for c in error.choices}
        label, apply = say(f"landscape.ask.{asked}"), partial(answer, visit, asked, role)
        hint = say("landscape.choose")
        fields.choice(f"{asked}_{role}", label, options, None, apply, placeholder=hint)
    if asked == "crs" or role in visit.work.layers.choices.crs:
        apply = partial(answer, visit, "crs", role)
        fields.text(f"epsg_{role}", say("landscape.ask.epsg"), "", apply)


def _field(visit: Visit, role: str, purpose: str) -> str | None:
    """Returns the field in use: "" for none, and None while the user has yet to say."""
    say, layers = visit.say, visit.work.layers
    try:
        used = layers.inputs(role).field_for(purpose) or ""
    except InputError:
        used = None
    options = {name: name for name in layers.layer(role).fields}
    _, _, is_required = PURPOSES[purpose]
    if not is_required:
        options[""] = say("landscape.no_field")
    label = say("landscape.field_for", what=say(f"landscape.field.{purpose}"))
    apply, hint = partial(answer, visit, "fields", purpose), say("landscape.choose")
    fields.choice(f"field_{purpose}", label, options, used, apply, placeholder=hint)
    return used


def awaits_depths(layers: MapLayers) -> bool:
    """Whether a build would only ask what the depth raster's values mean."""
    if "depth" not in layers.files:
        return False
    try:
        classes = layers.depth_classes()
    except InputError:
        return False  # its card says why
    if layers.choices.depth_unit == "classes":
        return any(label not in layers.choices.depth_classes for label in classes)
    return layers.choices.depth_unit is None


def _depths(visit: Visit, role: str) -> None:
    say, layers = visit.say, visit.work.layers
    choices, classes = layers.choices, []
    if role == "depth":
        classes = _raster_values(visit)
    units = {unit: say(f"landscape.depth_unit.{unit}") for unit in DEPTH_UNITS}
    hint = say("landscape.choose" if role == "depth" else "landscape.from_field")
    label, apply = say("landscape.ask.depth_unit"), partial(_choose, visit, "depth_unit")
    fields.choice("depth_unit", label, units, choices.depth_unit, apply, placeholder=hint)
    labels = [*choices.depth_classes, *(classes if choices.depth_unit == "classes" else ())]
    refusal = visit.refused.get(BUILD)
    if isinstance(refusal, Question) and refusal.option == "depth_classes":
        labels += refusal.choices
    if labels:
        depth_classes(labels, choices.depth_classes, say, partial(answer, visit, "depth_classes"))


def _raster_values(visit: Visit) -> list[str]:
    """Show them, so that the user can tell what they are. Returns them if they may be classes."""
    say, layers = visit.say, visit.work.layers
    try:
        values, classes = layers.raster("depth").values, layers.depth_classes()
    except InputError as error:
        show.problems(error.lines(say))
        return []
    if classes:
        show.small(say("landscape.depth_values", values="; ".join(classes)))
    elif len(values):
        show.small(say("landscape.depth_span", low=float(values[0]), high=float(values[-1])))
    return classes
