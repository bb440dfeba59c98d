"""Rules that hold across the whole project."""

import ast
from pathlib import Path

import pytest

from peatdash.science.factors import factor_rows
from peatdash.text import Say

ROOT = Path(__file__).parent.parent
# From the bottom up. A layer may import from itself and from those before it.
LAYERS = [
    "version",
    "paths",
    "arrays",
    "caching",
    "text",
    "messages",
    "science",
    "formats",
    "model",
    "present",
    "field",
    "inputs",
    "work",
    "reports",
    "api",
    "ui",
    "commands",
    "cli",
    "__init__",
    "__main__",
]
SOURCES = sorted((ROOT / "peatdash").rglob("*.py"))


def imported(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_run_downward_and_streamlit_stays_in_the_interface():
    for file in SOURCES:
        layer = file.relative_to(ROOT / "peatdash").parts[0].removesuffix(".py")
        for name in imported(file):
            package, _, rest = name.partition(".")
            if package == "peatdash":
                assert LAYERS.index(rest.split(".")[0]) <= LAYERS.index(layer), (file, name)
            assert not package.startswith("streamlit") or layer == "ui", (file, name)


@pytest.mark.parametrize("factor", factor_rows().values(), ids=lambda factor: factor.key)
def test_every_factor_has_a_source_labels_and_a_range_that_holds_it(factor):
    assert factor.source
    assert all(factor.label.values())
    assert Say().has(f"basis.{factor.basis}")
    assert bool(factor.spread) == (factor.low is not None)
    assert factor.low is None or factor.low <= factor.value <= factor.high
