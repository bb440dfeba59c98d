"""The model's notes in words. A note that holds for several strata is said once."""

import re
from collections.abc import Iterable

from peatdash.model.notes import Note
from peatdash.model.outcome import Outcome
from peatdash.science.factors import factor_rows
from peatdash.text import Say

_NAMED = 50  # characters of strata's names, beyond which a note counts them instead
_VARIANTS = 3  # wordings of one note, beyond which the first stands for them all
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
    by_code: dict[str, dict[str, list[str]]] = {}
    texts: dict[tuple[str, str], str] = {}
    for note in notes:
        if (key := (note.code, repr(note.values))) not in texts:
            texts[key] = sentence(note, say)
        names = by_code.setdefault(note.code, {}).setdefault(texts[key], [])
        if note.stratum and name_strata:
            names.append(note.stratum)
    lines = []
    for variants in by_code.values():
        said = [
            f"{_who(names, say)}: {text}" if names else text for text, names in variants.items()
        ]
        if len(said) > _VARIANTS and (others := sum(map(len, list(variants.values())[1:]))):
            said = [f"{said[0]} {say('caveat.others', count=others)}"]
        lines += said
    return lines


def _who(names: list[str], say: Say) -> str:
    listed = say("caveat.named", names=names[:_NAMED])
    return (
        listed
        if len(names) == 1 or len(listed) < _NAMED
        else say("caveat.strata", count=len(names))
    )


def select(outcome: Outcome, topic: str) -> list[Note]:
    return [note for note in outcome.notes if _counts(note, topic)]


def about(outcome: Outcome, say: Say, topic: str, *, only: str | None = None) -> list[str]:
    """The notes on one topic, for the whole unit or for the stratum named `only`."""
    notes = [
        note for note in select(outcome, topic) if only is None or note.stratum in (only, None)
    ]
    return worded(notes, say, name_strata=only is None and len(outcome.scenario.strata) > 1)
