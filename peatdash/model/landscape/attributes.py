"""The layers' attributes, as the survey needs them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from peatdash.arrays import Array, Mask
from peatdash.caching import cached
from peatdash.formats.gis.values import Layer, Raster
from peatdash.messages import InputError, Message, Question, problem_at
from peatdash.model.landscape import (
    burn_cells,
    burn_dates,
    burn_fields,
    fields,
    legend,
    letters,
    widths,
)
from peatdash.model.landscape.burn_dates import BurnDates, BurnDays
from peatdash.model.landscape.choices import PURPOSES, Choices
from peatdash.model.landscape.depths import DepthReader
from peatdash.model.landscape.sorting import Sorting
from peatdash.science.factors import PUBLISHED

MAX_LEGEND = 300
MAX_FIRE_YEARS = 60


@dataclass
class Inputs:
    """The layers by role. Reading an attribute adds to `notes`, or raises `InputError`."""

    layers: Mapping[str, Layer]
    raster: Raster | None
    choices: Choices
    notes: list[Message] = field(default_factory=list)
    terrain: Raster | None = None
    whole: Mapping[str, Layer] = field(default_factory=dict)  # before `only`
    sortings: Mapping[str, Sorting] = field(default_factory=dict)

    def only(self, sortings: Mapping[str, Sorting]) -> "Inputs":
        """With the features that count. Canals are known by their numbers, so theirs all stay."""
        layers, notes = dict(self.layers), list(self.notes)
        for role, sorting in sortings.items():
            notes += [problem_at(sorting.file, note) for note in sorting.notes()]
            if not sorting.kept.any():
                del layers[role]
            elif role != "canals":
                layers[role] = _some_of(layers[role], sorting.kept)
        return replace(self, layers=layers, notes=notes, whole=self.layers, sortings=sortings)

    def field_for(self, purpose: str) -> str | None:
        """None where none is used."""
        role, _ = PURPOSES[purpose]
        if role not in self.layers:
            return None
        return fields.field_for(self.whole.get(role, self.layers[role]), purpose, self.choices)

    def labels(self, purpose: str) -> list[str] | None:
        name = self.field_for(purpose)
        if name is None:
            return None
        role, _ = PURPOSES[purpose]
        labels, places = legend.by_label(self.layers[role].fields[name])
        return list(map(labels.__getitem__, places.tolist()))

    def _kept(self, role: str) -> Mask:
        if role in self.sortings:
            return self.sortings[role].kept
        return np.full(len(self.layers[role].shapes), True)

    def _numbers(self, role: str) -> Sequence[int]:
        """Of the features that count, from 1."""
        return list((np.flatnonzero(self._kept(role)) + 1).tolist())

    def covers(self) -> list[str] | None:
        labels = self.labels("cover")
        if labels and len(set(labels)) > MAX_LEGEND:
            layer, name = self.layers["land_cover"], self.field_for("cover")
            problem = Message("landscape.long_legend", field=name, limit=MAX_LEGEND)
            others = [
                other
                for other, values in layer.fields.items()
                if 1 < len(set(values)) <= MAX_LEGEND
            ]
            raise Question(problem, "cover", others).at(layer.name)
        is_unsaid = "kfcp" not in (self.field_for("cover") or "").casefold()
        if labels and is_unsaid and not self.choices.read_plainly:
            taken = sorted(legend.letters(set(labels)))
            if taken and not self.doubtful_letters():
                name = self.field_for("cover")
                self.notes.append(Message("map_layer.taken_as_kfcp", field=name, letters=taken))
        return labels

    def doubtful_letters(self) -> list[str]:
        if self.choices.read_plainly:
            return []
        labels = set(self.labels("cover") or ())
        if self.contrary_letters:
            return legend.letters(labels)
        return legend.doubtful_letters(labels, self.field_for("cover") or "")

    @cached
    def contrary_letters(self) -> list[str]:
        """Each letter that another field describes as something which KFCP's class is not."""
        name = None if self.choices.read_plainly else self.field_for("cover")
        return letters.contrary(self.layers["land_cover"], name, self.choices) if name else []

    def large_canals(self) -> Mask:
        """Which canals the equations hold for. A width that is missing, or 0, is not known."""
        narrowest, kept = PUBLISHED["limit.canal_width"], self._kept("canals")
        metres = np.full(len(kept), np.nan)
        if name := self.field_for("width"):
            layer, numbers = _some_of(self.layers["canals"], kept), self._numbers("canals")
            metres[kept] = widths.widths_m(layer, name, numbers, self.notes, self.choices)
        known = metres > 0
        narrow = known & (metres < narrowest)
        if narrow.any():
            count = int(narrow.sum())
            self.notes.append(Message("landscape.narrow", count=count, limit=narrowest))
        if count := int((kept & ~known).sum()):
            self.notes.append(Message("landscape.no_width", count=count, limit=narrowest))
            if self.choices.has_latest_rules:
                self.notes += widths.doubts(_some_of(self.layers["canals"], kept & ~known))
        return kept & ~narrow

    @cached
    def burn_dates(self) -> BurnDates:
        name, numbers = self.field_for("burn_year"), self._numbers("burns")
        return burn_dates.read(self.layers["burns"], name, self.choices, numbers)

    def burn_years(self) -> Array | None:
        if "burns" not in self.layers:
            return None
        years, file = self.burn_dates.years, self.layers["burns"].name
        if len(np.unique(years[years > 0])) > MAX_FIRE_YEARS:
            raise InputError(Message("landscape.many_years", limit=MAX_FIRE_YEARS)).at(file)
        self.notes += [problem_at(file, note) for note in self.burn_dates.notes]
        name = self.field_for("burn_year")
        is_taken = self.choices.has_latest_rules and "burn_year" not in self.choices.fields
        is_of_cells = name == burn_cells.field_of(self.layers["burns"])
        if name and is_taken and not is_of_cells and not burn_fields.is_own(name):
            self.notes.append(problem_at(file, Message("map_layer.taken_as_fire_date", field=name)))
        if undated := int(np.isnan(years).sum()):
            self.notes.append(Message("landscape.undated_burns", count=undated))
        return years

    def depths(self, file: str) -> DepthReader:
        has_own_no_data = self.raster is not None and self.raster.declares_no_data
        return DepthReader(file, self.choices, self.notes, has_own_no_data, self.raster)

    def has_depth_contours(self) -> bool:
        """Their polygons may lie one within another."""
        if self.raster is not None or not self.choices.has_latest_rules:
            return False
        return self.field_for("depth") in fields.contours(self.layers["peat"])

    def feature_depths(self) -> Array | None:
        """Metres for each feature of the peat layer, as `metres` gives them."""
        name = None if self.raster is not None else self.field_for("depth")
        if name is None:
            return None
        layer = self.layers["peat"]
        depths, _ = self.depths(layer.name).of_field(layer, name)
        return depths

    def metres(self, file: str, raw: Array, unit: str | None) -> Array:
        """A raster's depths in metres, with NaN where not known and 0 where there is no peat."""
        return self.depths(file).metres(raw, unit or self.raster_unit)

    @cached
    def raster_unit(self) -> str | None:
        return self.depths(self.raster.name).unit_of(self.raster) if self.raster else None


def burn_days(inputs: Inputs) -> BurnDays:
    """The day of each feature of `inputs.layers["burns"]`, or NaT where only a year is known."""
    return inputs.burn_dates.days if "burns" in inputs.layers else np.array([], "datetime64[D]")


def _some_of(layer: Layer, kept: Mask) -> Layer:
    if kept.all():
        return layer
    flags = kept.tolist()
    values = {name: list(compress(each, flags)) for name, each in layer.fields.items()}
    return replace(layer, shapes=layer.shapes[kept], fields=values)
