"""Which sheets of a workbook hold the table, and whether the user must be asked."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from peatdash.formats.tables.grid import Layout
from peatdash.formats.tables.headers import Fit, is_form_export, is_number_or_remark
from peatdash.formats.tables.reading import EVERY_SHEET
from peatdash.formats.tables.shapes import stacking
from peatdash.formats.tables.shapes.periods import period_of
from peatdash.formats.tables.shapes.stacking import Sheets
from peatdash.formats.tables.shapes.wanted import Wanted, listed
from peatdash.formats.tables.summary_words import names_summary
from peatdash.formats.vocabulary import folded, holds_word, is_word
from peatdash.messages import Message, Question

_COPY = re.compile(r".* \(\d+\)")  # as a spreadsheet names one
_NUMBERED = re.compile(r"(.*?)[\W_]*(?:[A-Z]?\d[\d._-]*[A-Za-z]?|(?<![A-Za-z])(?:[A-Z]|[IVX]+))")


class Glance(NamedTuple):
    layout: Layout  # of the sheet's first rows
    fit: Fit  # of its header, as it is written


def chosen(
    glances: Mapping[str, Glance], wanted: Wanted, whole: Callable[[str], Layout]
) -> list[str]:
    """None, where no sheet has what is needed. `whole` lays out all of a sheet."""
    fitting = {n: g.layout for n, g in glances.items() if _has_enough(g.layout, wanted)}
    aside = {name for name, layout in fitting.items() if _is_of_other_things(layout, wanted)}
    if len(aside) < len(fitting):
        fitting = {name: layout for name, layout in fitting.items() if name not in aside}
        glances = {name: glance for name, glance in glances.items() if name not in aside}
    if not fitting:
        return []
    every = wanted.reading.sheet == EVERY_SHEET
    if not every and (name := _alone(glances, fitting, wanted, whole)):
        return [name]
    if any(layout.logger for layout in fitting.values()):  # beside its list of events
        fitting = {n: s for n, s in fitting.items() if s.logger or not stacking.is_wide(s, wanted)}
    family = _family(fitting, wanted)
    if len(fitting) == 1 or every:
        return list(family or fitting)[: None if family else 1]
    others = [name for name in fitting if name not in family]
    if len(family) > 1 and all(map(_sums_up, others)) and _plainly_parts(family, wanted):
        return list(family)
    if len(family) > 1 and _may_be_parts(family, wanted):
        problem = Message("layout.which_sheets", sheets=listed(list(family)))
        raise Question(problem, "sheet", [EVERY_SHEET, *family, *others])
    names = [*family, *others]
    raise Question(Message("table.which_sheet", sheets=names), "sheet", names)


def _is_of_other_things(layout: Layout, wanted: Wanted) -> bool:
    """Whether it is a series of nothing but rain, temperature and the like."""
    found = wanted.found(layout.headers)
    if wanted.value is None or wanted.value.key in found:
        return False
    rest = [h for h in layout.headers if h not in found.values() and not is_number_or_remark(h)]
    return bool(rest) and all(
        holds_word(header, "series.no_place.anywhere")
        or is_word(header.partition("(")[0], "series.no_place.whole")
        for header in rest
    )


def _has_enough(layout: Layout, wanted: Wanted) -> bool:
    """Every required column but those that a sheet's name could stand for."""
    found = wanted.found(layout.headers)
    needed = [column for column in wanted.columns if column not in wanted.places]
    if required := [column.key for column in needed if column.required]:
        return all(key in found for key in required)
    return sum(column.key in found for column in needed if column.kind != "date") > 0


def _alone(
    glances: Mapping[str, Glance], fitting: Sheets, wanted: Wanted, whole: Callable[[str], Layout]
) -> str | None:
    """The one sheet that has all the required columns as it stands, unless it is one of a set."""
    if forms := [name for name, layout in fitting.items() if is_form_export(layout.headers)]:
        counts = {name: len(wanted.found(fitting[name].headers)) for name in forms}
        fullest = [name for name in forms if counts[name] == max(counts.values())]
        return fullest[0] if len(fullest) == 1 and len(forms) == len(fitting) else None
    required = sum(column.required for column in wanted.columns)
    complete = [n for n, g in glances.items() if g.fit.matched and g.fit.required == required]
    if len(complete) != 1 or complete[0] not in fitting:
        return None
    [name] = complete
    own = wanted.found(fitting[name].headers).keys() - {column.key for column in wanted.places}
    peers = [n for n, s in fitting.items() if n != name and own == wanted.found(s.headers).keys()]
    peers = [peer for peer in peers if not _sums_up(peer) and not _is_copy(peer)]
    if peers and not _sums_up(name) and len(stacking.places_in(whole(name), wanted)) == 1:
        return None
    return name


def _family(fitting: Sheets, wanted: Wanted) -> Sheets:
    """The most sheets of one shape, without summaries and unchanged copies."""
    shapes: dict[bool, dict[str, Layout]] = {False: {}, True: {}}
    originals = [layout for name, layout in fitting.items() if not _is_copy(name)]
    for name, layout in fitting.items():
        if _sums_up(name) or (_is_copy(name) and any(_same(layout, s) for s in originals)):
            continue
        shapes[stacking.is_wide(layout, wanted)][name] = layout
    return max(shapes.values(), key=len)


def _same(one: Layout, other: Layout) -> bool:
    return one.headers == other.headers and all(
        a.values == b.values and a.codes.tolist() == b.codes.tolist()
        for a, b in zip(one.body, other.body, strict=True)
    )


def _sums_up(name: str) -> bool:
    return holds_word(name, "layouts.summary_sheet") or names_summary(name)


def _is_copy(name: str) -> bool:
    return _COPY.fullmatch(name) is not None or holds_word(name, "layouts.version")


def is_unnamed(name: str) -> bool:
    """Whether it is a name such as "Sheet2", which says nothing."""
    return is_word(name.rstrip("0123456789"), "layouts.unnamed_sheet")


def _plainly_parts(family: Sheets, wanted: Wanted) -> bool:
    """Whether each sheet is plainly a place or a stretch of time, and not another version."""
    if any(_is_copy(name) or is_unnamed(name) for name in family):
        return False
    if any(map(stacking.is_period, family)):
        labels = {period.label for name in family if (period := period_of([name]))}
        return bool(wanted.value) and all(map(stacking.is_period, family)) and len(labels) == 1
    if any(stacking.is_wide(layout, wanted) for layout in family.values()):
        return False
    if stacking.named_by_sheet(family, wanted):
        return _are_numbered(list(family))
    one_each = all(len(stacking.places_in(layout, wanted)) == 1 for layout in family.values())
    is_survey = any(column.key != "name" for column in wanted.places)
    return is_survey and one_each and not stacking.share_places(family, wanted)


def _are_numbered(names: Sequence[str]) -> bool:
    """As "S1" and "S2" are, or "Plot A" and "Plot B"."""
    found = [_NUMBERED.fullmatch(name.strip()) for name in names]
    stems = {folded(each[1]) for each in found if each}
    if any(holds_word(name, "common.census") for name in names):
        return False
    return all(found) and (len(stems) == 1 or all(len(stem) <= 3 for stem in stems))


def _may_be_parts(family: Sheets, wanted: Wanted) -> bool:
    """Not where reading them all would count the same land or trees twice."""
    if wanted.value:
        return True
    if not stacking.share_places(family, wanted) and not any(map(_is_copy, family)):
        return True
    are_rounds = any(stacking.is_period(n) or holds_word(n, "common.census") for n in family)
    is_versions = are_rounds or any(map(_is_copy, family))
    return not is_versions and stacking.named_by_sheet(family, wanted) is not None
