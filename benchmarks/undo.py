"""What a hundred undo steps add to memory: `python -m benchmarks.undo FOLDER`.

The folder holds `siak/` and `national/`, the public files that docs/performance.md names.
"""

import gc
import sys
import tracemalloc
from pathlib import Path

from peatdash.formats import gis
from peatdash.inputs.map_layers import MapLayers
from peatdash.model.landscape.choices import Choices
from peatdash.work import actions, landscape
from peatdash.work.history import STEPS, History
from peatdash.work.work import Work

_SIAK = {"land_cover": "siak/LC_2018_clip.shp", "canals": "siak/Canal_Riau_clip.shp"}
_NATIONAL = {
    "boundary": "national/khg.geojson",
    "peat": "national/Indonesia_peat_lands.json",
    "depth": "siak/Peattypedepth_clip.tif",
}
_DEPTHS = {"2": 1.5, "6": 1.5, "3": 3.0, "7": 3.0, "8": 6.0}
_DEPTH_CLASSES = _DEPTHS | {"0": "unknown", "1": "unknown", "4": "not_peat", "5": "not_peat"}


def _step(work: Work, number: int) -> Work:
    turn = number // 4 % 2
    match number % 4:
        case 0:
            return landscape.choose_canals(work, range(1, 30 + 4 * number)).work
        case 1:
            return work.with_scenario(work.scenario.with_stratum(0, fire_probability=number / 200))
        case 2:
            return landscape.set_class(work, "2014", "CD"[turn]).work
        case _:
            return actions.use_preset(work, ("fire_prevention", "forty")[turn])


def _measure(name: str, files: dict[str, Path], choices: Choices) -> None:
    layers = MapLayers.of({role: gis.files_at(path) for role, path in files.items()}, choices)
    history = History(landscape.build(actions.bundled_unit("kfcp_blok_a", "en"), layers).work)
    tracemalloc.start()
    for number in range(STEPS):
        history = history.after(_step(history.present, number))
        _ = history.present.outcome.projection  # as a page would ask for it
    gc.collect()
    added, _peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    print(f"{name}, {len(history.present.scenario.strata)} strata: {added / 1e6:.1f} MB")


def main(folder: Path) -> None:
    _measure("Siak", {role: folder / file for role, file in _SIAK.items()}, Choices())
    every_file = {role: folder / file for role, file in (_SIAK | _NATIONAL).items()}
    depths = Choices.check({"depth_unit": "classes", "depth_classes": _DEPTH_CLASSES})
    _measure("With units, peat and depth", every_file, depths)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
