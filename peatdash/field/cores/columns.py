"""The columns of a table of cores."""

from peatdash.field.kind import with_labels
from peatdash.formats.tables import Column


def _depth(key: str, *aliases: str) -> Column:
    return Column(key, aliases=aliases, unit="m", shown_unit="cm", ask_unit=True)


COLUMNS = with_labels(
    "cores",
    Column("core", "text", aliases=("core id", "core name", "borehole", "inti", "bor", "titik")),
    Column("plot", "text", aliases=("petak", "transect", "transek")),
    Column("subplot", "text", aliases=("sub petak",)),
    Column(
        "interval",
        "text",
        aliases=("layer", "lapisan", "interval kedalaman"),
        fallbacks=("depth", "kedalaman"),
    ),
    _depth("top_m", "from", "depth from", "top depth", "upper depth", "dari", "atas"),
    _depth("bottom_m", "to", "depth to", "bottom depth", "lower depth", "sampai", "bawah"),
    _depth(
        "total_depth_m",
        "peat depth",
        "peat thickness",
        "soil organic matter depth",
        "kedalaman gambut",
    ),
    Column(
        "bulk_density",
        aliases=("bd", "dry bulk density", "berat isi", "berat volume"),
        unit="g/cm³",
    ),
    Column(
        "carbon",
        aliases=("c", "organic carbon", "carbon concentration", "c organik", "karbon"),
        unit="%",
    ),
    Column("carbon_density", aliases=("cd",), unit="kg/m³", units={"mg/cm³": 1.0}, ask_unit=True),
    Column("dry_mass", aliases=("dry weight", "berat kering"), unit="g"),
    Column(
        "volume", aliases=("auger volume", "ring volume", "volume ring", "volume bor"), unit="cm³"
    ),
    Column("ring_diameter", unit="cm"),
    Column("ring_height", aliases=("ring length",), unit="cm"),
)
