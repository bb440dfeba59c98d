"""Tables and bar charts as aligned text, for the terminal."""

from peatdash.present.exhibits import Bars, Table
from peatdash.text import Say


def exhibit_text(exhibit: Table | Bars, say: Say) -> str:
    if isinstance(exhibit, Bars):
        title, numeric = f"{exhibit.title} ({exhibit.unit})", [False, True, False]
        rows = [
            [bar.label, "–" if bar.value is None else say.number(bar.value), bar.remark]
            for bar in exhibit.bars
        ]
    else:
        title, numeric = exhibit.title, exhibit.numeric
        rows = [list(exhibit.head), *([exhibit.cell(c, say) for c in row] for row in exhibit.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            text.rjust(width) if right else text.ljust(width)
            for text, width, right in zip(row, widths, numeric, strict=True)
        )
        for row in rows
    ]
    return "\n".join([title, *(f"  {line.rstrip()}" for line in lines)])
