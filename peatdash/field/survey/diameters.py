"""A stem's diameter, from a column that may hold girths or radii, or be in another unit."""

import math

import numpy as np

from peatdash.arrays import Array
from peatdash.field.survey import size_headers
from peatdash.field.survey.amounts import amounts_in
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import header_of, numbers_in, spare
from peatdash.formats.tables import InputTable, cell_place
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors

_TO_DIAMETER = {"diameter": 1.0, "girth": 1 / math.pi, "radius": 2.0}


def diameters_cm(table: InputTable, key: str, stem: str, factors: Factors, flags: Flags) -> Array:
    """`stem` is what the user says that the column holds. Otherwise its header says."""
    header = header_of(table, key)
    fillers = _filling_headers(table, key)
    held = stem or _stem_in(table, header)
    if held == "girth":
        flags.add(Message("survey.girths", header=header))
    elif held == "radius":
        flags.add(Message("survey.radii", header=header))
    found: Array = table[key] * _TO_DIAMETER[held]
    sizes = found[found > 0]
    if len(sizes) and not table.read[key].unit_stated:
        if sizes.max() < factors["survey_limit.diameter_as_m"]:
            raise unit_question(table, key, sizes, "m")
        if may_be_mm(table, key, sizes, factors) and sizes.max() > factors["survey_limit.diameter"]:
            raise unit_question(table, key, sizes, "mm")
    for other in fillers:
        beside = diameters_beside(table, other, key, stem, strict=False)
        if (gaps := ~(found > 0) & (beside > 0)).any():
            found = np.where(gaps, beside, found)
            flags.taken_up[other] = key
            flags.add(
                Message("survey.size_from", header=header, other=other, count=int(gaps.sum()))
            )
    return found


def diameters_beside(table: InputTable, other: str, key: str, stem: str, *, strict: bool) -> Array:
    """From an unused column, which is like that of `key` in whatever its header does not say."""
    header = header_of(table, key)
    held = stem or _stem_in(table, header)
    if size_headers.names_size(other) and size_headers.is_girth(other) != size_headers.is_girth(
        header
    ):
        held = "girth" if size_headers.is_girth(other) else "diameter"
    sizes = amounts_in(table, other, "cm", table.read[key].unit, strict=strict)
    if strict and (sizes < 0).any():
        raise InputError(Message("survey.not_positive")).at(
            table.place(int(np.argmax(sizes < 0)), other)
        )
    return np.where(sizes > 0, sizes * _TO_DIAMETER[held], np.nan)


def may_be_mm(table: InputTable, key: str, sizes: Array, factors: Factors) -> bool:
    if table.read[key].unit_stated or not len(sizes):
        return False
    return bool(np.median(sizes) >= factors["survey_limit.diameter_as_mm"])


def unit_question(table: InputTable, key: str, sizes: Array, likeliest: str) -> Question:
    problem = Message("survey.ask_diameter_unit", median=float(np.median(sizes)))
    place = cell_place(table.layout.name, table.layout.header_row, header_of(table, key))
    return Question(problem, f"units.{key}", (likeliest, "cm")).at(place)


def _stem_in(table: InputTable, header: str) -> str:
    if holds_word(header, "survey.header.radius"):
        return "radius"
    if not size_headers.is_girth(header):
        return "diameter"
    if _names_both(header):
        place = cell_place(table.layout.name, table.layout.header_row, header)
        raise Question(Message("survey.ask_stem"), "stem", ("girth", "diameter")).at(place)
    return "girth"


def _filling_headers(table: InputTable, key: str) -> list[str]:
    """The unused columns that have the same size by another measure, for rows that lack it.

    It is a question where one has far more: a field sheet has girths, and beside them a column for
    diameters that is never filled in.
    """
    have = table[key] > 0
    if have.all():
        return []
    found = []
    for header, cells in spare(table, size_headers.SIZES, unless="survey.header.not_stem"):
        given = numbers_in(cells) > 0
        is_plain = size_headers.is_plain(header) and not _names_both(header)
        if is_plain and (given.sum() <= 2 * have.sum() or (have & ~given).any()):
            found.append(header)
        elif given.sum() > 2 * have.sum() and key not in table.reading.columns:
            problem = Message("survey.ask_fuller", header=header_of(table, key))
            question = Question(problem, f"columns.{key}", [header, header_of(table, key)])
            raise question.at(cell_place(table.layout.name, table.layout.header_row, header))
    return found if size_headers.is_plain(header_of(table, key)) else []


def _names_both(header: str) -> bool:
    return all(holds_word(header, key) for key in size_headers.SIZES)
