"""Starting the dashboard's server."""

import argparse
import os
from collections.abc import Sequence

from streamlit import get_option, net_util

from peatdash.paths import APP_DIR
from peatdash.text import LANGUAGES, Say
from peatdash.ui.server import room

ROOM = "--room"
_USUAL_PORT = "8501"


def _urls(port: object) -> list[str]:
    return [f"http://{address}:{port}" for address in room.addresses()]


def room_urls() -> list[str] | None:
    """Where the room can reach this server, or None while it serves this computer alone."""
    is_open = get_option("server.address") == room.EVERY_NETWORK
    return _urls(get_option("server.port")) if is_open else None


def open_to_room(flags: Sequence[str]) -> list[str]:
    """Print the room's address, and return the flags that serve it."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument(
        "--server.port", dest="port", default=os.environ.get("STREAMLIT_SERVER_PORT", _USUAL_PORT)
    )
    known, others = parser.parse_known_args([flag for flag in flags if flag != ROOM])
    urls = _urls(known.port)
    for language in LANGUAGES:
        print(Say(language)("room.open", urls=urls) if urls else Say(language)("room.no_network"))
    if urls:
        room.qr_code(urls[0]).terminal(compact=True)
    # A fixed port keeps the code true, and a named host keeps Streamlit from looking one up.
    served = ["--server.address", room.EVERY_NETWORK, "--server.port", known.port]
    return [*served, "--browser.serverAddress", "localhost", *others]


def launch(flags: Sequence[str]) -> int:
    """Streamlit reads the settings beside `app.py`, and `flags` override them."""
    from streamlit.web.cli import main as streamlit

    # To judge a foreign origin, Streamlit would ask an outside service for this computer's address.
    for look_up in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, look_up, lambda: None)
    flags = open_to_room(flags) if ROOM in flags else flags
    return int(streamlit(["run", str(APP_DIR / "app.py"), *flags], prog_name="streamlit") or 0)
