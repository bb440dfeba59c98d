"""An estate's blocks as a table, with a row for each."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import PurePath
from typing import Any, Literal

from peatdash.formats.checked import KeyPath
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import (
    Column,
    InputTable,
    Reading,
    Rules,
    as_csv,
    as_xlsx,
    capped,
    read_table,
)
from peatdash.inputs import strata_table
from peatdash.messages import InputError, Message
from peatdash.model.estate.inputs import Estate
from peatdash.paths import DATA_DIR
from peatdash.text import Say
from peatdash.text.say import catalogue

RULES = Rules(bad_cells="error", unknown_headers="error")
_EXAMPLE_TARGET_M = 0.5
_SUMMARY = re.compile(r"(?i)\s*((sub|grand)[ -]?)?(total|jumlah|sum|average|mean|rata.rata)\b")
_YEARLY = ("/yr", "/year", "/y", "/tahun", "/thn", "/th")


def _yearly(*, also: Sequence[str] = (), **units: float) -> dict[str, float]:
    spelt = {unit.replace("_", "/"): factor for unit, factor in units.items()}
    yearly = {unit + year: factor for unit, factor in spelt.items() for year in _YEARLY}
    return yearly | dict.fromkeys(also, 1.0)


@cache
def columns() -> tuple[Column, ...]:
    """A bare "fertiliser" is no header of ours: it could be the product's weight, not its N."""
    stratum = {column.key: column for column in strata_table.columns()}

    def label(key: str) -> dict[str, str]:
        return catalogue()[f"estate.column.{key}"]

    def shared(key: str, **changes: Any) -> Column:
        old = stratum[key]
        aliases = (*old.aliases, *old.label.values())
        return replace(old, aliases=aliases, label=label(key), **changes)

    def own(key: str, aliases: str, **more: Any) -> Column:
        return Column(key, aliases=aliases.split("|"), label=label(key), **more)

    return (
        own("name", "block name|nama blok|nama|kode blok|field|petak", kind="text", required=True),
        stratum["area_ha"],
        stratum["crop"],
        own("planted_year", "planting year|year of planting|planted|tt|yop", kind="whole"),
        shared("drained_year"),
        stratum["peat_depth_m"],
        shared("water_table_depth_m", ask_unit=True),
        own(
            "fertiliser_kg_n_ha_yr",
            "fertilizer n|nitrogen|n pupuk|dosis n",
            unit="kg N/ha/yr",
            units=_yearly(kgN_ha=1, kg_ha=1, also=("kg N/ha", "kg/ha")),
            ask_unit=True,
        ),
        own(
            "yield_t_ha_yr",
            "yield|ffb|ffb yield|tbs|produksi tbs|produktivitas",
            unit="t/ha/yr",
            units=_yearly(t_ha=1, ton_ha=1, kg_ha=1e-3, also=("t/ha", "ton/ha")),
        ),
        own(
            "subsidence_cm_yr",
            "subsidence|subsidensi|subsiden|laju subsidensi",
            unit="cm/yr",
            units=_yearly(cm=1, mm=0.1, m=100),
            ask_unit=True,
        ),
        own("ground_level_m", "elevation|ground elevation|elevasi|elevasi lahan", unit="m"),
        own("outlet_level_m", "outlet elevation|elevasi outlet|muka air outlet", unit="m"),
        own("outlet_distance_km", "jarak ke outlet|jarak outlet", unit="km", ask_unit=True),
    )


def with_blocks(settings: Estate | None, table: InputTable) -> Estate:
    """The table's blocks under the file's name, with the what-if and rules of `settings`."""
    file = table.layout.name
    for index, text in enumerate(table["name"].tolist()):
        if _SUMMARY.match(text):
            raise InputError(Message("estate.summary_row", name=text)).at(table.place(index))
    blocks: list[dict[str, Any]] = [{} for _ in range(len(table))]
    for column in (column for column in columns() if column.key in table):
        for block, value in zip(blocks, table[column.key].tolist(), strict=True):
            if value is not None and value == value:
                block[column.key] = int(value) if column.kind == "whole" else value

    def place(path: KeyPath) -> str | Message:
        match path:
            case ("blocks", int(index), str(key), *_):
                unit = next(column.unit for column in columns() if column.key == key)
                if key in table and table.read[key].unit != unit:
                    return Message("strata_table.converted", at=table.place(index, key), unit=unit)
                return table.place(index, key)
        return file

    of_the_land = {"name", "illustrative", "outlet_level_m", "blocks"}
    kept = settings.model_dump(exclude=of_the_land) if settings else {}
    name = PurePath(file).stem.strip()[:200] or None
    try:
        return Estate.check(kept | {"name": name, "blocks": blocks}, place)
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


def write_blocks(blocks: Sequence[Any], say: Say, form: Literal["csv", "xlsx"]) -> bytes:
    """A table that reads back as these blocks, apart from their what-if plans."""
    rows: list[list[Any]] = [[column.header(say) for column in columns()]]
    rows += [[strata_table.cell(block, column, say) for column in columns()] for block in blocks]
    if form == "csv":
        return as_csv(rows, say.language)
    lists = {
        position: [strata_table.choice_label(column.key, option, say) for option in column.choices]
        for position, column in enumerate(columns())
        if column.choices
    }
    return as_xlsx(rows, lists)


def template(say: Say, form: Literal["csv", "xlsx"]) -> bytes:
    """Every column, and two invented rows to overwrite."""
    name = say("estate.template_row")
    rows = [each.changed(name=f"{name} {each.name}") for each in example().blocks[:2]]
    return write_blocks(rows, say, form)
