"""Where a table's hotspots are: their hemisphere, and which column is which."""

from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.formats.tables import InputTable, cell_place
from peatdash.formats.tables.degrees import counts_down
from peatdash.formats.vocabulary import is_word
from peatdash.inputs.hotspot_metres import are_metres, from_metres
from peatdash.inputs.hotspot_quality import rows_with, texts_in
from peatdash.messages import Message, Question
from peatdash.model.landscape.hotspots import MappedLand

_SIDES = ("south", "north")
_OPTION = "units.latitude"


class HotspotPlaces(NamedTuple):
    lon: Array
    lat: Array
    notes: list[Message]

    @property
    def are_possible(self) -> Mask:
        return _are_possible(self.lon, self.lat)


def places_in(table: InputTable, land: MappedLand | None) -> HotspotPlaces:
    """`land` is what they are checked against. Raises `Question` for a doubtful hemisphere."""
    lon, lat, notes = table["longitude"], table["latitude"], []
    metres = are_metres(lon, lat)
    if metres.any():
        lon, lat = lon.copy(), lat.copy()
        (lon[metres], lat[metres]), note = from_metres(table, metres, land)
        return HotspotPlaces(lon, lat, [note])
    swapped = (np.abs(lat) > 90) & _are_possible(lat, lon)
    signs = (1, -1)  # they may lack their sign as well
    if land is not None and any(land.is_near(lat[swapped], sign * lon[swapped]) for sign in signs):
        lon, lat = np.where(swapped, lat, lon), np.where(swapped, lon, lat)
        notes.append(Message("hotspot_table.swapped", count=int(swapped.sum())))
    sides = texts_in(table, "hemisphere")
    south = [side for side in sides if is_word(side, "tables.hemisphere.negative")]
    lat = np.where(rows_with(table, "hemisphere", south), -np.abs(lat), lat)

    header = table.read["latitude"].header
    place = cell_place(table.layout.name, table.layout.header_row, header)
    told = table.reading.units.get("latitude")
    if told is None:
        if counts_down(header):
            notes.append(Message("hotspot_table.south_by_header", header=header))
        is_unsigned = counts_down(header) or not (lat < 0).any()
        if land is not None and is_unsigned and (question := _if_mirrored(lon, lat, land)):
            raise question.at(place)
    elif is_word(told, "tables.hemisphere.negative"):
        lat = -np.abs(lat)
        notes.append(Message("hotspot_table.side_taken", side=Message("measure.south")))
    elif is_word(told, "tables.hemisphere.positive"):
        lat = np.abs(lat)
        notes.append(Message("hotspot_table.side_taken", side=Message("measure.north")))
    else:
        raise Question(Message("hotspot_table.which_side", text=told), _OPTION, _SIDES).at(place)
    return HotspotPlaces(lon, lat, notes)


def _if_mirrored(lon: Array, lat: Array, land: MappedLand) -> Question | None:
    """The question to ask, if only the other side of the equator puts any on the land."""
    possible = _are_possible(lon, lat)
    lon, lat = lon[possible], lat[possible]
    count = 0 if land.holds(lon, lat).any() else int(land.holds(lon, -lat).sum())
    if not count:
        return None
    is_south = bool((lat > 0).any())
    side = Message("measure.south" if is_south else "measure.north")
    problem = Message("hotspot_table.mirrored", count=count, side=side)
    return Question(problem, _OPTION, _SIDES if is_south else _SIDES[::-1])


def _are_possible(lon: Array, lat: Array) -> Mask:
    possible: Mask = (np.abs(lon) <= 180) & (np.abs(lat) <= 90) & ((lon != 0) | (lat != 0))
    return possible
