"""Rows that a remark, or a column beside the declared ones, marks as not belonging."""

from collections.abc import Mapping

import numpy as np

from peatdash.arrays import Mask
from peatdash.formats.tables.cells import Cells, as_text
from peatdash.formats.tables.columns import Marks
from peatdash.formats.tables.layout import Layout
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.result import cell_place
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import Message, Question


def marked_rows(
    layout: Layout, spare: Mapping[str, Cells], marks: Marks, data: Mask, reading: Reading
) -> dict[str, Mask]:
    """Those to leave out, once the user has said so, by the header that marks them."""
    found: dict[str, Mask] = {}
    if reading.marked_rows == "use":
        return found
    for header, cells in spare.items():
        if holds_word(header, marks.headers):
            is_marked = marks.in_column
        elif is_word(header, "common.remarks"):
            is_marked = marks.in_remark
        else:
            continue
        marked = cells.among(is_marked(as_text(cell)) for cell in cells.values) & data
        if not marked.any():
            continue
        if not reading.marked_rows:
            first = int(np.argmax(marked))
            problem = Message(marks.problem, text=cells.text(first)[:60], count=int(marked.sum()))
            place = cell_place(layout.name, layout.row_name(layout.row_numbers()[first]), header)
            raise Question(problem, "marked_rows", ("leave_out", "use")).at(place)
        found[header] = marked
    return found
