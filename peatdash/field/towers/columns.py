"""The columns of a tower's series."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from peatdash.field.kind import with_labels
from peatdash.field.towers.moments import holds_half_hours, is_timestamp_column
from peatdash.field.towers.spikes import has_many_marks, is_flag_column, is_spike_column
from peatdash.field.towers.storage import is_storage_of
from peatdash.field.towers.units import CHOICES, COLUMN_OF, every_unit, micromoles, unit_in, written
from peatdash.formats.tables import Column
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.numbers import read_numbers
from peatdash.formats.vocabulary import meanings, words

_FLAGS = ("towers.filling", "towers.tested", "towers.either", "towers.vaguer_flag")


@dataclass(frozen=True)
class _FluxColumn(Column):
    """Its values stay in the file's unit, which has too many spellings to list."""

    gas: str = "co2"

    def known_unit(self, text: str) -> str | None:
        unit = unit_in(text, self.gas)
        return written(unit) if unit else None


def _flux(key: str, gas: str, aliases: Sequence[str], fallbacks: Sequence[str]) -> Column:
    return _FluxColumn(
        key,
        aliases=aliases,
        fallbacks=fallbacks,
        required=key == "nee",
        gaps=True,
        measure=written("umol_m2_s"),
        units={written(unit): micromoles(unit, gas) for unit in every_unit(gas)},
        gas=gas,
    )


def _exchange(gas: str, key: str) -> Column:
    """It is also headed by its key and a unit, as in "nee_mg_c_m2_s"."""
    with_units = (f"{key} {unit}{power}" for unit in CHOICES[key] for power in ("", "-1"))
    vaguer = meanings("towers.vaguer_flux")[key]
    if key == "nee":
        vaguer += words("towers.turbulent") + words("towers.uptake")
    return _flux(key, gas, (*meanings("towers.flux")[key], *with_units), vaguer)


def _storage(gas: str, key: str) -> Column:
    def takes(header: str, cells: Cells) -> bool:
        if not is_storage_of(gas, header):
            return False
        return len(read_numbers(cells, Column("")).bad) == 0

    column = _flux(f"{key}_storage", gas, (), meanings("towers.storage")[key])
    return replace(column, takes=takes)


def _flag(key: str) -> Column:
    names = [word for sort in _FLAGS for word in meanings(sort)[key]]
    if key == "nee":
        names += words("chambers.flag")
    takes = is_flag_column if key == "nee" else None
    return Column(f"{key}_flag", "text", fallbacks=names, takes=takes)


COLUMNS = with_labels(
    "towers",
    Column(
        "timestamp",
        "text",
        aliases=words("towers.timestamp"),
        fallbacks=words("towers.vaguer_timestamp"),
        takes=is_timestamp_column,
        required=True,
        gaps=True,
    ),
    Column("year", "text", fallbacks=words("towers.year")),
    Column("month", "text", fallbacks=words("towers.month"), declines=holds_half_hours),
    Column("clock", "text", aliases=words("towers.clock"), fallbacks=words("towers.vaguer_clock")),
    Column(
        "minute",
        "text",
        fallbacks=words("towers.minute"),
        takes=lambda _, cells: holds_half_hours(cells),
    ),
    *(_exchange(gas, key) for gas, key in COLUMN_OF.items()),
    *(_storage(gas, key) for gas, key in COLUMN_OF.items()),
    *map(_flag, COLUMN_OF.values()),
    Column("spike", "text", takes=is_spike_column, declines=has_many_marks),
)
