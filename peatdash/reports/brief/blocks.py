"""Headlines, tables, bars and charts as the plain data that the template sets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from peatdash.present.bar_layout import lay_out
from peatdash.present.exhibits import Bars, Chart, Exhibit, Table
from peatdash.present.headline import Headline
from peatdash.reports.brief import charts
from peatdash.reports.json_data import JsonObject
from peatdash.text import Say

MAX_ROWS = 30
_ROOMY = 5  # columns, up to which none need be narrow
_WIDE_MM = (174, 48)
_HALF_MM = (84, 42)
_SOURCED_COLUMNS = [7, 5, 6]  # so that the tables of inputs line up with each other


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2  # 0 looks like 1, and has no number


@dataclass(frozen=True)
class Points:
    lines: Sequence[str]


@dataclass(frozen=True)
class ChartRow:
    """Two charts side by side."""

    charts: Sequence[Chart]


@dataclass(frozen=True)
class LongTable:
    """One that is never cut short here. Its first row is a total."""

    table: Table


Item = Heading | Points | ChartRow | LongTable | Headline | Exhibit | str


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


class Writer:
    """Says each note once: where it first comes up, unless it is among the listed `caveats`."""

    def __init__(self, say: Say, caveats: Sequence[str] = ()) -> None:
        self._say = say
        self._listed = "\n".join(caveats)
        self._said: set[str] = set()

    def blocks(self, items: Iterable[Item]) -> list[JsonObject]:
        return [self._block(item) for item in items]

    def exhibit(self, exhibit: Exhibit, size_mm: tuple[int, int] = _WIDE_MM) -> JsonObject:
        notes = self._fresh(exhibit.notes)
        match exhibit:
            case Chart():
                body = charts.drawn(exhibit, size_mm, self._say)
            case Bars():
                body = _bars(exhibit, self._say)
                notes = self._cut(len(exhibit.bars)) + notes
            case Table():
                body = _table(exhibit, _most_rows(exhibit), self._say)
                if len(exhibit.rows) > _most_rows(exhibit):
                    notes = self._cut(len(exhibit.rows)) + notes
            case _:
                raise TypeError(type(exhibit))
        return {"title": exhibit.title, "unit": "", "notes": notes, **body}

    def _block(self, item: Item) -> JsonObject:
        match item:
            case str():
                return {"kind": "text", "text": item}
            case Heading(text, level):
                return {"kind": "heading", "text": text, "level": level}
            case Points(lines):
                return {"kind": "points", "lines": lines}
            case ChartRow(pair):
                return {"kind": "row", "charts": [self.exhibit(each, _HALF_MM) for each in pair]}
            case LongTable(table):
                body = _table(table, len(table.rows), self._say) | {"has_total": True}
                return {"title": table.title, "unit": "", "notes": list(table.notes), **body}
            case Headline(sentence, details, caveats):
                notes = self._fresh(caveats)
                return {"kind": "finding", "sentence": sentence, "details": details, "notes": notes}
        return self.exhibit(item)

    def _fresh(self, notes: Sequence[str]) -> list[str]:
        fresh = []
        for note in notes:
            if note not in self._said and note not in self._listed:
                fresh.append(note)
                self._said.add(note)
        return fresh

    def _cut(self, count: int) -> list[str]:
        if count <= MAX_ROWS:
            return []
        return [self._say("brief.first_rows", shown=MAX_ROWS, count=count)]


def _most_rows(table: Table) -> int:
    """No input is ever left out."""
    return len(table.rows) if table.key == "inputs" else MAX_ROWS


def _table(table: Table, most: int, say: Say) -> JsonObject:
    rows = [[table.cell(cell, say) for cell in row] for row in table.rows[:most]]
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
    words = " ".join([head, *cells]).split()
    longest_word = max(map(len, words), default=1)
    longest_cell = max(map(len, cells), default=0)
    for_word = min(longest_word, 16)
    for_phrase = min(longest_cell, 9 + longest_cell / 2, 70)  # a long one wraps
    for_head = len(head) / 5  # on five lines at most
    return 2 + max(for_word, for_phrase, for_head)


def _bars(exhibit: Bars, say: Say) -> JsonObject:
    layout = lay_out(exhibit, say, MAX_ROWS)
    rows: list[JsonObject] = [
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
    return {
        "kind": "bars",
        "unit": exhibit.unit,
        "rows": rows,
        "marker": layout.marker,
        "ticks": layout.ticks,
    }
