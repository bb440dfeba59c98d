"""Two pathways side by side, as a sentence, charts and a table."""

from collections.abc import Sequence

import numpy as np

from peatdash.formats.csv_text import Cell
from peatdash.model.pathways import budgets, land_use
from peatdash.model.pathways.courses import Course, vegetation_of
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import (
    GREY,
    IPCC,
    KFCP,
    PEAT,
    PROJECT,
    Bar,
    Bars,
    Chart,
    Series,
    Table,
)
from peatdash.present.headline import FIGURES, Headline, period
from peatdash.science.hergoualch import Estimate
from peatdash.text import Say

COLOURS = (PEAT, PROJECT)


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


def by_stratum(courses: Sequence[Course]) -> dict[str, list[Course]]:
    groups: dict[str, list[Course]] = {}
    for course in courses:
        groups.setdefault(course.stratum.name, []).append(course)
    return groups
