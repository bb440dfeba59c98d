import json
import os
import zipfile
import zlib
from base64 import urlsafe_b64encode
from io import BytesIO

import pytest

import peatdash
from peatdash.formats.decoding import Upload
from peatdash.formats.tables import Reading
from peatdash.messages import InputError
from peatdash.model import alternatives, units
from peatdash.model.landscape.choices import WHOLE
from peatdash.work import bundle, link, store
from peatdash.work.manifest import Kept, Work
from tests.support.site import SETTINGS, box, canal, workspace

OPENING = units.bundled()[units.OPENING].scenario()


def everything():
    layers = workspace(
        {"blocked": [1]}, land_cover=[box(0, 2000, code=20071)], canals=[canal(0), canal(2000)]
    )
    scenario = layers.landscape().scenario(WHOLE, SETTINGS)
    local = [{"factor": "kfcp.depth_slope.D", "value": 10, "source": "Survei — 2025"}]
    scenario = alternatives.keep(scenario.changed(overrides=local), "First")
    cores = Kept(Upload("bor.csv", b"Depth;Bulk density\n0-20;0,1\n"), Reading(decimal="comma"))
    return Work(
        scenario, (OPENING,), layers, layers, {"cores": cores}, {"cores": {"interval_unit": "cm"}}
    )


def test_a_bundle_comes_back_whole_and_runs(tmp_path):
    work = everything()
    (file := tmp_path / "site.peatdash").write_bytes(bundle.dumps(work))
    assert bundle.loads(file.read_bytes()) == work
    assert peatdash.load(file) == work.scenario


def test_the_first_formats_still_open(fixtures):
    work = bundle.loads((fixtures / "work_format_1.peatdash").read_bytes())
    assert (work.scenario.alternatives[0].name, work.scenario.overrides[0].value) == ("First", 10)
    assert work.built.landscape().scenario(WHOLE, work.scenario).area_ha == pytest.approx(400, 1e-4)
    assert work.tables["cores"].reading.decimal == "comma"
    linked = link.decode((fixtures / "link_format_1.txt").read_text())
    assert linked == peatdash.load(fixtures / "scenario_format_1.toml")


def test_stored_work_of_the_first_format_still_opens(fixtures):
    shelf = store.Shelf(store.token())
    shelf.save(Work(OPENING), {})
    (file,) = store.home().glob(f"*/{shelf.tab}.json")
    file.write_bytes((fixtures / "stored_format_1.json").read_bytes())
    work, view = shelf.load(shelf.tab)
    assert (work.scenario.name, work.set_aside[0].area_ha, view["language"]) == (
        "Burnt block",
        44_500,
        "id",
    )


def test_a_newer_or_damaged_bundle_is_refused():
    whole = bundle.dumps(everything())
    with zipfile.ZipFile(newer := BytesIO(), "w") as archive:
        archive.writestr("scenario.toml", "format = 2")
    with pytest.raises(InputError, match="newer peatdash"):
        bundle.loads(newer.getvalue())
    with pytest.raises(InputError, match="not a whole"):
        bundle.loads(whole[: len(whole) // 2])


@pytest.mark.parametrize("key", units.bundled())
def test_every_bundled_unit_fits_in_a_link(key):
    scenario = alternatives.keep(units.bundled()[key].scenario("id"), "Kept")
    assert link.decode(link.encode(scenario)) == scenario


def test_a_large_scenario_has_no_link():
    strata = [{"name": f"S{n}", "area_ha": 1 + n**0.5, "land_cover": "D"} for n in range(300)]
    assert link.encode(OPENING.changed(strata=strata)) is None


def test_a_cut_oversized_or_newer_link_is_refused():
    def packed(data):
        return urlsafe_b64encode(zlib.compress(json.dumps(data).encode())).decode()

    for text in (
        link.encode(OPENING)[:-3],
        "not a link",
        "é",
        packed([]),
        packed({"name": "x" * 2_000_000}),
    ):
        with pytest.raises(InputError, match="cut short or damaged"):
            link.decode(text)
    with pytest.raises(InputError, match="newer peatdash"):
        link.decode(packed({"format": 2}))


def test_each_tab_gets_its_own_work_and_no_other_browser_gets_any():
    secret, work = store.token(), everything()
    first, second = store.Shelf(secret), store.Shelf(secret)
    first.save(work, {"language": "id"})
    second.save(Work(OPENING), {})
    assert store.Shelf(secret).load(first.tab) == (work, {"language": "id"})
    assert store.Shelf(secret).load(second.tab)[0] == Work(OPENING)
    assert store.Shelf(store.token()).load(first.tab) is None
    assert store.token(f"../{secret}") != f"../{secret}"
    first.clear()
    assert store.Shelf(secret).load(second.tab) is None


def test_idle_work_is_forgotten_and_recent_work_is_not():
    old, recent = store.Shelf(store.token()), store.Shelf(store.token())
    for shelf in (old, recent):
        shelf.save(Work(OPENING), {})
    (file,) = store.home().glob(f"*/{old.tab}.json")
    os.utime(file.parent, (0, 0))
    store.forget_idle()
    assert (old.load(old.tab), bool(recent.load(recent.tab))) == (None, True)
