import numpy as np
import pytest

from peatdash.formats.decoding import Upload
from peatdash.inputs.hotspots import read_hotspots
from peatdash.messages import InputError

HEAD = b"latitude,longitude,acq_date,type\n"


def test_only_vegetation_fires_at_possible_places_are_kept():
    rows = b"-1.5,101.2,2023-01-01,0\n1,102,2023-01-02,2\n101.2,-1.5,2023-01-03,0\n1,102,,0"
    found = read_hotspots(Upload("firms.csv", HEAD + rows))
    assert (found.lon.tolist(), found.lat.tolist(), len(found.notes)) == ([101.2], [-1.5], 3)
    with pytest.raises(InputError, match="no usable hotspot"):
        read_hotspots(Upload("firms.csv", HEAD + b"101.2,-1.5,2023-01-03,0"))


def test_a_sipongi_table():
    text = "Provinsi;Tanggal;Waktu;Lintang;Bujur\nRiau;17-09-2019;13:05 WIB;1,250;102,125"
    found = read_hotspots(Upload("sipongi.csv", f"{text}\nRiau;01-10-2019;;0,5;102".encode()))
    assert (found.lat[0], found.day[1]) == (1.25, np.datetime64("2019-10-01"))
