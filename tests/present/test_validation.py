"""The table of checks outside KFCP's site, in the docs and on the Methods page."""

import re
from html import unescape
from pathlib import Path

import pytest

from peatdash.present import validation
from peatdash.text import LANGUAGES, Say
from tests.support.dashboard import Dashboard

DOC = Path(__file__).parents[2] / "docs" / "validation.md"


def test_the_docs_have_the_table_that_the_data_file_gives():
    table = validation.table(Say("en"))
    lines = [line for line in DOC.read_text("utf-8").splitlines() if line.startswith("| ")]
    assert lines == [f"| {' | '.join(row)} |" for row in (table.head, *table.rows)]


def test_both_languages_give_the_same_figures():
    def figures(language, marks):
        rows = [row[:-1] for row in validation.table(Say(language)).rows]  # without the source
        return [re.findall(r"\d+(?:[.,]\d+)*", " ".join(row).translate(marks)) for row in rows]

    assert figures("id", str.maketrans(",.", ".,")) == figures("en", {})


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_methods_page_shows_every_row_and_says_whose_runs_they_are(language):
    dashboard = Dashboard("methods")
    if language == "id":
        dashboard.set("segmented_control", "language", "Indonesia")
    table = validation.table(Say(language))
    text = unescape(dashboard.text).replace("\N{NO-BREAK SPACE}", " ")
    for words in (*table.notes, *(cell for row in table.rows for cell in row)):
        assert words in text
