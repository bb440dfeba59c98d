"""The model's notes in words. A note that holds for several strata is said once."""

import re
from collections.abc import Collection, Iterable

from peatdash.model.notes import Note
from peatdash.model.outcome import Outcome
from peatdash.science.factors import factor_rows
from peatdash.text import Say

_NAMED = 4  # strata that a note names before it counts them instead
_FIRE = r"^kfcp\.(fire|burn|combustion)|^ipcc\.(fuel|smoke)"
_FACTORS_OF = {
    "oxidation": r"^kfcp\.(oxidation|peak|depth|distance|mean)|^couwenberg|^ipcc\.co2",
    "fire": _FIRE,
    "ledger": rf"^kfcp\.(oxidation|peak)|^ipcc\.co2|{_FIRE}",
    "blocking": r"^(?!frl)",
}


def sentence(note: Note, say: Say) -> str:
    values = note.values
    if row := factor_rows().get(values.get("factor", "")):
        values = values | {"factor": row.label[say.language], "unit": say.measure(row.unit)}
    return say(f"note.{note.code}", **values)


def local_values(outcome: Outcome, say: Say) -> list[str]:
    return [sentence(note, say) for note in outcome.notes if note.code == "factor_overridden"]


def _counts(note: Note, topic: str) -> bool:
    """A local value is marked beside the numbers that it can change."""
    if note.topic != "all":
        return note.topic == topic
    key = note.values.get("factor", "kfcp.oxidation")
    return bool(re.search(_FACTORS_OF[topic], key)) if topic in _FACTORS_OF else True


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
        if _counts(note, topic)
        and note.code not in omit
        and (only is None or note.stratum in (only, None))
    ]
    several = only is None and len(outcome.scenario.strata) > 1
    return worded(notes, say, name_strata=several)
