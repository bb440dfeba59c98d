"""The model's notes in words. A note that holds for several strata is said once."""

import re
from collections.abc import Iterable

from peatdash.model.blocking.land import carried_years
from peatdash.model.notes import Note
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario, Stratum
from peatdash.present.money import Sum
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
    if "factor" in values:
        row = factor_rows()[str(values["factor"])]
        values = values | {"factor": row.label[say.language], "unit": say.measure(row.unit)}
    if "currency" in values:
        sums = {
            k: Sum(str(values["currency"]), v) for k, v in values.items() if isinstance(v, float)
        }
        return say(f"note.{note.code}", **sums)
    return say(f"note.{note.code}", **values)


def local_values(outcome: Outcome, say: Say) -> list[str]:
    return [sentence(note, say) for note in outcome.notes if note.code == "factor_overridden"]


def _counts(note: Note, topic: str) -> bool:
    """A local value is marked beside the numbers that it can change."""
    if note.topic != "all":
        return note.topic == topic
    if topic not in _FACTORS_OF:
        return True
    key = str(note.values.get("factor", "kfcp.oxidation"))
    return re.search(_FACTORS_OF[topic], key) is not None


def worded(notes: Iterable[Note], say: Say, *, name_strata: bool = True) -> list[str]:
    by_code: dict[str, dict[str, list[str]]] = {}  # each code's wordings, with their strata
    texts: dict[tuple[str, str], str] = {}  # so that a note on many strata is worded once
    for note in notes:
        key = (note.code, repr(note.values))
        if key not in texts:
            texts[key] = sentence(note, say)
        wordings = by_code.setdefault(note.code, {})
        names = wordings.setdefault(texts[key], [])
        if note.stratum and name_strata:
            names.append(note.stratum)
    return [line for wordings in by_code.values() for line in _lines(wordings, say)]


def _lines(wordings: dict[str, list[str]], say: Say) -> list[str]:
    lines = [f"{_who(names, say)}: {text}" if names else text for text, names in wordings.items()]
    _, *rest = wordings.values()
    others = sum(len(names) for names in rest)
    if len(lines) > _VARIANTS and others > 0:
        return [f"{lines[0]} {say('caveat.others', count=others)}"]
    return lines


def _who(names: list[str], say: Say) -> str:
    listed = say("caveat.named", names=names[:_NAMED])
    if len(names) == 1 or len(listed) < _NAMED:
        return listed
    return say("caveat.strata", count=len(names))


def with_code(outcome: Outcome, say: Say, code: str) -> list[str]:
    return worded((note for note in outcome.notes if note.code == code), say)


def select(outcome: Outcome, topic: str) -> list[Note]:
    return [note for note in outcome.notes if _counts(note, topic)]


def about(outcome: Outcome, say: Say, topic: str, *, only: str | None = None) -> list[str]:
    """The notes on one topic, for the whole unit or for the stratum named `only`."""
    notes = select(outcome, topic)
    if only is None:
        return worded(notes, say, name_strata=len(outcome.scenario.strata) > 1)
    notes = [note for note in notes if note.stratum in (only, None)]
    return worded(notes, say, name_strata=False)


def as_dated(scenario: Scenario, strata: Iterable[Stratum], say: Say) -> list[str]:
    """Beside a present loss, which the self-adjusting levels may start below."""
    years = {each.water_table_year or 0 for each in strata if carried_years(scenario, each) > 0}
    return [say("caveat.as_dated", years=sorted(years)[:_VARIANTS])] if years else []
