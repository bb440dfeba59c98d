"""Strata as a table, with a row for each. Its columns follow the keys of `Stratum`."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from functools import cache
from pathlib import PurePath
from typing import Literal, get_args, get_origin

import numpy as np

from peatdash.formats.checked import Checked, KeyPath
from peatdash.formats.csv_text import Cell
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import (
    Column,
    InputTable,
    Rules,
    as_csv,
    as_xlsx,
    capped,
)
from peatdash.formats.tables.account import unused_columns
from peatdash.formats.tables.columns import ChoiceValue, ValueKind
from peatdash.formats.tables.numbers import scaled
from peatdash.formats.vocabulary import meanings, words
from peatdash.inputs import klhk_covers
from peatdash.inputs.off_peat import OFF_PEAT
from peatdash.inputs.scenario_file import Opened
from peatdash.inputs.table_entries import entries_of, name_of, place_of
from peatdash.messages import InputError, Message
from peatdash.model.scenario import MAX_STRATA, Scenario, Stratum
from peatdash.text import LANGUAGES, Say
from peatdash.text.say import catalogue

RULES = Rules(
    bad_cells="error", unknown_headers="error", harmless="strata.harmless", marks=OFF_PEAT
)
BANDS = ("distance_bands", "blocked_bands")
MEASURED = ("water_table_year", "water_table_error_m", "canal_water_depth_m")  # few have these
# Columns that a written table has only where some stratum has a value for them.
OCCASIONAL = (*BANDS, "blocked_share", "blocked_length_km", *MEASURED)
_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_TOML = re.compile(
    rb"""^\s*(\[\[?\s*[a-z]+\s*\]\]?|(?!sep)\w+\s*=\s*["'\[\d].*)\s*$""", re.MULTILINE
)
_SHOWN_UNITS = {
    "water_table_depth_m": "cm",
    "water_table_error_m": "cm",
    "canal_water_depth_m": "cm",
    "fire_probability": "%",
    "blocked_share": "%",
}
_EXAMPLES: dict[str, dict[str, object]] = {
    "forest": {"area_ha": 1200, "land_cover": "C", "peat_depth_m": 6.5, "canal_spacing_m": 2600},
    "burnt": {
        "area_ha": 800,
        "land_cover": "D",
        "drained_year": 1996,
        "fire_years": [1997, 2015],
        "fire_probability": 0.05,
    },
    "estate": {"area_ha": 450, "land_cover": "E", "crop": "oil_palm", "water_table_depth_m": 0.6},
}


@cache
def columns() -> tuple[Column, ...]:
    """One for each key of a stratum that fits in a cell."""
    found = [_column(key) for key in Stratum.model_fields if key != "map_part"]
    return tuple(column for column in found if column)


def _column(key: str) -> Column | None:
    field = Stratum.model_fields[key]
    parts = list(_parts(field.annotation))
    kind = _kind(key, parts)
    if kind is None:
        return None
    unit = _unit(key)
    labels = catalogue().get(f"key.{key}", {})
    return Column(
        key,
        kind,
        aliases=meanings("strata.header").get(key, ()),
        label={code: text.removesuffix(f" ({unit})") for code, text in labels.items()},
        fallbacks=meanings("strata.vague_header").get(key, ()),
        required=field.is_required(),
        unit=unit,
        ask_unit=unit == "fraction",
        shown_unit=_SHOWN_UNITS.get(key, ""),
        choices={option: _spellings(key, option) for option in _options(parts)},
        or_else=klhk_covers.code_in if key == "land_cover" else None,
        takes=klhk_covers.is_column_of_them if key == "land_cover" else None,
        likelier="layers.peat.itself" if key == "area_ha" else "",
        adds_up=key == "area_ha",
        unshared=key in ("area_ha", "canal_length_km", "blocked_length_km"),
    )


def _kind(key: str, parts: Sequence[object]) -> ValueKind | None:
    """None for a list or a table that does not fit in a cell."""
    if key in BANDS:
        return "text"
    if any(get_origin(part) in (tuple, dict) for part in parts):
        return "years" if key.endswith("_years") else None
    if _options(parts):
        return "choice"
    if float in parts:
        return "number"
    if int in parts:
        return "whole"
    return "text"


def _options(parts: Sequence[object]) -> list[ChoiceValue]:
    options = [option for part in parts if get_origin(part) is Literal for option in get_args(part)]
    if bool in parts:
        options += [True, False]
    return options


def _unit(key: str) -> str:
    if _SHOWN_UNITS.get(key) == "%":
        return "fraction"
    suffix = key.rpartition("_")[2]
    return suffix if suffix in ("m", "km", "ha") else ""


def _parts(annotation: object) -> Iterator[object]:
    yield annotation
    for inner in get_args(annotation):
        yield from _parts(inner)


def choice_label(key: str, option: ChoiceValue, say: Say) -> str:
    if isinstance(option, bool):
        return say("word.yes" if option else "word.no")
    name = f"cover.{option}" if key == "land_cover" else f"{key}.{option}"
    return say(name) if say.has(name) else str(option)


def _spellings(key: str, option: ChoiceValue) -> list[str]:
    labels = [choice_label(key, option, Say(code)) for code in LANGUAGES]
    labels += [label.partition("·")[2] for label in labels if "·" in label]
    if isinstance(option, bool):
        return [*labels, *words("common.yes" if option else "common.no")]
    classed = [f"{word} {option}" for word in words("strata.vague_header.land_cover")]
    return [*labels, *classed, *meanings("strata.choice").get(option, ())]


def is_table(upload: Upload) -> bool:
    """As against a scenario file. The extension decides, or else the content."""
    suffix = PurePath(upload.name).suffix.casefold()
    if suffix in _SUFFIXES:
        return True
    if suffix == ".toml" or not upload.content:
        return False
    start = upload.content[:100_000].replace(b"\0", b"")  # without UTF-16's zeros
    return not _TOML.search(start)


def as_scenario(table: InputTable, start_year: int | None = None) -> Opened:
    """A scenario of the table's strata, named after the file, with default settings."""
    notes = [*table.notes, *strata_notes(table)]
    if table.unused:
        notes.append(unused_columns(table))
    if start_year is None:
        start_year = date.today().year
        notes.append(Message("strata_table.this_year", year=start_year))
    return Opened(_scenario(table, {"start_year": start_year}), notes)


def with_strata(scenario: Scenario, table: InputTable) -> Scenario:
    """The scenario's settings with the table's strata, and nothing that described the old land."""
    of_the_land = ("name", "unit", "strata", "excluded", "taken_as_peat")
    kept = (key for key in Scenario.model_fields if key not in of_the_land)
    return _scenario(table, {key: getattr(scenario, key) for key in kept})


def strata_notes(table: InputTable) -> list[Message]:
    """Loggers write a water table below the surface as negative, which here means a flood."""
    notes = []
    if rows := table.rows[table["water_table_depth_m"] < 0].tolist():
        notes.append(
            Message(
                "strata_table.above_surface", count=len(rows), row=table.layout.row_name(rows[0])
            )
        )
    if any(cover.isdigit() for cover in set(table["land_cover"].tolist())):
        notes += klhk_covers.notes(entries_of(table, columns()), table)
    return notes


def _scenario(table: InputTable, settings: dict[str, object]) -> Scenario:
    file = table.layout.name
    if len(table) > MAX_STRATA:
        many = Message("strata_table.too_many", count=len(table), limit=MAX_STRATA)
        raise InputError(many).at(file)
    entries = enumerate(entries_of(table, columns()))
    strata = [klhk_covers.with_class(entry, table, index) for index, entry in entries]
    for key in BANDS:
        for index, stratum in enumerate(strata):
            if key in stratum:
                stratum[key] = _bands(str(stratum[key]), table.place(index, key))

    def place(path: KeyPath) -> str | Message:
        match path:
            case ("strata", int(index), str(key), *_):
                return place_of(table, columns(), index, key)
        return ", ".join(map(str, path))

    name = name_of(table) or "Scenario"
    try:
        return Scenario.check(settings | {"name": name, "strata": strata}, place)
    except InputError as error:
        raise capped(error.problems, len(error.problems), file) from None


def _bands(text: str, place: Message) -> object:
    """A list of pairs of numbers, written as JSON. The stratum checks their values."""
    with suppress(ValueError, TypeError, OverflowError, RecursionError):
        bands = json.loads(text)
        if bands == [] or np.array(bands, float).shape[1:] == (2,):
            return bands
    raise InputError(Message("strata_table.not_bands")).at(place)


def cell(entry: Checked, column: Column, say: Say) -> Cell:
    """A value of a stratum or a block as a template or a grid shows it."""
    value = getattr(entry, column.key)
    if column.key == "blocked_bands" and value == ():
        return "[]"  # an empty cell would say that every canal is blocked
    if value is None or value == ():
        return None
    if column.choices:
        return choice_label(column.key, value, say)
    if column.shown_unit:
        return float(f"{scaled(value, 1 / column.factors[column.shown_unit]):.15g}")
    if column.kind == "years":
        return ", ".join(map(str, value))
    shown: Cell = json.dumps(value) if column.key in BANDS else value
    return shown


def is_given(key: str, strata: Sequence[Stratum]) -> bool:
    default = Stratum.model_fields[key].default
    return any(getattr(stratum, key) != default for stratum in strata)


def write_strata(strata: Sequence[Stratum], say: Say, form: Literal["csv", "xlsx"]) -> bytes:
    """A table that reads back as these strata, apart from their sources."""
    shown = [c for c in columns() if c.key not in OCCASIONAL or is_given(c.key, strata)]
    return write_entries(strata, shown, say, form)


def write_entries(
    entries: Sequence[Checked], shown: Sequence[Column], say: Say, form: Literal["csv", "xlsx"]
) -> bytes:
    """A row for each stratum or block. In a workbook, a column of choices gets a list."""
    rows: list[list[Cell]] = [[column.header(say) for column in shown]]
    rows += [[cell(entry, column, say) for column in shown] for entry in entries]
    if form == "csv":
        return as_csv(rows, say.language)
    lists = {
        position: [choice_label(column.key, option, say) for option in column.choices]
        for position, column in enumerate(shown)
        if column.choices
    }
    return as_xlsx(rows, lists)


def template(say: Say, form: Literal["csv", "xlsx"]) -> bytes:
    """Every column that is typed by hand, and three invented rows to overwrite."""
    rows = (row | {"name": say(f"strata_table.example_{key}")} for key, row in _EXAMPLES.items())
    usual = [column for column in columns() if column.key not in OCCASIONAL]
    measured = [column for column in columns() if column.key in MEASURED]
    return write_entries([Stratum.check(row) for row in rows], [*usual, *measured], say, form)
