"""Masses side by side on a row: those of leaves, twigs and so on, or of litter and understorey."""

from dataclasses import replace

import numpy as np

from peatdash.field.kind import Options
from peatdash.field.litter import headers
from peatdash.field.litter.bags import MASSES
from peatdash.field.sieve import Sieve
from peatdash.field.survey.amounts import amounts_in, has_amounts, unread_headers
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import header_of
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import InputError, Message, Question

MORE_MASSES = ("add", "alone")
_ROUNDING = 0.01
_NOT_DRY_PART = ("litter.word.wet", "litter.header.subsample", "litter.word.bag", "common.total")


def are_of_understorey(table: InputTable, flags: Flags) -> bool:
    """Whether the headers of the masses that were read say so. Litter is read if it is there."""
    used = {key: header_of(table, key) for key in MASSES if key in table}
    living = {key: header for key, header in used.items() if headers.is_of_understorey(header)}
    unread = [header for header in unread_headers(table) if headers.is_mass(header)]
    for key, header in living.items():
        meant = headers.key_of(header, "litter.value.understorey")
        of_litter = [each for each in unread if holds_word(each, "litter.word.litter")]
        if of_litter := [each for each in of_litter if headers.key_of(each) == meant]:
            problem = Message("litter.ask_pool_column", header=header)
            raise Question(problem, f"columns.{key}", of_litter).at(table.layout.name)
    if living and len(living) < len(used):
        raise InputError(Message("litter.two_pools", headers=list(used.values()))).at(
            table.layout.name
        )
    if beside := [header for header in unread if headers.is_of_understorey(header)]:
        flags.add(Message("litter.understorey_beside", headers=beside))
    return bool(living)


def with_parts_added(sieve: Sieve, options: Options, flags: Flags) -> InputTable:
    """The table, with the sum of its fractions as the dry mass where the user says so."""
    table, choice = sieve.table, options.choice("more_masses")
    used = [header_of(table, key) for key in MASSES if key in table]
    others = _other_masses(table)
    if choice == "alone" or not others:
        return table
    is_part = any(map(headers.is_of_a_fraction, used))
    fractions = list(filter(headers.is_of_a_fraction, others))
    if not is_part and fractions and _has_a_whole(table):
        flags.add(Message("litter.parts_beside", headers=fractions))
        return table
    kinds = {headers.fractions_in(header) for header in (*used, *others)}
    if not (is_part or fractions) or len(kinds) < 2:
        return table
    parts = [each for each in others if not any(holds_word(each, key) for key in _NOT_DRY_PART)]
    if not parts and all(holds_word(header, "common.total") for header in others):
        return table
    has_bags = (table["tare_g"] > 0).any() or options.number("tare_g")
    if not parts or has_bags or "subsample_dry_g" in table or not set(parts) <= set(table.spare):
        problem = Message("litter.parts_apart", headers=[*used, *others])
        raise InputError(problem).at(table.layout.name)
    parts = _without_their_sum(table, parts)
    every = [header_of(table, "dry_g"), *parts] if "dry_g" in table else parts
    if len(every) < 2:
        return table
    if not choice:
        problem = Message("litter.ask_parts", headers=every)
        raise Question(problem, "more_masses", MORE_MASSES).at(table.layout.name)

    usual = table.read["dry_g"].unit if "dry_g" in table else ""
    masses = [amounts_in(table, header, "g", usual) for header in parts]
    if "dry_g" in table:
        masses.append(table["dry_g"])
    sieve.drop(np.min(masses, axis=0) < 0, Message("litter.out.negative"))
    total = np.sum(masses, axis=0)
    sieve.drop(np.isnan(total), Message("litter.out.no_part"))
    sieve.require_some()
    flags.add(Message("litter.added", headers=every))
    flags.taken_up |= dict.fromkeys(parts, "dry_g")
    return replace(table, values={**table.values, "dry_g": total})


def _other_masses(table: InputTable) -> list[str]:
    return [
        header
        for header in unread_headers(table)
        if (headers.is_mass(header) or headers.is_only_a_fraction(header))
        and not headers.is_of_understorey(header)
        and not holds_word(header, "litter.word.content")
        and (header not in table.spare or has_amounts(table.spare[header], "g"))
    ]


def _without_their_sum(table: InputTable, parts: list[str]) -> list[str]:
    """A column that the others add up to is no part, whatever its header."""
    masses = {header: amounts_in(table, header, "g", "g", strict=False) for header in parts}
    total = np.nansum([table["dry_g"], *masses.values()], axis=0)
    sums = [h for h in parts if np.allclose(2 * np.nan_to_num(masses[h]), total, rtol=_ROUNDING)]
    return [header for header in parts if header not in sums or headers.is_of_a_fraction(header)]


def _has_a_whole(table: InputTable) -> bool:
    can_be_dried = "subsample_dry_g" in table or "moisture_pct" in table
    return "dry_g" in table or ("fresh_g" in table and can_be_dried)
