"""All of a visitor's work, and its form as a manifest and the files that this names."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from peatdash.formats.checked import Checked, Text, Whole
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Reading
from peatdash.inputs.scenario_file import refuse_newer
from peatdash.inputs.workspace import Workspace
from peatdash.model.landscape.choices import ROLES, Choices
from peatdash.model.scenario import FORMAT, Scenario

Origin = Literal["file", "example", "typed"]
Role = Literal[ROLES]  # type: ignore[valid-type]


class Kept(NamedTuple):
    """An uploaded table, with the user's corrections to how it is read."""

    upload: Upload
    reading: Reading = Reading()
    origin: Origin = "file"


@dataclass(frozen=True)
class Work:
    scenario: Scenario
    set_aside: Sequence[Scenario] = ()  # other units that have been opened
    built: Workspace | None = None  # the map layers behind the landscape
    draft: Workspace = field(default_factory=Workspace)  # and as they are being set up
    tables: Mapping[str, Kept] = field(default_factory=dict)
    field_options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    @property
    def has_files(self) -> bool:
        return bool(self.built or self.draft.files or self.tables)


class _File(Checked):
    name: Text
    sha256: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]


class _Layers(Checked):
    files: dict[Role, Annotated[list[_File], Field(min_length=1)]]
    choices: Choices
    invented: bool


class _Table(Checked):
    file: _File
    reading: Reading
    origin: Origin


class _Manifest(Checked):
    format: Whole
    set_aside: tuple[Scenario, ...] = ()
    built: _Layers | None = None
    draft: _Layers | None = None
    tables: dict[Text, _Table] = Field(default_factory=dict)
    field_options: dict[Text, dict[Text, Text | float | None]] = Field(default_factory=dict)


class Packer:
    """Turns work into a manifest and files. It hashes each file once, however often it packs."""

    def __init__(self) -> None:
        self._digests: dict[bytes, str] = {}

    def pack(self, work: Work) -> tuple[dict[str, Any], dict[str, bytes]]:
        """Everything but `work.scenario`, with the files by their digest."""
        digests: dict[bytes, str] = {}

        def file(upload: Upload) -> dict[str, str]:
            content = upload.content
            digests[content] = self._digests.get(content) or sha256(content).hexdigest()
            return {"name": upload.name, "sha256": digests[content]}

        def layers(workspace: Workspace) -> dict[str, Any]:
            files = {role: list(map(file, uploads)) for role, uploads in workspace.files.items()}
            return {
                "files": files,
                "choices": plain(workspace.choices),
                "invented": workspace.invented,
            }

        manifest = {
            "format": FORMAT,
            "set_aside": list(map(plain, work.set_aside)),
            "built": work.built and layers(work.built),
            "draft": layers(work.draft),
            "tables": {
                key: {"file": file(upload), "reading": plain(reading), "origin": origin}
                for key, (upload, reading, origin) in work.tables.items()
            },
            "field_options": {kind: dict(given) for kind, given in work.field_options.items()},
        }
        self._digests = digests
        return manifest, {digest: content for content, digest in digests.items()}


def plain(table: Checked) -> dict[str, Any]:
    return table.model_dump(mode="json", exclude_none=True)


def unpack(scenario: Scenario, data: Any, read: Callable[[str], bytes]) -> Work:
    """`read` gives a file's content from its digest. Raises `InputError`."""
    refuse_newer(data)
    manifest, contents = _Manifest.check(data), dict[str, bytes]()

    def upload(file: _File) -> Upload:
        if file.sha256 not in contents:
            contents[file.sha256] = read(file.sha256)
        return Upload(file.name, contents[file.sha256])

    def workspace(saved: _Layers) -> Workspace:
        files = {str(role): list(map(upload, each)) for role, each in saved.files.items()}
        return Workspace(files, saved.choices, saved.invented)

    built = workspace(manifest.built) if manifest.built else None
    draft = workspace(manifest.draft) if manifest.draft else Workspace()
    tables = {key: Kept(upload(t.file), t.reading, t.origin) for key, t in manifest.tables.items()}
    return Work(
        scenario,
        manifest.set_aside,
        built,
        built if built == draft else draft,
        tables,
        manifest.field_options,
    )
