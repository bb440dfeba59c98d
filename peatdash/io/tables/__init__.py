"""The one reader for every table that a user brings. docs/tables.md describes it."""

from peatdash.io.tables.columns import Column, Rules
from peatdash.io.tables.dates import read_date, read_year
from peatdash.io.tables.layout import Layout, lay_out
from peatdash.io.tables.limits import LIMIT_MB
from peatdash.io.tables.reader import read_cells, read_table
from peatdash.io.tables.reading import Reading
from peatdash.io.tables.result import ColumnRead, Table, capped, cell_place
from peatdash.io.tables.writing import as_csv, as_xlsx

__all__ = [
    "LIMIT_MB",
    "Column",
    "ColumnRead",
    "Layout",
    "Reading",
    "Rules",
    "Table",
    "as_csv",
    "as_xlsx",
    "capped",
    "cell_place",
    "lay_out",
    "read_cells",
    "read_date",
    "read_table",
    "read_year",
]
