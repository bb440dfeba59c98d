"""KLHK's land-cover names and codes in a table of strata, where KFCP's classes are wanted."""

from collections.abc import Iterator

from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells, as_text, is_missing
from peatdash.formats.vocabulary import holds_word, meanings
from peatdash.messages import InputError, Message
from peatdash.model.landscape.legend import klhk_code
from peatdash.science.factors import PUBLISHED
from peatdash.science.national import klhk_classes

StratumKeys = dict[str, object]


def code_in(text: str) -> str | None:
    """An abbreviation counts only as KLHK spells it, and not one letter, which may be anyone's."""
    for short_code, spellings in meanings("layers.klhk_short").items():
        if len(text) > 1 and text in spellings:
            return short_code
    code = klhk_code(text)
    return None if code is None else str(code)


def _is_near_a_canal(stratum: StratumKeys) -> bool | None:
    """None where the row does not show it. Between canals, no land is farther than half way."""
    limit = PUBLISHED["limit.class_b_distance"]
    distance, spacing = stratum.get("canal_distance_m"), stratum.get("canal_spacing_m")
    if isinstance(distance, float):
        return distance < limit
    if isinstance(spacing, float) and spacing / 2 <= limit:
        return True
    return None


def with_class(stratum: StratumKeys, table: InputTable, index: int) -> StratumKeys:
    """The row with KFCP's class. KLHK's code, and the crop that it implies, fill empty cells."""
    cover = str(stratum["land_cover"])
    if not cover.isdigit():
        return stratum
    klhk = klhk_classes()[int(cover)]
    if klhk.land_cover is None:
        problem = Message("strata_table.klhk_no_class", name=klhk.name["id"])
        raise InputError(problem).at(table.place(index, "land_cover"))
    implied: StratumKeys = {"klhk_code": klhk.code}
    if klhk.crop:
        implied["crop"] = klhk.crop
    cover = klhk.land_cover
    if klhk.near_canal and _is_near_a_canal(stratum):
        cover = klhk.near_canal
    return implied | stratum | {"land_cover": cover}


def notes(strata: list[StratumKeys], table: InputTable) -> Iterator[Message]:
    taken: dict[tuple[str, str], None] = {}
    open_rows = []
    crop_rows = []
    for index, stratum in enumerate(strata):
        cover = str(stratum["land_cover"])
        if not cover.isdigit():
            continue
        klhk = klhk_classes()[int(cover)]
        if klhk.land_cover is None:
            continue
        taken[klhk.name["id"], str(with_class(stratum, table, index)["land_cover"])] = None
        if klhk.near_canal and _is_near_a_canal(stratum) is None:
            open_rows.append(table.row_name(index))
        if klhk.crop and "crop" not in stratum:
            crop_rows.append(table.row_name(index))
    if taken:
        pairs = [f"{name} → {cover}" for name, cover in taken]
        yield Message("strata_table.klhk_taken", pairs=pairs)
    if open_rows:
        limit = PUBLISHED["limit.class_b_distance"]
        yield Message("strata_table.klhk_far", count=len(open_rows), row=open_rows[0], limit=limit)
    if crop_rows:
        yield Message("strata_table.klhk_crop", count=len(crop_rows), row=crop_rows[0])


def is_column_of_them(header: str, cells: Cells) -> bool:
    """The header must speak of cover too, since years such as 2010 are also codes."""
    if not holds_word(header, "strata.cover_word"):
        return False
    return all(code_in(as_text(cell)) for cell in cells.values if not is_missing(cell))
