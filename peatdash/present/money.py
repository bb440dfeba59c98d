"""Money in words."""

from dataclasses import dataclass

from peatdash.present.headline import FIGURES
from peatdash.text import Say

SIGNS = {"IDR": "Rp", "USD": "US$"}


@dataclass(frozen=True)
class Sum:
    """A budget or a price. It is never rounded, since the reader will compare one with another."""

    currency: str
    value: float

    def worded(self, say: Say) -> str:
        value = round(self.value, 2)
        scale = 1e9 if value >= 1e9 else 1e6
        is_round = value % (scale / 100) == 0
        amount = say.short(value, figures=15) if is_round else say.number(value, figures=15)
        return f"{SIGNS[self.currency]} {amount}"


def about(currency: str, say: Say, *values: float) -> str:
    """An estimate, or the range over several."""
    low, high = (
        f"{SIGNS[currency]} {say.short(end, FIGURES)}" for end in (min(values), max(values))
    )
    return low if low == high else say("unit.range", low=low, high=high)
