"""One visitor's language and carbon species, and the catalogue of texts in `data/text`.

Texts are plain, never Markdown. A field may name a format, and is then given in the model's
own unit: `{x:t}`, `{x:t_ha}` and `{x:t_ha_yr}` take t C, `{x:cm}` and `{x:m}` metres, `{x:ha}`
hectares, `{x:pct}` a fraction, and `{x:exact}` is not rounded, nor `{x:plain}` grouped. A bare
float is cut to three figures; a bare integer, such as a year, is left as it is.
"""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from string import Formatter
from typing import overload

from peatdash.arrays import Array
from peatdash.paths import DATA_DIR
from peatdash.text import numbers
from peatdash.text.species import CO2_PER_C

LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}
SPECIES = {"co2": "t CO₂", "c": "t C"}
_MILLION = 1e6
_BILLION = 1e9
_CITATION_WORDS = {
    "Tables": "cite.tables",
    "Table": "cite.table",
    "Eq.": "cite.eq",
    "Article": "cite.article",
    "chapter": "cite.chapter",
    " and ": "cite.and",
    " in ": "cite.in",
}


def _entries(table: Mapping[str, object], path: str) -> Iterator[tuple[str, dict[str, str]]]:
    """The tables that hold nothing but texts, each with the dotted path that leads to it."""
    texts = {name: value for name, value in table.items() if isinstance(value, str)}
    if len(texts) == len(table):
        yield path, texts
        return
    for name, inner in table.items():
        key = f"{path}.{name}" if path else name
        if not isinstance(inner, dict):
            raise TypeError(f"{key} is not a table of texts by language")
        yield from _entries(inner, key)


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """Every text by its dotted key, then by language."""
    texts: dict[str, dict[str, str]] = {}
    for file in sorted((DATA_DIR / "text").glob("*.toml")):
        for key, entry in _entries(tomllib.loads(file.read_text("utf-8")), ""):
            if key in texts:
                raise KeyError(f"{file.name} defines {key} a second time")
            texts[key] = entry
    return texts


@dataclass(frozen=True)
class Say:
    """Words a text or a quantity. Call it with a catalogue key and that text's values."""

    language: str = "en"
    species: str = "co2"

    def __call__(self, key: str, /, **values: object) -> str:
        parts = []
        for literal, name, spec, _ in Formatter().parse(catalogue()[key][self.language]):
            parts.append(literal)
            if name:
                parts.append(self.value(values[name], spec or ""))
        return "".join(parts)

    def counting(self, all_gases: bool) -> "Say":
        """For amounts that may be all gases, which are t CO2e whatever species is chosen."""
        return Say(self.language, "co2e") if all_gases else self

    def has(self, key: str) -> bool:
        return key in catalogue()

    def value(self, value: object, spec: str = "") -> str:
        """One value in one of the formats listed at the top of this module."""
        if hasattr(value, "worded"):
            return str(value.worded(self))
        if isinstance(value, list | tuple):
            return ", ".join(self.value(item, spec) for item in value)
        if not spec:
            return self.number(value) if isinstance(value, float) else str(value)
        if not hasattr(value, "__float__"):
            raise TypeError(f"the format {spec} needs a number, and {value!r} is not one")
        return self._quantity(float(value), spec)

    def _quantity(self, value: float, spec: str) -> str:
        match spec:
            case "t":
                return self.mass(value)
            case "t_ha" | "t_ha_yr":
                return f"{self.number(self.carbon(value))} {self.unit(spec)}"
            case "cm":
                decimals = 0 if value >= 0.1 else None
                return f"{self.number(value * 100, decimals=decimals)} cm"
            case "m":
                return f"{self.number(value, figures=5)} m"
            case "ha":
                decimals = 0 if abs(value) >= 100 else None
                return f"{self.number(value, decimals=decimals)} ha"
            case "pct":
                figures = 3 if value > 0.99 else 2
                return f"{self.number(value * 100, figures=figures)}%"
            case "plain":
                return numbers.typable(value, self.language)
            case "exact":
                return self.number(value, figures=10)
        raise ValueError(f"{spec} is not a format")

    def number(self, value: float, *, figures: int = 3, decimals: int | None = None) -> str:
        return numbers.written(value, self.language, figures=figures, decimals=decimals)

    @overload
    def carbon(self, tc: float) -> float: ...

    @overload
    def carbon(self, tc: Array) -> Array: ...

    def carbon(self, tc: float | Array) -> float | Array:
        """Tonnes of carbon, as a number or an array, in the chosen species."""
        return tc if self.species == "c" else tc * CO2_PER_C

    def unit(self, kind: str) -> str:
        """`t`, `t_yr`, `t_ha`, `t_ha_yr` or `t_ha_fire`, in the chosen species."""
        return self(f"unit.{kind}", t=SPECIES.get(self.species, "t CO₂e"))

    def mass(self, *tc: float, figures: int = 3) -> str:
        """One amount of carbon, or the range over several: "1.2 to 3.4 million t CO₂"."""
        values = [self.carbon(each) for each in tc]
        return self.amount(*values, unit=self.unit("t"), figures=figures)

    def amount(self, *values: float, unit: str, figures: int = 3) -> str:
        """As `mass`, for values that are already in `unit`."""
        ends = sorted({numbers.rounded(value, figures) for value in (min(values), max(values))})
        if min(map(abs, ends)) >= _MILLION:
            words = [self.number(end / _MILLION, figures=figures) for end in ends]
            unit = self("unit.million", unit=unit)
        else:
            words = [self.short(end, figures) for end in ends]
        if len(words) == 1:
            return f"{words[0]} {unit}"
        if abs(ends[0]) < 1000 and abs(ends[1]) >= _MILLION:
            words[0] += f" {unit}"  # or "5 to 2 million" would read as five million
        return f"{self('unit.range', low=words[0], high=words[1])} {unit}"

    def short(self, value: float, figures: int = 3) -> str:
        """A number, with "million" or "billion" in place of its zeros."""
        value = numbers.rounded(value, figures)
        if abs(value) >= _BILLION:
            return self("unit.billions", number=self.number(value / _BILLION, figures=figures))
        if abs(value) >= _MILLION:
            return self("unit.millions", number=self.number(value / _MILLION, figures=figures))
        return self.number(value, figures=figures)

    def day(self, when: date) -> str:
        month = self("brief.months").split()[when.month - 1]
        return self("brief.date", day=when.day, month=month, year=when.year)

    def measure(self, unit: str) -> str:
        """A unit from the factor tables, such as `t C/ha/yr`, with its words translated."""
        parts = []
        for part in unit.split("/"):
            key = f"measure.{part}"
            parts.append(self(key) if self.has(key) else part)
        return "/".join(parts).replace("CO2", "CO₂").replace("CH4", "CH₄").replace("N2O", "N₂O")

    def source(self, citation: str) -> str:
        """A citation from the data files, with its few English words translated."""
        whole = f"source.{citation}"
        if self.has(whole):
            return self(whole)
        for english, key in _CITATION_WORDS.items():
            translated = english.replace(english.strip(), self(key))  # keeps the spaces around it
            citation = citation.replace(english, translated)
        return citation
