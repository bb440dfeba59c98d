from peatdash.ui.kit.typed_grid import with_edits
from peatdash.work.tables import Typed


def typed_over(rows, edits):
    """What a grid of `rows` holds after the edits that Streamlit reports."""
    return with_edits(Typed(), [row.name for row in rows], edits)
