"""The public functions. `peatdash/__init__.py` offers them, and docs/formats.md describes them."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from peatdash.io import results, scenario_file
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.text import LANGUAGES, SPECIES, Say

Source = str | os.PathLike[str] | Mapping[str, Any] | Scenario


def load(source: Source) -> Scenario:
    """Read a scenario from a file, or from a dict with the file's keys. Raises `InputError`."""
    if isinstance(source, Scenario):
        return source
    if isinstance(source, Mapping):
        return Scenario.check(source)
    return scenario_file.load(Path(source))


class Result:
    """What `run` returns."""

    def __init__(self, outcome: Outcome, say: Say) -> None:
        self._outcome = outcome
        self._say = say

    def to_dict(self) -> dict[str, Any]:
        """The same data as `peatdash run --format json`: unrounded, in t C."""
        return results.as_dict(self._outcome, self._say)

    def to_csv(self) -> str:
        """One row for each stratum, in t C."""
        return results.as_csv(self._outcome, self._say)

    def to_text(self) -> str:
        """A summary to read."""
        return results.as_text(self._outcome, self._say)

    @property
    def notes(self) -> list[str]:
        """The caveats that belong with these numbers."""
        return results.note_lines(self._outcome, self._say)


def run(source: Source, *, language: str = "en", species: str = "co2") -> Result:
    """Compute a scenario. `language` (en, id) and `species` (co2, c) affect only the wording."""
    if language not in LANGUAGES or species not in SPECIES:
        raise ValueError(f"language is one of {list(LANGUAGES)}, and species of {list(SPECIES)}")
    return Result(Outcome(load(source)), Say(language, species))
