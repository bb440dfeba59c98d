"""The `.peatdash` file: a zip of the scenario, and of the layers and tables that go with it."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from peatdash.formats.decoding import MB, check_size
from peatdash.inputs import scenario_file
from peatdash.messages import InputError, Message
from peatdash.work.manifest import Packer
from peatdash.work.stored import Stored, plain
from peatdash.work.work import Work

SUFFIX = ".peatdash"
LIMIT_MB = 500
UNZIPPED_LIMIT_MB = 2000
_SCENARIO, _MANIFEST = "scenario.toml", "work.json"


def is_bundle(content: bytes) -> bool:
    """As against a workbook, which is a zip too. A bundle's first member is the scenario."""
    ends = content[:100] + content[-100_000:]
    return content.startswith(b"PK\x03\x04") and _SCENARIO.encode() in ends


def dumps(work: Work) -> bytes:
    packer, out = Packer(), BytesIO()
    manifest = packer.manifest(work)
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr(_SCENARIO, scenario_file.dumps(work.scenario))
        archive.writestr(_MANIFEST, json.dumps(plain(manifest)))
        for digest, content in packer.files.items():
            archive.writestr(f"files/{digest}", content)
    return out.getvalue()


def loads(content: bytes) -> Stored:
    """Members are read by their fixed names, into memory. Raises `InputError`."""
    check_size(len(content), LIMIT_MB)
    with _refusing_damage():
        archive = zipfile.ZipFile(BytesIO(content))
        size = sum(member.file_size for member in archive.infolist()) / MB
        if size > UNZIPPED_LIMIT_MB:
            raise InputError(Message("gis.too_large_unzipped", size=size, limit=UNZIPPED_LIMIT_MB))
        scenario = scenario_file.loads(archive.read(_SCENARIO)).scenario
        manifest = json.loads(archive.read(_MANIFEST))

    def read(digest: str) -> bytes:
        with _refusing_damage():
            return archive.read(f"files/{digest}")

    return Stored.check(scenario, manifest, read)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, RuntimeError):
        raise InputError(Message("saving.damaged")) from None
