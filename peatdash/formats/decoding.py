"""From a path or an upload to text, whatever the editor or spreadsheet saved it as."""

import codecs
from pathlib import Path
from typing import NamedTuple

from peatdash.messages import InputError, Message

MB = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Upload(NamedTuple):
    """A user's file. Its name is for messages and for its extension, never a path to open."""

    name: str
    content: bytes


def check_size(size: int, limit_mb: int) -> None:
    if size > limit_mb * MB:
        raise InputError(Message("file.too_large", size=size / MB, limit=limit_mb))


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        check_size(path.stat().st_size, limit_mb)
        with path.open("rb") as file:
            content = file.read(limit_mb * MB + 1)  # a pipe has no size to check beforehand
    except FileNotFoundError:
        raise InputError(Message("file.not_found")) from None
    except OSError as error:
        raise InputError(Message("file.unreadable", reason=error.strerror)) from None
    check_size(len(content), limit_mb)
    return content


def decode(content: bytes) -> tuple[str, str]:
    """The text, with plain line ends, and the name of its encoding.

    Text that is not Unicode is read as Windows-1252, the code page of English and Indonesian
    Windows. That can misread an accent in a name, but never a number.
    """
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content[:200]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in encodings or ("utf-8", "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            text = text.lstrip("\ufeff").rstrip("\x1a")
            return text.replace("\r\n", "\n").replace("\r", "\n"), encoding
    raise InputError(Message("file.not_text"))
