"""What an action on a piece of work returns, where it may have something to say."""

from collections.abc import Sequence
from typing import NamedTuple

from peatdash.messages import Message
from peatdash.work.work import Work


class Changed(NamedTuple):
    """The new work, and what the user must be told of it."""

    work: Work
    notes: Sequence[Message] = ()
    is_new_place: bool = False  # and so another piece of work
