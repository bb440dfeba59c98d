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


def money(outcome: Outcome, say: Say, *values: float) -> str:
    """One sum, or the range over several."""
    sign = _SIGNS[_settings(outcome).currency]
    low, high = (f"{sign} {say.short(end(values), FIGURES)}" for end in (min, max))
    return low if low == high else say("unit.range", low=low, high=high)


def caveats(outcome: Outcome, say: Say) -> list[str]:
    keys = [say(f"key.{key}").lower() for key in costs.illustrative(_settings(outcome))]
    lines = [say("cost.illustrative", keys="; ".join(keys))] if keys else []
    if (slope := _settings(outcome).slope_m_km) == Costs().slope_m_km:
        lines.append(say("cost.slope", slope=slope))
    return lines


def why_none(outcome: Outcome, say: Say) -> str:
    lengths = costs.lengths_to_block(outcome.scenario, outcome.projection)
    names = [name for name, length in lengths.items() if not length]
    return say("cost.no_length", names=names[:5]) if lengths else say("cost.no_lift")


def break_even(outcome: Outcome, budget: costs.Budget, case: Projection, say: Say) -> str | None:
    """The range of break-even prices over the KFCP levels, or None if one avoids nothing."""
    prices = [budget.break_even_per_tc(case.counted[level]) for level in KFCP_LEVELS]
    if None in prices:
        return None
    return money(outcome, say, *((price or 0) / say.carbon(1.0) for price in prices))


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
    detail = (
        say("cost.break_even", price=price, unit=say.unit("t")) if price else say("cost.no_price")
    )
    details = [detail]
    if _reach_matters(outcome) and (price := break_even(outcome, budget, outcome.dams_alone, say)):
        reach = outcome.scenario.factors["limit.dam_reach"]
        details.append(say("cost.break_even_dams", reach=reach, price=price))
    return Headline(sentence, details, caveats(outcome, say))


def _reach_matters(outcome: Outcome) -> bool:
    placed = any(map(geometry, outcome.scenario.strata))
    return placed and outcome.dams_alone is not outcome.water_alone


def parts(outcome: Outcome, budget: costs.Budget, say: Say) -> Bars:
    bars = [Bar(say(f"cost.part.{part}"), budget.present_value(part), PEAT) for part in costs.PARTS]
    sign = _SIGNS[_settings(outcome).currency]
    return Bars("cost_parts", say("cost.parts"), sign, bars, notes=[say("cost.parts_note")])


def per_tonne(outcome: Outcome, budget: costs.Budget, say: Say) -> Table:
    say = counting(outcome, say)
    columns = {
        say("cost.per_tonne"): (budget.cost_per_tc, outcome.water_alone),
        say("cost.price"): (budget.break_even_per_tc, outcome.water_alone),
    }
    if _reach_matters(outcome):
        reach = outcome.scenario.factors["limit.dam_reach"]
        columns[say("cost.price_dams", reach=reach)] = (
            budget.break_even_per_tc,
            outcome.dams_alone,
        )
    rows: list[list[Cell]] = []
    for level in LEVELS:
        values = (measure(case.counted[level]) for measure, case in columns.values())
        rows.append([say(f"level.{level}"), *(v and v / say.carbon(1.0) for v in values)])
    title = say("cost.table", sign=_SIGNS[_settings(outcome).currency], unit=say.unit("t"))
    head, notes = [say("word.level"), *columns], [say("cost.table_note")]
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
