"""How long the model takes. Run with `python -m benchmarks.engine`."""

import random
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from statistics import median

from peatdash.model import units
from peatdash.model.blocking.dams import Dams
from peatdash.model.blocking.projection import project
from peatdash.model.blocking.uncertainty import monte_carlo
from peatdash.model.outcome import Outcome
from peatdash.model.presets import PRESETS
from peatdash.model.scenario import Scenario
from peatdash.present.answer import answer
from peatdash.text import Say


def report(name: str, work: Callable[[], object], repeat: int) -> None:
    seconds = median(timeit.repeat(work, number=1, repeat=repeat))
    print(f"{name}: {1000 * seconds:,.1f} ms")


def whole_answer(scenario: Scenario) -> object:
    """From nothing: the dams' cases, the ceiling, the year-100 cap, the notes and the words."""
    return answer(Outcome(scenario), Say())


def dams_figures(scenario: Scenario) -> object:
    return Dams(scenario).figures()


def main() -> None:
    opening = PRESETS["fire_prevention"](units.bundled()[units.OPENING].scenario())
    for years in (30, 100):
        unit = opening.changed(years=years)
        report(f"One unit, all levels and cases, {years} years", partial(whole_answer, unit), 50)
    dams = Dams(opening).scenario
    report("2,000 draws of the dams, 30 years", lambda: monte_carlo(dams, 2000, by_dams=True), 5)
    for count in (10_000, 100_000):
        large = many_strata(count)
        report(f"{count:,} strata, target met, 30 years", partial(project, large), 1)
        report(f"{count:,} strata, dams and ceiling, 30 years", partial(dams_figures, large), 1)
        tracemalloc.start()
        dams_figures(large)
        print(f"  peak memory: {tracemalloc.get_traced_memory()[1] / 1e6:,.0f} MB")
        tracemalloc.stop()


def many_strata(count: int) -> Scenario:
    """All different, with fire, and four in five of them with a canal profile: the slow kind."""
    rng = random.Random(1)
    strata = [
        {
            "name": str(number),
            "area_ha": rng.uniform(10, 5000),
            "land_cover": rng.choice("CCCCDDDDBE"),
            "canal_spacing_m": rng.uniform(1000, 3000),
            "peat_depth_m": rng.uniform(1, 10),
            "drained_year": rng.randint(1990, 2020),
            "fire_probability": rng.uniform(0, 0.1),
        }
        for number in range(count)
    ]
    plan = {"water_table_target_m": 0.2, "fire_reduction": 0.5}
    return Scenario.check({"start_year": 2027, "strata": strata, "project": plan})


if __name__ == "__main__":
    main()
