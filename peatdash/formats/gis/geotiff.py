"""GeoTIFF, kept as it came and sampled a window at a time."""

import struct
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import rasterio
from pyproj import CRS
from rasterio.errors import CRSError, RasterioError
from rasterio.io import MemoryFile
from rasterio.windows import Window

from peatdash.arrays import Array
from peatdash.formats.decoding import MB, Upload, check_size
from peatdash.formats.gis import limits
from peatdash.formats.gis.files import base_name
from peatdash.formats.gis.projection import names_a_file, placing, transformer
from peatdash.formats.gis.source import LON_LAT, named
from peatdash.formats.gis.values import Raster
from peatdash.messages import InputError, Message

MAGIC = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_GEO_TEXT_TAG = 34737
_WINDOW_CELLS = 1 << 20
_WINDOW_SIDE = 1 << 10
_NO_SIDE_CARS = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO"}


@dataclass
class GeoTiff:
    name: str
    content: bytes = field(repr=False)
    crs: CRS
    swapped: bool
    notes: Sequence[Message]

    def sample(self, lon: Array, lat: Array) -> Array:
        """The first band at each point, with NaN outside the raster and where it has no data."""
        x, y = transformer(LON_LAT, self.crs).transform(np.ravel(lon), np.ravel(lat))
        x, y = (np.asarray(axis) for axis in ((y, x) if self.swapped else (x, y)))
        values = np.full(len(x), np.nan)
        with named(self.name), _opened(self.content) as image, np.errstate(all="ignore"):
            to_cell = ~image.transform
            column = to_cell.a * x + to_cell.b * y + to_cell.c
            row = to_cell.d * x + to_cell.e * y + to_cell.f
            inside = (column >= 0) & (column < image.width) & (row >= 0) & (row < image.height)
            if inside.any():
                cells = _cells(image, row[inside].astype(int), column[inside].astype(int))
                values[inside] = cells * image.scales[0] + image.offsets[0]
        values[np.isinf(values)] = np.nan
        return values.reshape(np.shape(lon))


def read_raster(file: Upload, *, crs: str | None = None) -> Raster:
    """Raises `Question` for `crs` if the file states no usable projection."""
    name = base_name(file.name)
    with named(name):
        check_size(len(file.content), limits.MAX_FILE_MB)
        if not file.content.startswith(MAGIC):
            raise InputError(Message("gis.not_geotiff"))
        if names_a_file(_projection_text(file.content)):
            raise InputError(Message("gis.crs_names_file"))
        with _opened(file.content) as image:
            _check(image)
            image.read(1, window=Window(0, 0, 1, 1))
            stated = image.crs.to_wkt() if image.crs else None
            grid, bands = image.transform, image.count
            corners = [(x, y) for x in (0, image.width) for y in (0, image.height)]
            scale, offset = image.scales[0], image.offsets[0]
        x = [grid.a * column + grid.b * row + grid.c for column, row in corners]
        y = [grid.d * column + grid.e * row + grid.f for column, row in corners]
        place = placing(stated, crs, (min(x), min(y), max(x), max(y)))
    notes = list(place.notes)
    if bands > 1:
        notes.append(Message("gis.first_band", count=bands))
    if (scale, offset) != (1, 0):
        notes.append(Message("gis.scaled", scale=scale, offset=offset))
    return GeoTiff(name, file.content, place.crs, place.swapped, tuple(notes))


@contextmanager
def _opened(content: bytes) -> Iterator[Any]:
    """By the TIFF driver alone, with no overviews and no neighbouring files."""
    options = {"GEOREF_SOURCES": "INTERNAL", "OVERVIEW_LEVEL": "NONE"}
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            rasterio.Env(**_NO_SIDE_CARS),
            MemoryFile(content, filename="raster.tif") as memory,
            memory.open(driver="GTiff", **options) as image,
        ):
            yield image
    except (RasterioError, CRSError, UnicodeError):
        raise InputError(Message("gis.damaged", format="GeoTIFF")) from None


def _projection_text(content: bytes) -> str:
    """The first image's GeoTIFF citations, which GDAL may parse as a projection."""
    order = "<" if content.startswith(b"II") else ">"
    word, count = ("Q", "Q") if b"+" in content[2:4] else ("I", "H")
    entry = struct.Struct(f"{order}HH{word}{word}")
    try:
        (start,) = struct.unpack_from(order + word, content, struct.calcsize(word))
        (entries,) = struct.unpack_from(order + count, content, start)
        start += struct.calcsize(count)
        tags = entry.iter_unpack(content[start : start + min(entries, 0xFFFF) * entry.size])
        texts = [content[at : at + size] for tag, _, size, at in tags if tag == _GEO_TEXT_TAG]
    except (struct.error, OverflowError):
        raise InputError(Message("gis.damaged", format="GeoTIFF")) from None
    return b" ".join(texts).decode("latin-1")


def _check(image: Any) -> None:
    if image.width * image.height > limits.MAX_CELLS:
        raise InputError(Message("gis.too_many_cells", limit=limits.MAX_CELLS))
    if "complex" in image.dtypes[0]:
        raise InputError(Message("gis.not_geotiff"))
    rows, columns = image.block_shapes[0]
    if rows * columns * image.count * np.dtype(image.dtypes[0]).itemsize > limits.MAX_BLOCK_MB * MB:
        raise InputError(Message("gis.untiled", limit=limits.MAX_BLOCK_MB))
    grid = image.transform
    if grid.is_identity or grid.is_degenerate or not np.isfinite(grid[:6]).all():
        raise InputError(Message("gis.not_placed"))


def _cells(image: Any, row: Any, column: Any) -> Array:
    """Reads only the windows that hold points, each a whole number of the file's own blocks."""
    block_height, block_width = image.block_shapes[0]
    width = block_width * max(1, _WINDOW_SIDE // block_width)
    height = block_height * max(1, _WINDOW_CELLS // (width * block_height))
    window = row // height * (image.width // width + 1) + column // width
    order = np.argsort(window, kind="stable")
    values = np.empty(len(row))
    for points in np.split(order, np.flatnonzero(np.diff(window[order])) + 1):
        rows, columns = row[points], column[points]
        top, left = rows.min(), columns.min()
        part = Window(left, top, columns.max() - left + 1, rows.max() - top + 1)
        cells = image.read(1, window=part, masked=True)[rows - top, columns - left]
        values[points] = cells.astype(float).filled(np.nan)
    return values
