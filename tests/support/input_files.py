"""A table of strata or of hotspots, from its file to what it holds."""

from peatdash.formats.tables import read_table
from peatdash.inputs import hotspot_columns, strata_table
from peatdash.inputs.hotspot_layers import as_table
from peatdash.inputs.hotspots import hotspots_of


def read_strata(upload, reading=None, start_year=None):
    table = read_table(upload, strata_table.columns(), reading, strata_table.RULES)
    return strata_table.as_scenario(table, start_year)


def read_hotspots(upload, reading=None, land=None):
    upload = as_table([upload]).upload
    table = read_table(upload, hotspot_columns.COLUMNS, reading, hotspot_columns.RULES)
    return hotspots_of(table, land)
