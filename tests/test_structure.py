"""Rules that hold across the whole project."""

import ast
import re
from pathlib import Path
from string import Formatter

import pytest

from peatdash.science.factors import factor_rows
from peatdash.text import LANGUAGES, Say
from peatdash.text.say import catalogue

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


def test_every_text_is_in_both_languages_with_the_same_fields():
    for key, entry in catalogue().items():
        assert set(entry) == set(LANGUAGES), key
        english, indonesian = (
            {(name, spec) for _, name, spec, _ in Formatter().parse(entry[code]) if name}
            for code in LANGUAGES
        )
        assert english == indonesian, key


def test_every_text_that_the_code_names_exists():
    call = re.compile(r'(?:say|Message)\(\s*"([a-z_0-9]+\.[\w.]+)"')
    files = [*SOURCES, *(ROOT / "pages").glob("*.py")]
    named = {key for file in files for key in call.findall(file.read_text("utf-8"))}
    notes = (ROOT / "peatdash" / "model" / "notes.py").read_text("utf-8")
    named |= {f"note.{code}" for code in re.findall(r'(?:yield |else |Note\()"(\w+)"', notes)}
    assert len(named) > 100
    assert named - set(catalogue()) == set()


@pytest.mark.parametrize("factor", factor_rows().values(), ids=lambda factor: factor.key)
def test_every_factor_has_a_source_labels_and_a_range_that_holds_it(factor):
    assert factor.source
    assert all(factor.label.values())
    assert Say().has(f"basis.{factor.basis}")
    assert bool(factor.spread) == (factor.low is not None)
    assert factor.low is None or factor.low <= factor.value <= factor.high
