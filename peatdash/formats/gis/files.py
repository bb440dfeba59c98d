"""File names, and the files that belong together on disk."""

from pathlib import Path, PurePosixPath

from peatdash.formats.decoding import Upload, read_bytes
from peatdash.formats.gis import limits
from peatdash.formats.gis.source import named

SHAPEFILE_PARTS = ("shp", "shx", "dbf", "prj", "cpg")
EXTENSIONS = ("geojson", "json", "zip", "gpkg", "kml", "kmz", *SHAPEFILE_PARTS)
RASTER_EXTENSIONS = ("tif", "tiff")


def base_name(name: str) -> str:
    return PurePosixPath(name.replace("\\", "/")).name or name


def extension(name: str) -> str:
    return PurePosixPath(base_name(name)).suffix[1:].lower()


def stem(name: str) -> str:
    """What the parts of one shapefile share: the folder and the name, in any letter case."""
    return name.rpartition(".")[0].casefold()


def is_raster(name: str) -> bool:
    return extension(name) in RASTER_EXTENSIONS


def files_at(path: Path) -> list[Upload]:
    """The file, followed by the other parts beside it if it is part of a shapefile."""
    uploads = [_upload(path)]
    if extension(path.name) in SHAPEFILE_PARTS:
        uploads += [
            _upload(other)
            for other in sorted(path.parent.glob("*"))
            if stem(other.name) == stem(path.name)
            and extension(other.name) in set(SHAPEFILE_PARTS) - {extension(path.name)}
        ]
    return uploads


def _upload(path: Path) -> Upload:
    with named(path.name or str(path)):
        return Upload(path.name, read_bytes(path, limits.MAX_FILE_MB))
