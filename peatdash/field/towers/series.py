"""One gas's flux in each row: converted, screened, and with its storage added."""

from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.field.sieve import Sieve
from peatdash.field.towers.screening import Screening
from peatdash.field.towers.settling import CODES, is_filled
from peatdash.field.towers.spikes import spikes
from peatdash.field.towers.storage import storage_of
from peatdash.field.towers.units import COLUMN_OF, micromoles
from peatdash.field.towers.versions import check_versions
from peatdash.formats.tables.result import Fault
from peatdash.messages import Message
from peatdash.science.factors import Factors


@dataclass(frozen=True)
class GasSeries:
    """By row, in µmol/m²/s. Only the `good` values count, and the `prefilled` are among them."""

    values: Array
    good: Mask
    prefilled: Mask
    faults: list[Fault]
    notes: list[Message]


def gas_series(
    rows: Sieve, gas: str, unit: str, flags: Screening | None, storage_rule: str, f: Factors
) -> GasSeries:
    """Of the `rows` that are kept. A value that is left out costs the other gases nothing."""
    table = rows.table
    key = COLUMN_OF[gas]
    values = table[key] * micromoles(unit, gas)
    sieve = Sieve(table)
    sieve.kept = rows.kept & ~np.isnan(values)
    sieve.drop(np.isin(table[key], CODES), Message("towers.missing_code"), key)
    notes = []
    if flags and (count := int(sieve.drop(flags.rejected, Message("flux.flagged"), key).sum())):
        notes.append(Message("towers.rejected", header=flags.header, count=count))
    if gas == "co2":
        spiked = sieve.drop(spikes(table, f), Message("flux.flagged"), key)
        if count := int(spiked.sum()):
            notes.append(Message("towers.rejected", header=table.read["spike"].header, count=count))
    stored, note = storage_of(table, gas, unit, storage_rule, f)
    if note:
        notes.append(note)
    if stored is not None:
        sieve.drop(np.isnan(stored), Message("towers.no_storage"), f"{key}_storage")
        values = values + stored
    limit = f[f"towers.largest.{gas}"]
    sieve.drop(np.abs(values) > limit, Message("towers.implausible", limit=limit), key)
    prefilled = sieve.kept & flags.prefilled if flags else np.zeros(len(table), bool)
    if flags and prefilled.any():
        share = float(prefilled.sum() / sieve.kept.sum())
        notes.append(Message("towers.prefilled", header=flags.header, share=share))
    elif is_filled(table, key) and not flags:
        notes.append(Message("towers.filled_unmarked", header=table.read[key].header))
    notes += check_versions(table, gas, sieve.kept, f)
    return GasSeries(values, sieve.kept, prefilled, sieve.faults, notes)
