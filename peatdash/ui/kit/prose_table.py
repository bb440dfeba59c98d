"""A table of sentences. On a narrow screen each row becomes a card, with its headings inside it."""

import re
from functools import partial
from html import escape

import streamlit as st

from peatdash.present.exhibits import Table
from peatdash.reports.csv_out import exhibit_csv
from peatdash.text import Say
from peatdash.ui.kit import markup, show

_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(?:m|cm|ha|t)\b)")


def draw(table: Table, say: Say) -> None:
    """Its notes come first, since a reader may never reach the end of it."""
    head = "".join(markup.tag("th", heading) for heading in table.head)
    body = []
    for row in table.rows:
        texts = [_BEFORE_A_UNIT.sub("\N{NO-BREAK SPACE}", table.cell(value, say)) for value in row]
        cells = [
            f'<td data-head="{escape(heading)}">{escape(text)}</td>'
            for heading, text in zip(table.head, texts, strict=True)
        ]
        body.append(f"<tr>{''.join(cells)}</tr>")
    with st.container(key=f"exhibit_{table.key}", gap="xxsmall"):
        st.html(
            f"{markup.title(table.title)}{markup.paragraphs(table.notes, 'note')}"
            f'<div class="pd-table pd-prose"><table><thead><tr>{head}</tr></thead>'
            f"<tbody>{''.join(body)}</tbody></table></div>"
        )
        data = partial(exhibit_csv, table, say)
        name = f"peatdash_{table.key}.csv"
        show.download_link(say("app.download"), f"download_{table.key}", name, data)
