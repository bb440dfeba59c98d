"""The type of whatever is handed to `json.dumps`."""

from collections.abc import Mapping, Sequence

Json = Mapping[str, "Json"] | Sequence["Json"] | str | float | bool | None
JsonObject = dict[str, Json]
