"""The PDF brief: a first page that stands alone, then inputs, results, caveats and sources."""

from peatdash.io.brief.document import brief

__all__ = ["brief"]
