"""Each row's dry mass: weighed, or worked out from a subsample or a moisture content."""

from dataclasses import replace

import numpy as np

from peatdash.arrays import Array
from peatdash.field.kind import Options
from peatdash.field.litter.bags import net_masses
from peatdash.field.litter.frames import drop_uncounted
from peatdash.field.litter.headers import grams_in, is_gross, is_of_understorey, key_of
from peatdash.field.litter.parts import with_parts_added
from peatdash.field.sieve import Sieve
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import (
    ask_to_use,
    header_of,
    number_in,
    numbers_in,
    spare,
    texts_in,
)
from peatdash.formats.tables import InputTable, cell_place
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import InputError, Message, Question
from peatdash.science import necromass
from peatdash.science.factors import Factors

BASES = ("dry", "wet")  # the mass that a moisture content is a share of
_OF_MASS = ("litter.header.mass", "litter.word.wet", "litter.word.whole", "litter.word.gram")


def dry_g(sieve: Sieve, options: Options, factors: Factors, flags: Flags) -> Array:
    """A weighed dry mass comes before one worked out."""
    drop_uncounted(sieve)
    table = with_parts_added(sieve, options, flags)
    _ask_for_the_whole(table)
    table = replace(table, values={**table.values, **net_masses(sieve, table, options, flags)})
    dry = table["dry_g"]
    fresh = table["fresh_g"]
    part_fresh = table["subsample_fresh_g"]
    part_dry = table["subsample_dry_g"]
    if _is_the_subsamples(table):
        flags.add(Message("litter.dry_of_subsample", header=header_of(table, "dry_g")))
        part_dry, dry = dry, np.where(np.isnan(part_fresh), dry, np.nan)
    negative = (dry < 0) | (fresh < 0) | (part_fresh < 0) | (part_dry < 0)
    sieve.drop(negative, Message("litter.out.negative"))
    wetter = (dry > fresh) | (part_dry > part_fresh) | (part_fresh > fresh)
    sieve.drop(wetter, Message("litter.out.wetter"))
    has_subsample = (part_fresh > 0) & (part_dry > 0)
    worked_out = necromass.dried(fresh, np.where(has_subsample, part_fresh, np.nan), part_dry)
    worked_out = np.where(fresh == 0, 0.0, worked_out)
    found = np.where(np.isnan(dry), worked_out, dry)
    if (sieve.kept & np.isnan(found) & (fresh > 0)).any() and "moisture_pct" in table:
        basis = options.choice("moisture_basis")
        found = np.where(np.isnan(found), _by_moisture(table, basis, flags), found)
    if np.isnan(found).all():
        _ask_for_a_dry_mass(table)
    sieve.drop(np.isnan(found), Message("litter.out.no_mass"))
    _check_weighed(sieve, dry, factors, flags)
    return found


def _ask_for_the_whole(table: InputTable) -> None:
    """A subsample with no whole, beside an unused column of masses that it could be taken from."""
    if "fresh_g" in table or "fresh_g" in table.reading.columns:
        return
    part = table["subsample_fresh_g"]
    rows = part > 0
    if not rows.any() or ("subsample_dry_g" in table and "dry_g" in table):
        return
    headers = []
    for header, cells in spare(table, _OF_MASS):
        whole = numbers_in(cells)[rows] * grams_in(header)
        if (whole > part[rows]).any() and not (whole < part[rows]).mean() > 0.1:
            headers.append(header)
    headers.sort(key=is_of_understorey)
    if headers:
        problem = Message("litter.ask_whole", part=header_of(table, "subsample_fresh_g"))
        raise Question(problem, "columns.fresh_g", [*headers, ""]).at(table.layout.name)


def _is_the_subsamples(table: InputTable) -> bool:
    """A subsample is weighed fresh only to be dried, so a lone dry mass below it is its own."""
    dry, part_fresh = table["dry_g"], table["subsample_fresh_g"]
    both = (dry > 0) & (part_fresh > 0) & (table["fresh_g"] > 0)
    if "subsample_dry_g" in table or "dry_g" in table.reading.columns or not both.any():
        return False
    return bool((dry[both] <= part_fresh[both]).mean() > 0.9)


def _by_moisture(table: InputTable, basis: str, flags: Flags) -> Array:
    header = header_of(table, "moisture_pct")
    cells = table.cells("moisture_pct")
    percent = np.array([number_in(text.removesuffix("%")) for text in texts_in(cells)])[cells.codes]
    place = cell_place(table.layout.name, table.layout.header_row, header)
    if not (percent > 0).any():
        return np.full(len(table), np.nan)
    if not (percent > 1).any():
        raise InputError(Message("litter.moisture_fractions")).at(place)
    if not basis and holds_word(header, "litter.header.wet"):
        basis = "wet"
    if not basis and (holds_word(header, "litter.header.dry_basis") or (percent >= 100).any()):
        basis = "dry"
    if not basis:
        raise Question(Message("litter.ask_basis"), "moisture_basis", BASES).at(place)
    of_dry_mass = basis == "dry"
    flags.add(Message("litter.of_dry" if of_dry_mass else "litter.of_wet", header=header))
    possible = (percent >= 0) & ((percent < 100) | of_dry_mass)
    moisture = np.where(possible, percent / 100, np.nan)
    return necromass.dried_by_moisture(table["fresh_g"], moisture, of_dry_mass=of_dry_mass)


def _ask_for_a_dry_mass(table: InputTable) -> None:
    if "dry_g" in table or "dry_g" in table.reading.columns:
        return
    headers = [
        header
        for header, cells in spare(table, ["litter.header.mass"], unless="litter.header.wet")
        if (numbers_in(cells) > 0).any()
    ]
    headers.sort(key=lambda header: (is_of_understorey(header), is_gross(header)))
    if "subsample_dry_g" in table and "fresh_g" not in table:
        headers.insert(0, header_of(table, "subsample_dry_g"))
    if headers:
        question = Question(Message("litter.ask_dry", headers=headers), "columns.dry_g", headers)
        raise question.at(table.layout.name)


def _check_weighed(sieve: Sieve, dry: Array, factors: Factors, flags: Flags) -> None:
    """Whether the weighed masses may be only a subsample's, or include a bag."""
    table = sieve.table
    header = header_of(table, "dry_g")
    rows = sieve.kept & (dry > 0)
    if not rows.any():
        return
    for other, cells in spare(table, ["litter.header.tare"]):
        if not key_of(other) and (numbers_in(cells)[rows] > 0).any():
            ask_to_use(table, other, Message("litter.ask_bag", headers=[header]), ["tare_g"])
    rows &= table["fresh_g"] > 0
    if not rows.any():
        return
    fresh = table["fresh_g"][rows]
    for other, cells in spare(table, ["litter.header.wet", "litter.header.subsample"]):
        part = numbers_in(cells)[rows]
        is_mass = holds_word(other, "litter.header.mass")
        if is_mass and (dry[rows] <= part).all() and (part <= fresh).all() and (part < fresh).any():
            problem = Message("litter.ask_subsample", dry=header)
            ask_to_use(table, other, problem, ["subsample_fresh_g"])
    share = float(np.median(dry[rows] / fresh))
    if share < factors["survey_limit.dry_share"]:
        flags.add(Message("litter.too_dry", header=header, share=share), doubt=True)
    if len(fresh) > 2 and (fresh == fresh[0]).all():
        flags.add(Message("litter.same_fresh", mass=float(fresh[0])), doubt=True)
