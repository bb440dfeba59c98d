"""The flags of `peatdash landscape` that ask for a plan."""

import argparse
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from peatdash.commands.run import number
from peatdash.inputs.amounts import read_amount
from peatdash.messages import InputError, Message, problem_at
from peatdash.model.plan.inputs import DamPlan
from peatdash.model.settings import Costs
from peatdash.present.money import SIGNS

if TYPE_CHECKING:
    from peatdash.model.landscape.landscape import Landscape


def add_plan_flags(parser: argparse.ArgumentParser) -> None:
    # So that -5.000.000 reaches `read_amount`, and is not taken for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add("--budget", metavar="AMOUNT", help='for building; chooses the canals. 5e9, or "5 miliar"')
    add("--dam-cost", metavar="AMOUNT", help="of one dam (default: an illustrative price)")
    add("--currency", type=str.upper, choices=SIGNS, help="default: IDR")
    add("--step-m", type=number, metavar="M", help="the ground's rise from one dam to the next")
    add("--slope-m-km", type=number, metavar="S", help="of canals that have no terrain model")
    add(
        "--block",
        metavar="N",
        type=int,
        nargs="+",
        help="block only these canals, by number; with --budget, force them in",
    )
    add("--keep-open", metavar="N", type=int, nargs="+", help="with --budget, force these out")


def plan_tables(args: argparse.Namespace) -> dict[str, object]:
    """The scenario's `costs` and `plan`. Every fault in them is named before any layer is read."""
    problems: list[Message] = []
    amounts: dict[str, float] = {}
    for flag, typed in (("--budget", args.budget), ("--dam-cost", args.dam_cost)):
        try:
            if typed is not None:
                amounts[flag] = read_amount(typed, args.currency or Costs().currency)
        except InputError as error:
            problems += error.at(flag).problems
    if args.budget is not None and args.target_m is None:
        problems.append(Message("plan.needs_target"))
    if args.budget is not None and amounts.get("--dam-cost") == 0:
        problems.append(problem_at("--dam-cost", Message("plan.problem.free_dams")))
    if args.keep_open and args.budget is None:
        problems.append(Message("plan.needs_budget"))
    if problems:
        raise InputError(*problems)
    given = {
        "currency": args.currency,
        "dam_cost": amounts.get("--dam-cost"),
        "head_per_dam_m": args.step_m,
        "slope_m_km": args.slope_m_km,
    }
    costs = {key: value for key, value in given.items() if value is not None}
    if args.budget is None:
        return {"costs": costs} if costs else {}
    return {"costs": costs, "plan": {"budget": amounts["--budget"]}}


def named_canals(numbers: Sequence[int] | None, landscape: "Landscape") -> frozenset[int]:
    if missing := sorted({n for n in numbers or () if not landscape.known_canals([n])}):
        raise InputError(Message("landscape.no_canal", numbers=missing))
    return landscape.known_canals(numbers or ())


def with_forced(plan: DamPlan, args: argparse.Namespace, landscape: "Landscape") -> DamPlan:
    forced_in = landscape.whole_numbers(named_canals(args.block, landscape))
    forced_out = landscape.whole_numbers(named_canals(args.keep_open, landscape))
    if both := sorted(set(forced_in) & set(forced_out)):
        raise InputError(Message("plan.problem.both_ways", numbers=both)).at("--block, --keep-open")
    return plan.changed(forced_in=forced_in, forced_out=forced_out)
