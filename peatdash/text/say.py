"""One visitor's language and carbon species, and the catalogue of texts in `data/text`.

Texts are plain, never Markdown. A field may name a format, and is then given in the model's
own unit: `{x:t}`, `{x:t_ha}` and `{x:t_ha_yr}` take t C, `{x:cm}` and `{x:m}` metres, `{x:ha}`
hectares, `{x:pct}` a fraction, and `{x:exact}` is not rounded, nor `{x:plain}` grouped. A bare
float is cut to three figures; a bare integer, such as a year, is left as it is.
"""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from string import Formatter
from typing import Any

from peatdash.paths import DATA_DIR
from peatdash.text import numbers

LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}
SPECIES = {"co2": "t CO₂", "c": "t C"}
CO2_PER_C = 44 / 12
_MILLION = 1e6


def _entries(table: dict[str, Any], path: str) -> Iterator[tuple[str, dict[str, str]]]:
    if all(isinstance(value, str) for value in table.values()):
        yield path, table
    else:
        for name, inner in table.items():
            yield from _entries(inner, f"{path}.{name}" if path else name)


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """Every text by its dotted key, then by language."""
    texts: dict[str, dict[str, str]] = {}
    for file in sorted((DATA_DIR / "text").glob("*.toml")):
        for key, entry in _entries(tomllib.loads(file.read_text("utf-8")), ""):
            if texts.setdefault(key, entry) is not entry:
                raise KeyError(f"{file.name} defines {key} a second time")
    return texts


@dataclass(frozen=True)
class Say:
    """Words a text or a quantity. Call it with a catalogue key and that text's values."""

    language: str = "en"
    species: str = "co2"

    def __call__(self, key: str, /, **values: Any) -> str:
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

    def value(self, value: Any, spec: str = "") -> str:
        """One value in one of the formats listed at the top of this module."""
        if hasattr(value, "worded"):
            return str(value.worded(self))
        if isinstance(value, list | tuple):
            return ", ".join(self.value(item, spec) for item in value)
        match spec:
            case "t":
                return self.mass(value)
            case "t_ha" | "t_ha_yr":
                return f"{self.number(self.carbon(value))} {self.unit(spec)}"
            case "cm":
                return f"{self.number(value * 100, decimals=0 if value >= 0.1 else None)} cm"
            case "m":
                return f"{self.number(value, figures=5)} m"
            case "ha":
                return f"{self.number(value, decimals=0 if abs(value) >= 100 else None)} ha"
            case "pct":
                return f"{self.number(value * 100, figures=3 if value > 0.99 else 2)}%"
            case "plain":
                return numbers.typable(value, self.language)
            case "exact":
                return self.number(value, figures=10)
        return self.number(value) if isinstance(value, float) else str(value)

    def number(self, value: float, *, figures: int = 3, decimals: int | None = None) -> str:
        return numbers.written(value, self.language, figures=figures, decimals=decimals)

    def carbon(self, tc: Any) -> Any:
        """Tonnes of carbon, as a number or an array, in the chosen species."""
        return tc if self.species == "c" else tc * CO2_PER_C

    def unit(self, kind: str) -> str:
        """`t`, `t_yr`, `t_ha`, `t_ha_yr` or `t_ha_fire`, in the chosen species."""
        return self(f"unit.{kind}", t=SPECIES.get(self.species, "t CO₂e"))

    def mass(self, *tc: float, figures: int = 3) -> str:
        """One amount of carbon, or the range over several: "1.2 to 3.4 million t CO₂"."""
        return self.amount(*map(self.carbon, tc), unit=self.unit("t"), figures=figures)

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
        for size, name in ((1000 * _MILLION, "billions"), (_MILLION, "millions")):
            if abs(value) >= size:
                return self(f"unit.{name}", number=self.number(value / size, figures=figures))
        return self.number(value, figures=figures)

    def measure(self, unit: str) -> str:
        """A unit from the factor tables, such as `t C/ha/yr`, with its words translated."""
        parts = [self(f"measure.{p}") if self.has(f"measure.{p}") else p for p in unit.split("/")]
        return "/".join(parts).replace("CO2", "CO₂").replace("CH4", "CH₄").replace("N2O", "N₂O")

    def source(self, citation: str) -> str:
        """A citation from the data files, with its few English words translated."""
        if self.has(key := f"source.{citation}"):
            return self(key)
        for word in ("Tables", "Table", "Eq.", "Article", "chapter", " and ", " in "):
            name = word.strip(" .").lower()
            citation = citation.replace(word, word.replace(word.strip(), self(f"cite.{name}")))
        return citation
