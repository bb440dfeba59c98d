import pytest

from peatdash.inputs.map_layers import MapLayers
from peatdash.messages import Question
from peatdash.model.landscape.choices import Choices
from tests.support.gis_files import zipped
from tests.support.site import box, geojson


@pytest.mark.parametrize(
    ("role", "first"),
    [("boundary", "Batas_Areal"), ("land_cover", "PL2022"), ("peat", "soil"), ("burns", "other")],
)
def test_the_layer_that_is_named_for_a_role_is_offered_first(role, first):
    names = ("PL2011", "soil", "PL2022", "other", "Batas_Areal")
    files = zipped([(f"{name}.geojson", geojson(box(0, 500))) for name in names])
    with pytest.raises(Question) as caught:
        MapLayers.of({role: files}, Choices()).layer(role)
    assert caught.value.choices[0].removesuffix(".geojson") == first
