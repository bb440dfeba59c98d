"""The scenario's `[[pathways]]`: dated events that change a stratum's use."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from peatdash.formats.checked import Checked, Finding, Name, Number, choice
from peatdash.messages import Message
from peatdash.model.values import Crop, Year

MAX_EVENTS = 50


class Event(Checked):
    year: Year
    action: Annotated[
        Literal["log", "drain", "burn", "clear", "plant", "abandon", "regrow", "rewet"],
        BeforeValidator(choice),
    ]
    crop: Crop | None = None
    target_m: Annotated[Number, Field(ge=0, le=5)] | None = None  # default: the project's

    def findings(self) -> Iterator[Finding]:
        for key, action in (("crop", "plant"), ("target_m", "rewet")):
            if getattr(self, key) is not None and self.action != action:
                yield (key,), Message("pathway.only_with", action=action)


class Pathway(Checked):
    """Events of one year happen in the order listed. With none, the land stays as it is."""

    name: Name
    stratum: Name
    events: Annotated[tuple[Event, ...], Field(max_length=MAX_EVENTS)] = ()
