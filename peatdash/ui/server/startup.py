"""What the server does before it answers its first request, however it was started."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from streamlit import cli_util, config
from streamlit.web.server.server_util import get_url

from peatdash.paths import APP_DIR
from peatdash.ui.server import launch, room

# A browser keeps separate cookies for this name and for `localhost`, and so separate work.
_THIS_COMPUTER = "127.0.0.1"
_SETTINGS = APP_DIR / ".streamlit" / "config.toml"


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    launch.stop_address_look_ups()
    url = get_url(_own_host())
    if _welcome_is_ours():
        _print_addresses(url)
    if not config.get_option("server.headless"):
        cli_util.open_browser(url)  # Streamlit opens none for an `st.App`
    yield


def _own_host() -> str:
    """The name by which this computer's browser reaches the server."""
    if config.is_manually_set("browser.serverAddress"):
        return str(config.get_option("browser.serverAddress"))
    address = config.get_option("server.address")
    if address in (None, "", room.EVERY_NETWORK, "::"):
        return _THIS_COMPUTER
    return str(address)


def _welcome_is_ours() -> bool:
    """Our settings hide Streamlit's welcome. A flag that hides it, or shows it, has its way."""
    return Path(config.get_where_defined("logger.hideWelcomeMessage")).resolve() == _SETTINGS


def _print_addresses(own_url: str) -> None:
    others = launch.room_urls() or []
    print("\n  peatdash", own_url, *others, sep="\n  ", end="\n\n", flush=True)
