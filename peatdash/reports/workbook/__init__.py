"""The auditors' workbook: inputs, factors and results, with live formulas. See docs/workbook.md."""

from peatdash.reports.workbook.assembly import workbook

__all__ = ["workbook"]
