"""Serving the bare app, against which the dashboard's speed is measured."""

from contextlib import AbstractContextManager
from pathlib import Path

from tests.support import live

_SCRIPT = Path(__file__).with_name("bare_app.py")


def bare_app(*flags: str) -> AbstractContextManager[live.Server]:
    """The one-slider app with Streamlit's own settings, but kept to this machine."""
    local = ["--server.address", "127.0.0.1", "--browser.gatherUsageStats", "false"]
    return live.serving([*live.streamlit(_SCRIPT), *local, *flags], cwd=_SCRIPT.parent)
