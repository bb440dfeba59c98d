"""Hotspot tables from NASA FIRMS (MODIS and VIIRS) and from SiPongi."""

import numpy as np

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Column, InputTable, Reading, Rules, read_table
from peatdash.messages import InputError, Message
from peatdash.model.landscape.hotspots import Hotspots
from peatdash.text.say import catalogue

COLUMNS = (
    Column(
        "latitude",
        aliases=("lat", "garis lintang"),
        fallbacks=("y",),
        label=catalogue()["hotspot_table.latitude"],
        required=True,
    ),
    Column(
        "longitude",
        aliases=("lon", "long", "lng", "garis bujur"),
        fallbacks=("x",),
        label=catalogue()["hotspot_table.longitude"],
        required=True,
    ),
    Column(
        "date",
        "date",
        aliases=("acq_date", "tgl", "acquisition date", "tanggal akuisisi"),
        fallbacks=("acq_datetime", "datetime", "date_hotspot", "tanggal waktu", "waktu"),
        label=catalogue()["hotspot_table.date"],
        required=True,
    ),
    Column("type", "text", label=catalogue()["hotspot_table.type"]),
)
RULES = Rules(bad_cells="leave_out")


def read_hotspots(upload: Upload, reading: Reading | None = None) -> Hotspots:
    return hotspots_of(read_table(upload, COLUMNS, reading, RULES))


def hotspots_of(table: InputTable) -> Hotspots:
    """From a table that was read with `COLUMNS` and `RULES`."""
    lon = table["longitude"]
    lat = table["latitude"]
    kinds = set(table["type"].tolist()) - {None}
    codes = [kind for kind in kinds if kind[0].isdigit() and kind.strip("0.,")]  # FIRMS: 0 is fire
    other = np.isin(table["type"], codes)
    nowhere = ~other & ((np.abs(lon) > 180) | (np.abs(lat) > 90) | ((lon == 0) & (lat == 0)))
    notes = list(table.notes)
    if other.any():
        notes.append(Message("hotspot_table.not_vegetation", count=int(other.sum())))
    if nowhere.any():
        first = int(table.rows[nowhere][0])
        notes.append(Message("hotspot_table.nowhere", count=int(nowhere.sum()), row=first))
    keep = ~other & ~nowhere
    if not keep.any():
        raise InputError(Message("hotspot_table.none"), *notes).at(table.layout.name)
    day = table["date"][keep].astype("datetime64[D]")
    return Hotspots(table.layout.name, lon[keep], lat[keep], day, notes)
