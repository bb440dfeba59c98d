"""Several sheets of one shape, as one table."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from peatdash.formats.tables.cells import MISSING_NUMBER, Cells, as_text
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.grid import SHEET_STEP, Layout, constant, filled_rows, joined
from peatdash.formats.tables.headers import split_unit
from peatdash.formats.tables.limits import check_extent
from peatdash.formats.tables.numbers import scaled
from peatdash.formats.tables.shapes.periods import period_of
from peatdash.formats.tables.shapes.wanted import LENGTH, Wanted, listed, with_unit
from peatdash.formats.tables.summary_words import is_summary
from peatdash.formats.tables.units import spelling
from peatdash.formats.vocabulary import folded, is_word
from peatdash.messages import InputError, Message

Sheets = Mapping[str, Layout]  # by name
_Columns = dict[str, Cells]
_FACT = re.compile(r"([^\W\d][^:=]{0,50}?) *[:=] *([^:=]{1,60})|([^\W\d]\D{0,50}) ([-+]?[\d.,]+)")


def is_period(sheet: str) -> bool:
    """Whether the name is that of a year or a month, such as "2024" or "TMAT Jan"."""
    period = period_of([sheet])
    return period is not None and bool(period.year or period.is_plain)


def places_in(layout: Layout, wanted: Wanted) -> set[tuple[str, ...]]:
    """The wells, plots or the like that a sheet names in its own columns."""
    headers = [h for column in wanted.places if (h := wanted.header(column, layout.headers))]
    columns = [layout.by_header()[header] for header in headers]
    if not columns:
        return set()
    distinct = np.unique(np.array([cells.codes for cells in columns]), axis=1).T.tolist()
    places = {
        tuple(as_text(cells.values[code]) for cells, code in zip(columns, codes, strict=True))
        for codes in distinct
    }
    return {place for place in places if place[0] and not is_summary(place[0])}


def share_places(sheets: Sheets, wanted: Wanted) -> bool:
    counts = Counter(place for each in sheets.values() for place in places_in(each, wanted))
    return max(counts.values(), default=0) > 1


def is_wide(layout: Layout, wanted: Wanted) -> bool:
    """Whether it is a series with a column for each place."""
    if wanted.value is None or wanted.header(wanted.value, layout.headers):
        return False
    return not any(wanted.header(column, layout.headers) for column in wanted.places[:1])


def named_by_sheet(sheets: Sheets, wanted: Wanted) -> Column | None:
    """The column that the sheets' names stand for, if the rows cannot be told apart without."""
    layouts = sheets.values()
    open_ = [column for column in wanted.places if column.key not in wanted.reading.columns]
    absent = [c for c in open_ if not all(wanted.header(c, each.headers) for each in layouts)]
    if not absent or any(is_wide(each, wanted) for each in layouts):
        return None
    if required := [column for column in absent if column.required]:
        return required[0]
    if wanted.value and all(map(is_period, sheets)):
        return None
    if choice := _chosen_by_sheet(sheets, wanted):
        return choice
    is_told_apart = all(places_in(each, wanted) for each in layouts)
    if wanted.value and absent[0] is wanted.places[0]:
        is_told_apart = False
    return None if is_told_apart and not share_places(sheets, wanted) else absent[0]


def _chosen_by_sheet(sheets: Sheets, wanted: Wanted) -> Column | None:
    """The column of choices that a survey's sheets lack, and whose values their names are."""
    if wanted.value or any(column.key == "name" for column in wanted.places):
        return None
    for column in wanted.columns:
        known = {folded(name) for names in column.choices.values() for name in names}
        is_absent = not any(wanted.header(column, each.headers) for each in sheets.values())
        is_open = column.key not in wanted.reading.columns
        if is_open and is_absent and all(folded(name) in known for name in sheets):
            return column
    return None


def stacked(sheets: Sheets, wanted: Wanted) -> Layout:
    first = next(iter(sheets.values()))
    place = named_by_sheet(sheets, wanted)
    common = [line for line in first.preamble if all(line in s.preamble for s in sheets.values())]
    tables, numbers = {}, []
    for position, (name, layout) in enumerate(sheets.items()):
        columns, rows = _with_units(layout, wanted)
        filled = filled_rows(columns.values())
        columns |= _facts([line for line in layout.preamble if line not in common], columns, wanted)
        if place and not wanted.header(place, list(columns)):
            columns[place.key] = constant(name, filled)
        shown = filled & ~np.isin(layout.row_numbers()[rows], layout.hidden_rows)
        tables[name] = {header: cells.only(shown) for header, cells in columns.items()}
        numbers.append(layout.row_numbers()[rows][shown] + position * SHEET_STEP)
    aside = {header for layout in sheets.values() for header in layout.bookkeeping}
    if is_wide(first, wanted) and not all(map(is_period, sheets)):
        tables = _told_apart(tables, aside, wanted)
    columns = _joined(_alike(tables, wanted), [len(rows) for rows in numbers])

    notes = [Message("layout.stacked", count=len(sheets), sheets=listed(list(sheets)))]
    if place:
        notes.append(Message("layout.named_by_sheet", key=place))
    for name, layout in sheets.items():
        if layout.hidden_rows:
            notes.append(
                Message("layout.hidden_in_sheet", sheet=name, count=len(layout.hidden_rows))
            )
    notes += _notes_of(sheets)
    unnamed = {header for layout in sheets.values() for header in layout.unnamed}
    return replace(
        first,
        headers=list(columns),
        body=list(columns.values()),
        unnamed=[header for header in columns if header in unnamed],
        bookkeeping=[header for header in columns if header in aside],
        preamble=common,
        percent_formats=any(layout.percent_formats for layout in sheets.values()),
        hidden_rows=(),
        source_rows=np.concatenate(numbers),
        stacked=list(sheets),
        notes=notes,
    )


def _notes_of(sheets: Sheets) -> Iterator[Message]:
    """Each once, with the sheets that it is true of, unless that is all of them."""
    having: dict[Message, list[str]] = {}
    for name, layout in sheets.items():
        for note in dict.fromkeys(layout.notes):
            having.setdefault(note, []).append(name)
    for note, names in having.items():
        if len(names) == len(sheets):
            yield note
        else:
            yield Message("layout.in_sheets", sheets=listed(names), note=note)


def _with_units(layout: Layout, wanted: Wanted) -> tuple[_Columns, slice]:
    """With the units of its title or its first row in the headers, and the rows that remain."""
    columns = layout.by_header()
    first = {h: wanted.name_and_unit(cells.text(0)) for h, cells in columns.items()}
    units = {header: unit for header, (name, unit) in first.items() if unit and not name}
    if any(name[:1].isdigit() for name, _ in first.values()):
        units = {}
    rows = slice(1 if units else 0, None)
    if units:
        below = np.arange(len(layout.body[0].codes)) > 0
        columns = {header: cells.only(below) for header, cells in columns.items()}
    if value := wanted.header(wanted.value, layout.headers):
        units.setdefault(value, wanted.unit_in(layout.preamble))
    named = {
        header if wanted.ends_in_unit(header) else with_unit(header, units.get(header, "")): cells
        for header, cells in columns.items()
    }
    return named, rows


def _facts(lines: Sequence[str], columns: _Columns, wanted: Wanted) -> _Columns:
    """A sheet's own "Distance to canal (m): 50", as a column."""
    filled = filled_rows(columns.values())
    taken = wanted.found(list(columns))
    facts = {}
    for found in filter(None, map(_FACT.fullmatch, lines)):
        name, value = found[1] or found[3], found[2] or found[4]
        meant = wanted.meant(name)
        is_fact = bool(found[1] or meant or name.endswith(")"))
        if is_fact and name not in columns and not any(column.key in taken for column in meant):
            facts[name] = constant(value, filled)
    return facts


def _told_apart(
    tables: dict[str, _Columns], aside: set[str], wanted: Wanted
) -> dict[str, _Columns]:
    """Wide sheets that each have a "1" and a "2" hold four places."""
    counts = Counter(header for columns in tables.values() for header in columns)
    shared = {
        header
        for header, count in counts.items()
        if count > 1
        and header not in aside
        and not wanted.meant(header)
        and not wanted.is_chosen(header)
        and not is_word(header, "common.row_number")
        and not is_word(header, "layouts.calendar")
    }
    return {
        name: {f"{name} {h}" if h in shared else h: cells for h, cells in columns.items()}
        for name, columns in tables.items()
    }


def _alike(tables: dict[str, _Columns], wanted: Wanted) -> list[_Columns]:
    """With each column under the header, and in the unit, of the first sheet that has it."""
    by_key = {column.key: column for column in wanted.columns}
    first: dict[str, tuple[str, str]] = {}  # the sheet and header, by key or by folded name
    alike = []
    for name, columns in tables.items():
        keys = {header: key for key, header in wanted.found(list(columns)).items()}
        renamed: _Columns = {}
        for header, cells in columns.items():
            column = by_key.get(keys.get(header, ""), LENGTH)
            meaning = keys.get(header) or folded(wanted.name_and_unit(header)[0]) or header
            sheet, model = first.setdefault(meaning, (name, header))
            if sheet == name or model in renamed or (model != header and model in columns):
                model = header
            converted = _converted(cells, header, model, column)
            if converted is None:
                values = {"sheet": name, "header": header, "other": sheet, "model": model}
                raise InputError(Message("layout.sheet_units", **values))
            renamed[model] = converted
        alike.append(renamed)
    return alike


def _converted(cells: Cells, header: str, model: str, column: Column) -> Cells | None:
    """From the unit of `header` to that of `model`, or None where that cannot be done."""
    if column.kind != "number":
        return cells
    column = column if column.unit else LENGTH
    own, theirs = (split_unit(each, column)[1] for each in (header, model))
    if spelling(own) == spelling(theirs):
        return cells
    source, target = column.known_unit(own), column.known_unit(theirs)
    has_typed_figures = any(isinstance(v, str) and re.search(r"\d", v) for v in cells.values)
    if not source or not target or has_typed_figures:
        return None
    factor = column.factors[source] / column.factors[target]
    values = [
        round(scaled(float(v), factor), 9)
        if isinstance(v, int | float) and v != MISSING_NUMBER
        else v
        for v in cells.values
    ]
    return Cells(values, cells.codes)


def _joined(tables: Sequence[_Columns], heights: Sequence[int]) -> _Columns:
    headers = list(dict.fromkeys(header for columns in tables for header in columns))
    check_extent(sum(heights), len(headers))
    blanks = [Cells([""], np.zeros(height, np.int32)) for height in heights]
    return {
        header: joined(
            [each.get(header, blank) for each, blank in zip(tables, blanks, strict=True)]
        )
        for header in headers
    }
