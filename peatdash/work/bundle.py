"""The `.peatdash` file: a zip of the scenario, and of the layers and tables that go with it."""

import json
import zipfile
import zlib
from io import BytesIO

from peatdash.formats.decoding import MB, check_size
from peatdash.inputs import scenario_file
from peatdash.messages import InputError, Message
from peatdash.work.manifest import Packer, Work, unpack

SUFFIX = ".peatdash"
LIMIT_MB = 500
UNZIPPED_LIMIT_MB = 2000
_SCENARIO, _MANIFEST = "scenario.toml", "work.json"


def is_bundle(content: bytes) -> bool:
    """As against a workbook, which is a zip too. A bundle's first member is the scenario."""
    return (
        content.startswith(b"PK\x03\x04")
        and _SCENARIO.encode() in content[:100] + content[-100_000:]
    )


def dumps(work: Work) -> bytes:
    manifest, files = Packer().pack(work)
    out = BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr(_SCENARIO, scenario_file.dumps(work.scenario))
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
        for digest, content in files.items():
            archive.writestr(f"files/{digest}", content)
    return out.getvalue()


def loads(content: bytes) -> Work:
    """Members are read by their fixed names, into memory. Raises `InputError`."""
    check_size(len(content), LIMIT_MB)
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            if (
                size := sum(each.file_size for each in archive.infolist()) / MB
            ) > UNZIPPED_LIMIT_MB:
                raise InputError(
                    Message("gis.too_large_unzipped", size=size, limit=UNZIPPED_LIMIT_MB)
                )
            scenario = scenario_file.loads(archive.read(_SCENARIO)).scenario
            manifest = json.loads(archive.read(_MANIFEST))
            return unpack(scenario, manifest, lambda digest: archive.read(f"files/{digest}"))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, RuntimeError):
        raise InputError(Message("saving.damaged")) from None
