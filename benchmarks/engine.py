"""How long the model takes. Run with `python -m benchmarks.engine`."""

import timeit
from collections.abc import Callable
from statistics import median

from peatdash.model import units
from peatdash.model.presets import PRESETS
from peatdash.model.projection import project
from peatdash.model.uncertainty import monte_carlo


def report(name: str, work: Callable[[], object], repeat: int) -> None:
    print(f"{name}: {1000 * median(timeit.repeat(work, number=1, repeat=repeat)):,.1f} ms")


def main() -> None:
    opening = PRESETS["fire_prevention"](units.bundled()[units.OPENING].scenario())
    century = opening.changed(years=100)
    report("One unit, four references, 100 years", lambda: project(century), 50)
    report("2,000 draws, one unit, 30 years", lambda: monte_carlo(opening, 2000), 5)


if __name__ == "__main__":
    main()
