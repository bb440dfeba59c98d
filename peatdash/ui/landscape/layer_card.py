"""One map layer on the Landscape page: its upload, how it was read, and what stands in for it."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from peatdash.formats import gis
from peatdash.formats.decoding import Upload
from peatdash.inputs.peat_raster import with_depths_in_place
from peatdash.inputs.shared_files import SharedFile
from peatdash.messages import InputError, Message, Question
from peatdash.model.landscape.choices import COVERS, RASTERS, purposes
from peatdash.text import Say
from peatdash.ui.kit import fields, show
from peatdash.ui.landscape import layer_answers
from peatdash.ui.landscape.classes import cover_label
from peatdash.ui.landscape.layer_answers import answer, as_built, choose
from peatdash.ui.levers import SPACINGS_M
from peatdash.ui.work.visit import Visit


def _set_files(visit: Visit, role: str, files: Sequence[SharedFile]) -> None:
    layers = visit.work.layers.with_files(role, files)
    if role == "peat":
        layers = with_depths_in_place(layers)
    is_moved = bool(files) and role not in layers.files
    notes = [Message("map_layer.moved", file=files[0].name)] if is_moved else []
    visit.do(visit.work.with_layers(layers), *notes)


def layer_card(visit: Visit, role: str) -> None:
    say, layers = visit.say, visit.work.layers
    show.heading(say(f"landscape.role.{role}"), level="h3")
    is_read = role in layers.files and _reading(visit, role)
    if not is_read:
        _uploader(visit, role)
    else:
        _companions(visit, role)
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
        year, apply = layers.choices.drained_year, partial(choose, visit, "drained_year")
        fields.number("stated_year", say("landscape.drained_year"), year, apply)


def _companions(visit: Visit, role: str) -> None:
    """A browser sends only the files that are picked, and these formats keep facts beside them."""
    names = [file.name.lower() for file in visit.work.layers.files[role]]
    if any(gis.is_raster(name) or name.endswith((".gpkg", ".shp")) for name in names):
        show.on_demand(
            f"beside_{role}", visit.say("map_layer.add_beside"), lambda: _uploader(visit, role)
        )


def _uploader(visit: Visit, role: str) -> None:
    say, turn = visit.say, st.session_state.setdefault(f"turn_{role}", 0)
    key = f"upload_{role}_{turn}"

    def take() -> None:
        """Move the files out of the uploader, which would lose them at the next page."""
        files = [SharedFile.of(Upload(f.name, f.getvalue())) for f in st.session_state[key]]
        with_earlier = [*visit.work.layers.files.get(role, ()), *files]
        if gis.belong_together([file.name for file in with_earlier]):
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


def _stated(visit: Visit, role: str) -> None:
    """What stands in for a layer that the user does not have."""
    say, choices = visit.say, visit.work.layers.choices
    if role == "land_cover":
        options = {cover: cover_label(cover, say) for cover in (None, *COVERS[2:-1])}
        apply = partial(choose, visit, "land_cover")
        fields.choice("stated_cover", say("landscape.or_cover"), options, choices.land_cover, apply)
    elif role == "canals":
        steps: list[float | None] = [None, *SPACINGS_M]
        fields.slider(
            "stated_spacing",
            say("landscape.or_spacing"),
            steps,
            choices.canal_spacing_m,
            partial(choose, visit, "canal_spacing_m"),
            lambda metres: say("word.not_given") if metres is None else say.value(metres, "m"),
        )


def _reading(visit: Visit, role: str) -> bool:
    """Show how a layer was read, or what stops it. Returns whether it could be read."""
    say, layers = visit.say, as_built(visit)
    try:
        with st.spinner(say("landscape.reading")):
            read = layers.read(role)
            if role in RASTERS:
                layers.account(role)  # its cells may be damaged
    except InputError as error:
        _refusal(visit, role, error)
        return False
    names = say.value([file.name for file in layers.files[role][:6]])
    question, has_undated = None, False
    try:
        account = layers.account(role)
    except InputError as error:
        question = error if isinstance(error, Question) else None
        show.small(names, kind="line")
        show.small(*_sentences(read.notes, say))
        show.notice(error.reasons(say))
    else:
        has_undated = "undated" in account.left_out
        show.small(f"✓ {names}", kind="line")
        show.small(account.details(say), *_sentences(account.notes, say))
    _answers(visit, role, question, has_undated=has_undated)
    return True


def _sentences(notes: Sequence[Message], say: Say) -> list[str]:
    """They are written to follow a file's name."""
    return [text[0].upper() + text[1:] for text in (note.worded(say) for note in notes)]


def _answers(visit: Visit, role: str, question: Question | None, *, has_undated: bool) -> None:
    if role not in RASTERS:
        layer_answers.what_counts(visit, role)
    if role == "peat" and "depth" in visit.work.layers.files:
        return  # the raster gives the depths
    used = [layer_answers.field_choice(visit, role, each, question) for each in purposes(role)]
    if role == "depth" or (role == "peat" and any(used)):
        layer_answers.depths(visit, role, question)
    elif role == "burns":
        layer_answers.scar_dates(visit, question, has_undated=has_undated)
    elif role == "terrain":
        layer_answers.no_data(visit, role)


def _refusal(visit: Visit, role: str, error: InputError) -> None:
    from peatdash.inputs.fitting_crs import fitting_crs

    say = visit.say
    lines = error.lines(say)
    zones: list[str] = []
    if isinstance(error, Question) and error.option == "crs":
        problem, *zones = lines[0].split("\n")
        lines = [problem]
    show.problems(lines)
    if zones:
        show.on_demand(f"zones_{role}", say("map_layer.zones"), lambda: show.small(*zones))
    asked = None
    if isinstance(error, Question):
        asked = error.option
        fitting = fitting_crs(as_built(visit), role, error.choices) if asked == "crs" else []
        if fitting:
            show.notice([say("map_layer.fitting_crs", codes=fitting)])
        options = {c: gis.crs_label(c) if asked == "crs" else c for c in (*fitting, *error.choices)}
        label, apply = say(f"landscape.ask.{asked}"), partial(answer, visit, asked, role)
        hint = say("landscape.choose")
        key = f"which_layer_{role}" if asked == "layer" else f"{asked}_{role}"
        fields.choice(key, label, options, None, apply, placeholder=hint)
    if asked == "crs" or role in visit.work.layers.choices.crs:
        apply = partial(answer, visit, "crs", role)
        fields.text(f"epsg_{role}", say("landscape.ask.epsg"), "", apply)
