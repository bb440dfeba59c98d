"""What a canal is called."""

from peatdash.messages import Message
from peatdash.model.plan.inputs import PlanCanal
from peatdash.text import Say


def spoken(number: int, name: str | None, unit: str | None) -> Message:
    """Its own name, or else its number and its unit."""
    if name:
        return Message("plan.canal_named", name=name)
    if unit:
        return Message("plan.canal_in_unit", number=number, unit=unit)
    return Message("plan.canal_number", number=number)


def canal_name(canal: PlanCanal, say: Say) -> str:
    return spoken(canal.number, canal.name, canal.unit).worded(say)
