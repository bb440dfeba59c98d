"""HTML for text, tables and bar charts. Everything that passes through here is escaped.

Bars are HTML, not Plotly, because their long labels must wrap on a phone and in either language.
"""

from collections.abc import Iterable
from html import escape

from peatdash.present.bar_layout import PlacedBar, TrackStretch, lay_out
from peatdash.present.exhibits import Bars, Table
from peatdash.present.headline import Headline, KeyFigure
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
    if len(lines) <= (shown if folded else shown + 1):
        return paragraphs(lines, "caveat")
    more = tag("summary", say("app.more_caveats", count=len(lines) - shown), "more")
    rest = paragraphs(lines[shown:], "caveat")
    return f"{paragraphs(lines[:shown], 'caveat')}<details>{more}{rest}</details>"


def findings(headline: Headline) -> str:
    """Large figures stand side by side, and the details under them take a line each."""
    sentence = tag("p", headline.sentence, "sentence")
    if not headline.figures:
        joined = [" ".join(headline.details)] if headline.details else []
        return sentence + paragraphs(joined, "details")
    return sentence + key_figures(headline.figures) + paragraphs(headline.details, "beside")


def key_figures(figures: Iterable[KeyFigure]) -> str:
    boxes = "".join(
        f'<div class="pd-key-figure pd-{figure.kind}">{tag("p", figure.label, "label")}'
        f"{tag('p', figure.value, 'amount')}{tag('p', figure.span, 'span')}</div>"
        for figure in figures
    )
    return f'<div class="pd-key-figures">{boxes}</div>'


def title(text: str, unit: str = "") -> str:
    unit_html = tag("span", unit, "unit") if unit else ""
    return f'<h2 class="pd-title">{escape(text)} {unit_html}</h2>'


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
        cells = [tag(name, text, kind) for text, kind in zip(texts, kinds, strict=True)]
        return f"<tr>{''.join(cells)}</tr>"

    body = "".join(
        row("td", [exhibit.cell(value, say) for value in values])
        for values in exhibit.rows[:MAX_ROWS]
    )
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
    layout = lay_out(exhibit, say)
    html = []
    for placed in layout.bars:
        bar = placed.bar
        if placed.opens_group:
            html.append(tag("p", bar.group, "group"))
        kind = "pd-bar pd-strong" if bar.strong else "pd-bar"
        remark = tag("span", f"· {bar.remark}", "remark") if bar.remark else ""
        words = f"<span>{escape(bar.label)} {remark}</span>{_figures(placed)}"
        track = _track(placed, layout.marker)
        html.append(f'<div class="{kind}"><div class="pd-row">{words}</div>{track}</div>')
    if layout.ticks:
        ticks = (f'<i style="left:{at:.2%}">{escape(text)}</i>' for at, text in layout.ticks)
        html.append(f'<div class="pd-axis">{"".join(ticks)}</div>')
    return "".join(html)


def _figures(placed: PlacedBar) -> str:
    value = tag("b", placed.value_text, "value")
    if placed.filled is None:
        return value
    ends = tag("span", placed.range_text, "remark") if placed.range_text else ""
    return f'<span class="pd-figures">{value} {ends}</span>'


def _track(placed: PlacedBar, marker: float | None) -> str:
    if placed.filled is None:
        return ""
    marks = f'<i style="{_position(placed.filled)};background:{placed.bar.colour}"></i>'
    if placed.whisker is not None:
        marks += f'<u style="{_position(placed.whisker)}"></u>'
    if marker is not None:
        marks += f'<u style="{_position(TrackStretch(marker, marker))}"></u>'
    return f'<div class="pd-track">{marks}</div>'


def _position(stretch: TrackStretch) -> str:
    return f"left:{stretch.left:.2%};width:{stretch.right - stretch.left:.2%}"
