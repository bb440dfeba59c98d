"""The columns of a table of chamber readings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from peatdash.field.chambers.units import unit_in
from peatdash.field.kind import labelled, with_labels
from peatdash.formats.tables import Column
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.headers import split_unit
from peatdash.formats.tables.numbers import read_numbers
from peatdash.formats.vocabulary import is_word, meanings, words
from peatdash.science.fluxes import GASES

_WORDS = meanings("chambers")
_SIZE = Column("", unit="m")
_FLAGS = (*_WORDS["flag"], *_WORDS["spike"])
_CONCENTRATION_UNITS = ("ppm", "ppb", "ppmv", "ppbv", "mg m3", "mg c m3", "mg n m3")
# These have another zero, so `air.py` converts them.
KELVIN = ("K", "kelvin", "deg K")
FAHRENHEIT = ("°F", "fahrenheit", "deg F")
KPA_IN = {"hPa": 0.1, "mbar": 0.1, "Pa": 0.001, "atm": 101.325, "bar": 100, "mmHg": 101.325 / 760}


_WRITTEN = {
    "ppm": "ppm",
    "ppb": "ppb",
    "mg_m3": "mg/m³",
    "mg_c_m3": "mg C/m³",
    "mg_n_m3": "mg N/m³",
}


@dataclass(frozen=True)
class _ConcentrationColumn(Column):
    """Its values stay in the file's unit."""

    def known_unit(self, text: str) -> str | None:
        return _WRITTEN.get(unit_in(text, alone=True))


def _concentration(key: str, names: Sequence[str], fallbacks: Sequence[str] = ()) -> Column:
    return _ConcentrationColumn(
        key,
        aliases=_with_units(names, _CONCENTRATION_UNITS),
        fallbacks=fallbacks,
        measure="ppm",
        units=dict.fromkeys(_WRITTEN.values(), 1.0) | {"ppb": 1e-3},
        unmixable=[unit for unit in _WRITTEN.values() if unit.startswith("mg")],
    )


def _with_units(names: Sequence[str], units: Sequence[str]) -> list[str]:
    return [f"{name} {unit}" for name in names for unit in ("", *units)]


def _gas(key: str) -> Column:
    names = [key, f"{key} dry", key + GASES[key].element]
    for word in words("chambers.concentration"):
        names += [f"{key} {word}", f"{word} {key}"]
    return replace(_concentration(key, names), label=labelled(f"chambers.choice.gas.{key}"))


def _has_other_than_sizes(cells: Cells) -> bool:
    """A size that may not be needed must not cost a row."""
    return bool(read_numbers(cells, _SIZE).bad)


def _is_length(header: str, cells: Cells) -> bool:
    """An analyser's `Length (s)` is a time."""
    name, unit = split_unit(header, _SIZE)
    is_size = not unit or _SIZE.known_unit(unit) is not None
    return is_word(name, "chambers.vaguer_length") and is_size and not _has_other_than_sizes(cells)


_READINGS = (
    Column(
        "closure",
        "text",
        aliases=words("chambers.closure"),
        required=True,
        fallbacks=words("chambers.vaguer_closure"),
    ),
    Column("date", "date", fallbacks=("tgl",)),
    Column(
        "time",
        "text",
        aliases=(
            *_with_units(words("chambers.time"), words("chambers.time_units")),
            *words("chambers.time_by_unit"),
        ),
        fallbacks=(*words("chambers.elapsed"), *words("chambers.clock")),
        required=True,
        measure="min",
    ),
    _concentration("concentration", words("chambers.concentration"), ("c",)),
)
_CHAMBER_AND_AIR = (
    *(
        Column(
            key,
            aliases=_WORDS[key],
            fallbacks=_WORDS[f"vaguer_{key}"],
            unit=unit,
        )
        for key, unit in (("volume", "m³"), ("area", "m²"), ("height", "m"))
    ),
    Column("added_height", unit="m"),
    *(
        Column(key, fallbacks=_WORDS[key], unit="m", declines=_has_other_than_sizes)
        for key in ("base_diameter", "base_radius", "base_width")
    ),
    Column(
        "base_length",
        fallbacks=_WORDS["base_length"],
        unit="m",
        declines=_has_other_than_sizes,
        takes=_is_length,
    ),
    Column("multiplier", "text"),
    Column(
        "temperature_c",
        aliases=words("chambers.temperature"),
        fallbacks=words("chambers.vaguer_temperature"),
        unit="°C",
        units=dict.fromkeys(("deg C", "ºC", "celsius", *KELVIN, *FAHRENHEIT), 1),
    ),
    Column(
        "pressure_kpa",
        aliases=words("chambers.pressure"),
        fallbacks=words("chambers.vaguer_pressure"),
        unit="kPa",
        units=KPA_IN,
    ),
)
_LABELS = (
    Column(key, "text", fallbacks=_WORDS[key])
    for key in ("block", "plot", "round", "treatment", "light", "gas_name", "unit_name")
)
COLUMNS = (
    *with_labels("chambers", *_READINGS),
    *map(_gas, GASES),
    *with_labels("chambers", *_CHAMBER_AND_AIR, *_LABELS),
    *with_labels("chambers", Column("reading_flag", "text", fallbacks=_FLAGS)),
)
