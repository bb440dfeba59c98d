"""The area in which each tree was sampled."""

import math

import numpy as np

from peatdash.arrays import Array, Indices, Mask, last_given
from peatdash.field.kind import Options
from peatdash.field.sieve import Sieve
from peatdash.field.survey.areas import sizes_m2
from peatdash.field.survey.flags import Flags
from peatdash.field.survey.texts import (
    ask_to_use,
    header_of,
    numbers_in,
    spare,
    texts_in,
)
from peatdash.field.trees.kinds import KIND
from peatdash.formats.tables import InputTable, cell_place
from peatdash.formats.tables.cells import Cells
from peatdash.formats.vocabulary import folded, is_word
from peatdash.messages import Message, Question
from peatdash.science.factors import Factors

QUADRATS = {"two_quadrats": 2, "one_quadrat": 1}
DESIGNS = ("table", *QUADRATS, "stages", "one_area")
SUBPLOTS = ("parts", "samples", "nests")  # what the sub-plots of a plot are
M2_PER_HA = 1e4
_MOST_NESTS = 5
_SAME = 0.02  # the share by which a stated area may differ from the table's, for rounding


def areas_ha(
    sieve: Sieve,
    dbh: Array,
    plot: Indices,
    living: Mask,
    *,
    options: Options,
    factors: Factors,
    flags: Flags,
) -> Array:
    table = sieve.table
    design = options.choice("areas")
    if design in QUADRATS:
        flags.add(Message("trees.nested", design=Message(f"trees.choice.areas.{design}")))
        small_m2 = QUADRATS[design] * factors["tree_plot.quadrat"]
        large = dbh > factors["tree_plot.split"]
        return np.where(large, factors["tree_plot.large"], small_m2) / M2_PER_HA
    if design == "stages":
        flags.add(Message("trees.by_stage", design=Message("trees.choice.areas.stages")))
        stages = [dbh < factors["tree_stage.pole_from"], dbh < factors["tree_stage.tree_from"]]
        smaller_m2 = [factors["tree_stage.sapling"], factors["tree_stage.pole"]]
        m2: Array = np.select(stages, smaller_m2, factors["tree_stage.tree"])
        return m2 / M2_PER_HA
    stated = options.number("plot_area_ha")
    given = _written_once(_in_the_table(table, stated, living, flags), plot)
    if design == "table" and np.isnan(given[living]).all():
        _ask_about_unused(table, living, stated)
        _ask_about_nests(table, living)
    flags.stated("trees.stated_area", stated, given[living])
    areas = sieve.sizes(given, "plot_area_ha", stated=stated, ask="trees.ask_area", needed=living)
    if (largest := areas[living].max(initial=0)) > factors["survey_limit.plot_area"]:
        flags.add(Message("trees.vast", area=float(largest)), doubt=True)
    return np.where(areas > 0, areas, np.nan)


def _in_the_table(table: InputTable, stated: float | None, living: Mask, flags: Flags) -> Array:
    """An area outranks a size or a radius, and so does the user's own."""
    areas: Array = table["plot_area_ha"]
    shapes = {"plot_size": sizes_m2(table, "plot_size", side_unit="m")}
    if header_of(table, "plot_radius_m") != header_of(table, "dbh_cm"):
        shapes["plot_radius_m"] = math.pi * table["plot_radius_m"] ** 2
    for key, m2 in shapes.items():
        filled = np.isnan(areas) & (m2 > 0)
        if not (filled & living).any():
            continue
        found = m2[filled & living] / M2_PER_HA
        values = {"header": header_of(table, key), "areas": np.unique(found)[:4].tolist()}
        if stated is None:
            flags.add(Message("trees.area_from", **values))
            areas = np.where(filled, m2 / M2_PER_HA, areas)
        elif not np.allclose(found, stated, rtol=_SAME):
            flags.add(Message("trees.area_differs", **values), doubt=True)
    return areas


def _written_once(areas: Array, plot: Indices) -> Array:
    """Where each plot has an area on its first row alone, that is the whole plot's."""
    given = ~np.isnan(areas)
    first = np.diff(plot, prepend=-2) != 0
    heads_several = first & ~np.append(first[1:], True)
    if heads_several.sum() < 2 or (given & ~first).any():
        return areas
    return areas[last_given(first)]


def _ask_about_unused(table: InputTable, living: Mask, stated: float | None) -> None:
    """One stated area is no match for a column that gives a few different ones."""
    fewest = 1 if stated is None else 2
    for header, cells in spare(table, ["trees.header.area_vague"], "trees.header.other_area"):
        areas = numbers_in(cells)[living]
        if (areas > 0).all() and fewest <= len(np.unique(areas)) <= _MOST_NESTS:
            ask_to_use(table, header, Message("trees.ask_area_column"), ["plot_area_ha"])


def names_nests(cells: Cells, rows: Mask, *, sizes_too: bool) -> bool:
    """Whether a column sorts trees into stages such as pole and tree, or into small and large."""
    names = {folded(text) for text in texts_in(cells.only(rows))} - {""}
    lists = ("trees.value.stage", "trees.value.nest") if sizes_too else ("trees.value.stage",)
    return len(names) > 1 and all(any(is_word(name, key) for key in lists) for name in names)


def _ask_about_nests(table: InputTable, living: Mask) -> None:
    """One area for all would be wrong if each size of tree had its own."""
    columns = {header_of(table, key): table.cells(key) for key in ("subplot", "form", KIND)}
    for header, cells in (columns | dict(table.spare)).items():
        names = texts_in(cells.only(living))
        is_kind = KIND in table and header == header_of(table, KIND)
        is_nest = (is_kind or is_word(header, "trees.header.nest")) and len(names) > 1
        if is_nest or names_nests(cells, living, sizes_too=header == header_of(table, "subplot")):
            place = cell_place(table.layout.name, table.layout.header_row, header)
            problem = Message("trees.ask_nests", values=names[:4])
            raise Question(problem, "areas", ("stages", *QUADRATS, "one_area")).at(place)
