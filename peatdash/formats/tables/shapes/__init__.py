"""From a sheet as people lay it out to one header over each column and one record to a row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from peatdash.formats.tables.cells import RawCell, Rows
from peatdash.formats.tables.grid import Layout, laid_out, lines_of, lone_lines
from peatdash.formats.tables.headers import is_form_export
from peatdash.formats.tables.shapes import (
    across,
    builds,
    elapsed,
    forms,
    headings,
    joined_degrees,
    phases,
    split_dates,
    tiers,
)
from peatdash.formats.tables.shapes.abreast import Abreast
from peatdash.formats.tables.shapes.wanted import Wanted
from peatdash.messages import Message

__all__ = ["Wanted", "shaped"]

_LOOKED_AT = 12  # rows from the header on


def shaped(
    name: str,
    above: Rows,
    rows: Iterator[Sequence[RawCell]],
    wanted: Wanted,
    *,
    sheet: str = "",
) -> Layout:
    """`rows` start with the one that best names the columns, and `above` are those before it."""
    head = list(islice(rows, _LOOKED_AT))
    header = tiers.header_of(above, head, wanted)
    top = len(above) + 1 - header.rows_above
    bottom = len(above) + 1 + header.rows_below
    body = chain(head[1 + header.rows_below :], rows)
    turned = across.plan(header.parts, wanted)
    dated = [*turned, *elapsed.plan(header.parts, wanted)]
    are_months = any(period.is_plain for period in turned.values())
    abreast = Abreast([] if are_months else header.parts, wanted)
    names, aside = (
        (abreast.headers, []) if abreast.groups else headings.named(header.parts, wanted, dated)
    )
    layout = laid_out(name, len(above) + 1, chain([names], body))
    layout = replace(
        layout,
        preamble=lines_of(above[: top - 1]),
        bookkeeping=aside,
        asides=lone_lines(layout) if wanted.value else (),
    )
    if bottom > top:
        numbers = np.arange(len(layout.body[0].codes), dtype=np.int64) + bottom + 1
        note = Message("layout.header_rows", first=top, last=bottom)
        layout = replace(layout, source_rows=numbers if header.rows_below else None, notes=[note])
    if is_form_export(layout.headers):
        return forms.tidied(layout, wanted)
    if abreast.groups:
        return abreast.into_rows(layout)
    layout = phases.into_columns(builds.from_rows(layout, above[: top - 1], names, wanted), wanted)
    periods = {names[index]: period for index, period in turned.items()}
    layout = split_dates.as_one(across.into_rows(layout, periods, wanted, sheet), wanted)
    return joined_degrees.as_two(elapsed.into_rows(layout, wanted), wanted)
