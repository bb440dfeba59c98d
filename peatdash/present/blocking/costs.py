"""The cost of the dams, and of each tonne that they avoid."""

from peatdash.formats.csv_text import Cell
from peatdash.model.blocking import costs
from peatdash.model.blocking.dams import Dams
from peatdash.model.blocking.lifts import DAM_LINES, DamLine
from peatdash.model.outcome import Outcome
from peatdash.model.plan.recounting import recounted
from peatdash.model.settings import Costs
from peatdash.present.answer.main import dam_count
from peatdash.present.caveats import with_code
from peatdash.present.exhibits import PEAT, PROJECT, PROJECT_PALE, Bar, Bars, Exhibit, Table
from peatdash.present.headline import FIGURES, NOTHING_TC, Headline, counting, period
from peatdash.present.money import SIGNS, Sum, about
from peatdash.science.rewetting import KFCP_LEVELS
from peatdash.text import Say

_STEPS_M = (0.1, 0.2, 0.3, 0.5, 1.0)


def _sign(outcome: Outcome) -> str:
    return SIGNS[outcome.scenario.dam_costs.currency]


def _per_shown_tonne(per_tc: float | None, say: Say) -> float | None:
    """From a price for a tonne of carbon to one for a tonne of the chosen species."""
    return None if per_tc is None else per_tc / say.carbon(1.0)


def money(outcome: Outcome, say: Say, *values: float) -> str:
    """One sum, or the range over several."""
    return about(outcome.scenario.dam_costs.currency, say, *values)


def illustrative(outcome: Outcome, say: Say) -> list[str]:
    labels = [say(f"key.{key}").lower() for key in costs.illustrative(outcome.scenario.dam_costs)]
    return [say("cost.illustrative", keys="; ".join(labels))] if labels else []


def caveats(outcome: Outcome, say: Say) -> list[str]:
    settings = outcome.scenario.dam_costs
    lines = [*with_code(outcome, say, "canals_on_other_land"), *illustrative(outcome, say)]
    plan = outcome.scenario.plan
    if settings.slope_m_km == Costs().slope_m_km and not (plan and plan.has_terrain):
        lines.append(say("cost.slope", slope=settings.slope_m_km))
    return lines


def why_none(outcome: Outcome, say: Say) -> str:
    if outcome.scenario.lacks_mapped_canals:
        return say("coverage.no_cost")
    lengths = costs.lengths_beside_plan(outcome.scenario, outcome.dams.projection)
    if not lengths:
        return say("cost.no_lift")
    names = [name for name, length in lengths.items() if not length]
    return say("cost.no_length", names=names[:5])


def price_per_tonne(outcome: Outcome, say: Say, *tc: float) -> str | None:
    """The lifetime cost over one amount or a range of them. None unless each is a gain."""
    budget = outcome.dams.budget
    if budget is None or min(tc) <= NOTHING_TC:
        return None
    return money(outcome, say, *(budget.present_value() / say.carbon(each) for each in tc))


def summary(outcome: Outcome, budget: costs.Budget, say: Say) -> Headline:
    say, dams = counting(outcome, say), outcome.dams
    sentence = say(
        "cost.sentence",
        dams=dam_count(budget.dams, say).capitalize(),
        length=budget.canal_length_km,
        build=Sum(outcome.scenario.dam_costs.currency, budget.present_value("build")),
        cost=money(outcome, say, budget.present_value()),
        period=period(outcome.scenario.years, say),
    )
    figures = dams.figures()
    middle = price_per_tonne(outcome, say, figures.middle)
    if middle is None:
        return Headline(sentence, [say("cost.no_price")], caveats(outcome, say))
    details = [say("cost.middle", price=middle, unit=say.unit("t"))]
    if ends := price_per_tonne(outcome, say, figures.low, figures.high):
        details.append(say("cost.range", range=ends))
    else:
        details.append(say("cost.open_range"))
    return Headline(sentence, details, caveats(outcome, say))


def parts(outcome: Outcome, budget: costs.Budget, say: Say) -> Bars:
    bars = [Bar(say(f"cost.part.{part}"), budget.present_value(part), PEAT) for part in costs.PARTS]
    notes = [say("cost.parts_note")]
    return Bars("cost_parts", say("cost.parts"), _sign(outcome), bars, notes=notes)


def per_tonne(outcome: Outcome, budget: costs.Budget, say: Say) -> Table:
    say = counting(outcome, say)
    cases: tuple[DamLine, ...] = ("low", "middle", "high")
    head = [say("word.level"), *(say(f"cost.case.{case}") for case in cases), say("cost.price")]
    rows: list[list[Cell]] = []
    for level in KFCP_LEVELS:
        lines = outcome.dams.levels()[level]
        per_tc = [budget.cost_per_tc(lines, DAM_LINES[case]) for case in cases]
        per_tc.append(budget.break_even_per_tc(lines))
        rows.append([say(f"level.{level}"), *(_per_shown_tonne(price, say) for price in per_tc)])
    title = say("cost.table", sign=_sign(outcome), unit=say.unit("t"))
    notes = [say("cost.table_note")]
    return Table("cost_per_tonne", title, head, rows, figures=FIGURES, notes=notes)


def by_step(outcome: Outcome, say: Say) -> Bars:
    """What closer or wider dams would avoid, and how many they take."""
    say, scenario = counting(outcome, say), outcome.scenario
    bars = []
    for step_m in sorted({*_STEPS_M, scenario.step_m}):
        is_own = step_m == scenario.step_m
        other = scenario.model_copy(
            update={"costs": outcome.scenario.dam_costs.changed(head_per_dam_m=step_m)}
        )
        dams = outcome.dams if is_own else Dams(recounted(other))
        label = say("cost.own_step" if is_own else "cost.step", step=step_m)
        count = dam_count(dams.count, say) if dams.count else ""
        colour = PROJECT if is_own else PROJECT_PALE
        bars.append(
            Bar(label, say.carbon(dams.figures().middle), colour, remark=count, strong=is_own)
        )
    title, notes = say("cost.by_step"), [say("cost.by_step_note")]
    if scenario.budget is not None:
        notes.append(say("cost.same_canals"))
    return Bars("by_step", title, say.unit("t"), bars, figures=FIGURES, axis=True, notes=notes)


def report(outcome: Outcome, say: Say) -> list[Exhibit | Headline | str]:
    """What the brief and the workbook say of costs."""
    if budget := outcome.dams.budget:
        return [
            summary(outcome, budget, say),
            per_tonne(outcome, budget, say),
            parts(outcome, budget, say),
        ]
    return [why_none(outcome, say)]
