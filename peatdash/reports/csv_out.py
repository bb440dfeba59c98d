"""A chart or a table as CSV, with its caveats."""

from collections.abc import Sequence

from peatdash.formats.csv_text import Cell, csv_text
from peatdash.present.exhibits import Exhibit
from peatdash.text import Say


def exhibit_csv(exhibit: Exhibit, say: Say, caveats: Sequence[str] = ()) -> bytes:
    """An exhibit's data and then, after an empty row, its title and caveats."""
    about = dict.fromkeys([say("file.about"), exhibit.title, *exhibit.notes, *caveats])
    rows: list[Sequence[Cell]] = [*exhibit.data(say), [], *([line] for line in about)]
    return csv_text(rows, say.language).encode("utf-8-sig")
