"""Building shapes from coordinates, sorting them by kind, and repairing them."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import shapely

from peatdash.arrays import Array, Mask
from peatdash.formats.gis.values import ShapeKind, Shapes

MaybeShape: TypeAlias = shapely.Geometry | None
_Position = Sequence[float | str]  # x and y, and perhaps a height
DIMENSIONS: dict[ShapeKind, int] = {"point": 0, "line": 1, "polygon": 2}
_MULTI = {0: shapely.multipoints, 1: shapely.multilinestrings, 2: shapely.multipolygons}
_COLLECTION = shapely.GeometryType.GEOMETRYCOLLECTION


def as_array(shapes: Sequence[MaybeShape | bytes]) -> Shapes:
    return np.fromiter(shapes, dtype=object, count=len(shapes))


def _positions(positions: Sequence[_Position], at_least: int) -> Array:
    """Too short a run is padded, so that it is repaired and counted with other invalid shapes."""
    xy = np.array([(position[0], position[1]) for position in positions], dtype=float)
    if not np.isfinite(xy).all():
        raise ValueError("a coordinate is not a number")
    if len(xy) >= at_least:
        return xy
    return np.pad(xy, ((0, at_least - len(xy)), (0, 0)), "edge")


def point(position: _Position) -> MaybeShape:
    return shapely.points(_positions([position], 1)[0]) if position else None


def line(positions: Sequence[_Position]) -> MaybeShape:
    return shapely.linestrings(_positions(positions, 2)) if positions else None


def polygon(rings: Sequence[Sequence[_Position]]) -> MaybeShape:
    if not rings or not rings[0]:
        return None
    shell, *holes = (shapely.linearrings(_positions(ring, 4)) for ring in rings if ring)
    return shapely.polygons(shell, holes if holes else None)


def only(shapes: Shapes, kind: ShapeKind) -> tuple[Shapes, Mask]:
    """Each shape's parts of one kind, or None; and which shapes held another kind."""
    dimension = DIMENSIONS[kind]
    present = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
    other = present & (shapely.get_dimensions(shapes) != dimension)
    kept = np.where(present & ~other, shapes, np.array(None))
    for index in np.flatnonzero(present & (shapely.get_type_id(shapes) == _COLLECTION)):
        parts = shapely.get_parts(shapes[index])
        while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
            parts = shapely.get_parts(parts)
        parts = parts[~shapely.is_empty(parts)]
        wanted = parts[shapely.get_dimensions(parts) == dimension]
        other[index] = len(wanted) < len(parts)
        kept[index] = _MULTI[dimension](wanted) if len(wanted) else None
    return kept, other


def holds(shapes: Shapes, kind: ShapeKind) -> Mask:
    return np.asarray(~shapely.is_missing(only(shapes, kind)[0]))


def finite(shapes: Shapes) -> Mask:
    xy, owner = shapely.get_coordinates(shapes, return_index=True)
    return ~np.isin(np.arange(len(shapes)), owner[~np.isfinite(xy).all(axis=1)])


def repaired(shapes: Shapes, kind: ShapeKind) -> tuple[Shapes, Mask]:
    """Valid shapes, with None where no length or area was left; and which were invalid."""
    invalid = ~shapely.is_valid(shapes)
    # "structure" joins overlapping parts, where the default would cut their overlap out.
    mended = shapely.make_valid(shapes[invalid], method="structure", keep_collapsed=False)
    shapes = shapes.copy()
    shapes[invalid] = only(mended, kind)[0]
    return shapes, invalid
