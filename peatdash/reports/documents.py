"""A piece of work as a PDF brief or a workbook."""

from peatdash.text import Say
from peatdash.work.work import Work

KINDS = {"brief": ".pdf", "workbook": ".xlsx"}


def write(suffix: str, work: Work, say: Say) -> bytes:
    """Each writer loads its libraries only when it is used."""
    work = work.in_language(say.language)
    if suffix == KINDS["brief"]:
        from peatdash.reports.brief import brief

        return brief(work, say)
    from peatdash.reports.workbook import workbook

    return workbook(work.outcome, say)
