"""The brief's tables of inputs, where only some canals are blocked."""

import pytest

from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present.exhibits import Table
from peatdash.reports.brief import inputs
from peatdash.text import Say

EN = Say()


def tables(choices):
    """Of 60 strata, largest first, which take the choices in turn."""
    strata = [
        {
            "name": f"S{n}",
            "land_cover": "ABCDE"[n % 5],
            "area_ha": 1000 - n,
            "distance_bands": [(20, 400), (300, 600 - n)],
            "map_part": f"key-{n}",
        }
        | choices[n % len(choices)]
        for n in range(60)
    ]
    scenario = Scenario.model_validate({"start_year": 2027, "strata": strata})
    items = inputs.section(Outcome(scenario), EN)
    return {item.title: item for item in items if isinstance(item, Table)}


def test_the_served_land_of_every_stratum_is_in_the_total():
    found = tables([{"blocked_bands": [(20, 100), (300, 50)]}, {"blocked_bands": []}])
    total, first, second, *_ = found[EN("brief.strata")].rows
    assert [row[-1] for row in (total, first, second)] == pytest.approx([30 * 150, 150, 0])
    served = EN("key.blocked_bands")
    assert [served, "150 ha", EN("source.mapped")] in found["S0"].rows
    assert [served, "0 ha", EN("source.mapped")] in found["S1"].rows
    assert "key-" not in str([table.rows for table in found.values()])


def test_with_every_canal_blocked_there_is_no_such_column():
    assert tables([{}])[EN("brief.strata")].head[-1] == EN("key.area_ha")
