"""What a budget buys, and what any other would avoid."""

import math
from typing import NamedTuple

import numpy as np

from peatdash.arrays import Array
from peatdash.model.blocking.costs import dam_price
from peatdash.model.scenario import Scenario


class SpendingCurve(NamedTuple):
    """Running totals, from the best return for each dam. Both start at nothing."""

    dams: Array
    avoided_tc: Array

    @classmethod
    def of(cls, dams: Array, avoided_tc: Array) -> "SpendingCurve":
        return cls(np.cumsum([0.0, *dams]), np.cumsum([0.0, *avoided_tc]))


def affordable_dams(scenario: Scenario, budget: float) -> int:
    return math.floor(round(min(budget / dam_price(scenario), 1e15), 9))
