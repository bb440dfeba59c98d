"""Every name, flag and JSON key that a release offered is still there."""

import inspect
import json
import re
from pathlib import Path

import pytest

import peatdash
from peatdash import field
from peatdash.cli import main
from peatdash.inputs.map_layers import EXAMPLE_DIR
from peatdash.paths import DATA_DIR

FIRST = Path(__file__).parent / "fixtures" / "format_1"
OFFERED = json.loads((FIRST / "interface.json").read_text())


def keys(data, path=""):
    if isinstance(data, dict):
        for key, inner in data.items():
            yield path + key
            yield from keys(inner, f"{path}{key}.")
    elif isinstance(data, list):
        for inner in data:
            yield from keys(inner, f"{path[:-1]}[].")


def test_python_names():
    assert all(hasattr(peatdash, name) for name in OFFERED["names"])
    assert all(hasattr(peatdash.Result, name) for name in OFFERED["result"])
    assert set(OFFERED["scenario"]) <= set(peatdash.Scenario.model_fields)
    for name, arguments in OFFERED["arguments"].items():
        assert set(arguments) <= set(inspect.signature(getattr(peatdash, name)).parameters)


@pytest.mark.parametrize("name", OFFERED["flags"])
def test_flags(name, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    assert set(OFFERED["flags"][name]) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


@pytest.mark.parametrize("name", OFFERED["json"])
def test_json_keys(name, command, tmp_path):
    if name in field.KINDS:
        words = [DATA_DIR / "examples" / "field" / f"{name}.csv"]
    elif name == "run":
        words = [FIRST / "scenario.toml", "--draws", 20]
    else:
        words = ["--land-cover", EXAMPLE_DIR / "land_cover.geojson", "--block", 1]
        words += ["--canals", EXAMPLE_DIR / "canals.geojson", "--out", tmp_path / "s.toml"]
    _, out, _ = command(name, *words, "--format", "json")
    assert set(OFFERED["json"][name]) - set(keys(json.loads(out))) == set()
