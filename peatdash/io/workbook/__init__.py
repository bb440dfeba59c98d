"""The auditors' workbook: inputs, factors and results, with live formulas. See docs/workbook.md."""

from peatdash.io.workbook.assembly import workbook

__all__ = ["workbook"]
