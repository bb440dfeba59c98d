"""An estate's blocks as a table, with a row for each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Literal

from peatdash.formats.checked import KeyPath
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import (
    Column,
    InputTable,
    Reading,
    capped,
    read_table,
)
from peatdash.formats.vocabulary import meanings, words
from peatdash.inputs import strata_table
from peatdash.inputs.table_entries import entries_of, name_of, place_of
from peatdash.messages import InputError, Message
from peatdash.model.estate.inputs import Block, Estate
from peatdash.paths import DATA_DIR
from peatdash.text import Say
from peatdash.text.say import catalogue

RULES = strata_table.RULES
_EXAMPLE_TARGET_M = 0.5


def _yearly(units: Mapping[str, float]) -> dict[str, float]:
    """Each unit with every spelling of "a year"."""
    years = words("estate.a_year")
    return {f"{unit}/{year}": factor for unit, factor in units.items() for year in years}


def _label(key: str) -> dict[str, str]:
    return catalogue()[f"estate.column.{key}"]


def _relabelled(column: Column) -> Column:
    """A stratum's column under the estate's label. Its old labels are still read."""
    return replace(
        column, aliases=(*column.aliases, *column.label.values()), label=_label(column.key)
    )


def _labelled(column: Column) -> Column:
    aliases = meanings("estate.header")[column.key]
    return replace(column, label=_label(column.key), aliases=aliases)


@cache
def columns() -> tuple[Column, ...]:
    """A bare "fertiliser" is no header of ours: it could be the product's weight, not its N."""
    stratum = {column.key: column for column in strata_table.columns()}
    name = Column(
        "name",
        "text",
        required=True,
    )
    planted = Column(
        "planted_year",
        "whole",
    )
    further = (
        Column(
            "fertiliser_kg_n_ha_yr",
            unit="kg N/ha/yr",
            units=_yearly({"kgN/ha": 1, "kg/ha": 1}) | {"kg N/ha": 1.0, "kg/ha": 1.0},
            ask_unit=True,
        ),
        Column(
            "yield_t_ha_yr",
            unit="t/ha/yr",
            units=_yearly({"t/ha": 1, "ton/ha": 1, "kg/ha": 1e-3}) | {"t/ha": 1.0, "ton/ha": 1.0},
        ),
        Column(
            "subsidence_cm_yr",
            unit="cm/yr",
            units=_yearly({"cm": 1, "mm": 0.1, "m": 100}),
            ask_unit=True,
        ),
        Column(
            "ground_level_m",
            unit="m",
        ),
        Column(
            "outlet_level_m",
            unit="m",
        ),
        Column(
            "outlet_distance_km",
            unit="km",
            ask_unit=True,
        ),
    )
    return (
        _labelled(name),
        stratum["area_ha"],
        stratum["crop"],
        _labelled(planted),
        _relabelled(stratum["drained_year"]),
        stratum["peat_depth_m"],
        _relabelled(replace(stratum["water_table_depth_m"], ask_unit=True)),
        *map(_labelled, further),
    )


def with_blocks(settings: Estate | None, table: InputTable) -> Estate:
    """The table's blocks under the file's name, with the what-if and rules of `settings`."""
    file = table.layout.name
    blocks = entries_of(table, columns())

    def place(path: KeyPath) -> str | Message:
        match path:
            case ("blocks", int(index), str(key), *_):
                return place_of(table, columns(), index, key)
        return file

    of_the_land = {"name", "illustrative", "outlet_level_m", "blocks"}
    kept = settings.model_dump(exclude=of_the_land) if settings else {}
    name = name_of(table)
    try:
        return Estate.check(kept | {"name": name if name else None, "blocks": blocks}, place)
    except InputError as error:
        raise capped(error.problems, len(error.problems), file) from None


def read_estate(upload: Upload, reading: Reading | None = None) -> tuple[Estate, list[Message]]:
    """The estate with default settings, and anything that had to be assumed in reading it."""
    table = read_table(upload, columns(), reading, RULES)
    return with_blocks(None, table), list(table.notes)


@cache
def example() -> Estate:
    """An invented estate."""
    file = DATA_DIR / "examples" / "estate.csv"
    estate, _ = read_estate(Upload(file.name, file.read_bytes()))
    return estate.changed(name=None, illustrative=True, water_table_target_m=_EXAMPLE_TARGET_M)


def write_blocks(blocks: Sequence[Block], say: Say, form: Literal["csv", "xlsx"]) -> bytes:
    """A table that reads back as these blocks, apart from their what-if plans."""
    return strata_table.write_entries(blocks, columns(), say, form)


def template(say: Say, form: Literal["csv", "xlsx"]) -> bytes:
    """Every column, and two invented rows to overwrite."""
    name = say("estate.template_row")
    rows = [each.changed(name=f"{name} {each.name}") for each in example().blocks[:2]]
    return write_blocks(rows, say, form)
