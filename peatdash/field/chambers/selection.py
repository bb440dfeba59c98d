"""Which closures are wanted, where a table mixes some that do not measure the same thing."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.chambers.labels import Labeller
from peatdash.field.flux_cells import texts_of, where
from peatdash.field.flux_unfit import yes_and_no
from peatdash.field.sieve import Sieve
from peatdash.formats.tables import Column
from peatdash.formats.tables.cells import Cells
from peatdash.formats.tables.numbers import read_numbers
from peatdash.formats.tables.telling import ask_about
from peatdash.formats.vocabulary import holds_word, is_word
from peatdash.messages import InputError, Message, Question
from peatdash.science.factors import Factors

LIGHTS = ("dark", "light", "all")
TRENCHINGS = ("trenched", "untrenched", "all")
_LABELS = ("light", "treatment", "round", "plot", "block", "closure")
_MOST_LABELS = 20  # distinct cells, in an unused column that may hold such labels


@dataclass(frozen=True)
class Contrast:
    """The rows on each side of a difference, and the column that shows it."""

    key: str
    first: Mask
    second: Mask

    @property
    def mixed(self) -> bool:
        return bool(self.first.any() and self.second.any())


def by_radiation(cells: Cells, f: Factors) -> Contrast:
    """Dark is next to nothing beside the brightest, whatever the unit."""
    found = read_numbers(cells, Column(""))
    found.settle("comma" if "comma" in found.marks else "point")
    values = found.values[cells.codes]
    limit = f["chambers.darkest"] * np.nan_to_num(values).max()
    return Contrast("light", values <= limit, values > limit)


def _is_unshrouded(text: str) -> bool:
    """As in "no shroud" and "tanpa kain hitam"."""
    is_without = holds_word(text, "chambers.without") or holds_word(text, "chambers.off")
    return is_without and holds_word(text, "chambers.shroud")


def _lighting(key: str, cells: Cells) -> Contrast:
    bare = where(cells, _is_unshrouded)
    dark = where(cells, lambda text: holds_word(text, "chambers.dark")) & ~bare
    lit = where(cells, lambda text: holds_word(text, "chambers.lit")) | bare
    dark |= where(cells, lambda text: holds_word(text, "chambers.shroud")) & ~bare
    if key == "light":
        dark_code = where(cells, lambda text: is_word(text, "chambers.dark_code"))
        lit_code = where(cells, lambda text: is_word(text, "chambers.lit_code"))
        if (dark | dark_code).any() and (lit | lit_code).any():
            dark, lit = dark | dark_code, lit | lit_code
    return Contrast(key, dark & ~lit, lit & ~dark)


def _is_trenched(text: str) -> bool:
    return holds_word(text, "chambers.trenched") and not holds_word(text, "chambers.untrenched")


def _trenching(key: str, cells: Cells) -> Contrast:
    trenched = where(cells, _is_trenched)
    return Contrast(key, trenched, ~trenched)


def _answers(header: str, cells: Cells, test: Callable[[str, Cells], Contrast]) -> Contrast | None:
    """A column headed "Trenched" or "Dark" may hold yes and no."""
    answers = yes_and_no(cells)
    if answers is None or not answers[0].any():
        return None
    yes = answers[0]
    named = test("", Cells([header], np.zeros(1, np.int32)))
    if named.first[0]:
        return Contrast("", yes, ~yes)
    return Contrast("", ~yes, yes) if named.second[0] and test is _lighting else None


def _bare_words(remarks: Cells) -> Cells:
    """Without such remarks as "light rain" and "beside a trench"."""
    keys = ("chambers.dark", "chambers.lit", "chambers.trenched")
    texts = [text if any(is_word(text, key) for key in keys) else "" for text in texts_of(remarks)]
    return Cells(texts, remarks.codes)


def _contrast(labels: Labeller, test: Callable[[str, Cells], Contrast], key: str) -> Contrast:
    """From the first column that shows both sides, or else from the column `key`."""
    table = labels.table

    def shown(name: str, header: str, cells: Cells) -> Contrast:
        found = _answers(header, cells, test) or test(name, cells)
        return Contrast(name, found.first, found.second)

    found = {n: shown(n, table.read[n].header, labels[n]) for n in _LABELS if n in table}
    for contrast in found.values():
        if contrast.mixed:
            return contrast
    if key not in table.reading.columns:
        for header, cells in table.spare.items():
            if len(cells.values) > _MOST_LABELS or holds_word(header, "chambers.surroundings"):
                continue
            marks = _bare_words(cells) if is_word(header, "common.remarks") else cells
            if shown("", header, labels.filled(marks)).mixed:
                raise ask_about(table, header, Message("chambers.unused_contrast"), key)
    none = np.zeros(len(table), bool)
    return found.get(key, Contrast(key, none, none))


def _choose(
    sieve: Sieve, contrast: Contrast, option: str, choices: tuple[str, ...], given: str
) -> str:
    """Leaves out the side that is not wanted. Returns what is left: one of `choices`, or ""."""
    table = sieve.table
    sides = dict(zip(choices, (contrast.first, contrast.second), strict=False))
    if not contrast.mixed:
        alone = next((side for side, rows in sides.items() if rows.all()), "")
        if given in sides and not sides[given].any():
            raise InputError(Message("chambers.none_so_marked"))
        return alone
    header = table.read[contrast.key].header
    if not given:
        problem = "chambers.which_light" if option == "light" else "chambers.which_trenching"
        raise Question(Message(problem, header=header), option, choices)
    if given in sides:
        sieve.drop(~sides[given], Message("chambers.not_chosen"), contrast.key, lost=False)
    return given


def choose_light(sieve: Sieve, labels: Labeller, given: str, f: Factors) -> str:
    contrast = _contrast(labels, _lighting, "light")
    chosen = sieve.table.reading.columns.get("light", "")
    if not contrast.mixed and holds_word(chosen, "chambers.radiation"):
        contrast = by_radiation(labels["light"], f)
    return _choose(sieve, contrast, "light", LIGHTS, given)


def choose_trenching(sieve: Sieve, labels: Labeller, given: str) -> str:
    contrast = _contrast(labels, _trenching, "treatment")
    return _choose(sieve, contrast, "trenching", TRENCHINGS, given)
