"""Two pathways side by side, as a sentence, charts and a table."""

from collections.abc import Sequence

import numpy as np

from peatdash.arrays import Array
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
SOURCE_COLOURS = {"kfcp": KFCP, "ipcc": IPCC, "hergoualch": GREY}
_SAME_TC_HA = 1e-9  # a smaller gap between two pathways is rounding error


def caveats(courses: Sequence[Course], say: Say) -> list[str]:
    lines = [
        say("pathway.about", name=course.pathway.name, note=note)
        for course in courses
        for note in course.notes
    ]
    return [*lines, say("pathway.class_factors")]


def headline(scenario: Scenario, first: Course, second: Course, say: Say) -> Headline:
    more, less = sorted((first, second), key=lambda course: -course.totals["kfcp"])
    kfcp_gap = more.totals["kfcp"] - less.totals["kfcp"]
    ipcc_gap = more.totals["ipcc"] - less.totals["ipcc"]
    area = first.stratum.area_ha

    def mass(tc_ha: float) -> str:
        return say.mass(area * abs(tc_ha), figures=FIGURES)

    names = {"more": more.pathway.name, "less": less.pathway.name}
    years = period(scenario.years, say)
    if kfcp_gap < _SAME_TC_HA:
        sentence = say("pathway.same", **names, period=years)
    else:
        sentence = say("pathway.sentence", **names, mass=mass(kfcp_gap), period=years)

    details = [say("pathway.for_stratum", name=first.stratum.name, area=area, per_ha=kfcp_gap)]
    if abs(ipcc_gap) < _SAME_TC_HA:
        details.append(say("pathway.ipcc.same", mass=mass(ipcc_gap)))
    elif ipcc_gap > 0:
        details.append(say("pathway.ipcc.more", mass=mass(ipcc_gap)))
    else:
        details.append(say("pathway.ipcc.less", mass=mass(ipcc_gap)))

    lost_by_more = land_use.vegetation_loss(scenario, more)
    lost_by_less = land_use.vegetation_loss(scenario, less)
    if lost_by_more is not None and lost_by_less is not None:
        vegetation_gap = lost_by_more.mean - lost_by_less.mean
        if vegetation_gap > 0:
            details.append(say("pathway.vegetation_more", mass=mass(vegetation_gap)))
        elif vegetation_gap < 0:
            details.append(say("pathway.vegetation_less", mass=mass(vegetation_gap)))
    return Headline(sentence, details, caveats((first, second), say))


def chart(courses: Sequence[Course], say: Say, *, cumulative: bool) -> Chart:
    def shown(tc: Array) -> Array:
        return say.carbon(np.cumsum(tc) if cumulative else tc)

    years = [entry.year for entry in courses[0].entries]
    series = []
    for course, colour in zip(courses, COLOURS, strict=False):
        name = course.pathway.name
        series.append(Series(f"{name} · KFCP", years, shown(course.kfcp), colour))
        series.append(Series(f"{name} · IPCC", years, shown(course.ipcc), colour, style="dot"))
    if cumulative:
        key = "pathways_cumulative"
        title = say("pathway.cumulative")
        unit = say.unit("t_ha")
    else:
        key = "pathways_yearly"
        title = say("pathway.yearly")
        unit = say.unit("t_ha_yr")
    return Chart(key, title, x_title=say("word.year"), y_title=unit, series=series, years=True)


def table(scenario: Scenario, courses: Sequence[Course], say: Say) -> Table:
    rows: list[list[Cell]] = []
    for course in courses:
        row: list[Cell] = [course.pathway.name, say(f"cover.{course.last.cover}")]
        row += [say.carbon(course.totals["kfcp"]), say.carbon(course.totals["ipcc"])]
        vegetation = land_use.vegetation_loss(scenario, course)
        if vegetation is None:
            row += [None, None]
        else:
            row += [say.carbon(vegetation.mean), say.carbon(vegetation.se)]
        rows.append(row)
    head = [
        say("pathway.head.name"),
        say("pathway.head.ends"),
        say("pathway.head.kfcp"),
        say("pathway.head.ipcc"),
        say("pathway.head.vegetation"),
        say("pathway.head.error"),
    ]
    title = say("pathway.table", period=period(scenario.years, say), unit=say.unit("t_ha"))
    return Table("pathways", title, head, rows, notes=[say("pathway.vegetation_note")])


def by_source(scenario: Scenario, crop: str, say: Say) -> Bars:
    bars = []
    for source, tc in land_use.by_source(scenario, crop).items():
        label = say(f"sources.{source}.term")
        colour = SOURCE_COLOURS[source]
        if isinstance(tc, Estimate):
            ends = [say.carbon(end) for end in tc.ends]
            remark = say("sources.error")
            bars.append(Bar(label, say.carbon(tc.mean), colour, ends=ends, remark=remark))
        elif tc:
            bars.append(Bar(label, say.carbon(tc), colour))
        else:
            bars.append(Bar(label, tc, colour, remark=say("sources.none")))
    title = say("sources.title", crop=say(f"crop.{crop}"), years=land_use.COMPARED_YEARS)
    notes = []
    if budgets.own_fluxes(scenario, vegetation_of("E", crop) or ""):
        notes.append(say("sources.own"))
    return Bars("pathway_sources", title, say.unit("t_ha"), bars, notes=notes)


def by_stratum(courses: Sequence[Course]) -> dict[str, list[Course]]:
    groups: dict[str, list[Course]] = {}
    for course in courses:
        groups.setdefault(course.stratum.name, []).append(course)
    return groups
