import subprocess
import sys
import zipfile

import pytest

from tests.support import live


def test_every_script_and_style_ships_in_the_wheel(tmp_path):
    pytest.importorskip("hatchling")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=live.ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        shipped = set(wheel.namelist())
    files = [file for file in live.ROOT.glob("peatdash/**/*") if file.suffix in (".js", ".css")]
    wanted = {file.relative_to(live.ROOT).as_posix() for file in files}
    assert "peatdash/ui/maps/base.js" in wanted
    assert wanted - shipped == set()
