"""What a gas's quality flag says of each row. The same codes mean different things by maker."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.flux_flags import FILLED, QualityFlags, ask_about_unused_flags, flags_in
from peatdash.field.flux_units import name_and_unit
from peatdash.field.towers.settling import is_filled, measured
from peatdash.field.towers.units import COLUMN_OF
from peatdash.field.towers.versions import has_filled_version
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import folded, meanings
from peatdash.messages import InputError, Message


@dataclass(frozen=True)
class Screening:
    """By row. A `prefilled` value is used, but was not measured."""

    header: str
    rejected: Mask
    prefilled: Mask


def _ask_about_own_flag(table: InputTable, key: str) -> None:
    """An unused column may be the flag of the very series that is used."""
    flag = f"{key}_flag"
    name = folded(name_and_unit(table.read[key].header)[0])
    own = {f"{name}qc", f"qc{name}", f"{name}flag", f"{name}qcflag", f"{name}ssitctest"}
    if flag in table.reading.columns or (flag in table and folded(table.read[flag].header) in own):
        return
    for header, cells in table.spare.items():
        if folded(name_and_unit(header)[0]) in own and len(cells.values) > 1:
            problem = Message("towers.own_flag", flux=table.read[key].header)
            raise ask_about(table, header, problem, flag)


def _plain_rule(table: InputTable, gas: str, flags: QualityFlags) -> str | None:
    """What the header settles: a rule, "" where none is needed, or None where it is in doubt."""
    key = COLUMN_OF[gas]
    rows = measured(table, key)
    name, _ = name_and_unit(flags.header)

    def is_sort(sort: str) -> bool:
        return folded(name) in map(folded, meanings(sort)[key])

    codes = flags.codes[rows & flags.unclear]
    filled_series = is_filled(table, key)
    if is_sort("towers.filling"):
        is_raw = has_filled_version(table, gas) or not rows[flags.codes > 0].all()
        return "keep_0" if is_raw and not filled_series else FILLED  # the rest were screened out
    if is_sort("towers.tested"):
        if filled_series:  # what failed has been replaced
            return "keep_all"
        if np.isin(codes, (0, 1, 2)).all():
            return "keep_to_1"
    if is_sort("towers.either") and np.isin(codes, (0, 1)).all():
        return "keep_to_1"
    return None if flags.needs_rule(rows) else ""


def screen(table: InputTable, gases: Iterable[str], given: str) -> dict[str, Screening]:
    """For the gases that have a flag. The `given` rule is for those in doubt, or else for all."""
    keys = {gas: COLUMN_OF[gas] for gas in gases}
    for key in keys.values():
        _ask_about_own_flag(table, key)
    ask_about_unused_flags(table, "nee_flag")
    flagged = {g: flags_in(table, f"{k}_flag") for g, k in keys.items() if f"{k}_flag" in table}
    if given and not flagged:
        raise InputError(Message("flux.no_flags"))
    plain = {gas: _plain_rule(table, gas, flags) for gas, flags in flagged.items()}
    found = {}
    for gas, flags in flagged.items():
        rows = measured(table, keys[gas])
        rule = plain[gas]
        if rule is None and not given:
            raise flags.question(rows, may_be_filled=True)
        if rule is None or (given and None not in plain.values()):
            rule = given
        prefilled = flags.filled | (flags.codes > 0) if rule == FILLED else flags.filled
        found[gas] = Screening(flags.header, flags.rejected(rule, rows), prefilled & rows)
    return found
