"""Two pathways side by side: a sentence, charts, a table and a diagram of the classes."""

import json
from collections.abc import Sequence
from textwrap import fill

import numpy as np

from peatdash.model import budgets, land_use
from peatdash.model.pathways import Course, vegetation_of
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import (
    GREY,
    INK,
    IPCC,
    KFCP,
    PEAT,
    PROJECT,
    Bar,
    Bars,
    Cell,
    Chart,
    Series,
    Table,
)
from peatdash.present.headline import FIGURES, Headline, period
from peatdash.science import kfcp
from peatdash.science.hergoualch import Estimate
from peatdash.science.transitions import TRANSITIONS
from peatdash.text import Say

COLOURS = (PEAT, PROJECT)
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


def caveats(courses: Sequence[Course], say: Say) -> list[str]:
    lines = [
        say("pathway.about", name=c.pathway.name, note=note) for c in courses for note in c.notes
    ]
    return [*lines, say("pathway.class_factors")]


def headline(scenario: Scenario, first: Course, second: Course, say: Say) -> Headline:
    more, less = sorted((first, second), key=lambda course: -course.totals["kfcp"])
    gap = {source: more.totals[source] - less.totals[source] for source in ("kfcp", "ipcc")}
    names, area = {"more": more.pathway.name, "less": less.pathway.name}, first.stratum.area_ha
    words = {source: say.mass(area * abs(tc), figures=FIGURES) for source, tc in gap.items()}
    years = period(scenario.years, say)
    if gap["kfcp"] < 1e-9:
        sentence = say("pathway.same", **names, period=years)
    else:
        sentence = say("pathway.sentence", **names, mass=words["kfcp"], period=years)
    side = "same" if abs(gap["ipcc"]) < 1e-9 else "more" if gap["ipcc"] > 0 else "less"
    details = [say("pathway.for_stratum", name=first.stratum.name, area=area, per_ha=gap["kfcp"])]
    details.append(say(f"pathway.ipcc.{side}", mass=words["ipcc"]))
    losses = [land_use.vegetation_loss(scenario, course) for course in (more, less)]
    if losses[0] and losses[1] and (trees := losses[0].mean - losses[1].mean):
        key = "pathway.vegetation_more" if trees > 0 else "pathway.vegetation_less"
        details.append(say(key, mass=say.mass(abs(trees) * area, figures=FIGURES)))
    return Headline(sentence, details, caveats((first, second), say))


def chart(courses: Sequence[Course], say: Say, *, cumulative: bool) -> Chart:
    years, series = [entry.year for entry in courses[0].entries], []
    for course, colour in zip(courses, COLOURS, strict=False):
        for source, values in (("KFCP", course.kfcp), ("IPCC", course.ipcc)):
            y = say.carbon(np.cumsum(values) if cumulative else values)
            name = f"{course.pathway.name} · {source}"
            series.append(Series(name, years, y, colour, "line" if source == "KFCP" else "dot"))
    key, unit = ("cumulative", "t_ha") if cumulative else ("yearly", "t_ha_yr")
    return Chart(
        f"pathways_{key}",
        say(f"pathway.{key}"),
        say("word.year"),
        say.unit(unit),
        series,
        years=True,
    )


def table(scenario: Scenario, courses: Sequence[Course], say: Say) -> Table:
    rows: list[list[Cell]] = []
    for course in courses:
        trees = land_use.vegetation_loss(scenario, course)
        vegetation = (say.carbon(trees.mean), say.carbon(trees.se)) if trees else (None, None)
        peat = (say.carbon(tc) for tc in course.totals.values())
        rows.append([course.pathway.name, say(f"cover.{course.last.cover}"), *peat, *vegetation])
    head = [
        say(f"pathway.head.{name}")
        for name in ("name", "ends", "kfcp", "ipcc", "vegetation", "error")
    ]
    title = say("pathway.table", period=period(scenario.years, say), unit=say.unit("t_ha"))
    return Table("pathways", title, head, rows, notes=[say("pathway.vegetation_note")])


def by_source(scenario: Scenario, crop: str, say: Say) -> Bars:
    bars = []
    for (source, value), colour in zip(
        land_use.by_source(scenario, crop).items(), (KFCP, IPCC, GREY), strict=True
    ):
        label = say(f"sources.{source}.term")
        if isinstance(value, Estimate):
            ends = [say.carbon(end) for end in value.ends]
            bars.append(Bar(label, say.carbon(value.mean), colour, ends, say("sources.error")))
        else:
            bars.append(
                Bar(
                    label,
                    value and say.carbon(value),
                    colour,
                    remark="" if value else say("sources.none"),
                )
            )
    title = say("sources.title", crop=say(f"crop.{crop}"), years=land_use.COMPARED_YEARS)
    own = budgets.own_fluxes(scenario, vegetation_of("E", crop) or "")
    return Bars(
        "pathway_sources", title, say.unit("t_ha"), bars, notes=[say("sources.own")] * bool(own)
    )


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
