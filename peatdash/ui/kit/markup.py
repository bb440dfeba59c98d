"""HTML for text, tables and bar charts. Everything that passes through here is escaped.

Bars are HTML, not Plotly, because their long labels must wrap on a phone and in either language.
"""

from collections.abc import Iterable
from html import escape

from peatdash.present.exhibits import Bar, Bars, Table
from peatdash.text import Say

_CAVEATS = 4
_UNSCROLLED = 19  # rows
MAX_ROWS = 200  # on screen; the download has them all


def tag(name: str, text: str, kind: str = "") -> str:
    return f'<{name} class="pd-{kind or name}">{escape(text)}</{name}>'


def paragraphs(lines: Iterable[str], kind: str) -> str:
    return "".join(tag("p", line, kind) for line in lines)


def caveats(lines: list[str], say: Say, folded: bool = False) -> str:
    """A long list folds away after its first few, and a `folded` one after its first."""
    shown = 1 if folded else _CAVEATS
    if len(lines) <= shown + 1:
        return paragraphs(lines, "caveat")
    more = tag("summary", say("app.more_caveats", count=len(lines) - shown), "more")
    rest = paragraphs(lines[shown:], "caveat")
    return f"{paragraphs(lines[:shown], 'caveat')}<details>{more}{rest}</details>"


def title(text: str, unit: str = "") -> str:
    return f'<h2 class="pd-title">{escape(text)} {tag("span", unit, "unit") if unit else ""}</h2>'


def legend(keys: Iterable[tuple[str, str, str]]) -> str:
    """Each key is a name, a colour and a series style."""
    items = (
        f'<span><i class="pd-key-{style}" style="color:{colour}"></i>{escape(name)}</span>'
        for name, colour, style in keys
    )
    return f'<div class="pd-legend">{"".join(items)}</div>'


def swatch(colour: str) -> str:
    return f'<div style="height:4px;border-radius:2px;background:{colour}"></div>'


def table(exhibit: Table, say: Say) -> str:
    kinds = ["number" if numeric else "text" for numeric in exhibit.numeric]

    def row(name: str, texts: Iterable[str]) -> str:
        return f"<tr>{''.join(tag(name, t, k) for t, k in zip(texts, kinds, strict=True))}</tr>"

    body = "".join(row("td", (exhibit.cell(c, say) for c in r)) for r in exhibit.rows[:MAX_ROWS])
    wide = " pd-wide" if len(kinds) > 4 or kinds.count("text") > 3 else ""
    html = (
        f'<div class="pd-table{wide}" tabindex="0" role="group" '
        f'aria-label="{escape(exhibit.title)}">'
        f"<table><thead>{row('th', exhibit.head)}</thead><tbody>{body}</tbody></table></div>"
    )
    if len(exhibit.rows) > MAX_ROWS:
        html += tag("p", say("app.more_rows", shown=MAX_ROWS, count=len(exhibit.rows)), "note")
    elif len(exhibit.rows) > _UNSCROLLED:
        html += tag("p", say("app.scroll", count=len(exhibit.rows)), "note")
    return html


def bars(exhibit: Bars, say: Say) -> str:
    values = [0.0, *(v for bar in exhibit.bars for v in (*_extent(bar), *(bar.ends or ())))]
    low, span = min(values), (max(values) - min(values)) or 1.0

    def place(start: float, end: float) -> str:
        left, width = (min(start, end) - low) / span, abs(end - start) / span
        return f"left:{left:.2%};width:{width:.2%}"

    html, group = [], ""
    for bar in exhibit.bars:
        if bar.group != group:
            html.append(tag("p", group := bar.group, "group"))
        track = ""
        if bar.value is not None:
            track = f'<i style="{place(*_extent(bar))};background:{bar.colour}"></i>'
            track += f'<u style="{place(*bar.ends)}"></u>' if bar.ends and not bar.span else ""
            if exhibit.marker is not None:
                track += f'<u style="{place(exhibit.marker, exhibit.marker)}"></u>'
            track = f'<div class="pd-track">{track}</div>'
        remark = tag("span", f"· {bar.remark}", "remark") if bar.remark else ""
        html.append(
            f'<div class="pd-bar{" pd-strong" * bar.strong}"><div class="pd-row">'
            f"<span>{escape(bar.label)} {remark}</span>{_value(bar, say)}</div>{track}</div>"
        )
    return "".join(html)


def _extent(bar: Bar) -> tuple[float, float]:
    if bar.span and bar.ends:
        return bar.ends[0], bar.ends[1]
    return bar.start or 0.0, (bar.start or 0.0) + (bar.value or 0.0)


def _value(bar: Bar, say: Say) -> str:
    if bar.value is None:
        return tag("b", "–", "value")
    ends = ""
    if bar.ends:
        low, high = (say.short(end) for end in bar.ends)
        words = low if low == high else say("unit.range", low=low, high=high)
        if bar.span:
            return f'<span class="pd-figures">{tag("b", words, "value")}</span>'
        ends = tag("span", f"({words})", "remark")
    sign = "+" if bar.start is not None and bar.value > 0 else ""
    return (
        f'<span class="pd-figures">{tag("b", sign + say.short(bar.value), "value")} {ends}</span>'
    )
