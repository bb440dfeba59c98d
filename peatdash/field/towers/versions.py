"""A table may hold one flux several times: raw, screened, corrected and gap-filled."""

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.flux_cells import numbers_of
from peatdash.field.flux_units import header_place, name_and_unit
from peatdash.field.towers.settling import CODES, says_filled
from peatdash.field.towers.units import COLUMN_OF
from peatdash.formats.tables import InputTable
from peatdash.formats.vocabulary import folded, holds_word, made_of
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

_NAMES = {
    "co2": ("towers.net", "towers.turbulent", "towers.uptake"),
    "ch4": ("towers.flux.ch4", "towers.vaguer_flux.ch4", "towers.named.ch4"),
    "n2o": ("towers.flux.n2o", "towers.vaguer_flux.n2o", "towers.named.n2o"),
}
_STEPS = ("towers.filled_series", "towers.screened_series", "towers.of_a_series")


def _is_processed(header: str) -> bool:
    return says_filled(header) or holds_word(name_and_unit(header)[0], "towers.screened_series")


def _is_version(header: str, gas: str) -> bool:
    name, _ = name_and_unit(header)
    is_named = any(holds_word(name, key) for key in _NAMES[gas])
    return is_named and _is_processed(header) and made_of(name, *_NAMES[gas], *_STEPS)


def _is_akin(header: str, own: str, gas: str) -> bool:
    """A turbulent flux is no version of a net one, and a concentration none of a flux."""
    if gas != "co2":
        return folded(name_and_unit(own)[0]) in folded(header)
    net = [key for key in ("towers.net", "towers.uptake") if holds_word(own, key)]
    return all(holds_word(header, key) for key in net)


def has_filled_version(table: InputTable, gas: str) -> bool:
    return any(_is_version(header, gas) and says_filled(header) for header in table.unused)


def _differs(table: InputTable, header: str, gas: str, used: Mask, f: Factors) -> bool:
    """Whether it drops or changes values that are used. Filling their gaps is no difference."""
    cells = table.spare[header]
    other = numbers_of(table, header, cells).values
    if np.isin(other[~np.isnan(other)], (*range(10), *CODES)).all():  # a flag, or empty
        return False
    other = np.where(np.isin(other, CODES), np.nan, other)[cells.codes][used]
    own = table[COLUMN_OF[gas]][used]
    share = f["towers.least_shift"]
    alike = np.abs(other - own) <= share * np.abs(own).mean()
    return bool((~alike).mean() > share)


def check_versions(table: InputTable, gas: str, used: Mask, f: Factors) -> list[Message]:
    """Asks where a raw series was taken beside a processed one, unless the user chose it."""
    key = COLUMN_OF[gas]
    own = table.read[key].header
    if _is_processed(own) or not used.any():
        return []
    versions = [h for h in table.spare if _is_version(h, gas) and _is_akin(h, own, gas)]
    others = [header for header in versions if _differs(table, header, gas, used, f)]
    if not others:
        return []
    others.sort(key=lambda header: (not says_filled(header), holds_word(header, "towers.bound")))
    if key in table.reading.columns:
        return [Message("towers.other_version", header=own, other=others[0])]
    problem = Message("towers.which_version", other=others[0])
    raise Question(problem, f"columns.{key}", [*others, own]).at(header_place(table, key))
