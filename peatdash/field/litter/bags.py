"""Taking the bag's mass off the masses that include it."""

import numpy as np

from peatdash.arrays import Array
from peatdash.field.kind import Options
from peatdash.field.litter.headers import is_gross, is_net, key_of
from peatdash.field.sieve import Sieve, filled
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import header_of
from peatdash.formats.tables import InputTable, cell_place
from peatdash.messages import Message, Question

BAGS = ("included", "excluded")
MASSES = ("dry_g", "fresh_g", "subsample_fresh_g", "subsample_dry_g")


def net_masses(sieve: Sieve, table: InputTable, options: Options, flags: Flags) -> dict[str, Array]:
    """By key. A row with a bag of unknown mass has no mass."""
    stated = options.number("tare_g")
    tare = filled(table["tare_g"], stated)
    gross = _gross_keys(table, options.choice("bag") or ("included" if stated else ""))
    if gross:
        headers = [header_of(table, key) for key in gross]
        if np.isnan(tare).all():
            question = Question(Message("litter.ask_tare", headers=headers), "tare_g")
            raise question.at(table.layout.name)
        weighed = np.any([table[key] > 0 for key in gross], axis=0)
        sieve.drop(weighed & ~(tare >= 0), Message("litter.out.no_tare"), "tare_g")
        flags.add(Message("litter.net", headers=headers))
    elif "tare_g" in table:
        flags.unused_columns.append(header_of(table, "tare_g"))
    return {
        key: np.where(table[key] == 0, 0, table[key] - tare) if key in gross else table[key]
        for key in MASSES
    }


def _gross_keys(table: InputTable, choice: str) -> list[str]:
    """Where no header says, the bag that was weighed is the one that went into the oven."""
    if choice == "excluded":
        return []
    headers = {key: header_of(table, key) for key in MASSES if key in table}
    if said := [key for key, header in headers.items() if is_gross(header)]:
        return said
    oven = [key for key in headers if key != "fresh_g" and not is_net(headers[key])]
    if choice:
        return oven
    beside_gross = any(is_gross(header) and key_of(header) for header in table.spare)
    if oven and not beside_gross and (table["tare_g"] > 0).any():
        problem = Message("litter.ask_bag", headers=[headers[key] for key in oven])
        place = cell_place(table.layout.name, table.layout.header_row, header_of(table, "tare_g"))
        raise Question(problem, "bag", BAGS).at(place)
    return []
