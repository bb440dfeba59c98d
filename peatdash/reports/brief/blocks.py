"""Headlines, tables, bars and charts as the plain data that the template sets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from peatdash.present.bar_layout import lay_out
from peatdash.present.exhibits import Bars, Chart, Exhibit, Table
from peatdash.present.headline import Headline
from peatdash.reports.brief import charts
from peatdash.text import Say

Block = dict[str, Any]

MAX_ROWS = 30
_ROOMY = 5  # columns, up to which none need be narrow
_WIDE_MM, _HALF_MM = (174, 48), (84, 42)
_SOURCED_COLUMNS = [7, 5, 6]  # so that the tables of inputs line up with each other


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Points:
    lines: Sequence[str]


@dataclass(frozen=True)
class Row:
    """Two charts side by side."""

    charts: Sequence[Chart]


Item = Heading | Points | Row | Headline | Exhibit | str


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


class Writer:
    """Says each note once: where it first comes up, unless it is among the listed `caveats`."""

    def __init__(self, say: Say, caveats: Sequence[str] = ()) -> None:
        self._say, self._listed = say, "\n".join(caveats)
        self._said: set[str] = set()

    def blocks(self, items: Iterable[Item]) -> list[Block]:
        return [self._block(item) for item in items]

    def exhibit(self, exhibit: Exhibit, size_mm: tuple[int, int] = _WIDE_MM) -> Block:
        block: Block = {"title": exhibit.title, "unit": "", "notes": self._fresh(exhibit.notes)}
        match exhibit:
            case Chart():
                return block | charts.drawn(exhibit, size_mm, self._say)
            case Bars():
                block["notes"][:0] = self._cut(len(exhibit.bars))
                return block | _bars(exhibit, self._say)
            case Table():
                block["notes"][:0] = self._cut(len(exhibit.rows))
                return block | _table(exhibit, self._say)
        raise TypeError(type(exhibit))

    def _block(self, item: Item) -> Block:
        match item:
            case str():
                return {"kind": "text", "text": item}
            case Heading(text, level):
                return {"kind": "heading", "text": text, "level": level}
            case Points(lines):
                return {"kind": "points", "lines": lines}
            case Row(pair):
                return {"kind": "row", "charts": [self.exhibit(each, _HALF_MM) for each in pair]}
            case Headline(sentence, details, caveats):
                notes = self._fresh(caveats)
                return {"kind": "finding", "sentence": sentence, "details": details, "notes": notes}
        return self.exhibit(item)

    def _fresh(self, notes: Sequence[str]) -> list[str]:
        fresh = [n for n in dict.fromkeys(notes) if n not in self._said and n not in self._listed]
        self._said.update(fresh)
        return fresh

    def _cut(self, count: int) -> list[str]:
        return [self._say("brief.first_rows", shown=MAX_ROWS, count=count)] * (count > MAX_ROWS)


def _table(table: Table, say: Say) -> Block:
    rows = [[table.cell(cell, say) for cell in row] for row in table.rows[:MAX_ROWS]]
    widths = [_width(head, [row[n] for row in rows]) for n, head in enumerate(table.head)]
    if len(widths) <= _ROOMY:
        widths = [max(width, 15) for width in widths]
    return {
        "kind": "table",
        "head": table.head,
        "rows": rows,
        "numeric": table.numeric,
        "widths": _SOURCED_COLUMNS if table.key == "inputs" else widths,
    }


def _width(head: str, cells: Sequence[str]) -> float:
    """In characters: room for the longest word, and more where the cells hold long phrases."""
    word = max((len(word) for text in (head, *cells) for word in text.split()), default=1)
    phrase = max(map(len, cells), default=0)
    return 2 + max(min(word, 16), min(phrase, 9 + phrase / 2, 70), len(head) / 5)


def _bars(exhibit: Bars, say: Say) -> Block:
    layout = lay_out(exhibit.bars[:MAX_ROWS], exhibit.marker, say)
    rows: list[Block] = [
        {
            "group": placed.bar.group if placed.opens_group else "",
            "label": placed.bar.label,
            "remark": placed.bar.remark,
            "strong": bool(placed.bar.strong),  # NumPy's own bool is not JSON
            "colour": placed.bar.colour,
            "bar": placed.filled,
            "whisker": placed.whisker,
            "value": placed.value_text,
            "range": placed.range_text,
        }
        for placed in layout.bars
    ]
    return {"kind": "bars", "unit": exhibit.unit, "rows": rows, "marker": layout.marker}
