"""The columns of a table of cores."""

from dataclasses import dataclass

from peatdash.field.kind import with_labels
from peatdash.field.survey.columns import BLOCK, CENSUS, SITE
from peatdash.formats.tables import Column
from peatdash.formats.vocabulary import is_word, words

NAME_KEYS = ("site", "block", "plot", "subplot", "core")
_SHARES = {"g/kg": "cores.unit.per_kg", "%": "cores.unit.percent", "fraction": "cores.unit.per_g"}


@dataclass(frozen=True)
class _CarbonColumn(Column):
    """Laboratories write a share of the dry mass in many ways."""

    def known_unit(self, text: str) -> str | None:
        spelt = (unit for unit, key in _SHARES.items() if is_word(text, key))
        return super().known_unit(text) or next(spelt, None)


def _depth(key: str, plain: str, vague: str) -> Column:
    return Column(
        key, aliases=words(plain), fallbacks=words(vague), unit="m", shown_unit="cm", ask_unit=True
    )


_OWN = with_labels(
    "cores",
    Column("core", "text", words("cores.header.core"), fallbacks=words("cores.header.core_vague")),
    Column("plot", "text", words("cores.header.plot")),
    Column("subplot", "text", words("cores.header.subplot")),
    Column(
        "interval", "text", words("cores.header.interval"), fallbacks=words("cores.header.depth")
    ),
    _depth("top_m", "cores.header.top", "cores.header.top_elevation"),
    _depth("bottom_m", "cores.header.bottom", "cores.header.bottom_elevation"),
    _depth("total_depth_m", "cores.header.total_depth", "cores.header.total_depth_vague"),
    Column("bulk_density", aliases=words("cores.header.bulk_density"), unit="g/cm³"),
    _CarbonColumn(
        "carbon",
        aliases=words("cores.header.carbon"),
        fallbacks=words("cores.header.carbon_vague"),
        unit="%",
        units={"g/kg": 0.1},
    ),
    Column(
        "carbon_density",
        aliases=words("cores.header.carbon_density"),
        unit="kg/m³",
        units={"mg/cm³": 1.0},
        ask_unit=True,
    ),
    Column("dry_mass", aliases=words("cores.header.dry_mass"), unit="g", unshared=True),
    Column("volume", aliases=words("cores.header.volume"), unit="cm³"),
    Column("ring_diameter", unit="cm"),
    Column("ring_height", aliases=words("cores.header.ring_height"), unit="cm"),
    Column("material", "text", fallbacks=words("cores.header.material")),
    Column("replicate", "text", fallbacks=words("cores.header.replicate")),
)
COLUMNS = (*_OWN, SITE, BLOCK, CENSUS)
