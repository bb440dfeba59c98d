"""Rules that hold across the whole project."""

import ast
import re
from collections import defaultdict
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


def test_formats_know_nothing_of_the_science():
    for file in (ROOT / "peatdash" / "formats").rglob("*.py"):
        assert not any(name.startswith("peatdash.science") for name in imported(file)), file


def test_the_tests_mirror_the_package_and_take_nothing_from_the_benchmarks():
    for file in (ROOT / "tests").rglob("*.py"):
        folder = file.parent.relative_to(ROOT / "tests")
        if folder.parts[:1] not in (("browser",), ("support",)):
            assert (ROOT / "peatdash" / folder).is_dir(), file
        assert not any(name.startswith("benchmarks") for name in imported(file)), file


def types_named_in(file):
    """Public classes, and aliases such as `Array`. A `TypeVar` is local to its file."""
    for node in ast.parse(file.read_text("utf-8")).body:
        if isinstance(node, ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign) and not isinstance(node.value, ast.Call):
            yield from (target.id for target in node.targets if isinstance(target, ast.Name))


def test_the_name_of_a_type_has_one_meaning():
    files = defaultdict(list)
    for file in SOURCES:
        for name in types_named_in(file):
            if re.fullmatch("[A-Z][a-z][A-Za-z]*", name):
                files[name].append(str(file.relative_to(ROOT)))
    assert len(files) > 100
    assert {name: found for name, found in files.items() if len(found) > 1} == {}


def test_no_python_string_holds_javascript():
    for file in SOURCES:
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                assert not re.search(r"\) *=>|function *\w*\(.*\) *\{", node.value), file


@pytest.mark.parametrize("factor", factor_rows().values(), ids=lambda factor: factor.key)
def test_every_factor_has_a_source_labels_and_a_range_that_holds_it(factor):
    assert factor.source
    assert all(factor.label.values())
    assert Say().has(f"basis.{factor.basis}")
    assert bool(factor.spread) == (factor.low is not None)
    assert factor.low is None or factor.low <= factor.value <= factor.high
