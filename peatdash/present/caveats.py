"""The model's notes in words. A note that holds for several strata is said once."""

from collections.abc import Collection, Iterable

from peatdash.model.notes import Note
from peatdash.model.outcome import Outcome
from peatdash.text import Say

_NAMED = 4  # strata that a note names before it counts them instead


def sentence(note: Note, say: Say) -> str:
    return say(f"note.{note.code}", **note.values)


def worded(notes: Iterable[Note], say: Say, *, name_strata: bool = True) -> list[str]:
    strata: dict[str, list[str]] = {}
    for note in notes:
        names = strata.setdefault(sentence(note, say), [])
        if note.stratum and name_strata:
            names.append(note.stratum)
    return [f"{_who(names, say)}: {text}" if names else text for text, names in strata.items()]


def _who(names: list[str], say: Say) -> str:
    return ", ".join(names) if len(names) <= _NAMED else say("caveat.strata", count=len(names))


def about(
    outcome: Outcome, say: Say, topic: str, *, only: str | None = None, omit: Collection[str] = ()
) -> list[str]:
    """The notes on one topic, for the whole unit or for the stratum named `only`."""
    notes = [
        note
        for note in outcome.notes
        if note.topic in (topic, "all")
        and note.code not in omit
        and (only is None or note.stratum in (only, None))
    ]
    several = only is None and len(outcome.scenario.strata) > 1
    return worded(notes, say, name_strata=several)
