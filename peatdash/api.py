"""The public functions. `peatdash/__init__.py` offers them, and docs/formats.md describes them."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from peatdash.io import decision, results, scenario_file
from peatdash.io.decision import Extent
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present import caveats
from peatdash.text import LANGUAGES, SPECIES, Say

Source = str | os.PathLike[str] | Mapping[str, Any] | Scenario


def _open(source: Source) -> scenario_file.Opened:
    if isinstance(source, Scenario):
        return scenario_file.Opened(source)
    if isinstance(source, Mapping):
        return scenario_file.Opened(Scenario.check(source))
    return scenario_file.load(Path(source))


def load(source: Source) -> Scenario:
    """Read a scenario from a file, or from a dict with the file's keys. Raises `InputError`."""
    return _open(source).scenario


class Result:
    """What `run` returns."""

    def __init__(self, opened: scenario_file.Opened, say: Say, extent: Extent) -> None:
        self._outcome, self._read_notes = Outcome(opened.scenario), opened.notes
        self._say, self._extent = say, extent

    def to_dict(self) -> dict[str, Any]:
        """The same data as `peatdash run --format json`, unrounded."""
        return results.as_dict(self._outcome, self._say, self._extent)

    def to_csv(self) -> str:
        """One row for each stratum."""
        return results.as_csv(self._outcome, self._say)

    def to_text(self) -> str:
        """A summary to read."""
        return results.as_text(self._outcome, self._say, self._extent)

    @property
    def notes(self) -> list[str]:
        """The caveats that belong with these numbers."""
        outcome, say = self._outcome, self._say
        read = [note.worded(say) for note in self._read_notes]
        return [
            *read,
            *caveats.worded(outcome.notes, say),
            *decision.notes(outcome, say, self._extent),
        ]


def run(
    source: Source,
    *,
    language: str = "en",
    species: str = "co2",
    draws: int | None = None,
    full: bool = False,
) -> Result:
    """Compute a scenario. `language` (en, id) and `species` (co2, c) affect only the wording.

    `draws` adds Monte Carlo intervals. `full` computes the slow extras for a large unit too.
    """
    if language not in LANGUAGES or species not in SPECIES:
        raise ValueError(f"language is one of {list(LANGUAGES)}, and species of {list(SPECIES)}")
    opened = _open(source)
    settings = opened.scenario.uncertainty
    draws = settings.draws if draws is None else settings.changed(draws=draws).draws
    full = full or len(opened.scenario.strata) <= decision.FULL_STRATA
    return Result(opened, Say(language, species), Extent(draws, full))
