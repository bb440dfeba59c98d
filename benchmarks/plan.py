"""A plan for a budget: `python -m benchmarks.plan FOLDER`, as for `benchmarks.landscape`."""

import sys
import time
from pathlib import Path
from statistics import median

import numpy as np
import shapely

from benchmarks.lever import CLOCK
from peatdash.model.plan.optimum import best_choice
from peatdash.work import plan
from tests.support import live
from tests.support.site import line, map_layers
from tests.support.tab import Tab
from tests.support.works import FOREST, SHRUB, on

CANALS = 20_000
SHARES = (0.01, 0.1, 0.5, 0.9)  # of what blocking every canal would cost
_SIAK = {
    "land_cover": "LC_2018_clip.*",
    "canals": "Canal_Riau_clip.*",
    "dams": "Canal_block.*",
    "terrain": "DTM_*",
}


def redraw(folder: Path) -> None:
    """From Enter in the budget's box to the last change of the page or its map."""
    with live.chromium() as browser, live.serving(live.streamlit()) as app:
        tab = Tab(browser, f"{app.url}/landscape")
        for role, pattern in _SIAK.items():
            box = tab.page.locator(f".st-key-layer_{role} input[type=file]")
            box.set_input_files(list((folder / "siak").glob(pattern)))
            tab.page.locator(f".st-key-remove_{role}").wait_for()
            tab.settle()
        tab.press("build")
        tab.press("open_plan")
        budget = tab.type("Budget for building", "1 billion")
        tab.page.wait_for_timeout(3000)
        tab.page.add_script_tag(path=CLOCK)
        times = []
        for billions in (2, 5, 10, 20, 3, 50, 8, 100, 4, 30, 6):
            budget.fill(f"{billions} billion")
            budget.press("Enter")
            tab.main.get_by_text(f"budget Rp {billions} billion").wait_for()
            tab.page.wait_for_function("leverClock.isSettled()", polling=100)
            times.append(tab.page.evaluate("leverClock.takenMs()"))
    print(f"A new budget redraws Siak: median {median(times):.0f} ms, slowest {max(times):.0f} ms")


def many_canals() -> None:
    """Invented: 200 by 100 canals of 0.2 to 2.9 km, on 600,000 ha."""
    random = np.random.default_rng(0)
    canals = []
    for n, length in enumerate(random.uniform(200, 2900, CANALS)):
        x, y = 100 + 100 * (n % 200), 3000 * (n // 200) - 150_000
        canals.append(line((x, y), (x, y + length)))
    cover = [
        (shapely.box(west, -150_000, west + 10_100, 150_000), {"code": code})
        for west, code in ((0, SHRUB), (10_100, FOREST))
    ]
    started = time.perf_counter()
    work = on(map_layers(land_cover=cover, canals=canals))
    every_cost = work.outcome.dams.budget.present_value("build")
    print(f"{CANALS:,} canals, read and surveyed: {time.perf_counter() - started:.1f} s")
    times = []
    for share in SHARES:
        started = time.perf_counter()
        outcome = plan.set_budget(work, share * every_cost).work.outcome
        outcome.dams.figures()
        times.append(time.perf_counter() - started)
    print(f"{CANALS:,} canals, from a budget to its plan and figures: at most {max(times):.2f} s")


def hardest_choice() -> None:
    """Where every canal returns the same for each dam, the bound settles none of them."""
    weights = np.random.default_rng(0).integers(1, 11, CANALS)
    started = time.perf_counter()
    best_choice(weights, 100 * weights.astype(float), int(SHARES[-1] * weights.sum()))
    print(
        f"{CANALS:,} canals that all tie, the choice alone: {time.perf_counter() - started:.1f} s"
    )


if __name__ == "__main__":
    redraw(Path(sys.argv[1]))
    many_canals()
    hardest_choice()
