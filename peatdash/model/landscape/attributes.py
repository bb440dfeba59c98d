"""Which field of each layer holds what, and its values as the survey needs them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.gis.values import Layer, Raster
from peatdash.messages import InputError, Message, Question
from peatdash.model.landscape import legend
from peatdash.model.landscape.choices import DEPTH_UNITS, NOT_PEAT, PURPOSES, UNKNOWN, Choices
from peatdash.science.factors import PUBLISHED
from peatdash.text import numbers

MAX_LEGEND = 300
MAX_FIRE_YEARS = 60
MAX_DEPTH_M = 30


@dataclass
class Inputs:
    """The layers by role. Reading an attribute adds to `notes`, or raises `InputError`."""

    layers: Mapping[str, Layer]
    raster: Raster | None
    choices: Choices
    notes: list[Message] = field(default_factory=list)

    def field_for(self, purpose: str) -> str | None:
        role, pattern, needed = PURPOSES[purpose]
        if (layer := self.layers.get(role)) is None:
            return None
        name = self.choices.fields.get(purpose)
        if name is None:
            likely = [name for name in layer.fields if re.search(pattern, name.casefold())]
            if purpose == "cover":
                likely = _klhk_fields(layer) or likely or list(layer.fields)
            # Several names are harmless, but several legends or years are the user's to choose.
            name = likely[0] if len(likely) == 1 or (likely and "name" in purpose) else ""
            if not name and likely:
                needed = True
        else:
            name = next((each for each in layer.fields if each.casefold() == name.casefold()), name)
        if name in layer.fields or not (name or needed):
            return name or None
        what = Message(f"landscape.field.{purpose}")
        if not layer.fields:
            raise InputError(Message("landscape.no_fields", what=what)).at(layer.name)
        problem = Message("landscape.which_field", what=what, fields=list(layer.fields))
        raise Question(problem, purpose, list(layer.fields)).at(layer.name)

    def labels(self, purpose: str) -> list[str] | None:
        name = self.field_for(purpose)
        return (
            None if name is None else [legend.label(v) for v in self._layer(purpose).fields[name]]
        )

    def _layer(self, purpose: str) -> Layer:
        return self.layers[PURPOSES[purpose][0]]

    def _parsed(self, purpose: str, parse: Callable[[Any], float]) -> Array | None:
        """A number for each feature, or NaN where its value is missing."""
        if (name := self.field_for(purpose)) is None:
            return None
        layer = self._layer(purpose)
        values = np.full(len(layer.shapes), np.nan)
        for index, value in enumerate(layer.fields[name]):
            try:
                values[index] = parse(value) if legend.label(value) else np.nan
            except ValueError:
                problem = Message(
                    f"landscape.bad.{purpose}", value=str(value)[:60], field=name, number=index + 1
                )
                raise InputError(problem).at(layer.name) from None
        return values

    def covers(self) -> list[str] | None:
        labels = self.labels("cover")
        if labels and len(set(labels)) > MAX_LEGEND:
            layer = self._layer("cover")
            problem = Message(
                "landscape.long_legend", field=self.field_for("cover"), limit=MAX_LEGEND
            )
            raise Question(problem, "cover", list(layer.fields)).at(layer.name)
        return labels

    def large_canals(self) -> np.ndarray:
        """Which canals the equations hold for. A width that is missing, or 0, is not known."""
        narrowest, count = PUBLISHED["limit.canal_width"], len(self.layers["canals"].shapes)
        widths = self._parsed("width", lambda value: _number(value, r"\s*m(eter)?$"))
        widths = np.full(count, np.nan) if widths is None else np.where(widths > 0, widths, np.nan)
        if narrow := int((widths < narrowest).sum()):
            self.notes.append(Message("landscape.narrow", count=narrow, limit=narrowest))
        if unknown := int(np.isnan(widths).sum()):
            self.notes.append(Message("landscape.no_width", count=unknown, limit=narrowest))
        large: np.ndarray = ~(widths < narrowest)
        return large

    def burn_years(self) -> Array | None:
        years = self._parsed("burn_year", _year)
        if years is None:
            return None
        if len(set(years[years > 0])) > MAX_FIRE_YEARS:
            problem = Message("landscape.many_years", limit=MAX_FIRE_YEARS)
            raise InputError(problem).at(self._layer("burn_year").name)
        if undated := int(np.isnan(years).sum()):
            self.notes.append(Message("landscape.undated_burns", count=undated))
        return years

    def feature_depths(self) -> Array | None:
        """Metres for each feature of the peat layer, as `metres` gives them."""
        labels = None if self.raster else self.labels("depth")
        if labels is None:
            return None
        name, layer = (self.field_for("depth") or "").casefold(), self._layer("depth")
        in_name = re.search(r"[_ (](c?m)\)?$", name)
        try:
            raw = self._parsed("depth", lambda value: _number(value, "$"))
        except InputError:
            raw = None
        unit = "classes" if raw is None else self.choices.depth_unit or (in_name and in_name[1])
        if raw is None or unit == "classes":
            known = self._classes(layer.name, set(labels) - {""})
            return np.array([known.get(label, np.nan) for label in labels])
        return self.metres(layer.name, raw, unit)

    def metres(self, file: str, raw: Array, unit: str | None) -> Array:
        """Depths in metres, with NaN where not known and 0 where there is no peat."""
        values = np.unique(raw[~np.isnan(raw)])
        if not len(values):
            return raw
        if unit is None:
            problem = Message(
                "landscape.which_depth_unit", low=float(values[0]), high=float(values[-1])
            )
            raise Question(problem, "depth_unit", DEPTH_UNITS).at(file)
        if unit == "classes":
            labels = [legend.label(float(value)) for value in values[: MAX_LEGEND + 1]]
            known = self._classes(file, labels)
            table = np.array([*(known[label] for label in labels), np.nan])
            depths: Array = table[np.searchsorted(values, raw)]
            return depths
        scale = 100 if unit == "cm" else 1
        if values[0] < 0 or values[-1] > MAX_DEPTH_M * scale:
            worst = float(values[0] if values[0] < 0 else values[-1])
            problem = Message("landscape.depth_range", value=worst, unit=unit, limit=MAX_DEPTH_M)
            raise Question(problem, "depth_unit", DEPTH_UNITS).at(file)
        return raw / scale

    def _classes(self, file: str, labels: Iterable[str]) -> dict[str, float]:
        given, labels = self.choices.depth_classes, sorted(labels)
        if len(labels) > MAX_LEGEND:
            problem = Message("landscape.many_depths", limit=MAX_LEGEND)
            raise Question(problem, "depth_unit", DEPTH_UNITS).at(file)
        depths = {label: given.get(label) or legend.depth_in(label) for label in labels}
        if open_ := [label for label, depth in depths.items() if depth is None]:
            problem = Message("landscape.which_depths", classes=open_[:20])
            raise Question(problem, "depth_classes", open_).at(file)
        if read := [f"{k} = {v:g} m" for k, v in depths.items() if k not in given]:
            self.notes.append(Message("landscape.depths_read", classes=read[:20]))
        metres = {NOT_PEAT: 0.0, UNKNOWN: np.nan}
        return {k: v if isinstance(v, float) else metres[str(v)] for k, v in depths.items()}


def _klhk_fields(layer: Layer) -> list[str]:
    """The fields that are mostly KLHK classes. A code and its name count as one field."""
    found: dict[tuple[int | None, ...], str] = {}
    for name, values in layer.fields.items():
        codes = tuple(legend.klhk_code(legend.label(value)) for value in values[:2000])
        # Years such as 2006 and 2014 are codes too, so a field of years is passed over.
        if codes.count(None) < len(codes) / 2 and not re.search(
            PURPOSES["burn_year"][1], name.casefold()
        ):
            found.setdefault(codes, name)
    return list(found.values())


def _number(value: Any, suffix: str) -> float:
    if isinstance(value, int | float):
        return float(value)
    return numbers.parse(re.sub(suffix, "", str(value).strip(), flags=re.IGNORECASE))


def _year(value: Any) -> float:
    text = legend.label(value)
    years = re.findall(r"(?<!\d)((?:19|20)\d\d)(?:[01]\d[0-3]\d)?(?!\d)", text)
    if len(set(years)) != 1:
        raise ValueError(text)
    return float(years[0])
