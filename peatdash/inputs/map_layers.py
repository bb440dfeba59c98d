"""A user's map files with their choices about them, and the landscape that they make."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from types import MappingProxyType
from typing import TYPE_CHECKING, Self
from weakref import WeakValueDictionary

from peatdash.caching import Recent
from peatdash.formats.decoding import Upload
from peatdash.inputs.shared_files import SharedFile
from peatdash.messages import InputError, Message, Question, problem_at
from peatdash.model.landscape.choices import PURPOSES, RASTERS, ROLES, Choices, purposes
from peatdash.paths import DATA_DIR

if TYPE_CHECKING:  # the GIS libraries load only once there is a layer to read
    from peatdash.formats.gis.values import Layer, Raster, ShapeKind
    from peatdash.model.landscape.account import LayerAccount
    from peatdash.model.landscape.attributes import Inputs
    from peatdash.model.landscape.landscape import Landscape
    from peatdash.model.landscape.sorting import Sorting
    from peatdash.model.landscape.survey import Survey

Progress = Callable[[float], object]

EXAMPLE_DIR = DATA_DIR / "examples" / "landscape"
_EXAMPLE_FILES = {
    "boundary": "units.geojson",
    "land_cover": "land_cover.geojson",
    "canals": "canals.geojson",
    "peat": "peat.geojson",
    "dams": "dams.geojson",
    "burns": "burns.geojson",
}
_MOST_CLASSES = 30
_LAND = {"boundary", "land_cover", "peat"}
_SHAPES: "dict[str, ShapeKind]" = {"canals": "line", "dams": "point"}


class _Built:
    """What has been made from one set of files, under the last few sets of choices."""

    def __init__(self) -> None:
        self.surveys: Recent[Survey] = Recent(3)
        self.landscapes: Recent[Landscape] = Recent(8)
        self.fields: Recent[str | None] = Recent(2 * len(PURPOSES))
        self.sortings: Recent[Sorting] = Recent(2 * len(ROLES))
        self.accounts: Recent[LayerAccount] = Recent(2 * len(ROLES))


_built: WeakValueDictionary[Hashable, _Built] = WeakValueDictionary()


@dataclass(frozen=True)
class MapLayers:
    """A value. All those with the same files share what has been read and surveyed."""

    files: Mapping[str, tuple[SharedFile, ...]] = field(default_factory=dict)  # by role
    choices: Choices = field(default_factory=Choices)
    invented: bool = False
    _built: _Built = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "files", MappingProxyType(dict(self.files)))
        contents = [
            (role, file.name, file.content.digest)
            for role, files in self.files.items()
            for file in files
        ]
        key = (self.invented, *sorted(contents))
        object.__setattr__(self, "_built", _built.setdefault(key, _Built()))

    @classmethod
    def of(cls, uploads: Mapping[str, Iterable[Upload]], choices: Choices) -> Self:
        files = {role: tuple(map(SharedFile.of, each)) for role, each in uploads.items()}
        return cls(files, choices)

    @classmethod
    def example(cls, language: str) -> Self:
        uploads = {
            role: [Upload(name, (EXAMPLE_DIR / name).read_bytes())]
            for role, name in _EXAMPLE_FILES.items()
        }
        choices = Choices.check({"language": language, "drained_year": 1998})
        return replace(cls.of(uploads, choices), invented=True)

    def choosing(self, **changes: object) -> Self:
        return replace(self, choices=self.choices.changed(**changes))

    def renewed(self) -> Self:
        """Without the ways of surveying and dividing that only older work has."""
        return self.choosing(
            split_by=None,
            wide_bands=False,
            canals_as_drawn=False,
            read_plainly=False,
            read_as_format_5=False,
        )

    def answering(self, table: str, key: str, value: object) -> Self:
        """Set one entry of a choice that is a table, such as `crs`."""
        return self.choosing(**{table: getattr(self.choices, table) | {key: value}})

    def keeping(self, role: str, answers: Mapping[str, bool]) -> Self:
        """Say whether the features with each FIELD:VALUE count."""
        return self.answering("keep", role, self.choices.keep.get(role, {}) | dict(answers))

    def with_files(self, role: str, new: Iterable[SharedFile]) -> Self:
        """Replace one layer, or remove it, and forget what was said about the old one."""
        stale = {role, *purposes(role)}
        changes: dict[str, object] = {"read_plainly": False, "read_as_format_5": False}
        has_depths = role == "depth" or (role == "peat" and "depth" not in self.files)
        if has_depths:
            stale.add("depth")
            changes |= {"depth_unit": None, "depth_classes": {}}
        for table in ("crs", "layer", "fields", "keep", "no_data"):
            answers = getattr(self.choices, table)
            changes[table] = {key: answers[key] for key in answers if key not in stale}
        if role == "burns":
            changes |= {"burn_year": None, "burn_date_order": None}
        if role == "canals":
            changes["canals_as_drawn"] = False
        files = {**self.files, role: tuple(new)}
        if not files[role]:
            del files[role]
        invented = self.invented and bool(files)
        return replace(self.choosing(**changes), files=files, invented=invented)

    def has_canals_of(self, other: Self) -> bool:
        """Whether a canal's number means the same in both."""
        same_files = self.files.get("canals") == other.files.get("canals")
        return same_files and self.choices.layer.get("canals") == other.choices.layer.get("canals")

    def layer(self, role: str) -> "Layer":
        """Any role but those of `RASTERS`. Raises `InputError`."""
        from peatdash.formats import gis
        from peatdash.model.landscape.ordering import likeliest_layers
        from peatdash.model.landscape.scar_years import one_year_each

        files, shapes = self.files[role], _SHAPES.get(role, "polygon")
        crs, layer = self.choices.crs.get(role), self.choices.layer.get(role)
        uploads = [file.upload for file in files]
        outlines = role == "canals" and not self.choices.canals_as_drawn
        plainly = self.choices.read_plainly
        are_scars = role == "burns" and not plainly
        dating = (self.choices.fields.get("burn_year"), self.choices.has_latest_rules)

        def read() -> "Layer":
            found = gis.read_layer(
                uploads, shapes, crs=crs, layer=layer, outlines=outlines, plainly=plainly
            )
            return one_year_each(found, self.choices) if are_scars else found

        key = (_names(files), shapes, crs, layer, outlines, plainly, are_scars and dating)
        try:
            return files[0].content.layers.get(key, read)
        except Question as question:
            if question.option != "layer":
                raise
            names = likeliest_layers(question.choices, role)
            raise Question(question.problems[0], "layer", names) from None

    def raster(self, role: str) -> "Raster":
        """Raises `InputError`. A depth's codes for no data are still in it."""
        if role == "depth":
            return self._raster(role)
        return self._raster(role, (*self.choices.no_data.get(role, ()), *self._codes_in(role)))

    def _raster(self, role: str, no_data: tuple[float, ...] = ()) -> "Raster":
        from peatdash.formats import gis

        files, crs, plainly = (
            self.files[role],
            self.choices.crs.get(role),
            self.choices.read_plainly,
        )
        uploads = [file.upload for file in files]
        read = partial(gis.read_raster, uploads, crs=crs, no_data=no_data, plainly=plainly)
        return files[0].content.rasters.get((_names(files), crs, no_data, plainly), read)

    def _codes_in(self, role: str) -> list[float]:
        """Values of a raster that can only mean no data, though it does not declare them."""
        from peatdash.model.landscape.lengths import no_data_codes

        return [] if self.choices.read_plainly else no_data_codes(self._raster(role).values)

    def depth_classes(self) -> list[str]:
        """The depth raster's values, if they are few enough to be classes. Raises `InputError`."""
        from peatdash.model.landscape.depths import DepthReader
        from peatdash.model.landscape.legend import label

        if "depth" not in self.files:
            return []
        values = DepthReader("", self.choices, []).real(self.raster("depth").values)
        may_be = len(values) <= _MOST_CLASSES
        if may_be and self.choices.depth_unit != "classes":
            may_be = not (values % 1).any()
        return [label(float(value)) for value in values] if may_be else []

    def read(self, role: str) -> "Layer | Raster":
        return self.raster(role) if role in RASTERS else self.layer(role)

    def inputs(self, *roles: str) -> "Inputs":
        """The layers of `roles`, or of every role, with the features that count.

        Raises `InputError`.
        """
        from peatdash.model.landscape.attributes import Inputs
        from peatdash.model.landscape.legend import label

        roles = roles or tuple(self.files)
        notes = [Message("landscape.invented")] if self.invented else []
        for role in roles:
            read = self.read(role)
            codes = self._codes_in(role) if role == "terrain" else []
            own = [
                *read.notes,
                *(Message("map_layer.no_data", value=label(code)) for code in codes),
            ]
            notes += [problem_at(read.name, note) for note in own]
        layers = {role: self.layer(role) for role in roles if role not in RASTERS}
        rasters = {role: self.raster(role) for role in roles if role in RASTERS}
        whole = Inputs(layers, rasters.get("depth"), self.choices, notes, rasters.get("terrain"))
        return whole.only({role: self.sorting(role) for role in layers})

    def field_for(self, purpose: str) -> str | None:
        """The field in use: "" for none, and None while the user has yet to say."""
        from peatdash.model.landscape.fields import field_for

        def find() -> str | None:
            role, _ = PURPOSES[purpose]
            try:
                return field_for(self.layer(role), purpose, self.choices) or ""
            except InputError:
                return None

        return self._built.fields.get((purpose, self.choices.for_survey()), find)

    def sorting(self, role: str) -> "Sorting":
        """Which features of a layer count. Raises `InputError`."""
        from peatdash.model.landscape.sorting import sort

        key = (role, self.choices.for_survey())
        return self._built.sortings.get(key, lambda: sort(self.layer(role), role, self.choices))

    def account(self, role: str) -> "LayerAccount":
        """What was understood of one layer. Raises `InputError`."""
        from peatdash.model.landscape.account import account

        def make() -> "LayerAccount":
            return account(self.inputs(role), role, has_depth_raster="depth" in self.files)

        return self._built.accounts.get((role, self.choices.for_survey()), make)

    def unclassed(self) -> list[str]:
        """The legend's entries on the surveyed land that the user has yet to give a class."""
        from peatdash.model.landscape import legend

        if "land_cover" not in self.files:
            return []
        labels = dict.fromkeys(piece.label for piece in self.survey().pieces if piece.label)
        letters = self.account("land_cover").letters
        return [
            label
            for label in labels
            if label not in self.choices.classes
            and (label in letters or legend.default_cover(label) is None)
        ]

    def survey(self, progress: Progress | None = None) -> "Survey":
        from peatdash.model.landscape.survey import survey

        def make() -> "Survey":
            inputs = self.inputs()
            if inputs.raster is not None and not _LAND & self.files.keys():
                inputs = _on_footprint(inputs, inputs.raster)
            return survey(inputs, progress)

        return self._built.surveys.get(self.choices.for_survey(), make)

    def landscape(self, progress: Progress | None = None) -> "Landscape":
        from peatdash.model.landscape.landscape import Landscape

        def make() -> Landscape:
            survey = self.survey(progress)
            if unclassed := self.unclassed():
                raise self.account("land_cover").question_about(unclassed)
            return Landscape(survey, self.choices)

        return self._built.landscapes.get(self.choices.model_dump_json(), make)


def _on_footprint(inputs: "Inputs", depths: "Raster") -> "Inputs":
    """With the land on which the depth raster has values, as the peat layer."""
    from peatdash.formats.gis.footprint import WithinFootprint, footprint

    screened = inputs.depths(depths.name).screened
    layers = {**inputs.layers, "peat": footprint(depths, screened)}
    inputs.notes.append(problem_at(depths.name, Message("map_layer.as_extent")))
    return replace(inputs, layers=layers, raster=WithinFootprint(depths, screened))


def _names(files: Iterable[SharedFile]) -> tuple[tuple[str, str], ...]:
    return tuple((file.name, file.content.digest) for file in files)
