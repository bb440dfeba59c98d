"""Work as a `.peatdash` file and as a link."""

import json
import zipfile
import zlib
from base64 import urlsafe_b64encode
from io import BytesIO

import pytest

import peatdash
from peatdash.messages import InputError
from peatdash.model import units
from peatdash.text import Say
from peatdash.work import bundle, link
from peatdash.work.work import Work
from tests.support.works import everything, rezipped, totals

OPENING = units.bundled()[units.OPENING].scenario()


def test_a_bundle_comes_back_whole_and_runs(tmp_path):
    work = everything()
    (file := tmp_path / "site.peatdash").write_bytes(bundle.dumps(work))
    restored = bundle.loads(file.read_bytes()).restore()
    assert (restored.work, list(restored.others), list(restored.notes)) == (work, [], [])
    assert peatdash.load(file) == work.scenario


def test_layers_that_no_longer_give_the_stored_canals_are_not_drawn_beside_its_figures():
    def other_canals(name, content):
        if name != "work.json":
            return content
        manifest = json.loads(content)
        manifest["version"]["site"]["chosen"] = [3]
        return json.dumps(manifest)

    work = everything().without_draft()
    restored = bundle.loads(rezipped(bundle.dumps(work), other_canals)).restore()
    assert (restored.work.mapped, totals(restored.work)) == (None, totals(work))
    assert restored.work.layers == work.layers
    assert "no map and no list of canals" in restored.notes[0].worded(Say())
    assert restored.others[0].scenario.strata == work.mapped.elsewhere.strata


def test_a_layer_that_is_not_what_its_digest_says_is_refused():
    def spoilt(name, content):
        return content + b" " if name.startswith("files/") else content

    with pytest.raises(InputError, match="not a whole"):
        bundle.loads(rezipped(bundle.dumps(everything()), spoilt)).restore()


def test_a_newer_or_damaged_bundle_is_refused():
    whole = bundle.dumps(everything())
    with zipfile.ZipFile(newer := BytesIO(), "w") as archive:
        archive.writestr("scenario.toml", "format = 2")
    with pytest.raises(InputError, match="newer peatdash"):
        bundle.loads(newer.getvalue())
    later = rezipped(whole, lambda name, old: b'{"format": 99}' if name == "work.json" else old)
    with pytest.raises(InputError, match="newer peatdash"):
        bundle.loads(later)
    with pytest.raises(InputError, match="not a whole"):
        bundle.loads(whole[: len(whole) // 2])


@pytest.mark.parametrize("key", units.bundled())
def test_every_bundled_unit_fits_in_a_link(key):
    scenario = Work.of(units.bundled()[key].scenario("id")).keeping_alternative("Kept").scenario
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
