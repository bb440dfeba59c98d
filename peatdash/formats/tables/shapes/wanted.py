"""What a caller's columns say about the shape of its table."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from peatdash.caching import cached
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.headers import candidates, named, split_unit
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.result import first_few
from peatdash.formats.tables.stated_units import in_text
from peatdash.formats.tables.units import FOREIGN
from peatdash.formats.vocabulary import folded

# The keys of the columns that say what a row belongs to, from the smallest thing to the largest.
_PLACES = (
    "well",
    "pole",
    "closure",
    "core",
    "quadrat",
    "transect",
    "name",
    "plot",
    "block",
    "site",
)
LENGTH = Column("length", unit="m")
_LISTED = 12  # names in a message


@dataclass(frozen=True)
class Wanted:
    columns: Sequence[Column]
    reading: Reading

    @cached
    def date(self) -> Column | None:
        return next((c for c in self.columns if c.kind == "date" and c.required), None)

    @cached
    def value(self) -> Column | None:
        """What a series measures. It is not required, as each place may have a column instead."""
        first = next((column for column in self.columns if column.kind == "number"), None)
        return first if self.date and first and not first.required else None

    @cached
    def places(self) -> list[Column]:
        by_key = {column.key: column for column in self.columns if column.kind == "text"}
        return [by_key[key] for key in _PLACES if key in by_key]

    def header(self, column: Column | None, headers: Sequence[str]) -> str | None:
        """The first header that could be read as `column`."""
        if column is None:
            return None
        if column.key in self.reading.columns:
            chosen = self.reading.columns[column.key]
            return named(chosen, headers) if chosen else None
        return next(iter(candidates(column, headers)), None)

    def found(self, headers: Sequence[str]) -> dict[str, str]:
        """The header of each key that has one."""
        pairs = ((column.key, self.header(column, headers)) for column in self.columns)
        return {key: header for key, header in pairs if header}

    def meant(self, header: str) -> list[Column]:
        """The columns that `header` is a name of."""
        return [column for column in self.columns if header and candidates(column, [header])]

    def is_chosen(self, header: str) -> bool:
        """Whether the user has named this header."""
        chosen = (*self.reading.columns.values(), *self.reading.ignore)
        return bool(folded(header)) and folded(header) in map(folded, chosen)

    def is_unit(self, text: str) -> bool:
        return is_unit_of(text, (*self.columns, LENGTH))

    def name_and_unit(self, text: str) -> tuple[str, str]:
        """For a unit in brackets, or standing alone."""
        name, unit = split_unit(text, Column(""))
        if self.is_unit(unit):
            return name, unit
        return ("", text) if text.islower() and self.is_unit(text) else (text, "")

    def ends_in_unit(self, header: str) -> bool:
        return bool(split_unit(header, LENGTH)[1])

    def unit_in(self, titles: Sequence[str]) -> str:
        """The unit of a series' readings, if the titles give just one, as in "TMAT 2024 (cm)"."""
        if self.value is None:
            return ""
        key = self.value.key
        said = in_text(titles, key, {key: replace(self.value, unit="m")}, [key])
        return said.unit if said and said.certain else ""


def is_unit_of(text: str, columns: Iterable[Column]) -> bool:
    if not folded(text):
        return False
    return folded(text) in FOREIGN or any(column.known_unit(text) for column in columns)


def name_key(name: str) -> str:
    """What "SP-03", "sp 3" and "SP3" share, and "1.1" and "11" do not."""
    words = re.sub(r"(?<=[^\W\d])[\s._-]+(?=[^\W\d])", "", name.casefold())
    pieces = re.findall(r"\d+|[^\W\d_]+|[^\w\s._-]|^-", words)
    return " ".join(piece.lstrip("0") or "0" for piece in pieces)


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})".strip() if unit else name


def listed(names: Sequence[str]) -> list[str]:
    return first_few(names, _LISTED)
