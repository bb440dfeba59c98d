"""Field data: from a table of measurements to a result that the scenario can use."""

from functools import cache
from importlib import import_module

from peatdash.field.kind import FieldKind

KINDS = (
    "cores",
    "dipwells",
    "pilot",
    "subsidence",
    "trees",
    "deadwood",
    "litter",
    "chambers",
    "towers",
)


@cache
def kind(name: str) -> FieldKind:
    """Each kind is the `KIND` of the module or package of its name."""
    found: FieldKind = import_module(f"peatdash.field.{name}").KIND
    return found
