"""Tables and bar charts as aligned text, for the terminal."""

import textwrap

from peatdash.present.exhibits import Bar, Bars, Table
from peatdash.text import Say


def exhibit_text(
    exhibit: Table | Bars, say: Say, *, notes: bool = False, most: int | None = None
) -> str:
    if isinstance(exhibit, Bars):
        title, numeric = f"{exhibit.title} ({exhibit.unit})", [False, True, False]
        rows = [[bar.name, _figures(bar, say), bar.remark] for bar in exhibit.bars]
    else:
        title, numeric = exhibit.title, exhibit.numeric
        rows = [
            list(exhibit.head),
            *([exhibit.cell(c, say) for c in row] for row in exhibit.rows[:most]),
        ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            text.rjust(width) if right else text.ljust(width)
            for text, width, right in zip(row, widths, numeric, strict=True)
        )
        for row in rows
    ]
    if isinstance(exhibit, Table) and most and len(exhibit.rows) > most:
        lines.append(say("file.more_rows", count=len(exhibit.rows) - most))
    lines += [line for note in exhibit.notes if notes for line in textwrap.wrap(note, 96)]
    return "\n".join([title, *(f"  {line.rstrip()}" for line in lines)])


def _figures(bar: Bar, say: Say) -> str:
    if bar.value is None:
        return "–"
    if not bar.ends:
        return say.number(bar.value)
    ends = say("unit.range", low=say.number(bar.ends[0]), high=say.number(bar.ends[1]))
    return ends if bar.span else f"{say.number(bar.value)} ({ends})"
