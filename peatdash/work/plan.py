"""Actions on a piece of work's plan. Each raises `InputError` if it is refused."""

from collections.abc import Iterable
from dataclasses import replace

from peatdash.messages import InputError, Message
from peatdash.model.plan.by_strata import has_mapped_canals
from peatdash.model.plan.inputs import DamPlan, PlanCanal
from peatdash.present.plan.names import spoken
from peatdash.work.changed import Changed
from peatdash.work.work import Work


def needs_layers(work: Work) -> bool:
    """Whether its canals are on a map that is not at hand, so that none can be chosen."""
    if work.mapped is not None:
        return False
    plan = work.scenario.plan
    if plan is not None and plan.fills_strata:
        return False
    lists_canals = plan is not None and plan.canals is not None
    return lists_canals or any(map(has_mapped_canals, work.scenario.strata))


def set_budget(work: Work, budget: float) -> Changed:
    """It takes the place of any choice that was made by hand."""
    if needs_layers(work):
        raise InputError(Message("note.plan_needs_layers"))
    notes: list[Message] = []
    was_chosen = any(stratum.partly_blocked for stratum in work.version.entered.strata)
    if work.mapped is not None and work.mapped.chosen is not None:
        from peatdash.work.landscape import choose_canals

        work, joining_notes, _ = choose_canals(work, work.mapped.landscape.canal_numbers)
        notes, was_chosen = [*joining_notes], True
    if was_chosen:
        notes.append(Message("plan.replaced_choice"))
    return Changed(_asking(work, budget=budget), notes)


def without_budget(work: Work) -> Work:
    """Every canal is blocked again."""
    if work.scenario.budget is None:
        return work
    entered = work.version.entered.model_copy(update={"plan": None})
    return work.with_version(replace(work.version, entered=entered))


def force(work: Work, numbers: Iterable[int], *, blocked: bool) -> Work:
    """These whole canals take the place of those that were forced the same way."""
    plan, wanted = work.version.entered.plan or DamPlan(), sorted(set(numbers))
    this, other = ("forced_in", "forced_out") if blocked else ("forced_out", "forced_in")
    others = [number for number in getattr(plan, other) if number not in wanted]
    return _asking(work, **{this: wanted, other: others})


def switch_canal(work: Work, canal: PlanCanal) -> Changed:
    """Force a whole canal in or out, whichever it is not. One that was forced is let go."""
    plan, number = work.version.entered.plan or DamPlan(), canal.number
    if number in plan.forced_in:
        key, work = "plan.now_free", force(work, set(plan.forced_in) - {number}, blocked=True)
    elif number in plan.forced_out:
        key, work = "plan.now_free", force(work, set(plan.forced_out) - {number}, blocked=False)
    elif work.mapped is not None and number in work.mapped.blocked_numbers:
        key, work = "plan.now_out", force(work, {*plan.forced_out, number}, blocked=False)
    else:
        key, work = "plan.now_in", force(work, {*plan.forced_in, number}, blocked=True)
    return Changed(work, [Message(key, name=spoken(number, canal.name, canal.unit))])


def _asking(work: Work, **changes: object) -> Work:
    plan = (work.version.entered.plan or DamPlan()).changed(**changes)
    return work.with_scenario(work.scenario.changed(plan=plan))
