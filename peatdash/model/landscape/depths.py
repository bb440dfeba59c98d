"""Peat depths in metres, from a field or a raster that may hold any unit, classes or no data."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from peatdash.arrays import Array
from peatdash.formats.gis.values import Layer, Raster
from peatdash.formats.vocabulary import holds_word
from peatdash.messages import InputError, Message, Question, problem_at
from peatdash.model.landscape import fields, legend, lengths, tags, verdicts
from peatdash.model.landscape.asking import LayerQuestion
from peatdash.model.landscape.choices import DEPTH_UNITS, METRES_IN, NOT_PEAT, UNKNOWN, Choices
from peatdash.science.factors import PUBLISHED

MAX_CLASSES = 300
MAX_DEPTH_M = 30
_LISTED = 20  # depth classes that a message names
_MOST_CODES = 3  # more impossible values than this are not codes for no data
_APART = 1.5  # a code stands this many times above the deepest real value


@dataclass(frozen=True)
class DepthReader:
    """Reads one file's. Each is NaN where not known and 0 where there is no peat.

    Its methods add to `notes`, or raise `InputError`.
    """

    file: str
    choices: Choices
    notes: list[Message]
    has_own_no_data: bool = False  # whether the file declares a value for it
    raster: Raster | None = None  # that the values are a sample of

    def of_field(self, layer: Layer, field: str) -> tuple[Array, str]:
        """For each feature, and the unit that they were in. A range is read at its middle."""
        depths, unit = self._of_one(layer, field)
        if least := self.lower_end(layer, field):
            low, _ = replace(self, notes=[])._of_one(layer, least)
            middle = np.where(np.isnan(low), depths, (low + depths) / 2)
            depths = np.where(np.isnan(depths) | (depths < low), np.where(low, low, np.nan), middle)
            self._note(Message("map_layer.middle_depth", low=least, high=field))
        return depths, unit

    def lower_end(self, layer: Layer, field: str) -> str | None:
        """The field that makes a range with this one. A chosen one stands alone, but a contour."""
        if self.choices.has_latest_rules and (ends := fields.contours(layer))[1:] == [field]:
            return ends[0]
        if self.choices.read_plainly or "depth" in self.choices.fields:
            return None
        ends = fields.depth_ends(layer)
        return ends[0] if ends[1:] == [field] else None

    def _of_one(self, layer: Layer, field: str) -> tuple[Array, str]:
        stated = self.choices.depth_unit
        unit = stated or self._unit_in_name(field)
        labels, places = legend.by_label(layer.fields[field])
        raw = lengths.numbers_in(layer.fields[field])
        has_worded_blanks = any(each and lengths.is_blank(each) for each in labels)
        if raw is None or stated == "classes" or (has_worded_blanks and self._has_class(labels)):
            if unit == "classes":
                unit = self._unit_in_name(field) if raw is None else None
            known = self._classes(set(labels) - {""}, unit)
            return np.array([known.get(label, np.nan) for label in labels])[places], "classes"
        if unit is None and not self.choices.read_plainly and (units := lengths.unit_field(layer)):
            return self.metres(self.screened(raw) * lengths.scales(layer, units), "m"), units
        return self.metres(raw, unit), unit or ""

    def unit_of(self, raster: Raster) -> str | None:
        """As its band or its name says. Else fractions above 1, and no deeper than peat, are m."""
        if self.choices.depth_unit or self.choices.read_plainly:
            return self.choices.depth_unit
        if holds_word(self.file, "layers.of_heights"):
            return None
        values = self.real(raster.values)
        if not len(values):
            return None
        if stated := self._stated_unit(raster):
            unit, note = stated
            if values[-1] * METRES_IN[unit] < PUBLISHED["limit.suspect_thin_peat"]:
                return None
            self._note(note)
            return unit
        self._refuse_shares(values)
        if (values % 1).any() and values[0] >= 0 and 1 < values[-1] <= MAX_DEPTH_M:
            span = {"low": float(values[0]), "high": float(values[-1])}
            self._note(Message("map_layer.taken_as_metres", **span))
            return "m"
        return None

    def _stated_unit(self, raster: Raster) -> tuple[str, Message] | None:
        if unit := lengths.unit_of(raster.unit):
            return unit, Message("map_layer.unit_of_band", unit=unit)
        name = re.sub(
            r"(?i)\d+[ _-]?[cdm]?m(?![a-z])", "", PurePath(self.file).stem
        )  # a cell's size
        unit = lengths.unit_in_name(name)
        if unit and fields.names_depth(name) and not tags.is_typed(name, "peat"):
            return unit, Message("map_layer.unit_of_name", unit=unit)
        return None

    def _refuse_shares(self, values: Array) -> None:
        """For a map of the chance of peat, or of its share of each cell."""
        is_named = holds_word(self.file, "layers.share_field") and not fields.names_depth(self.file)
        if is_named and values[0] >= 0 and values[-1] <= 100:
            raise InputError(_as_shares(values)).at(self.file)

    def real(self, values: Array) -> Array:
        """Those of some distinct values that are not codes for no data."""
        screened = self.screened(values)
        return screened[~np.isnan(screened)]

    def screened(self, raw: Array) -> Array:
        """With NaN for the user's codes for no data, and for those that can be nothing else."""
        codes = list(self.choices.no_data.get("depth", ()))
        if not self.choices.read_plainly and self.choices.depth_unit != "mm":
            found = lengths.no_data_codes(np.unique(raw[np.abs(raw) > MAX_DEPTH_M]))
            for code in found:
                if legend.label(code) not in self.choices.depth_classes:
                    self._note(Message("map_layer.no_data", value=legend.label(code)))
                    codes.append(code)
        return np.where(lengths.among(raw, codes), np.nan, raw) if codes else raw

    def metres(self, raw: Array, unit: str | None) -> Array:
        raw = self.screened(raw)
        values = np.unique(raw[~np.isnan(raw)])
        if not len(values):
            return raw
        if unit != "classes":
            self._refuse_negatives(values)
        if unit is None:
            span = {"low": float(values[0]), "high": float(values[-1])}
            problem = Message("landscape.which_depth_unit", **span)
            if values[0] >= 0 and values[-1] <= 1 and (values % 1).any():
                problem = Message("map_layer.depths_or_shares", **span)
            raise Question(problem, "depth_unit", _likely_units(values)).at(self.file)
        if unit == "classes":
            labels = [legend.label(float(value)) for value in values[: MAX_CLASSES + 1]]
            known = self._classes(labels, None)
            table = np.array([*(known[label] for label in labels), np.nan])
            depths: Array = table[np.searchsorted(values, raw)]
            return depths
        self._check(values, unit)
        return raw / (1 / METRES_IN[unit])

    def _refuse_negatives(self, values: Array) -> None:
        """Depths below the surface, or heights. A code for no data stands beside real depths."""
        below = values[values < 0]
        if not len(below):
            return
        everywhere = self.real(self.raster.values) if self.raster else values
        has_depths = (values > 0).any() or (everywhere > 0).any()
        if not has_depths or (len(below) > 1 and (below % 1).any()):
            problem = Message("map_layer.negative_depths", low=float(below[0]))
            raise InputError(problem).at(self.file)

    def _check(self, values: Array, unit: str) -> None:
        """Against what peat can be."""
        is_possible = (values >= 0) & (values * METRES_IN[unit] <= MAX_DEPTH_M)
        odd, real = values[~is_possible], values[is_possible]
        if len(odd):
            problem = Message(
                "landscape.depth_range",
                value=legend.label(float(odd[0] if odd[0] < 0 else odd[-1])),
                unit=unit,
                limit=MAX_DEPTH_M,
            )
            stands_apart = odd[0] < 0 or all(map(lengths.may_be_no_data, odd.tolist()))
            is_far = len(real) > len(odd) and odd[0] > _APART * real[-1]
            if len(odd) <= _MOST_CODES and (stands_apart or is_far):
                codes = [legend.label(code) for code in odd.tolist()]
                raise LayerQuestion(problem, "no_data", "depth", codes).at(self.file)
            if odd[0] < 0:
                raise InputError(Message("map_layer.negative_depths", low=float(odd[0]))).at(
                    self.file
                )
            units = [each for each in _likely_units(values) if each != unit]
            raise Question(problem, "depth_unit", units).at(self.file)
        if self.choices.read_plainly:
            return
        deepest = float(values[-1])
        is_apart = len(values) > 2 and deepest > _APART * values[-2]
        if is_apart and lengths.may_be_no_data(deepest) and "depth" not in self.choices.no_data:
            code = legend.label(deepest)
            problem = Message(
                "map_layer.maybe_no_data", value=code, next=float(values[-2]), unit=unit
            )
            if not self.has_own_no_data:
                raise LayerQuestion(problem, "no_data", "depth", [code, ""]).at(self.file)
            self._note(Message("map_layer.taken_as_real", value=code, unit=unit))
        if unit != "m" and 0 < deepest * METRES_IN[unit] < PUBLISHED["limit.suspect_thin_peat"]:
            self._note(Message("map_layer.very_thin", unit=unit))

    def _classes(self, labels: Iterable[str], unit: str | None) -> dict[str, float]:
        """Metres for each depth class: as the user gave them, or else read from its label."""
        labels = sorted(labels)
        if len(labels) > MAX_CLASSES:
            problem = Message("landscape.many_depths", limit=MAX_CLASSES)
            raise Question(problem, "depth_unit", ("m", "cm")).at(self.file)
        depths, read, unread = {}, [], []
        for label in labels:
            if label in self.choices.depth_classes:
                given = self.choices.depth_classes[label]
                words = {NOT_PEAT: 0.0, UNKNOWN: np.nan}
                depths[label] = words[given] if isinstance(given, str) else given
            elif (depth := self._class_depth(label, unit)) is None:
                unread.append(label)
            else:
                depths[label] = depth
                if not np.isnan(depth):
                    read.append(f"{label} = {depth:g} m")
        ranges = [lengths.ends_m(label, "m") for label in unread]
        if unread and all(ranges) and unit is None and self.choices.depth_unit is None:
            problem = Message("map_layer.which_class_unit", classes=unread[:_LISTED])
            units = _likely_units(np.unique(np.concatenate(ranges)))
            raise Question(problem, "depth_unit", units).at(self.file)
        if unread:
            problem = Message("landscape.which_depths", classes=unread[:_LISTED])
            raise Question(problem, "depth_classes", unread).at(self.file)
        if read:
            self.notes.append(Message("landscape.depths_read", classes=read[:_LISTED]))
        return depths

    def _class_depth(self, label: str, unit: str | None) -> float | None:
        """The middle of a range, or an open one's limit. None where the label does not say."""
        if self.choices.read_plainly:
            depth = lengths.plain_depth_m(label)
        elif lengths.is_blank(label):
            return np.nan
        elif verdicts.is_not_peat(label):
            return 0.0
        elif (raw := lengths.numbers_in([label])) is not None:
            if raw[0] == 0 and unit:
                return 0.0
            if np.isnan(self.screened(raw)[0]):
                return np.nan
            depth = float(raw[0]) * METRES_IN[unit] if unit else None
        else:
            ends = lengths.ends_m(label, unit)
            depth = round(sum(ends) / len(ends), 9) if ends else None
        return depth if depth and 0 < depth <= MAX_DEPTH_M else None

    def _has_class(self, labels: Iterable[str]) -> bool:
        return any(label in self.choices.depth_classes for label in labels)

    def _unit_in_name(self, field: str) -> str | None:
        if not self.choices.read_plainly:
            return lengths.unit_in_name(field)
        ending = field.casefold().removesuffix(")")
        return next((u for u in ("m", "cm") if ending.endswith((f"_{u}", f" {u}", f"({u}"))), None)

    def _note(self, note: Message) -> None:
        self.notes.append(problem_at(self.file, note))


def _as_shares(values: Array) -> Message:
    low, high = float(values[0]), float(values[-1])
    return Message("map_layer.shares", low=low, high=high, half="0.5" if high <= 1 else "50")


def _likely_units(values: Array) -> list[str]:
    """Those that make the deepest a depth of peat come first."""
    if values[-1] <= MAX_DEPTH_M:
        return list(DEPTH_UNITS[:3])
    return ["cm", "classes"] if values[-1] <= 100 * MAX_DEPTH_M else ["mm", "classes"]
