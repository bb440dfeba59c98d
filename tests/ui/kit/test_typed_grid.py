from peatdash.ui.kit.typed_grid import with_edits
from peatdash.work.tables import Typed


def test_a_grid_that_is_drawn_again_adds_to_what_was_typed_before():
    before = Typed(
        edited={"B": {"area": "2"}}, removed=("A",), added=({"name": "X"}, {"name": "Y"})
    )
    edits = {
        "edited_rows": {0: {"crop": "Sago"}, 3: {"area": "9"}},
        "deleted_rows": [1, 2],
        "added_rows": [{"name": "Z"}, {"name": None}],
    }
    assert with_edits(before, ["B", "C"], edits) == Typed(
        edited={"B": {"area": "2", "crop": "Sago"}},
        removed=("A", "C"),
        added=({"name": "Y", "area": "9"}, {"name": "Z"}),
    )
