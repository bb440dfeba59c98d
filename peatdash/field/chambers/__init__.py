"""Closed chambers: a flux from each closure's change in concentration. See docs/field/gas.md."""

from typing import Any

from peatdash.field.chambers.closures import AIR
from peatdash.field.chambers.summary import analyse
from peatdash.field.chambers.units import CHOICES
from peatdash.field.kind import FieldKind, Option, labelled
from peatdash.formats.tables import Column
from peatdash.science.fluxes import GASES

_TIME_UNITS = ("s", "sec", "seconds", "detik", "min", "minutes", "menit", "h", "hr", "hours")
_CONCENTRATION_UNITS = ("ppm", "ppb", "mg m3", "mg c m3", "mg n m3")


def _column(key: str, *aliases: str, **rest: Any) -> Column:
    return Column(key, aliases=aliases, label=labelled(f"chambers.column.{key}"), **rest)


def _with_units(names: tuple[str, ...], units: tuple[str, ...]) -> list[str]:
    return [f"{name} {unit}" for name in names for unit in ("", *units)]


def _gas(key: str) -> Column:
    names = (
        key,
        f"{key} dry",
        f"{key} concentration",
        f"konsentrasi {key}",
        key + GASES[key].element,
    )
    return Column(key, aliases=_with_units(names, _CONCENTRATION_UNITS))


COLUMNS = (
    _column(
        "closure",
        "closure id",
        "series",
        kind="text",
        required=True,
        fallbacks=("id", "chamber", "chamber id", "sungkup", "collar", "plot"),
    ),
    _column("date", kind="date"),
    _column(
        "time",
        *_with_units(("time", "elapsed", "elapsed time", "waktu"), _TIME_UNITS),
        "seconds",
        "minutes",
        "hours",
        "detik",
        "menit",
        required=True,
    ),
    _column(
        "concentration",
        *_with_units(("concentration", "conc", "konsentrasi"), _CONCENTRATION_UNITS),
        fallbacks=("c",),
    ),
    *map(_gas, GASES),
    _column("volume", "v", "vol", "chamber volume", unit="m³"),
    _column("area", "a", "luas", "chamber area", unit="m²"),
    _column("height", "chamber height", "tinggi sungkup", unit="m"),
    _column(
        "temperature_c",
        "temp",
        "air temperature",
        "tair",
        "suhu udara",
        unit="°C",
        units={"deg C": 1, "ºC": 1, "celsius": 1},
    ),
    _column(
        "pressure_kpa",
        "air pressure",
        "tekanan udara",
        unit="kPa",
        ask_unit=True,
        units={"hPa": 0.1, "mbar": 0.1, "Pa": 0.001, "bar": 100, "atm": 101.325},
    ),
)

KIND = FieldKind(
    "chambers",
    COLUMNS,
    analyse,
    options=(
        *(Option(key, choices) for key, choices in CHOICES.items()),
        *(Option(key, bounds=bounds) for key, bounds in AIR.items()),
        Option("roots", ("included", "excluded"), "included"),
        Option("plot_closure", bounds=(1, 1e6)),
    ),
    template=("closure", "time", "concentration", "volume", "area", *AIR),
)
