"""Hotspots that come as a point layer, made into the table that any others come as."""

import csv
import io
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

import shapely

from peatdash.formats import gis
from peatdash.formats.decoding import Upload
from peatdash.formats.gis.files import extension
from peatdash.formats.gis.formats import layers_in
from peatdash.formats.gis.projection import transformer
from peatdash.formats.gis.source import LON_LAT
from peatdash.formats.gis.values import AttributeValue, Layer
from peatdash.formats.tables import Column
from peatdash.formats.tables.headers import candidates
from peatdash.formats.vocabulary import is_word
from peatdash.inputs.hotspot_columns import DATE, LATITUDE, LONGITUDE
from peatdash.messages import InputError, Message, Question, problem_at

EXTENSIONS = ("zip", "geojson", "json", "gpkg", "kml", "kmz")  # of layers that are one file
_EPOCH = datetime(1970, 1, 1)
_MILLISECONDS = range(10**11, 10**13)  # since then, as ArcGIS writes a date from 1973 on
_LISTED = 8
_OF_PLACING = ("gis.crs_given", "gis.not_tropical")  # notes


class HotspotTable(NamedTuple):
    upload: Upload
    notes: Sequence[Message] = ()  # on the layer that it was made from


def as_table(files: Sequence[Upload]) -> HotspotTable:
    """A table comes back as it is. Raises `InputError`."""
    first = files[0]
    if extension(first.name) not in {*EXTENSIONS, *gis.EXTENSIONS}:
        return HotspotTable(first)
    layers = _layers(files)
    notes = [problem_at(layer.name, note) for layer in layers for note in layer.notes]
    if len(layers) > 1:
        notes.append(Message("hotspot_layer.joined", names=[layer.name for layer in layers]))
    return HotspotTable(Upload(first.name, _csv(layers)), notes)


def _layers(files: Sequence[Upload]) -> list[Layer]:
    """A FIRMS download has a layer for its archive and one for its latest months."""
    try:
        return [_read(files)]
    except Question as question:
        names = question.choices
    if layers_in(files, "point")[0].source.merged:
        return [_read(files, names[0])]
    layers = [_read(files, name) for name in names]
    of_firms = [
        each for each in layers if any(is_word(f, "hotspots.firms_date") for f in each.fields)
    ]
    dated = [each for each in layers if _fields_like(DATE, each)]
    if not of_firms and len(dated) != 1:
        problem = Message("hotspot_layer.which", names=list(names[:_LISTED]))
        raise InputError(problem).at(files[0].name)
    return of_firms or dated


def _read(files: Sequence[Upload], layer: str | None = None) -> Layer:
    """The only `Question` that it raises is which layer."""
    try:
        return gis.read_layer(files, "point", layer=layer)
    except Question as question:
        if question.option == "layer":
            raise
        codes = [str(code) for code in question.choices if code != "EPSG:4326"]
        if not codes:
            raise InputError(Message("hotspot_layer.no_projection")).at(files[0].name) from None
        return _in_own_metres(gis.read_layer(files, "point", layer=layer, crs=codes[0]), codes[0])
    except InputError as error:
        raise InputError(*error.problems, Message("hotspot_layer.wanted")) from None


def _in_own_metres(layer: Layer, code: str) -> Layer:
    """As the file has it, for its zone to be found as a table's is."""
    back = transformer(LON_LAT, code).transform
    notes = tuple(note for note in layer.notes if note.key not in _OF_PLACING)
    shapes = shapely.transform(layer.shapes, back, interleaved=False)
    return replace(layer, shapes=shapes, notes=notes)


def _fields_like(column: Column, layer: Layer) -> list[str]:
    return candidates(column, list(layer.fields))


def _csv(layers: Sequence[Layer]) -> bytes:
    """Each point's own place stands for any coordinates among its attributes."""
    names = {name.casefold(): name for layer in reversed(layers) for name in layer.fields}
    kept = [
        name
        for name in names.values()
        if not candidates(LATITUDE, [name]) and not candidates(LONGITUDE, [name])
    ]
    if not kept:
        raise InputError(Message("hotspot_layer.no_fields")).at(layers[0].name)
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_ALL)
    writer.writerow([LATITUDE.key, LONGITUDE.key, *kept])
    for layer in layers:
        points, feature = shapely.get_coordinates(layer.shapes, return_index=True)
        columns = [_cells(layer, name) for name in kept]
        of_points = (map(cells.__getitem__, feature.tolist()) for cells in columns)
        lon, lat = points.round(7).T.tolist()
        writer.writerows(zip(lat, lon, *of_points, strict=True))
    return out.getvalue().encode()


def _cells(layer: Layer, name: str) -> Sequence[AttributeValue]:
    by_folded = {field.casefold(): values for field, values in layer.fields.items()}
    values = by_folded.get(name.casefold(), [None] * len(layer.shapes))
    return list(map(_dated, values)) if candidates(DATE, [name]) else values


def _dated(value: AttributeValue) -> AttributeValue:
    if isinstance(value, int) and value in _MILLISECONDS:
        return _EPOCH + timedelta(seconds=value // 1000)
    return value
