"""The questions that chambers and towers ask about a gas or a unit."""

from collections.abc import Mapping, Sequence

from peatdash.field.kind import flag_of
from peatdash.messages import Message, Question


def contradiction(header: str, option: str, *, stated: str, given: Message) -> Question:
    """The user's choice is not the one that the header states."""
    return Question(Message("flux.contradicts", header=header, given=given), option, [stated])


def unstated(lacking: Mapping[str, Sequence[str]], what: Sequence[Message]) -> Question:
    """Asks for the first option and names them all. `lacking` has the choices of each."""
    problem = Message("flux.unstated", what=what)
    if len(lacking) > 1:
        flags = [f"{flag_of(option)} {'|'.join(choices)}" for option, choices in lacking.items()]
        problem = Message("flux.several_unstated", problem=problem, flags=flags)
    first = next(iter(lacking))
    return Question(problem, first, lacking[first])
