"""What a caller declares about its table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from peatdash.caching import cached
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.units import convertible_to, spelling
from peatdash.formats.vocabulary import folded
from peatdash.text import Say

ValueKind = Literal["text", "number", "whole", "date", "time", "degrees", "years", "choice"]
ChoiceValue = str | bool
ChoiceSpellings = Mapping[str, Sequence[str]] | Mapping[ChoiceValue, Sequence[str]]  # by value


@dataclass(frozen=True)
class Column:
    """One column. Its key, its labels and its aliases are all accepted as its header."""

    key: str
    kind: ValueKind = "number"
    aliases: Sequence[str] = ()  # in any language, without a unit
    label: Mapping[str, str] = field(default_factory=dict)  # by language, without a unit
    fallbacks: Sequence[str] = ()  # vaguer headers, taken only where no other fits
    likelier: str = ""  # the vocabulary's words for the header to offer first, where several fit
    role: Mapping[str, str] = field(default_factory=dict)  # for the account, if wider than `label`
    required: bool = False
    gaps: bool = False  # whether a required column may have empty cells
    unit: str = ""  # the unit wanted
    units: Mapping[str, float] = field(default_factory=dict)  # more units, with their factors
    ask_unit: bool = False  # where the file states none, ask rather than take `unit` and say so
    shown_unit: str = ""  # the unit of templates and grids, if not `unit`
    choices: ChoiceSpellings = field(default_factory=dict[str, Sequence[str]])
    or_else: Callable[[str], str | None] | None = None  # reads a cell that is none of the choices
    measure: str = ""  # with no `unit`: values stay in the file's unit, which is of this one's kind
    refused_units: Sequence[str] = ()  # recognised, for its user to refuse, and never offered
    adds_up: bool = False  # whether a subtotal would be the sum of this column
    unshared: bool = False  # whether rows under one merged cell of it count it once, as areas do
    sporadic: bool = False  # whether years may well pass between its dates
    takes: Callable[[str, Cells], bool] | None = None  # knows it by a header and cells, if unnamed
    declines: Callable[[Cells], bool] | None = None  # knows by its cells that a namesake is not it
    unmixable: Sequence[str] = ()  # units that no factor turns into the others

    @cached
    def factors(self) -> dict[str, float]:
        """What to multiply by to get `unit`, from each unit that can be read."""
        if not self.unit and not self.measure:
            return {}
        return convertible_to(self.unit or self.measure) | dict(self.units)

    @property
    def is_needed(self) -> bool:
        """Whether a row is of no use without it."""
        return self.required and not self.gaps

    @property
    def offered_units(self) -> list[str]:
        return [unit for unit in self.factors if unit not in self.refused_units]

    @cached
    def _units(self) -> dict[str, str]:
        return {spelling(unit): unit for unit in self.factors}

    def known_unit(self, text: str) -> str | None:
        return text if text in self.factors else self._units.get(spelling(text))

    @cached
    def names(self) -> tuple[str, ...]:
        """Every header that means this column, folded and without a unit."""
        stem = self.key.removesuffix(f"_{spelling(self.unit)}") if self.unit else self.key
        return tuple(map(folded, (self.key, stem, *self.label.values(), *self.aliases)))

    @property
    def key_has_unit(self) -> bool:
        """Whether the key, used as a header, itself says that the column is in `unit`."""
        if self.unit == "fraction":
            return True
        return "_" in self.key and bool(self.unit) and folded(self.key).endswith(folded(self.unit))

    def title(self, say: Say) -> str:
        return self.label.get(say.language, self.key)

    def worded(self, say: Say) -> str:
        """As a value of a message."""
        return f"“{self.title(say)}”"

    def served_as(self, say: Say) -> str:
        return self.role.get(say.language) or self.title(say)

    def header(self, say: Say) -> str:
        """For a template or a grid. It reads back as this column."""
        unit = self.shown_unit or self.unit
        return f"{self.title(say)} ({say.measure(unit)})" if unit else self.title(say)


class Marks(NamedTuple):
    """How a table says that a row does not belong, which is then a question."""

    headers: str  # the vocabulary's words for a column that says so
    in_column: Callable[[str], bool]
    in_remark: Callable[[str], bool]
    problem: str  # a text, which is given the first such cell's `text` and the `count`


@dataclass(frozen=True)
class Rules:
    """What to do with whatever does not fit the columns."""

    bad_cells: Literal["error", "leave_out"] = "error"
    unknown_headers: Literal["error", "unused"] = "unused"
    harmless: str = ""  # the vocabulary's words for unknown headers that are no error
    leftovers: Column | None = None  # read every other column of numbers like this one
    marks: Marks | None = None
