"""Uploaded files, held once in memory however many undo steps, tabs or alternatives use them."""

from dataclasses import dataclass, field
from hashlib import sha256
from typing import TYPE_CHECKING, Self
from weakref import WeakValueDictionary

from peatdash.caching import Recent
from peatdash.formats.decoding import Upload

if TYPE_CHECKING:
    from peatdash.formats.gis.values import Layer, Raster

_READINGS = 3  # of one file, under different answers about its projection or its layer


@dataclass(frozen=True)
class Content:
    """A file's bytes, known by their SHA-256, and what has been read from them."""

    digest: str
    data: bytes = field(compare=False, repr=False)
    layers: "Recent[Layer]" = field(compare=False, repr=False)
    rasters: "Recent[Raster]" = field(compare=False, repr=False)


# An entry lasts while some work holds it, and only those who have the same bytes can reach it.
_held: WeakValueDictionary[str, Content] = WeakValueDictionary()


@dataclass(frozen=True)
class SharedFile:
    name: str
    content: Content

    @classmethod
    def of(cls, upload: Upload) -> Self:
        digest = sha256(upload.content).hexdigest()
        new = Content(digest, upload.content, Recent(_READINGS), Recent(_READINGS))
        return cls(upload.name, _held.setdefault(digest, new))

    @property
    def upload(self) -> Upload:
        return Upload(self.name, self.content.data)
