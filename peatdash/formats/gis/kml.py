"""KML placemarks, with their extended data and the folders that they are in."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import partial
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import numpy as np
import shapely

from peatdash.formats.gis import limits, shapes
from peatdash.formats.gis.shapes import MaybeShape
from peatdash.formats.gis.source import LON_LAT, Features, LayerSource, columns
from peatdash.formats.gis.values import ShapeKind
from peatdash.messages import InputError, Message

_NUMERIC = {"int", "uint", "short", "ushort", "float", "double"}
_CONTAINERS = {"kml", "Document", "Folder"}
_SPACED_COMMA = re.compile(r"\s*,\s*")


def sources(name: str, text: str, kind: ShapeKind) -> list[LayerSource]:
    """The whole file, and then each folder if several hold the wanted kind."""
    limits.check_features(text.count("</Placemark>"))
    root = _parsed(text)
    if root.tag not in _CONTAINERS | {"Placemark"}:
        raise InputError(Message("gis.unknown_format"))
    try:
        marks = list(_placemarks(root, ()))
        found = shapes.as_array([_shape(mark) for mark, _ in marks])
    except RecursionError:
        raise InputError(Message("gis.damaged", format="KML")) from None
    links = sum(1 for _ in root.iter("NetworkLink"))
    holding = shapes.holds(found, kind)
    if not holding.any():
        if links:
            raise InputError(Message("gis.only_links"))
        return []
    notes = [Message("gis.links_left_out", count=links)] if links else []
    types = {field.get("name"): field.get("type") for field in root.iter("SimpleField")}
    texts = columns([_record(mark, folder) for mark, folder in marks])
    fields = {key: _typed(values, types.get(key)) for key, values in texts.items()}
    folders = [folder for _, folder in marks]

    def load(folder: str | None) -> Features:
        rows = [row for row, found_in in enumerate(folders) if folder in (None, found_in)]
        kept = {key: [values[row] for row in rows] for key, values in fields.items()}
        return Features(found[rows], kept, LON_LAT, notes)

    choices = dict.fromkeys(folders[row] for row in np.flatnonzero(holding))
    if len(choices) == 1:
        return [LayerSource(name, partial(load, None))]
    parts = [LayerSource(folder, partial(load, folder)) for folder in choices if folder]
    return [LayerSource(name, partial(load, None), merged=True), *parts]


def _parsed(text: str) -> Element:
    """Prefixes are dropped unchecked, because many exporters never declare theirs."""

    def refuse(*_: object) -> None:
        raise InputError(Message("gis.entities"))

    builder = TreeBuilder()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    parser.StartElementHandler = lambda tag, values: builder.start(tag.rpartition(":")[2], values)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(Message("gis.bad_xml", line=error.lineno)) from None
    return builder.close()


def _placemarks(element: Element, path: tuple[str, ...]) -> Iterator[tuple[Element, str]]:
    if element.tag == "Placemark":
        yield element, "/".join(path)
    elif element.tag in _CONTAINERS:
        title = element.findtext("name", "").strip()
        if title and (element.tag == "Folder" or path):
            path = (*path, title)
        for child in element:
            yield from _placemarks(child, path)


def _shape(placemark: Element) -> MaybeShape:
    try:
        parts = [part for part in _parts(placemark) if part is not None]
    except (ValueError, IndexError, shapely.errors.ShapelyError):
        return None
    return parts[0] if len(parts) == 1 else shapely.GeometryCollection(parts)


def _parts(parent: Element) -> Iterator[MaybeShape]:
    for element in parent:
        match element.tag:
            case "Point":
                yield from map(shapes.point, _positions(element.find("coordinates")))
            case "LineString" | "LinearRing":
                yield shapes.line(_positions(element.find("coordinates")))
            case "Track":
                yield shapes.line([(at.text or "").split() for at in element.findall("coord")])
            case "Polygon":
                shell = element.find("outerBoundaryIs/LinearRing/coordinates")
                holes = element.findall("innerBoundaryIs/LinearRing/coordinates")
                yield shapes.polygon([_positions(ring) for ring in (shell, *holes)])
            case "MultiGeometry" | "MultiTrack":
                yield from _parts(element)


def _positions(coordinates: Element | None) -> list[list[str]]:
    if coordinates is None or not coordinates.text:
        return []
    text = " ".join(coordinates.text.split())
    return [position.split(",") for position in _SPACED_COMMA.sub(",", text).split()]


def _record(placemark: Element, folder: str) -> dict[str, str]:
    record = {tag: placemark.findtext(tag, "") for tag in ("name", "description")}
    record["folder"] = folder
    record["when"] = placemark.findtext("TimeStamp/when", "")
    record = {key: text for key, text in record.items() if text}
    for data in placemark.iter("Data"):
        record[data.get("name", "data")] = data.findtext("value", "")
    for data in placemark.iter("SimpleData"):
        record[data.get("name", "data")] = data.text or ""
    return {key: text.strip() for key, text in record.items()}


def _typed(texts: list[str | None], declared: str | None) -> Sequence[str | float | None]:
    """Numbers where the schema says so, or where nothing is lost: `007` and `1.200` stay text."""
    if declared == "string":
        return texts
    try:
        numbers = [float(text) if text else None for text in texts]
    except ValueError:
        return texts
    if declared in _NUMERIC or all(_writes_back(text) for text in texts if text):
        return numbers
    return texts


def _writes_back(text: str) -> bool:
    """Whether the number would be written just as it was read."""
    number = float(text)
    return math.isfinite(number) and text in (repr(number), repr(number).removesuffix(".0"))
