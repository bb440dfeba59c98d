"""Writing a file so that a crash or a power cut leaves either the old one or the new one."""

import os
import secrets
from pathlib import Path

PARTIAL = ".part"


def write_whole(file: Path, content: bytes) -> None:
    """Raises `OSError`, and then leaves nothing behind."""
    partial = file.with_name(secrets.token_hex(8) + PARTIAL)
    try:
        with partial.open("wb") as out:
            out.write(content)
            out.flush()
            os.fsync(out.fileno())
        partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)
    _flush_names(file.parent)


def _flush_names(folder: Path) -> None:
    if os.name == "nt":  # Windows cannot open a folder, and journals its names itself
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
