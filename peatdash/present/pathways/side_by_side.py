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


def _label(course: Course, say: Say) -> str:
    name = course.pathway.name
    return say("pathway.as_ceiling", name=name) if course.is_ceiling else name


def _without_vegetation(scenario: Scenario, courses: Sequence[Course]) -> list[str]:
    """The names of the pathways whose vegetation is not known."""
    unknown = [each for each in courses if land_use.vegetation_loss(scenario, each) is None]
    return [course.pathway.name for course in unknown]


def headline(scenario: Scenario, first: Course, second: Course, say: Say) -> Headline:
    """On peat and vegetation together, or on peat alone if either's vegetation is not known."""
    unknown = _without_vegetation(scenario, (first, second))

    def lost(course: Course) -> dict[str, float]:
        together = land_use.with_vegetation(scenario, course)
        return course.totals if unknown or together is None else together

    def mass(tc_ha: float) -> str:
        return say.mass(first.stratum.area_ha * abs(tc_ha), figures=FIGURES)

    more, less = sorted((first, second), key=lambda course: -lost(course)["kfcp"])
    kfcp_gap = lost(more)["kfcp"] - lost(less)["kfcp"]
    ipcc_gap = lost(more)["ipcc"] - lost(less)["ipcc"]
    words = {
        "more": more.pathway.name,
        "less": less.pathway.name,
        "what": say("pathway.peat_alone" if unknown else "pathway.peat_and_vegetation"),
        "period": period(scenario.years, say),
    }
    if kfcp_gap < _SAME_TC_HA:
        sentence = say("pathway.same", **words)
    elif less.is_ceiling and not more.is_ceiling:
        sentence = say("pathway.sentence_up_to", **words, mass=mass(kfcp_gap))
    else:
        sentence = say("pathway.sentence", **words, mass=mass(kfcp_gap))

    stratum = first.stratum
    details = [say("pathway.for_stratum", name=stratum.name, area=stratum.area_ha, per_ha=kfcp_gap)]
    peat_gap = more.totals["kfcp"] - less.totals["kfcp"]
    counts_vegetation = abs(kfcp_gap - peat_gap) >= _SAME_TC_HA
    if counts_vegetation:
        details.append(_on_peat_alone(more, peat_gap, mass(peat_gap), say))
    if abs(ipcc_gap) < _SAME_TC_HA:
        details.append(say("pathway.ipcc.same"))
    elif ipcc_gap > 0:
        details.append(say("pathway.ipcc.more", mass=mass(ipcc_gap)))
    else:
        details.append(say("pathway.ipcc.less", name=more.pathway.name, mass=mass(ipcc_gap)))
    if first.is_ceiling or second.is_ceiling:
        details.append(say("pathway.ceiling"))

    lines = []
    if unknown:
        lines.append(say("pathway.no_vegetation", names=unknown))
    elif counts_vegetation:
        lines.append(say("pathway.vegetation_at_once"))
    return Headline(sentence, details, [*lines, *caveats((first, second), say)])


def _on_peat_alone(more: Course, gap_tc_ha: float, mass: str, say: Say) -> str:
    if abs(gap_tc_ha) < _SAME_TC_HA:
        return say("pathway.peat.same")
    if gap_tc_ha > 0:
        return say("pathway.peat.more", mass=mass)
    return say("pathway.peat.less", name=more.pathway.name, mass=mass)


def cumulative_chart(scenario: Scenario, courses: Sequence[Course], say: Say) -> Chart:
    """Of the first two pathways. Its lines end at the totals that the headline compares."""
    drawn = courses[: len(COLOURS)]
    peat_alone = bool(_without_vegetation(scenario, drawn))
    series = []
    for course, colour in zip(drawn, COLOURS, strict=False):
        lost = np.cumsum([course.kfcp, course.ipcc], axis=1)
        if not peat_alone:
            lost += land_use.vegetation_lost_so_far(scenario, course)
        series += _lines(course, lost, colour, say)
    title = say("pathway.cumulative_peat" if peat_alone else "pathway.cumulative")
    return Chart(
        "pathways_cumulative", title, say("word.year"), say.unit("t_ha"), series, years=True
    )


def yearly_chart(courses: Sequence[Course], say: Say) -> Chart:
    series = []
    for course, colour in zip(courses, COLOURS, strict=False):
        series += _lines(course, np.array([course.kfcp, course.ipcc]), colour, say)
    title = say("pathway.yearly")
    return Chart(
        "pathways_yearly", title, say("word.year"), say.unit("t_ha_yr"), series, years=True
    )


def _lines(course: Course, tc_ha: Array, colour: str, say: Say) -> list[Series]:
    """`tc_ha` has the axes (KFCP or IPCC, year)."""
    years = [entry.year for entry in course.entries]
    name = _label(course, say)
    kfcp, ipcc = say.carbon(tc_ha)
    return [
        Series(f"{name} · KFCP", years, kfcp, colour),
        Series(f"{name} · IPCC", years, ipcc, colour, style="dot"),
    ]


def table(scenario: Scenario, courses: Sequence[Course], say: Say) -> Table:
    """It has totals, unless they would leave a pathway with no other to be set against."""
    unknown = _without_vegetation(scenario, courses)
    has_totals = not unknown or len(courses) - len(unknown) > 1
    head = [say("pathway.head.name")]
    if has_totals:
        head += [say("pathway.head.total_kfcp"), say("pathway.head.total_ipcc")]
    head += [
        say("pathway.head.kfcp"),
        say("pathway.head.ipcc"),
        say("pathway.head.vegetation"),
        say("pathway.head.error"),
        say("pathway.head.ends"),
    ]
    rows = [_row(scenario, course, say, has_totals=has_totals) for course in courses]
    title = say("pathway.table", period=period(scenario.years, say), unit=say.unit("t_ha"))
    notes = [say("pathway.vegetation_note")]
    if unknown:
        notes.append(say("pathway.no_vegetation", names=unknown))
    if any(course.is_ceiling for course in courses):
        notes.append(say("pathway.ceiling"))
    return Table("pathways", title, head, rows, decimals=0, notes=notes)


def _row(scenario: Scenario, course: Course, say: Say, *, has_totals: bool) -> list[Cell]:
    def both(totals: dict[str, float] | None) -> list[Cell]:
        if totals is None:
            return [None, None]
        return [say.carbon(totals["kfcp"]), say.carbon(totals["ipcc"])]

    row: list[Cell] = [_label(course, say)]
    if has_totals:
        row += both(land_use.with_vegetation(scenario, course))
    row += both(course.totals)
    vegetation = land_use.vegetation_loss(scenario, course)
    if vegetation is None:
        row += [None, None]
    else:
        row += [say.carbon(vegetation.mean), say.carbon(vegetation.se)]
    return [*row, say(f"cover.{course.last.cover}")]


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
