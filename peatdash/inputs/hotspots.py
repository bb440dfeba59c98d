"""Hotspot tables from NASA FIRMS (MODIS and VIIRS) and from SiPongi."""

import numpy as np

from peatdash.formats.tables import InputTable
from peatdash.formats.tables.result import Fault, first_few
from peatdash.formats.tables.telling import suspects
from peatdash.inputs import hotspot_quality
from peatdash.inputs.hotspot_places import places_in
from peatdash.messages import InputError, Message
from peatdash.model.landscape.hotspots import Hotspots, MappedLand
from peatdash.science.factors import PUBLISHED

_LISTED = 5  # values in a note


def hotspots_of(table: InputTable, land: MappedLand | None = None) -> Hotspots:
    """From a table that was read with `COLUMNS` and `RULES`. Raises `InputError`."""
    places, confidence = places_in(table, land), hotspot_quality.confidence(table)
    reasons = {
        "hotspot_table.not_vegetation": hotspot_quality.not_vegetation(table),
        "hotspot_table.no_fire": hotspot_quality.no_fire(table),
        "hotspot_table.nowhere": ~places.are_possible,
        "hotspot_table.low_confidence": confidence.is_low,
    }
    usable = ~np.logical_or.reduce(list(reasons.values()))
    reasons["hotspot_table.repeated"] = hotspot_quality.repeated(
        table, places.lon, places.lat, usable
    )
    notes, keep, left_out = [*table.notes, *places.notes], np.full(len(table), True), []
    for reason, found in reasons.items():
        if len(rows := table.rows[keep & found]):
            least = PUBLISHED["coverage.hotspot_confidence"]
            first = table.layout.row_name(rows[0])
            notes.append(Message(reason, count=len(rows), row=first, least=least))
            left_out.append(Fault(reason, rows))
            keep &= ~found
    if confidence.unread:
        values = first_few([text[:30] for text in confidence.unread], _LISTED)
        notes.append(Message("hotspot_table.unknown_confidence", values=values))
    unused = suspects(table, "hotspots.confidence.word", "confidence")
    if unused and "confidence" not in table:
        notes.append(Message("hotspot_table.unused_confidence", headers=unused))
    if not keep.any():
        raise InputError(Message("hotspot_table.none"), *notes).at(table.layout.name)
    unread = {row for fault in table.faults for row in fault.rows.tolist()}
    day = table["date"].astype("datetime64[D]")
    return Hotspots(
        name=table.layout.name,
        lon=places.lon[keep],
        lat=places.lat[keep],
        day=day[keep],
        notes=notes,
        left_out=left_out,
        rows_read=len(table) + len(unread),
        other_days=day[~keep & places.are_possible],
    )
