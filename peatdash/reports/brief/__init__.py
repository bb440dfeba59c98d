"""The PDF brief: a first page that stands alone, then inputs, results, caveats and sources."""

from peatdash.reports.brief.document import brief

__all__ = ["brief"]
