"""Stored work of any released format, from a file or from the server's disk."""

from dataclasses import dataclass

from pydantic import JsonValue

from peatdash.formats.checked import Checked
from peatdash.inputs.scenario_file import refuse_newer
from peatdash.messages import InputError, Message
from peatdash.model.scenario import Scenario
from peatdash.work import format_1
from peatdash.work.manifest import FORMAT, Manifest, ReadFile, Restored, Unpacker


@dataclass(frozen=True)
class Stored:
    """The scenario is ready at once. `restore` builds the landscapes too, which takes longer."""

    scenario: Scenario
    manifest: Manifest | format_1.OldManifest
    read: ReadFile

    @classmethod
    def check(cls, scenario: Scenario, data: object, read: ReadFile) -> "Stored":
        """`data` is the manifest as it was parsed. Raises `InputError`."""
        if not isinstance(data, dict):
            raise InputError(Message("saving.damaged"))
        refuse_newer(data, FORMAT)
        if data.get("format") == 1:
            return cls(scenario, format_1.OldManifest.check(data), read)
        return cls(scenario, Manifest.check(data), read)

    def restore(self) -> Restored:
        """Raises `InputError`."""
        unpacker = Unpacker(self.read, self.manifest.format)
        if isinstance(self.manifest, Manifest):
            return unpacker.restore(self.scenario, self.manifest)
        return format_1.restore(self.scenario, self.manifest, unpacker)


def plain(table: Checked) -> dict[str, JsonValue]:
    return table.model_dump(mode="json", exclude_none=True)
