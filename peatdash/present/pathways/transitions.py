"""The classes and the moves between them, as a diagram with two pathways highlighted."""

import json
from collections.abc import Sequence
from textwrap import fill

from peatdash.formats.csv_text import Cell
from peatdash.model.pathways.courses import Course
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import GREY, INK, Table
from peatdash.present.pathways.side_by_side import COLOURS
from peatdash.science import kfcp
from peatdash.science.transitions import TRANSITIONS
from peatdash.text import Say

# Always drawn. The other moves appear only when a pathway makes them.
_USUAL = [
    "log A",
    "drain A",
    "drain B",
    "burn C",
    "burn D",
    "plant C",
    "plant D",
    "abandon E",
    "regrow D",
]


def _moves(courses: Sequence[Course]) -> dict[tuple[str, str], dict[int, list[int]]]:
    """Each move by action and starting class, with the years in which each pathway makes it."""
    moves: dict[tuple[str, str], dict[int, list[int]]] = {(m[:-2], m[-1]): {} for m in _USUAL}
    for index, course in enumerate(courses):
        for step in course.steps:
            years = moves.setdefault((step.event.action, step.before), {}).setdefault(index, [])
            years.append(step.event.year)
    return moves


def _cost(scenario: Scenario, action: str, cover: str, say: Say) -> str:
    """What a move adds to the class's own loss."""
    f, after = scenario.factors, TRANSITIONS[action][cover]
    if action == "burn":
        numbers = (2, 3) if cover == "D" else (1,)
        tier3 = scenario.accounting.tier3_fire_density
        return " → ".join(
            say.number(say.carbon(kfcp.fire_factor(f, cover, n, tier3=tier3))) for n in numbers
        )
    if action == "drain" or (
        action == "plant" and (cover in "AB" or scenario.accounting.planting_peak)
    ):
        return f"5 × {say.number(say.carbon(kfcp.class_factor(f, after, peak=True)))}"
    return ""


def moves_table(scenario: Scenario, courses: Sequence[Course], say: Say) -> Table:
    """The diagram's data."""
    rows: list[list[Cell]] = []
    for (action, cover), made in _moves(courses).items():
        after = TRANSITIONS[action][cover]
        yearly = say.carbon(kfcp.class_factor(scenario.factors, after))
        years = (say.value(made.get(index, [])) for index in range(len(courses)))
        rows.append(
            [
                cover,
                say(f"action.{action}"),
                after,
                _cost(scenario, action, cover, say),
                yearly,
                *years,
            ]
        )
    head = [
        say("pathway.from"),
        say("pathway.action"),
        say("pathway.to"),
        say.unit("t_ha"),
        say.unit("t_ha_yr"),
    ]
    notes = [say("pathway.diagram_note", yearly=say.unit("t_ha_yr"), once=say.unit("t_ha"))]
    return Table(
        "transitions",
        say("pathway.diagram"),
        [*head, *(c.pathway.name for c in courses)],
        rows,
        notes=notes,
    )


def diagram(scenario: Scenario, courses: Sequence[Course], say: Say) -> str:
    """The classes and the moves between them, in Graphviz's language."""

    def line(head: str, **style: object) -> str:
        pairs = (
            f"{key}={json.dumps(str(value), ensure_ascii=False)}" for key, value in style.items()
        )
        return f"{head} [{', '.join(pairs)}];"

    font = {"fontname": "sans-serif", "fontsize": 14}
    lines = [line("graph", nodesep=0.3, ranksep=0.3, bgcolor="transparent"), line("edge", **font)]
    lines.append(
        line("node", shape="box", style="rounded,filled", color=GREY, fontcolor=INK, **font)
    )
    visited = {
        cover
        for course in courses
        for cover in (course.first.cover, *(s.after for s in course.steps))
    }
    for cover in kfcp.CLASSES:
        factor = say.value(kfcp.class_factor(scenario.factors, cover), "t_ha_yr")
        today = f"\n({say('pathway.today')})" if cover == courses[0].first.cover else ""
        label = f"{fill(say(f'cover.{cover}'), 20)}\n{factor}{today}"
        fill_colour = "#EEF7F3" if cover in visited else "white"
        lines.append(line(cover, label=label, fillcolor=fill_colour, penwidth=2.5 if today else 1))
    for (action, cover), made in _moves(courses).items():
        after = TRANSITIONS[action][cover]
        side = ":w" if after == cover and action != "burn" else ""  # clear of the fire's loop
        edge = f"{cover}{side} -> {after}{side}"
        label = "\n".join(
            filter(None, (say(f"action.{action}"), _cost(scenario, action, cover, say)))
        )
        if not made:
            lines.append(line(edge, label=label, color="#AEB6BA", fontcolor="#526066"))
        for index, years in made.items():
            dated = f"{label}\n{say.value(years[:3])}{'…' * (len(years) > 3)}"
            lines.append(line(edge, label=dated, color=COLOURS[index], fontcolor=INK, penwidth=4))
    return f"digraph {{ {' '.join(lines)} }}"
