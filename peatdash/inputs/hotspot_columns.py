"""The columns of a hotspot table."""

from peatdash.formats.tables import Column, Rules
from peatdash.formats.vocabulary import words
from peatdash.inputs.hotspot_metres import names_no_zone
from peatdash.inputs.hotspot_quality import is_a_check, names_confidence
from peatdash.text.say import catalogue

LATITUDE = Column(
    "latitude",
    "degrees",
    aliases=words("hotspots.latitude"),
    fallbacks=words("hotspots.latitude.vaguer"),
    label=catalogue()["hotspot_table.latitude"],
    required=True,
)
LONGITUDE = Column(
    "longitude",
    "degrees",
    aliases=words("hotspots.longitude"),
    fallbacks=words("hotspots.longitude.vaguer"),
    label=catalogue()["hotspot_table.longitude"],
    required=True,
)
DATE = Column(
    "date",
    "date",
    aliases=words("hotspots.date"),
    fallbacks=words("hotspots.date.vaguer"),
    label=catalogue()["hotspot_table.date"],
    required=True,
    sporadic=True,
)
USUAL = (
    LATITUDE,
    LONGITUDE,
    DATE,
    Column("type", "text", label=catalogue()["hotspot_table.type"]),
    Column(
        "confidence",
        "text",
        fallbacks=words("hotspots.confidence.vaguer"),
        label=catalogue()["hotspot_table.confidence"],
        takes=names_confidence,
    ),
)
COLUMNS = (
    *USUAL,
    Column(
        "hemisphere",
        "text",
        fallbacks=words("hotspots.hemisphere"),
        label=catalogue()["hotspot_table.hemisphere"],
    ),
    Column(
        "zone",
        "text",
        fallbacks=words("hotspots.zone"),
        label=catalogue()["hotspot_table.zone"],
        declines=names_no_zone,
    ),
    Column(
        "ground_check", "text", label=catalogue()["hotspot_table.ground_check"], takes=is_a_check
    ),
)
RULES = Rules(bad_cells="leave_out")
