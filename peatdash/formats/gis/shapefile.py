"""Shapefiles, from whichever of their parts were given."""

import codecs
import re
import struct
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyogrio.raw
import shapely

from peatdash.formats.decoding import decode
from peatdash.formats.gis import gdal, limits
from peatdash.formats.gis.source import Features, Source
from peatdash.formats.gis.values import ShapeKind
from peatdash.messages import InputError, Message

MAGIC = b"\0\0\x27\x0a"
_HEADER = 100
_TYPES: dict[ShapeKind, set[int]] = {
    "point": {1, 8, 11, 18, 21, 28},
    "line": {3, 13, 23},
    "polygon": {5, 15, 25},
}


def sources(name: str, parts: Mapping[str, bytes], kind: ShapeKind) -> list[Source]:
    """`parts` holds each part's content by its extension."""
    if len(parts["shp"]) < _HEADER:
        raise _damaged(".shp")
    shape_type = struct.unpack_from("<i", parts["shp"], 32)[0]
    return [Source(name, partial(_load, parts, kind))] if shape_type in _TYPES[kind] else []


def _damaged(part: str) -> InputError:
    return InputError(Message("gis.damaged", format=part))


def _load(parts: Mapping[str, bytes], kind: ShapeKind) -> Features:
    notes = []
    index = parts.get("shx", b"")
    if not _index_fits(index, parts["shp"]):
        index = _rebuilt_index(parts["shp"])
        notes.append(Message("gis.no_shx"))
    starts = _entries(index)[:, 0]
    limits.check_features(len(starts))
    if kind != "point":
        limits.check_vertices(_vertices(parts["shp"], index))
    # GDAL picks a driver by name and first bytes. The name is ours, and with the rest of the
    # header's free space blank the bytes can pass for no other format.
    given = {"shp": MAGIC + bytes(20) + parts["shp"][24:], "shx": index}
    if "dbf" in parts:
        _check_table(parts["dbf"], len(starts))
        given["dbf"] = parts["dbf"]
    else:
        notes.append(Message("gis.no_dbf"))
    with TemporaryDirectory() as folder, gdal.reading("shapefile"):
        for extension, content in given.items():
            Path(folder, f"layer.{extension}").write_bytes(content)
        about, _, wkb, values = pyogrio.raw.read(
            Path(folder, "layer.shp"), encoding="ISO-8859-1", force_2d=True
        )
    if wkb is None:
        raise _damaged(".shp")
    fields = {name: column.tolist() for name, column in zip(about["fields"], values, strict=True)}
    fields, doubtful = _decoded(fields, parts.get("cpg", b""))
    if doubtful:
        notes.append(Message("gis.code_page"))
    return Features(shapely.from_wkb(wkb, on_invalid="fix"), fields, _crs(parts), notes)


def _entries(index: bytes) -> Any:
    """Each record's start and length in bytes."""
    return np.frombuffer(index, ">u4", offset=_HEADER).reshape(-1, 2).astype(np.int64) * 2


def _index_fits(index: bytes, shp: bytes) -> bool:
    if not index.startswith(MAGIC) or len(index) <= _HEADER or (len(index) - _HEADER) % 8:
        return False
    ends = _entries(index).sum(axis=1) + 8
    stated = struct.unpack_from(">I", index, 24)[0] * 2
    return bool(stated == len(index) and index[32:68] == shp[32:68] and ends.max() <= len(shp))


def _rebuilt_index(shp: bytes) -> bytes:
    entries = []
    start, end = _HEADER, struct.unpack_from(">I", shp, 24)[0] * 2
    if end > len(shp):
        raise _damaged(".shp")
    while start + 8 <= end:
        words = struct.unpack_from(">I", shp, start + 4)[0]
        entries.append(struct.pack(">II", start // 2, words))
        limits.check_features(len(entries))
        start += 8 + 2 * words
    if start > len(shp):
        raise _damaged(".shp")
    length = struct.pack(">I", _HEADER // 2 + 4 * len(entries))
    return shp[:24] + length + shp[28:_HEADER] + b"".join(entries)


def _vertices(shp: bytes, index: bytes) -> int:
    """The count that lines and polygons state, 48 bytes into each record."""
    starts, lengths = _entries(index).T
    places = starts[lengths >= 44, None] + np.arange(48, 52)
    return int(np.frombuffer(shp, np.uint8)[places].view("<u4").sum(dtype=np.int64))


def _check_table(dbf: bytes, shapes: int) -> None:
    if len(dbf) < 32:
        raise _damaged(".dbf")
    rows, header, width = struct.unpack_from("<IHH", dbf, 4)
    if header + rows * width > len(dbf) or header <= 32 or not width:
        raise _damaged(".dbf")
    if rows != shapes:
        raise InputError(Message("gis.parts_differ", shapes=shapes, rows=rows))


def _crs(parts: Mapping[str, bytes]) -> str | None:
    try:
        return decode(parts.get("prj", b""))[0].strip() or None
    except InputError:
        return "unreadable"


def _decoded(fields: dict[str, list[Any]], cpg: bytes) -> tuple[dict[str, list[Any]], bool]:
    """Text read byte for byte, in its own encoding; and whether that had to be assumed."""
    texts = {*fields, *(v for column in fields.values() for v in column if isinstance(v, str))}
    raw = {text: text.encode("latin-1", "replace") for text in texts if not text.isascii()}
    for encoding in (*_code_page(cpg), "utf-8"):
        with suppress(UnicodeError, LookupError):
            # Not final: a field's width may have cut its last letter in two.
            decoder = codecs.getincrementaldecoder(encoding)
            cut = encoding == "utf-8" and "utf-8" in _code_page(cpg)
            words = {t: decoder().decode(b) if cut else b.decode(encoding) for t, b in raw.items()}
            doubtful = False
            break
    else:
        words = {text: content.decode("cp1252", "replace") for text, content in raw.items()}
        doubtful = True
    decoded = {words.get(k, k): [words.get(v, v) for v in column] for k, column in fields.items()}
    return decoded, doubtful


def _code_page(cpg: bytes) -> list[str]:
    name = cpg[:40].removeprefix(codecs.BOM_UTF8).decode("ascii", "ignore").strip().lower()
    if re.fullmatch(r"utf-?8|65001", name):
        return ["utf-8"]
    if part := re.search(r"8859[-_]?(\d+)$", name):
        return [f"iso8859-{part[1]}"]
    if page := re.search(r"\d{3,4}$", name):
        return [f"cp{page[0]}"]
    return [name] if name in ("big5", "gbk", "sjis", "shift_jis", "euc-kr") else []
