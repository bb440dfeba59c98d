"""Cutting the units by peat extent and land cover. Areas here are exact."""

from collections.abc import Iterator, Mapping
from typing import Self

import numpy as np
import shapely
from shapely import Geometry

from peatdash.arrays import Indices
from peatdash.caching import cached
from peatdash.formats.gis.values import Layer, Shapes
from peatdash.messages import InputError, Message, problem_at
from peatdash.model.landscape import nesting, plane, villages
from peatdash.model.landscape.attributes import Inputs
from peatdash.model.landscape.nesting import Outline

MAX_UNITS = 2000
MAX_NAME = 80  # characters of a unit's or a canal's name
UNMAPPED = ""  # the legend's entry for land that the land-cover layer leaves blank


class IndexedShapes:
    """A layer on the plane, split into single parts and indexed."""

    def __init__(self, shapes: Shapes, *, is_coverage: bool = False) -> None:
        self.shapes, self.is_coverage = shapes, is_coverage
        self.parts, self.feature = shapely.get_parts(shapes, return_index=True)
        self._tree = shapely.STRtree(self.parts)

    @classmethod
    def of(cls, layer: Layer) -> Self:
        return cls(plane.layer_to_plane(layer), is_coverage=layer.is_coverage)

    @cached
    def whole(self) -> Geometry:
        return plane.dissolved(self.shapes) if self.is_coverage else plane.union(self.shapes)

    def near(self, shape: Geometry) -> Indices:
        """The parts that touch `shape`, in the layer's order."""
        return np.sort(self._tree.query(shape, predicate="intersects"))


class CoverageLegend:
    """Land cover that is a coverage, such as a raster's classes, with one shape for each entry.

    No entry can overlap another, so none is cut by another, which in speckle would take long.
    """

    def __init__(self, cover: IndexedShapes, labels: list[str]) -> None:
        self._labels = [label for label in dict.fromkeys(labels) if label != UNMAPPED]
        self._cover = self._entries = cover
        self._has_blanks = UNMAPPED in labels
        if self._labels != labels:
            of_feature = np.array(labels, dtype=object)
            merged = [plane.dissolved(cover.shapes[of_feature == n]) for n in self._labels]
            self._entries = IndexedShapes(np.array(merged, dtype=object), is_coverage=True)

    def cut(self, shape: Geometry) -> list[tuple[str, Geometry]]:
        """As `by_cover`."""
        entries, cover = self._entries, self._cover
        if shape is cover.whole and not self._has_blanks:
            return list(zip(self._labels, entries.shapes, strict=True))
        near = entries.near(shape)
        owners = entries.feature[near]
        pieces = [
            (self._labels[entry], plane.clipped(entries.parts[near[owners == entry]], shape))
            for entry in np.unique(owners)
        ]
        left_ha = plane.area_ha(shape) - sum(plane.area_ha(piece) for _, piece in pieces)
        if left_ha > plane.SLIVER_HA:
            named = entries.whole if self._has_blanks else cover.whole
            pieces.append((UNMAPPED, plane.polygons(shape.difference(named))))
        return pieces


def outlines(inputs: Inputs, features: Mapping[str, IndexedShapes]) -> list[Outline]:
    """The units. Features of one name are one unit. `features` has the other layers, by role."""
    layer = inputs.layers.get("boundary")
    if layer is None:
        extent = features.get("land_cover") or features.get("peat")
        if extent is None:
            raise InputError(Message("landscape.no_area"))
        return [Outline("", extent.whole)]
    shapes = plane.layer_to_plane(layer)
    labels = inputs.labels("unit_name")
    if inputs.choices.has_latest_rules:
        if labels and (field := inputs.field_for("unit_name")):
            labels, notes = villages.told_apart(layer, field, labels)
            inputs.notes += [problem_at(layer.name, note) for note in notes]
        _note_uncut(inputs)
    members: dict[str, list[int]] = {}
    for index in range(len(shapes)):
        name = labels[index][:MAX_NAME] if labels else ""
        members.setdefault(name or f"#{index + 1}", []).append(index)
    if len(members) > MAX_UNITS:
        problem = Message("landscape.many_units", count=len(members), limit=MAX_UNITS)
        raise InputError(problem).at(layer.name)
    union = plane.dissolved if layer.is_coverage else plane.union
    drawn = np.array([union(shapes[at]) for at in members.values()], dtype=object)
    divide = nesting.apart if inputs.choices.read_plainly else nesting.nested
    units = divide(list(members), drawn)
    if (lost_ha := sum(unit.lost_ha for unit in units)) > 0.5:
        inputs.notes.append(Message("landscape.units_overlap", area=lost_ha))
    return units


def _note_uncut(inputs: Inputs) -> None:
    """An enclave that is drawn on top of its concession stays in it, though it is left out."""
    if "boundary" not in inputs.sortings:
        return
    whole, kept = inputs.whole["boundary"], inputs.sortings["boundary"].kept
    points = shapely.point_on_surface(whole.shapes[~kept])
    covered, _ = shapely.STRtree(whole.shapes[kept]).query(points, predicate="within")
    if count := len(np.unique(covered)):
        inputs.notes.append(problem_at(whole.name, Message("map_layer.uncut", count=count)))


def distance_km(lands: Shapes, shapes: Shapes) -> float:
    """The least between any of each, or NaN where either has none."""
    _, apart_m = shapely.STRtree(shapes).query_nearest(lands, return_distance=True)
    return float(apart_m.min()) / 1000 if len(apart_m) else np.nan


def on_peat(shape: Geometry, peat: IndexedShapes) -> Geometry:
    if peat.is_coverage:
        return shape if shape is peat.whole else plane.polygons(shape.intersection(peat.whole))
    return plane.polygons(shape.intersection(plane.union(peat.parts[peat.near(shape)])))


def by_cover(
    shape: Geometry, cover: IndexedShapes, labels: list[str], overlaps: list[float]
) -> Iterator[tuple[str, Geometry]]:
    """`shape` by legend entry. The first entry has any overlap, which `overlaps` counts."""
    members: dict[str, list[int]] = {}
    for part in cover.near(shape):
        members.setdefault(labels[cover.feature[part]], []).append(part)
    members.pop(UNMAPPED, None)
    left = shape
    for label, parts in members.items():
        entry = plane.union(cover.parts[parts])
        piece = plane.polygons(left.intersection(entry))
        left = plane.polygons(left.difference(entry))
        overlaps.append(plane.area_ha(shape.intersection(entry)) - plane.area_ha(piece))
        yield label, piece
    yield UNMAPPED, left
