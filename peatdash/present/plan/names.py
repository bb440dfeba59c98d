"""What a canal is called."""

from peatdash.model.plan.inputs import PlanCanal
from peatdash.text import Say


def spoken(number: int, name: str | None, unit: str | None, say: Say) -> str:
    """Its own name, or else its number and its unit."""
    if name:
        return name
    if unit:
        return say("plan.canal_in_unit", number=number, unit=unit)
    return say("plan.canal_number", number=number)


def canal_name(canal: PlanCanal, say: Say) -> str:
    return spoken(canal.number, canal.name, canal.unit, say)
