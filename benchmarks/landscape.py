"""`peatdash landscape` on real layers: `python -m benchmarks.landscape FOLDER`.

The folder holds `siak/` and `national/`, the public files that docs/performance.md names.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.process import measure


def main(folder: Path) -> None:
    cases: dict[str, list[object]] = {
        "Siak at 30 m": [
            *("--land-cover", folder / "siak/LC_2018_clip.shp"),
            *("--canals", folder / "siak/Canal_Riau_clip.shp"),
            *("--cell-m", 30),
        ],
        "108 KHG on the national peat layer": [
            *("--boundary", folder / "national/khg.geojson"),
            *("--peat", folder / "national/Indonesia_peat_lands.json"),
            *("--cover", "D", "--spacing-m", 2000),
        ],
    }
    with tempfile.TemporaryDirectory() as scratch:
        for name, flags in cases.items():
            measure(name, "landscape", *flags, "--target-m", 0.1, "--out", Path(scratch, "s.toml"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
