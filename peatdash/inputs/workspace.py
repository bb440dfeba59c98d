"""A user's map files with their choices about them, and the landscape that they make."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self

from peatdash.formats.decoding import Upload
from peatdash.messages import Message, problem_at
from peatdash.model.landscape.choices import Choices, purposes
from peatdash.paths import DATA_DIR

if TYPE_CHECKING:  # the GIS libraries load only once there is a layer to read
    from peatdash.formats.gis.values import ShapeKind
    from peatdash.model.landscape.attributes import Inputs
    from peatdash.model.landscape.landscape import Landscape
    from peatdash.model.landscape.survey import Survey

EXAMPLE_DIR = DATA_DIR / "examples" / "landscape"
_KINDS: "dict[str, ShapeKind]" = {"canals": "line", "dams": "point"}


@dataclass(frozen=True)
class Workspace:
    """Changed copies share what has been read and surveyed, and redo only what has changed."""

    files: Mapping[str, Sequence[Upload]] = field(default_factory=dict)  # by role
    choices: Choices = field(default_factory=Choices)
    invented: bool = False
    _memo: dict[str, tuple[Any, Any]] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def example(cls, language: str) -> Self:
        names = {"boundary": "units"} | {
            r: r for r in ("land_cover", "canals", "peat", "dams", "burns")
        }
        files = {
            role: [Upload(f"{name}.geojson", (EXAMPLE_DIR / f"{name}.geojson").read_bytes())]
            for role, name in names.items()
        }
        return cls(
            files, Choices.check({"language": language, "drained_year": 1998}), invented=True
        )

    def choosing(self, **changes: Any) -> Self:
        return replace(self, choices=self.choices.changed(**changes))

    def answering(self, table: str, key: str, value: Any) -> Self:
        """Set one entry of a choice that is a table, such as `crs`."""
        return self.choosing(**{table: getattr(self.choices, table) | {key: value}})

    def with_files(self, role: str, uploads: Sequence[Upload]) -> Self:
        """Replace one layer, or remove it, and forget what was said about the old one."""
        stale = {role, *purposes(role)}
        changes: dict[str, Any] = {
            table: {k: v for k, v in getattr(self.choices, table).items() if k not in stale}
            for table in ("crs", "layer", "fields")
        }
        if role in ("peat", "depth"):
            changes |= {"depth_unit": None, "depth_classes": {}}
        if role == "canals":
            changes["blocked"] = None
        files = {r: each for r, each in {**self.files, role: uploads}.items() if each}
        return replace(
            self.choosing(**changes), files=files, invented=self.invented and bool(files)
        )

    def _remembered(self, name: str, inputs: Any, make: Callable[[], Any]) -> Any:
        if name not in self._memo or self._memo[name][0] != inputs:
            self._memo[name] = (inputs, make())
        return self._memo[name][1]

    def read(self, role: str) -> Any:
        """A `Layer`, or for `depth` a `Raster`. Raises `InputError`."""
        from peatdash.formats import gis

        uploads, crs, layer = (
            self.files[role],
            self.choices.crs.get(role),
            self.choices.layer.get(role),
        )

        def make() -> Any:
            if role == "depth":
                return gis.read_raster(uploads[0], crs=crs)
            return gis.read_layer(uploads, _KINDS.get(role, "polygon"), crs=crs, layer=layer)

        return self._remembered(role, (uploads, crs, layer), make)

    def inputs(self, *roles: str) -> "Inputs":
        """The layers of `roles`, or of every role."""
        from peatdash.model.landscape.attributes import Inputs

        layers = {role: self.read(role) for role in roles or self.files}
        notes = [problem_at(layer.name, note) for layer in layers.values() for note in layer.notes]
        notes[:0] = [Message("landscape.invented")] * self.invented
        raster = layers.pop("depth", None)
        return Inputs(layers, raster, self.choices, notes)

    def survey(self, progress: Callable[[float], object] = bool) -> "Survey":
        from peatdash.model.landscape.survey import survey

        inputs = (dict(self.files), self.choices.for_survey())
        done: Survey = self._remembered("survey", inputs, lambda: survey(self.inputs(), progress))
        return done

    def landscape(self, progress: Callable[[float], object] = bool) -> "Landscape":
        from peatdash.model.landscape.landscape import Landscape

        return Landscape(self.survey(progress), self.choices)
