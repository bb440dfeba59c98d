"""Giving each declared column its header."""

import re
from collections.abc import Sequence

import numpy as np

from peatdash.formats.tables.cells import Cells, is_missing
from peatdash.formats.tables.columns import Column, Rules
from peatdash.formats.tables.dates import NEVER, read_dates
from peatdash.formats.tables.headers import candidates, is_number_or_remark, named, without_position
from peatdash.formats.tables.layout import Layout
from peatdash.formats.tables.numbers import read_numbers
from peatdash.formats.tables.reading import Reading
from peatdash.formats.tables.result import capped, cell_place
from peatdash.formats.tables.skipping import is_settled
from peatdash.formats.vocabulary import folded, holds_word, is_word, made_of, phrases
from peatdash.messages import InputError, Message, Question, nearest, problem_at

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_SAMPLED = 30  # distinct cells of a column
_STEADY = 5  # rows to each of them


def match(
    layout: Layout, columns: Sequence[Column], reading: Reading, rules: Rules
) -> tuple[dict[str, str], list[str]]:
    """The header of each key that has one, and the headers left over that are not ignored."""
    _check_keys(layout, columns, reading, rules)
    chosen = {
        key: _existing(header, layout, f"columns.{key}")
        for key, header in reading.columns.items()
        if header
    }
    ignored = {named(header, layout.headers) for header in reading.ignore}
    ignored.update(layout.bookkeeping)
    free = [h for h in layout.headers if h not in chosen.values() and h not in ignored]
    passed_over = set()
    for column in columns:
        found = candidates(column, [header for header in free if header not in chosen.values()])
        if column.declines:
            found = [header for header in found if not column.declines(layout.by_header()[header])]
        if column.key in reading.columns:
            passed_over.update(found)
        elif len(found) > 1 and not all(map(_is_remark, found)):
            found.sort(key=lambda header: (_is_less_likely(header, column), _age(header)))
            problem = Message("table.which_column", key=column.key, headers=found)
            if column.unit and not column.adds_up and not column.required:
                problem = Message("table.which_of_several", key=column.key, headers=found)
            raise Question(problem, f"columns.{column.key}", found).at(layout.name)
        elif found:
            chosen[column.key] = found[0]
    _take_unnamed(chosen, [h for h in free if h not in passed_over], layout, columns, reading)
    spare = [h for h in free if h not in chosen.values() and h not in passed_over]
    absent = [column.key for column in columns if column.required and column.key not in chosen]
    lacking = [Message("table.no_column", key=key, row=layout.header_row) for key in absent]
    strange = [header for header in spare if not _is_expected(header, reading, rules)]
    unknown = _unknown(layout, columns, strange) if rules.unknown_headers == "error" else []
    if unknown:
        problems = [problem_at(layout.name, problem) for problem in lacking] + unknown
        raise capped(problems, len(problems), layout.name)
    if absent and spare:
        wanted = next(column for column in columns if column.key == absent[0])
        offered = _likeliest_first(wanted, spare, layout)
        raise Question(lacking[0], f"columns.{wanted.key}", offered).at(layout.name)
    if absent:
        raise InputError(*lacking).at(layout.name)
    return chosen, spare


def _take_unnamed(
    chosen: dict[str, str],
    free: Sequence[str],
    layout: Layout,
    columns: Sequence[Column],
    reading: Reading,
) -> None:
    """A key with no header gets the one column that it `takes`, if need be from an optional key."""
    cells = layout.by_header()
    required = {column.key for column in columns if column.required}
    for column in columns:
        if not column.takes or column.key in chosen or column.key in reading.columns:
            continue
        held = {header for key, header in chosen.items() if key in required or not column.required}
        found = [h for h in free if h not in held and column.takes(h, cells[h])]
        if len(found) == 1:
            for key in [key for key, header in chosen.items() if header in found]:
                del chosen[key]
            chosen[column.key] = found[0]


def _is_less_likely(header: str, column: Column) -> bool:
    return not (column.likelier and holds_word(header, column.likelier))


def _age(header: str) -> tuple[bool, int]:
    """Sorts the latest of several censuses first."""
    return holds_word(header, "tables.earlier"), -max(map(int, _YEAR.findall(header)), default=0)


def _likeliest_first(column: Column, headers: Sequence[str], layout: Layout) -> list[str]:
    """By whether the cells are of the column's kind, and then by its name within the header.

    A name is seldom a number, and a reading varies more than what stands beside it.
    """
    cells = layout.by_header()
    names = {*column.names, *map(folded, column.fallbacks)}

    def unlikeliness(header: str) -> tuple[bool, ...]:
        is_named = not names.isdisjoint(phrases(header))
        if column.kind == "text":
            is_unlike = _is_of_kind(cells[header], Column(""))
        else:
            is_unlike = len(cells[header].values) * _STEADY < len(cells[header].codes)
        return not _is_of_kind(cells[header], column), not is_named, _is_aside(header), is_unlike

    return sorted(sorted(headers, key=_age), key=unlikeliness)


def _is_of_kind(cells: Cells, column: Column) -> bool:
    some = [value for value in cells.values[:_SAMPLED] if not is_missing(value)]
    sample = Cells(some, np.arange(len(some), dtype=np.int32))
    if column.kind in ("number", "whole"):
        return len(read_numbers(sample, column).bad) * 2 < len(some)
    if column.kind == "date":
        return bool((read_dates(sample).seconds != NEVER).any(axis=1).sum() * 2 > len(some))
    return bool(some)


def _check_keys(layout: Layout, columns: Sequence[Column], reading: Reading, rules: Rules) -> None:
    """Refuse a correction that names no declared column."""
    keys = [column.key for column in columns]
    if rules.leftovers:
        keys.append(rules.leftovers.key)
    for key in (*reading.columns, *reading.units):
        if key not in keys:
            problem = Message("table.no_such_key", key=key, nearest=nearest(key, keys))
            raise InputError(problem_at(layout.name, problem))


def _existing(header: str, layout: Layout, option: str) -> str:
    found = named(header, layout.headers)
    if found is None:
        problem = Message("table.no_such_header", header=header, row=layout.header_row)
        raise Question(problem, option, layout.headers).at(layout.name)
    return found


def _unknown(layout: Layout, columns: Sequence[Column], spare: Sequence[str]) -> list[Message]:
    known = [name for c in columns for name in (c.key, *c.label.values(), *c.aliases)]
    return [
        problem_at(
            cell_place(layout.name, layout.header_row, header),
            Message("table.unknown_header", nearest=nearest(header, known)),
        )
        for header in spare
        if header not in layout.unnamed and not _is_aside(header)
    ]


def _is_expected(header: str, reading: Reading, rules: Rules) -> bool:
    if rules.marks and holds_word(header, rules.marks.headers):
        return True
    is_harmless = bool(rules.harmless) and made_of(header, rules.harmless)
    return is_harmless or is_settled(header, reading)


def _is_remark(header: str) -> bool:
    return is_word(without_position(header), "common.remarks")


def _is_aside(header: str) -> bool:
    """Row numbers, remarks and units, which any table may have."""
    return not folded(header) or is_number_or_remark(header) or holds_word(header, "tables.unit")
