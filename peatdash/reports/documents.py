"""A piece of work as a PDF brief or a workbook."""

from dataclasses import replace

from peatdash.messages import Message
from peatdash.text import Say
from peatdash.work.work import Work

KINDS = {"brief": ".pdf", "workbook": ".xlsx"}
_LAST_LATIN = "\u024f"


def notes(suffix: str, work: Work) -> list[Message]:
    """What the document will fail to show, known without writing it."""
    if suffix != KINDS["brief"]:
        return []
    if max(work.characters) <= _LAST_LATIN:
        return []
    from peatdash.reports.brief.fonts import fonts_for

    return fonts_for(work.characters).notes()


def write(suffix: str, work: Work, say: Say) -> bytes:
    """Each writer loads its libraries only when it is used."""
    work = _with_remarks_in(work.in_language(say.language), say.language)
    if suffix == KINDS["brief"]:
        from peatdash.reports.brief import brief

        return brief(work, say)
    from peatdash.reports.workbook import workbook

    return workbook(work.outcome, say)


def _with_remarks_in(work: Work, language: str) -> Work:
    """A map's caveats are stored in the language that it was built in."""
    entered = work.version.entered
    if work.mapped is None or not entered.remarks:
        return work
    remarks = work.mapped.landscape.remarks_in(entered, language)
    if remarks == entered.remarks:
        return work
    worded = entered.model_copy(update={"remarks": remarks})
    return work.with_version(replace(work.version, entered=worded))
