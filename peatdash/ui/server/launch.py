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


def _urls(port: int | str) -> list[str]:
    return [f"http://{address}:{port}" for address in room.addresses()]


def room_urls() -> list[str] | None:
    """Where the room can reach this server, or None while it serves this computer alone."""
    if get_option("server.address") != room.EVERY_NETWORK:
        return None
    return _urls(get_option("server.port"))


def open_to_room(flags: Sequence[str]) -> list[str]:
    """Print the room's address, and return the flags that serve it."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument(
        "--server.port", dest="port", default=os.environ.get("STREAMLIT_SERVER_PORT", _USUAL_PORT)
    )
    known, others = parser.parse_known_args([flag for flag in flags if flag != ROOM])
    _invite(_urls(known.port))
    # The port is fixed, so that the printed address stays true.
    return ["--server.address", room.EVERY_NETWORK, "--server.port", known.port, *others]


def _invite(urls: Sequence[str]) -> None:
    for language in LANGUAGES:
        say = Say(language)
        if urls:
            print(say("room.open", urls=urls))
        else:
            print(say("room.no_network"))
    if urls:
        room.qr_code(urls[0]).terminal(compact=True)


def stop_address_look_ups() -> None:
    """To judge a foreign origin, Streamlit would ask an outside service for our address."""
    for look_up in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, look_up, lambda: None)


def launch(flags: Sequence[str]) -> int:
    """Streamlit reads the settings beside `app.py`, and `flags` override them."""
    from streamlit.web.cli import main as streamlit

    stop_address_look_ups()  # already, in case a flag brings back Streamlit's welcome
    if ROOM in flags:
        flags = open_to_room(flags)
    exit_code = streamlit(["run", str(APP_DIR / "app.py"), *flags], prog_name="streamlit")
    return int(exit_code or 0)
