"""A merged cell's value stands for each row and column that it spans."""

from collections.abc import Iterator, Sequence
from itertools import product

from peatdash.formats.tables.books.look import SheetLook, address
from peatdash.formats.tables.books.table import SheetTable
from peatdash.formats.tables.cells import RawCell, as_text, is_missing
from peatdash.formats.tables.limits import check_extent
from peatdash.messages import InputError, Message

MergedArea = tuple[range, range]
_MOST_TIERS = 4  # rows of headers


def areas_in(rows: Sequence[Sequence[RawCell]], look: SheetLook) -> list[MergedArea]:
    """The merged cells that hold something, cut to the sheet's extent."""
    areas = []
    for down, across in look.merges:
        down, across = _within(down, len(rows)), _within(across, len(rows[0]))
        if down and across and rows[down[0]][across[0]] != "":
            areas.append((down, across))
    check_extent(sum(len(down) * len(across) for down, across in areas), 1)  # they may overlap
    return areas


def _within(span: range, size: int) -> range:
    return range(max(span.start, 0), min(span.stop, size))


def clear_covered(rows: list[list[RawCell]], areas: Sequence[MergedArea]) -> None:
    """Some programs keep the values that merging covers, which nobody sees."""
    for down, across in areas:
        for row, column in list(product(down, across))[1:]:
            rows[row][column] = ""


def repeat_in_headers(rows: list[list[RawCell]], header: int, areas: Sequence[MergedArea]) -> None:
    """Not into an empty row or column, and not a title."""
    tiers = [down for down, _ in areas if header in down and len(down) <= _MOST_TIERS]
    last = max([header, *(down[-1] for down in tiers)])
    heads = [(down, across) for down, across in areas if down[0] <= last]
    if not heads:
        return
    counts = [len(row) - row.count("") for row in rows[: last + 1]]
    has_values = [any(row[n] != "" for row in rows[header + 1 :]) for n in range(len(rows[0]))]
    leftmost = next((n for n, cell in enumerate(rows[header]) if cell != ""), 0)
    for down, across in heads:
        if down[-1] < header and counts[down[0]] == 1 and across[0] <= leftmost:
            continue
        for row, column in product(_within(down, last + 1), across):
            if counts[row] and (has_values[column] or column == across[0]):
                rows[row][column] = rows[down[0]][across[0]]


def repeat_in_body(
    table: SheetTable, areas: Sequence[MergedArea], left_out: set[int]
) -> Iterator[Message]:
    """A row with nothing of its own is only the lower half of a tall one, and stays empty."""
    areas = [(down, across) for down, across in areas if down[0] > table.header]
    own = {row for down, _ in areas for row in down if table.filled(row)}
    repeated, kept_once = set(), set()
    for down, across in areas:
        first = (down[0], across[0])
        value = table[first]
        rows = [row for row in down if row in own or row == down[0]]
        cells = list(product(rows, _columns_sharing(table, across, value)))
        if len(cells) == 1:
            continue
        column = table.declared.get(first[1])
        counted = [row for row in rows if row not in left_out]
        if column and column.unshared and not is_missing(value):
            if len(counted) > 1 and column.required:
                where = f"{address(first)}:{address((down[-1], across[-1]))}"
                named = {"header": table.headers[first[1]], "text": as_text(value)[:60]}
                raise InputError(Message("sheet.merged_amount", cells=where, **named))
            if len(counted) > 1:
                kept_once.add(first[1])
            cells = [(row, first[1]) for row in counted[:1]]
            table[first] = ""
        elif first[1] in table.used:
            repeated.add(first[1])
        for at in cells:
            table[at] = value
    if repeated:
        yield Message("sheet.merged", headers=table.names(repeated))
    if kept_once:
        yield Message("sheet.merged_once", headers=table.names(kept_once))


def _columns_sharing(table: SheetTable, across: range, value: RawCell) -> list[int]:
    """Only a reading runs across, to other wells or months. Text that does is a caption."""
    first, *others = across
    if isinstance(value, str) or any(column in table.declared for column in across):
        return [first]
    head = table.rows[table.header]
    return [first, *(column for column in others if head[column] not in ("", head[first]))]
