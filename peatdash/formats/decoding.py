"""From a path or an upload to text, whatever the editor or spreadsheet saved it as."""

import codecs
import re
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
_HEAD = 200  # how much of a file's start its encoding is judged by
_BINARY = re.compile(r"[\x01-\x08\x0e-\x19\x1b-\x1f]")  # control characters that no text holds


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
    for encoding in _likely_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        text = text.lstrip("\ufeff").rstrip("\x1a")
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in text:
            raise InputError(_nul_problem(text))
        return text, encoding
    raise InputError(Message("file.not_text"))


def _likely_encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    # In UTF-16, every second byte of Latin text is zero. A stray zero does not make it UTF-16.
    head = content[:_HEAD]
    at_even_places = head[0::2].count(0)
    at_odd_places = head[1::2].count(0)
    enough = max(1, len(head) // 10)
    if at_even_places - at_odd_places > enough:
        return ["utf-16-be"]
    if at_odd_places - at_even_places > enough:
        return ["utf-16-le"]
    return ["utf-8", "cp1252"]


def _nul_problem(text: str) -> Message:
    """Text with a stray NUL can be mended at its line, unlike a file that is not text at all."""
    head = text[:_HEAD]
    if head.count("\0") * 3 > len(head) or _BINARY.search(text):
        return Message("file.not_text")
    line = text.count("\n", 0, text.index("\0")) + 1
    return Message("file.nul", line=line)
