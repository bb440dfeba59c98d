"""A small scenario as text that fits in an address."""

import json
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode

from peatdash.inputs.scenario_file import refuse_newer
from peatdash.messages import InputError, Message
from peatdash.model.scenario import Scenario
from peatdash.work.stored import plain

PARAMETER = "s"
LONGEST = 1900  # characters; with the address itself, what chat and mail programs pass on whole
_MOST_ROWS = 500  # strata or canals: more never fit, so they are not packed to find that out
_UNPACKED_LIMIT = 1_000_000


def encode(scenario: Scenario) -> str | None:
    """None where the scenario is too large for a link. Its map is always left out."""
    if max(len(scenario.strata), len(scenario.listed_canals)) > _MOST_ROWS:
        return None
    packed = zlib.compress(
        json.dumps(plain(scenario.without_shapes()), separators=(",", ":")).encode(), 9
    )
    text = urlsafe_b64encode(packed).decode().rstrip("=")
    return text if len(text) <= LONGEST else None


def decode(text: str) -> Scenario:
    unpacker = zlib.decompressobj()
    try:
        data = json.loads(unpacker.decompress(urlsafe_b64decode(text + "=="), _UNPACKED_LIMIT))
    except (ValueError, zlib.error, RecursionError):
        data = None
    if not (unpacker.eof and isinstance(data, dict)):
        raise InputError(Message("saving.bad_link"))
    refuse_newer(data)
    return Scenario.check(data)
