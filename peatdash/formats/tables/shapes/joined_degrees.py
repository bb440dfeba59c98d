"""A latitude and a longitude that are written together in one column."""

import re
from dataclasses import replace

from peatdash.formats.tables.cells import Cells, RawCell, as_text, is_missing
from peatdash.formats.tables.degrees import degrees_in
from peatdash.formats.tables.grid import Layout
from peatdash.formats.tables.shapes.wanted import Wanted
from peatdash.messages import Message

_TRIED = 30  # distinct cells of a column
_WRAPPING = re.compile(r"^(?:point ?z?)? ?[(\[]|[)\]]$", re.IGNORECASE)
# What stands between the two, surest first. A comma may be a decimal mark too.
_BETWEEN = tuple(
    map(re.compile, (r" ?[;/|] ?", r" ?, ", r"(?<=[A-Z]),? ?(?=\d)", r" (?=[A-Z]+ ?\d)", " ", ","))
)
# A dash is no minus sign if it has a space on each side, or the second half names its hemisphere.
_DASH = re.compile(r" [-–—] |(?<=[A-Z]) ?[-–—] ?(?=.*[A-Z]$)| ?[-–—] ?(?=[A-Z])")
_OF_DEGREES = re.compile(r"[A-Z°º˚]")


def as_two(layout: Layout, wanted: Wanted) -> Layout:
    """Nothing changes if either has a column of its own, or if several columns hold both."""
    columns = [column for column in wanted.columns if column.kind == "degrees"]
    if [column.key for column in columns] != ["latitude", "longitude"]:
        return layout
    by_header = layout.by_header()
    named = {wanted.header(column, layout.headers) for column in columns} - {None}
    joined = [
        header
        for header, cells in by_header.items()
        if (header in named or not (named or wanted.is_chosen(header))) and _holds_pairs(cells)
    ]
    if len(joined) != 1 or len(named) > 1:
        return layout
    [header] = joined
    cells = by_header.pop(header)
    halves = [_halves(value) or (value, value) for value in cells.values]
    body = [Cells([each[at] for each in halves], cells.codes) for at in (0, 1)]
    chosen = [wanted.reading.columns.get(column.key) for column in columns]
    if chosen[0] == chosen[1] == header:  # the two cannot share one header
        return layout
    headers = [
        own or f"{column.key} ({header})" for column, own in zip(columns, chosen, strict=True)
    ]
    return replace(
        layout,
        headers=[*headers, *by_header],
        body=[*body, *by_header.values()],
        notes=[*layout.notes, Message("layout.joined_degrees", header=header)],
    )


def _holds_pairs(cells: Cells) -> bool:
    """Whole numbers, such as those of "12/7", are no coordinates."""
    some = [value for value in cells.values[:_TRIED] if not is_missing(value)]
    pairs = [halves for halves in map(_halves, some) if halves]
    return 2 * sum(any(degrees_in(half) % 1 for half in pair) for pair in pairs) > len(some)


def _halves(value: RawCell) -> tuple[str, str] | None:
    """The latitude is first, unless it is too large to be one, or the cell is WKT."""
    written = as_text(value)[:120]
    text = _WRAPPING.sub("", written).strip()
    for between in (*_BETWEEN, _DASH):
        if len(parts := between.split(text)) == 2:
            one, other = (abs(degrees_in(part)) for part in parts)
            is_range = between is _DASH and max(one, other) <= 90 and not _OF_DEGREES.search(text)
            if one <= 180 and other <= 180 and not is_range:
                is_turned = one > 90 or written[:1] in "Pp"
                return (parts[1], parts[0]) if is_turned else (parts[0], parts[1])
    return None
