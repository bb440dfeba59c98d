"""The most that the readers take on. Each limit is above what a national layer needs."""

from peatdash.messages import InputError, Message

MAX_FILE_MB = 200
MAX_UNZIPPED_MB = 1_000
MAX_MEMBERS = 2_000
MAX_FEATURES = 1_000_000
MAX_VERTICES = 20_000_000
MAX_CELLS = 20_000_000_000  # Indonesia's bounding box holds 11 billion cells of 30 m
MAX_BLOCK_MB = 256  # a TIFF's tile or strip is unpacked whole


def check_features(count: int) -> None:
    if count > MAX_FEATURES:
        raise InputError(Message("gis.too_many_features", limit=MAX_FEATURES))


def check_vertices(count: int) -> None:
    if count > MAX_VERTICES:
        raise InputError(Message("gis.too_many_vertices", limit=MAX_VERTICES))
