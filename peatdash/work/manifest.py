"""A piece of work as it is stored: its scenario, a manifest of the rest, and the files named."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from peatdash.formats.checked import Checked, Text, Whole
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Reading
from peatdash.inputs.map_layers import MapLayers
from peatdash.inputs.shared_files import SharedFile
from peatdash.messages import InputError, Message
from peatdash.model.landscape.choices import ROLES, Choices
from peatdash.model.landscape.elsewhere import Elsewhere
from peatdash.model.scenario import Scenario, Stratum
from peatdash.work.applied import Applied
from peatdash.work.tables import KeptTable, TableOrigin, Typed
from peatdash.work.version import Site, Version
from peatdash.work.work import KeptVersion, Work

FORMAT = 6
_FINE_BANDS_FROM = 3  # earlier formats do not say how they were surveyed
_SINGLE_CANALS_FROM = 4
_READ_FOR_MEANING_FROM = 5
_LATEST_RULES_FROM = 6
Role = Literal[ROLES]  # type: ignore[valid-type]
ReadFile = Callable[[str], bytes]  # a file's content, from its digest


class StoredFile(Checked):
    name: Text
    sha256: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]


class StoredLayers(Checked):
    files: dict[Role, Annotated[list[StoredFile], Field(min_length=1)]]
    choices: Choices
    invented: bool


class StoredTable(Checked):
    file: StoredFile
    reading: Reading
    origin: TableOrigin
    options: dict[Text, Text | float | None] = Field(default_factory=dict)


class StoredSite(Checked):
    layers: StoredLayers
    chosen: tuple[Whole, ...] | None = None
    elsewhere: Elsewhere = Elsewhere()


class StoredVersion(Checked):
    site: StoredSite | None = None
    applied: tuple[Applied, ...] = ()


class Manifest(Checked):
    """`alternatives` are in the order of the scenario's own."""

    format: Whole
    version: StoredVersion
    alternatives: tuple[StoredVersion, ...] = ()
    draft: StoredLayers | None = None
    tables: dict[Text, StoredTable] = Field(default_factory=dict)
    typed: dict[Text, Typed] = Field(default_factory=dict)


class Restored(NamedTuple):
    """Stored work, opened. `others` are pieces of their own that were stored within it."""

    work: Work
    others: Sequence[Work] = ()
    notes: Sequence[Message] = ()


class Packer:
    """Makes a manifest, and gathers the files that it names."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}  # by digest

    def manifest(self, work: Work) -> Manifest:
        return Manifest(
            format=FORMAT,
            version=self._version(work.version),
            alternatives=tuple(self._version(each.version) for each in work.alternatives),
            draft=self._layers(work.draft) if work.draft else None,
            tables={key: self._table(table) for key, table in work.tables.items()},
            typed=dict(work.typed),
        )

    def _file(self, file: SharedFile) -> StoredFile:
        self.files[file.content.digest] = file.content.data
        return StoredFile(name=file.name, sha256=file.content.digest)

    def _layers(self, layers: MapLayers) -> StoredLayers:
        files = {role: list(map(self._file, each)) for role, each in layers.files.items()}
        return StoredLayers(files=files, choices=layers.choices, invented=layers.invented)

    def _table(self, table: KeptTable) -> StoredTable:
        return StoredTable(
            file=self._file(table.file),
            reading=table.reading,
            origin=table.origin,
            options=dict(sorted(table.options)),
        )

    def _version(self, version: Version) -> StoredVersion:
        if version.site is None:
            return StoredVersion(applied=version.applied)
        chosen = version.site.chosen
        site = StoredSite(
            layers=self._layers(version.site.layers),
            chosen=None if chosen is None else tuple(sorted(chosen)),
            elsewhere=version.site.elsewhere,
        )
        return StoredVersion(site=site, applied=version.applied)


class Unpacker:
    """Opens what `Packer` made. Its methods raise `InputError`."""

    def __init__(self, read: ReadFile, stored_format: int) -> None:
        self._read = read
        self._format = stored_format
        self._files: dict[StoredFile, SharedFile] = {}

    def file(self, stored: StoredFile) -> SharedFile:
        if stored not in self._files:
            file = SharedFile.of(Upload(stored.name, self._read(stored.sha256)))
            if file.content.digest != stored.sha256:
                raise InputError(Message("saving.damaged"))
            self._files[stored] = file
        return self._files[stored]

    def layers(self, stored: StoredLayers) -> MapLayers:
        files = {str(role): tuple(map(self.file, each)) for role, each in stored.files.items()}
        layers = MapLayers(files, stored.choices, stored.invented)
        if self._format < _FINE_BANDS_FROM and "canals" in files:
            layers = layers.choosing(wide_bands=True)
        if self._format < _SINGLE_CANALS_FROM and "canals" in files:
            layers = layers.choosing(canals_as_drawn=True)
        if self._format < _READ_FOR_MEANING_FROM:
            layers = layers.choosing(read_plainly=True)
        elif self._format < _LATEST_RULES_FROM:
            layers = layers.choosing(read_as_format_5=True)
        return layers

    def table(self, stored: StoredTable) -> KeptTable:
        options = frozenset(stored.options.items())
        return KeptTable(self.file(stored.file), stored.reading, stored.origin, options)

    def restore(self, scenario: Scenario, manifest: Manifest) -> Restored:
        """Landscapes are built again from their layers. The figures stay as they were stored."""
        bare = Work.of(scenario)
        if len(manifest.alternatives) != len(bare.alternatives):
            raise InputError(Message("saving.damaged"))
        others: list[Work] = []
        notes: list[Message] = []

        def opened(entered: Scenario, stored: StoredVersion) -> Version:
            version = Version(entered, applied=stored.applied)
            if stored.site is None:
                return version
            chosen = None if stored.site.chosen is None else frozenset(stored.site.chosen)
            site = Site(self.layers(stored.site.layers), chosen, stored.site.elsewhere)
            try:
                return _on_site(version, site)
            except InputError as error:
                notes.extend([Message("saving.no_map", name=entered.name), *error.problems])
                others.extend(_left_elsewhere(entered, site))
                return version

        version = opened(bare.version.entered, manifest.version)
        alternatives = tuple(
            KeptVersion(name, opened(kept.entered, stored))
            for (name, kept), stored in zip(bare.alternatives, manifest.alternatives, strict=True)
        )
        draft = manifest.draft
        if draft is None and manifest.version.site is not None:
            draft = manifest.version.site.layers  # they stay at hand, even if they make no map
        work = Work(
            version=version,
            alternatives=alternatives,
            estate=scenario.estate,
            draft=self.layers(draft) if draft else None,
            tables={key: self.table(table) for key, table in manifest.tables.items()},
            typed=manifest.typed,
        )
        return Restored(work, others, notes)


def _on_site(version: Version, site: Site) -> Version:
    """Raises `InputError` unless the site gives the very strata that were stored with it."""
    landscape, stored = site.layers.landscape(), version.entered
    differs = InputError(Message("saving.map_differs"))
    if stored.unit not in landscape.units:
        raise differs
    for stratum in (*stored.strata, *site.elsewhere.strata):
        if not stratum.is_on_the_map:
            continue
        part = landscape.parts.get(stratum.map_part)
        if part is None or len(part.stratum.distance_bands) != len(stratum.distance_bands):
            raise differs
    placed = replace(version, entered=stored.as_asked(), site=site)
    is_chosen_again = stored.budget is not None  # and a later release may choose better
    if not is_chosen_again and not all(map(_serve_alike, stored.strata, placed.scenario.strata)):
        raise differs
    return placed


def _serve_alike(one: Stratum, other: Stratum) -> bool:
    shares = zip(one.served_by_band(), other.served_by_band(), strict=True)
    return all(math.isclose(stored, derived, abs_tol=1e-6) for stored, derived in shares)


def _left_elsewhere(scenario: Scenario, site: Site) -> list[Work]:
    """With no map to reach them by, the other units' strata become a piece of their own."""
    if not site.elsewhere.strata:
        return []
    years = [year for stratum in site.elsewhere.strata for year in stratum.fire_years]
    years += [stratum.drained_year or 0 for stratum in site.elsewhere.strata]
    rest = scenario.changed(
        name=f"{scenario.name[:190]} (+)",
        start_year=max(scenario.start_year, max(years) + 1),
        strata=site.elsewhere.strata,
        pathways=site.elsewhere.pathways,
        excluded=(),
    )
    return [Work.of(rest)]
