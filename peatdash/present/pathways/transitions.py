"""The classes and the moves between them, as a diagram with two pathways highlighted."""

import json
from collections.abc import Sequence
from textwrap import fill

from peatdash.formats.csv_text import Cell
from peatdash.model.pathways.courses import Course, planting_starts_peak
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import GREY, INK, Table
from peatdash.present.pathways.side_by_side import COLOURS
from peatdash.science import kfcp
from peatdash.science.transitions import TRANSITIONS
from peatdash.text import Say

# Always drawn. The other moves appear only when a pathway makes them.
_USUAL = [
    ("log", "A"),
    ("drain", "A"),
    ("drain", "B"),
    ("burn", "C"),
    ("burn", "D"),
    ("plant", "C"),
    ("plant", "D"),
    ("abandon", "E"),
    ("regrow", "D"),
]
_YEARS_ON_ARROW = 3


def _moves(courses: Sequence[Course]) -> dict[tuple[str, str], dict[int, list[int]]]:
    """Each move by action and starting class, with the years in which each pathway makes it."""
    moves: dict[tuple[str, str], dict[int, list[int]]] = {move: {} for move in _USUAL}
    for index, course in enumerate(courses):
        for step in course.steps:
            made = moves.setdefault((step.event.action, step.before), {})
            made.setdefault(index, []).append(step.event.year)
    return moves


def _cost(scenario: Scenario, action: str, cover: str, say: Say) -> str:
    """What a move adds to the class's own loss."""
    f = scenario.factors
    if action == "burn":
        numbers = (2, 3) if cover == "D" else (1,)
        tier3 = scenario.accounting.tier3_fire_density
        fires = [kfcp.fire_factor(f, cover, number, tier3=tier3) for number in numbers]
        return " → ".join(say.number(say.carbon(tc)) for tc in fires)
    if action == "drain" or (action == "plant" and planting_starts_peak(scenario, cover)):
        peak = kfcp.class_factor(f, TRANSITIONS[action][cover], peak=True)
        return f"5 × {say.number(say.carbon(peak))}"
    return ""


def moves_table(scenario: Scenario, courses: Sequence[Course], say: Say) -> Table:
    """The diagram's data."""
    rows: list[list[Cell]] = []
    for (action, cover), made in _moves(courses).items():
        after = TRANSITIONS[action][cover]
        once = _cost(scenario, action, cover, say)
        yearly = say.carbon(kfcp.class_factor(scenario.factors, after))
        years = [say.value(made.get(index, [])) for index in range(len(courses))]
        rows.append([cover, say(f"action.{action}"), after, once, yearly, *years])
    head = [
        say("pathway.from"),
        say("pathway.action"),
        say("pathway.to"),
        say.unit("t_ha"),
        say.unit("t_ha_yr"),
        *(course.pathway.name for course in courses),
    ]
    notes = [say("pathway.diagram_note", yearly=say.unit("t_ha_yr"), once=say.unit("t_ha"))]
    return Table("transitions", say("pathway.diagram"), head, rows, notes=notes)


def diagram(scenario: Scenario, courses: Sequence[Course], say: Say) -> str:
    """The classes and the moves between them, in Graphviz's language."""
    font = {"fontname": "sans-serif", "fontsize": 14}
    statements = [
        _statement("graph", nodesep=0.3, ranksep=0.3, bgcolor="transparent"),
        _statement("edge", **font),
        _statement("node", shape="box", style="rounded,filled", color=GREY, fontcolor=INK, **font),
        *_boxes(scenario, courses, say),
        *_arrows(scenario, courses, say),
    ]
    return f"digraph {{ {' '.join(statements)} }}"


def _statement(head: str, **style: object) -> str:
    pairs = [f"{key}={json.dumps(str(value), ensure_ascii=False)}" for key, value in style.items()]
    return f"{head} [{', '.join(pairs)}];"


def _boxes(scenario: Scenario, courses: Sequence[Course], say: Say) -> list[str]:
    visited = {course.first.cover for course in courses}
    visited |= {step.after for course in courses for step in course.steps}
    boxes = []
    for cover in kfcp.CLASSES:
        name = fill(say(f"cover.{cover}"), 20)
        factor = say.value(kfcp.class_factor(scenario.factors, cover), "t_ha_yr")
        label = f"{name}\n{factor}"
        is_today = cover == courses[0].first.cover
        if is_today:
            label += f"\n({say('pathway.today')})"
        fill_colour = "#EEF7F3" if cover in visited else "white"
        width = 2.5 if is_today else 1
        boxes.append(_statement(cover, label=label, fillcolor=fill_colour, penwidth=width))
    return boxes


def _arrows(scenario: Scenario, courses: Sequence[Course], say: Say) -> list[str]:
    arrows = []
    for (action, cover), made in _moves(courses).items():
        after = TRANSITIONS[action][cover]
        side = ":w" if after == cover and action != "burn" else ""  # clear of the fire's loop
        edge = f"{cover}{side} -> {after}{side}"
        label = say(f"action.{action}")
        if cost := _cost(scenario, action, cover, say):
            label += f"\n{cost}"
        if not made:
            arrows.append(_statement(edge, label=label, color="#AEB6BA", fontcolor="#526066"))
        for index, years in made.items():
            dated = f"{label}\n{say.value(years[:_YEARS_ON_ARROW])}"
            if len(years) > _YEARS_ON_ARROW:
                dated += "…"
            colour = COLOURS[index]
            arrows.append(_statement(edge, label=dated, color=colour, fontcolor=INK, penwidth=4))
    return arrows
