"""The tables in a piece of work: those uploaded, and cells typed in a grid but not yet applied."""

from dataclasses import dataclass, field
from typing import Literal

from pydantic import Field

from peatdash.field.kind import OptionValue
from peatdash.formats.checked import Checked, Text
from peatdash.formats.tables import Reading
from peatdash.inputs.shared_files import SharedFile

STRATA = "strata"  # the key of the strata's own table and grid

TableOrigin = Literal["file", "example", "typed"]
TypedRow = dict[str, str]  # text, by the key of its column


@dataclass(frozen=True)
class KeptTable:
    """With the user's corrections to how it is read, and their answers to its analysis."""

    file: SharedFile
    reading: Reading = field(default_factory=Reading)
    origin: TableOrigin = "file"
    options: frozenset[tuple[str, OptionValue]] = frozenset()


class Typed(Checked):
    """Changes to a grid's rows, which are known by their names."""

    edited: dict[Text, TypedRow] = Field(default_factory=dict)
    removed: tuple[Text, ...] = ()
    added: tuple[TypedRow, ...] = ()
