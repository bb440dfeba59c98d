"""The cost of the dams, and of each tonne that they avoid."""

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking import costs
from peatdash.model.blocking.profile import geometry
from peatdash.model.blocking.projection import Projection
from peatdash.model.outcome import Outcome
from peatdash.model.settings import Costs
from peatdash.present.exhibits import PEAT, Bar, Bars, Exhibit, Table
from peatdash.present.headline import FIGURES, Headline, counting, period
from peatdash.science.rewetting import KFCP_LEVELS, LEVELS
from peatdash.text import Say

_SIGNS = {"IDR": "Rp", "USD": "US$"}


def _settings(outcome: Outcome) -> Costs:
    return outcome.scenario.costs or Costs()


def _sign(outcome: Outcome) -> str:
    return _SIGNS[_settings(outcome).currency]


def _per_shown_tonne(per_tc: float | None, say: Say) -> float | None:
    """From a price for a tonne of carbon to one for a tonne of the chosen species."""
    return None if per_tc is None else per_tc / say.carbon(1.0)


def money(outcome: Outcome, say: Say, *values: float) -> str:
    """One sum, or the range over several."""
    low = f"{_sign(outcome)} {say.short(min(values), FIGURES)}"
    high = f"{_sign(outcome)} {say.short(max(values), FIGURES)}"
    return low if low == high else say("unit.range", low=low, high=high)


def caveats(outcome: Outcome, say: Say) -> list[str]:
    settings = _settings(outcome)
    lines = []
    if keys := costs.illustrative(settings):
        labels = [say(f"key.{key}").lower() for key in keys]
        lines.append(say("cost.illustrative", keys="; ".join(labels)))
    if settings.slope_m_km == Costs().slope_m_km:
        lines.append(say("cost.slope", slope=settings.slope_m_km))
    return lines


def why_none(outcome: Outcome, say: Say) -> str:
    lengths = costs.lengths_to_block(outcome.scenario, outcome.projection)
    if not lengths:
        return say("cost.no_lift")
    names = [name for name, length in lengths.items() if not length]
    return say("cost.no_length", names=names[:5])


def break_even(outcome: Outcome, budget: costs.Budget, case: Projection, say: Say) -> str | None:
    """The range of break-even prices over the KFCP levels, or None if one avoids nothing."""
    prices = []
    for level in KFCP_LEVELS:
        price = _per_shown_tonne(budget.break_even_per_tc(case.counted[level]), say)
        if price is None:
            return None
        prices.append(price)
    return money(outcome, say, *prices)


def summary(outcome: Outcome, budget: costs.Budget, say: Say) -> Headline:
    say = counting(outcome, say)
    sentence = say(
        "cost.sentence",
        dams=say.value(budget.dams, "exact"),
        length=budget.canal_length_km,
        cost=money(outcome, say, budget.present_value()),
        period=period(outcome.scenario.years, say),
    )
    price = break_even(outcome, budget, outcome.water_alone, say)
    if price is None:
        details = [say("cost.no_price")]
    else:
        details = [say("cost.break_even", price=price, unit=say.unit("t"))]
    if _reach_matters(outcome):
        price = break_even(outcome, budget, outcome.within_usual_reach, say)
        if price is not None:
            reach = outcome.scenario.factors["limit.dam_reach"]
            details.append(say("cost.break_even_dams", reach=reach, price=price))
    return Headline(sentence, details, caveats(outcome, say))


def _reach_matters(outcome: Outcome) -> bool:
    placed = any(geometry(stratum) for stratum in outcome.scenario.strata)
    return placed and outcome.within_usual_reach is not outcome.water_alone


def parts(outcome: Outcome, budget: costs.Budget, say: Say) -> Bars:
    bars = [Bar(say(f"cost.part.{part}"), budget.present_value(part), PEAT) for part in costs.PARTS]
    notes = [say("cost.parts_note")]
    return Bars("cost_parts", say("cost.parts"), _sign(outcome), bars, notes=notes)


def per_tonne(outcome: Outcome, budget: costs.Budget, say: Say) -> Table:
    say = counting(outcome, say)
    with_dams_alone = _reach_matters(outcome)
    head = [say("word.level"), say("cost.per_tonne"), say("cost.price")]
    if with_dams_alone:
        head.append(say("cost.price_dams", reach=outcome.scenario.factors["limit.dam_reach"]))
    rows: list[list[Cell]] = []
    for level in LEVELS:
        lines = outcome.water_alone.counted[level]
        per_tc = [budget.cost_per_tc(lines), budget.break_even_per_tc(lines)]
        if with_dams_alone:
            per_tc.append(budget.break_even_per_tc(outcome.within_usual_reach.counted[level]))
        rows.append([say(f"level.{level}"), *(_per_shown_tonne(price, say) for price in per_tc)])
    title = say("cost.table", sign=_sign(outcome), unit=say.unit("t"))
    notes = [say("cost.table_note")]
    return Table("cost_per_tonne", title, head, rows, figures=FIGURES, notes=notes)


def report(outcome: Outcome, say: Say) -> list[Exhibit | Headline | str]:
    """What the brief and the workbook say of costs."""
    if budget := outcome.budget:
        return [
            summary(outcome, budget, say),
            per_tonne(outcome, budget, say),
            parts(outcome, budget, say),
        ]
    return [why_none(outcome, say)]
