"""Tables and GIS files as plain values. Nothing here knows of peat."""
