"""Whether each row is of litter or of understorey."""

import numpy as np

from peatdash.arrays import Mask
from peatdash.field.litter.parts import are_of_understorey
from peatdash.field.sieve import Sieve, blank
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import texts_in
from peatdash.formats.tables import skipping
from peatdash.formats.tables.cells import Cells, is_missing
from peatdash.formats.tables.telling import ask_to_skip
from peatdash.formats.vocabulary import is_word, meanings
from peatdash.messages import Message

POOLS = meanings("litter.value")
_LITTER = "litter.value.litter"
_UNDERSTOREY = "litter.value.understorey"


def names_pools(_: str, cells: Cells) -> bool:
    """For `Column.takes`: every row has a word, and they are kinds of litter or both pools."""
    if len(cells.values) > skipping.MOST_LABELS:
        return False
    texts = [text for text in texts_in(cells) if not is_missing(text)]
    litter = [is_word(text, _LITTER) for text in texts]
    has_both = any(litter) and any(is_word(text, _UNDERSTOREY) for text in texts)
    is_filled = cells.filled().mean() > 0.9 if texts else False
    return bool(is_filled and (has_both or (all(litter) and len(texts) > 1)))


def rows_by_pool(sieve: Sieve, flags: Flags) -> dict[str, Mask]:
    pool = sieve.table["pool"]
    if blank(pool).all():
        _ask_about_unused(sieve)
        if are_of_understorey(sieve.table, flags):
            pool = np.full(len(pool), "understorey")
        else:
            pool = np.full(len(pool), "litter")
            flags.add(Message("litter.all_litter"))
    sieve.drop(blank(pool), Message("litter.out.pool"), "pool")
    return {name: sieve.kept & (pool == name) for name in POOLS}


def _ask_about_unused(sieve: Sieve) -> None:
    table = sieve.table
    for header, cells in table.sorters.items():
        living = [text for text in skipping.labels(cells) if is_word(text, _UNDERSTOREY)]
        is_open = "pool" not in table.reading.columns and len(cells.values) > 1
        if living and is_open and not skipping.is_settled(header, table.reading):
            raise ask_to_skip(table, header, Message("litter.ask_living", text=living[0]), living)
