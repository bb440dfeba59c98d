from pathlib import Path

import pytest

from peatdash.cli import main

ROOT = Path(__file__).parent.parent


@pytest.fixture
def fixtures():
    return ROOT / "tests" / "fixtures"


@pytest.fixture
def command(capsys):
    """Runs `peatdash` with the given words, and returns its exit code, output and errors."""

    def run(*words):
        code = main([str(word) for word in words])
        return (code, *capsys.readouterr())

    return run
