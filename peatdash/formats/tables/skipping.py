"""Rows that the user has skipped by what one of their cells says, as in `Valid=no`."""

from collections.abc import Mapping

from peatdash.arrays import Mask
from peatdash.formats.tables.cells import Cells, RawCell, as_text, is_missing
from peatdash.formats.tables.headers import named
from peatdash.formats.tables.reading import Reading
from peatdash.messages import InputError, Message, nearest

EMPTY = "-"  # in place of a value, for any cell that has none
MOST_LABELS = 12  # in a column that sorts rows into kinds


def label(cell: RawCell) -> str:
    return EMPTY if is_missing(cell) else as_text(cell)


def labels(cells: Cells) -> list[str]:
    """Its distinct values, each in the first of its spellings."""
    found: dict[str, str] = {}
    for text in map(label, cells.values):
        found.setdefault(text.casefold(), text)
    return list(found.values())


def having(cells: Cells, value: str) -> Mask:
    wanted = label(value).casefold()
    return cells.among(label(cell).casefold() == wanted for cell in cells.values)


def rule(header: str, value: str = "") -> str:
    """For `Reading.skip_rows`. With no value, it says that the column skips no row."""
    return f"{header}={value}"


def is_settled(header: str, reading: Reading) -> bool:
    lead = rule(header).casefold()
    return any(each.casefold().startswith(lead) for each in reading.skip_rows)


def skipped(cells: Mapping[str, Cells], reading: Reading) -> dict[str, Mask]:
    """By header. Raises `InputError` for a header or a value that the table lacks."""
    found: dict[str, Mask] = {}
    for each in reading.skip_rows:
        header, value = _parts(each, list(cells))
        if not value:
            continue
        rows = having(cells[header], value)
        if not rows.any():
            like = nearest(value, labels(cells[header])[:1000])
            raise InputError(Message("table.no_such_value", header=header, text=value, like=like))
        found[header] = found[header] | rows if header in found else rows
    return found


def _parts(text: str, headers: list[str]) -> tuple[str, str]:
    """A header may hold "=" too."""
    for at in reversed([at for at, character in enumerate(text) if character == "="]):
        if header := named(text[:at].strip(), headers):
            return header, text[at + 1 :].strip()
    like = nearest(text.partition("=")[0], headers)
    raise InputError(Message("table.no_such_rule", text=text, like=like))
