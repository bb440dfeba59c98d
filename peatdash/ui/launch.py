"""Starting the dashboard's server."""

from collections.abc import Sequence

from streamlit.web.cli import main as streamlit

from peatdash.paths import APP_DIR


def launch(flags: Sequence[str]) -> int:
    """Streamlit reads the settings beside `app.py`, and `flags` override them."""
    return int(streamlit(["run", str(APP_DIR / "app.py"), *flags], prog_name="streamlit") or 0)
