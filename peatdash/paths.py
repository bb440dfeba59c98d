"""Where the pages and the data are: beside the package in a checkout, inside it once installed."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = _PACKAGE / "_app"

APP_DIR = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parent
DATA_DIR = APP_DIR / "data"
