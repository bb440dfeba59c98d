"""Closed chambers: a flux from each closure's change in concentration. See docs/field/gas.md."""

from peatdash.field.chambers.closures import AIR
from peatdash.field.chambers.summary import analyse
from peatdash.field.chambers.units import CHOICES
from peatdash.field.kind import FieldKind, Option, with_labels
from peatdash.formats.tables import Column
from peatdash.science.fluxes import GASES

_TIME_UNITS = ("s", "sec", "seconds", "detik", "min", "minutes", "menit", "h", "hr", "hours")
_CONCENTRATION_UNITS = ("ppm", "ppb", "mg m3", "mg c m3", "mg n m3")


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


_READINGS = (
    Column(
        "closure",
        "text",
        aliases=("closure id", "series"),
        required=True,
        fallbacks=("id", "chamber", "chamber id", "sungkup", "collar", "plot"),
    ),
    Column("date", "date"),
    Column(
        "time",
        aliases=(
            *_with_units(("time", "elapsed", "elapsed time", "waktu"), _TIME_UNITS),
            "seconds",
            "minutes",
            "hours",
            "detik",
            "menit",
        ),
        required=True,
    ),
    Column(
        "concentration",
        aliases=_with_units(("concentration", "conc", "konsentrasi"), _CONCENTRATION_UNITS),
        fallbacks=("c",),
    ),
)
_CHAMBER_AND_AIR = (
    Column("volume", aliases=("v", "vol", "chamber volume"), unit="m³"),
    Column("area", aliases=("a", "luas", "chamber area"), unit="m²"),
    Column("height", aliases=("chamber height", "tinggi sungkup"), unit="m"),
    Column(
        "temperature_c",
        aliases=("temp", "air temperature", "tair", "suhu udara"),
        unit="°C",
        units={"deg C": 1, "ºC": 1, "celsius": 1},
    ),
    Column(
        "pressure_kpa",
        aliases=("air pressure", "tekanan udara"),
        unit="kPa",
        ask_unit=True,
        units={"hPa": 0.1, "mbar": 0.1, "Pa": 0.001, "bar": 100, "atm": 101.325},
    ),
)
COLUMNS = (
    *with_labels("chambers", *_READINGS),
    *map(_gas, GASES),
    *with_labels("chambers", *_CHAMBER_AND_AIR),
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
