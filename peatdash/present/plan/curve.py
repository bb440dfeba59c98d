"""What is avoided against what is spent, with the plan's own place on it."""

import numpy as np

from peatdash.model.blocking.costs import dam_price
from peatdash.model.outcome import Outcome
from peatdash.model.plan.spending import SpendingCurve
from peatdash.present.exhibits import INK, PROJECT, Chart, Series, scaled_unit
from peatdash.present.money import SIGNS
from peatdash.text import Say

_MOST_POINTS = 200


def chart(outcome: Outcome, curve: SpendingCurve, say: Say) -> Chart | None:
    """None where no dam would avoid anything."""
    if len(curve.dams) < 2:
        return None
    scenario, dams = outcome.scenario, outcome.dams
    kept = np.unique(np.linspace(0, 1, _MOST_POINTS) ** 2 * (len(curve.dams) - 1) // 1).astype(int)
    spent, avoided = curve.dams[kept] * dam_price(scenario), say.carbon(curve.avoided_tc[kept])
    x_scale, x_unit = _money_unit(float(spent[-1]), SIGNS[scenario.dam_costs.currency], say)
    y_scale, y_unit = scaled_unit(float(avoided[-1]), say.unit("t"), say)
    series = [Series(say("plan.curve.best"), spent / x_scale, avoided / y_scale, PROJECT)]
    if dams.count is not None:
        own_x = dams.count * dam_price(scenario) / x_scale
        own_y = say.carbon(dams.figures(all_gases=False).middle) / y_scale
        series.append(Series(say("plan.curve.yours"), [own_x], [own_y], INK, "point"))
    title, x_title = say("plan.curve.title"), say("plan.curve.spent", unit=x_unit)
    return Chart("plan_curve", title, x_title, y_unit, series, notes=[say("plan.curve.note")])


def _money_unit(largest: float, sign: str, say: Say) -> tuple[float, str]:
    if largest >= 2e9:
        return 1e9, say("plan.in_billions", sign=sign)
    if largest >= 2e6:
        return 1e6, say("plan.in_millions", sign=sign)
    return 1.0, sign
