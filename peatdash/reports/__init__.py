"""Out: the brief, the workbook, JSON, CSV and GIS exports."""
