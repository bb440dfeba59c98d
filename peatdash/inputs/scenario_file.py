"""The scenario file, in TOML."""

import re
import tomllib
from collections.abc import Sequence
from typing import Any, NamedTuple

import tomli_w

from peatdash.formats.decoding import check_size, decode
from peatdash.inputs.workspace import Workspace
from peatdash.messages import InputError, Message
from peatdash.model.scenario import FORMAT, Scenario

LIMIT_MB = 100


class Opened(NamedTuple):
    """A scenario, and anything that had to be assumed in reading it."""

    scenario: Scenario
    notes: Sequence[Message] = ()
    layers: Workspace | None = None  # where the file holds its landscape too


def refuse_newer(data: Any) -> None:
    """A later format may mean something else by the same keys, so none of it is read."""
    if not isinstance(data, dict):
        raise InputError(Message("saving.damaged"))
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        raise InputError(Message("file.newer", found=version, known=FORMAT))


def loads(content: bytes) -> Opened:
    check_size(len(content), LIMIT_MB)
    text, encoding = decode(content)
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(_syntax(text, str(error))) from None
    refuse_newer(data)
    notes = [Message("file.code_page")] * (encoding == "cp1252")
    if grouped := re.search(
        r"(?m)^\s*(area_ha|canal_\w+_m|\w*cost\w*)\s*=\s*([1-9]\d{0,2}\.\d\d0)\b", text
    ):
        notes.append(
            Message("file.grouped", key=grouped[1], text=grouped[2], read=float(grouped[2]))
        )
    return Opened(Scenario.check(data), notes)


def dumps(scenario: Scenario) -> str:
    """Defaults are written too, so that the file means the same if a default ever changes."""
    return tomli_w.dumps(_without_empty(scenario.model_dump(mode="json", exclude_none=True)))


def _without_empty(value: Any) -> Any:
    if isinstance(value, list):
        return [_without_empty(item) for item in value]
    if not isinstance(value, dict):
        return value
    kept = {}
    for key, item in value.items():
        # An empty `blocked_bands` says that no land is served, and a missing one that all is.
        if item not in ([], {}) or key == "blocked_bands":
            kept[key] = _without_empty(item)
    return kept


def _syntax(text: str, reason: str) -> Message:
    lines = text.split("\n")
    found = re.search(r"at line (\d+)", reason)
    number = int(found[1]) if found else len(text.rstrip().split("\n"))
    line = lines[number - 1].strip()[:80]
    if re.search(r"=\s*-?[\d.]+,\d+\s*(#|$)", line):
        return Message("file.decimal_comma", number=number, line=line)
    return Message("file.syntax", number=number, line=line, reason=reason.split(" (at ")[0][:100])
