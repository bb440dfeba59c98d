import pytest

from peatdash.model import comparison, units
from peatdash.model.outcome import Outcome
from peatdash.present import stratum
from peatdash.reports.csv_out import exhibit_csv
from peatdash.text import Say
from tests.support.scenarios import hectare, run


def test_the_gap_is_split_as_worked_by_hand():
    fires = [1997, 2002, 2006, 2009]
    gap = comparison.history_gap(
        run(hectare("D", start_year=2011, drained_year=1996, fire_years=fires))
    )
    assert gap == pytest.approx(
        {
            "oxidation_factor": 2 * 7.9 + 13 * 4.5 - 15 * 5.3,
            "fire_factor": 4 * (120 - 163.792),
            "initial_peak": 130 - (2 * 7.9 + 3 * 4.5) - 120,
            "repeat_fires": 73 + 27 + 27 - 3 * 120,
        }
    )


@pytest.mark.parametrize("key", units.bundled())
def test_the_parts_of_the_gap_add_up(key):
    outcome = Outcome(units.bundled()[key].scenario())
    totals = comparison.totals(outcome.strata)
    whole = totals.kfcp_history - totals.ipcc_history
    assert sum(comparison.history_gap(outcome).values()) == pytest.approx(whole)


def test_ipcc_totals_carry_the_published_range():
    ends = comparison.ipcc_ranges(run(hectare("D", years=10, fire_years=[2000])))
    assert ends["yearly"] == pytest.approx((-0.7, 9.5))
    assert ends["ahead"] == pytest.approx((-7, 95))
    assert ends["history"] == pytest.approx((170 * 0.464, 536 * 0.464))


def test_a_download_has_the_unit_the_values_and_the_caveats():
    routes = stratum.routes(run(hectare("D", canal_distance_m=2000)), 0, Say("id", "c"))
    lines = exhibit_csv(routes, Say("id", "c"), ["Peringatan"]).decode("utf-8-sig").splitlines()
    assert lines[0].split(";")[1] == "t C/ha/tahun"
    assert lines[1].startswith("Faktor kelas;4,5;")
    assert "ekstrapolasi" in lines[-2]
    assert lines[-1] == "Peringatan"
