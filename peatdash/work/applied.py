"""What a preset or a field result wrote into a scenario, so that it can be taken back."""

from collections.abc import Iterable, Iterator, Sequence

from peatdash.formats.checked import Checked, Name, Number, Text, Whole
from peatdash.model.scenario import OF_THE_DEPTH, Scenario, Stratum
from peatdash.model.settings import PROJECT_SOURCES, Project

PRESET = "preset"


class Applied(Checked):
    """One number that was replaced. It is taken back only while nobody has changed it since."""

    by: Name  # `PRESET`, or a kind of field data
    stratum: Name | None = None  # its `identity`, or None for a key of the project
    key: Name
    before: Whole | Number | None = None
    after: Whole | Number | None = None
    source_before: Text | None = None


def identity(stratum: Stratum) -> str:
    return stratum.map_part or stratum.name


def differences(by: str, old: Scenario, new: Scenario) -> Iterator[Applied]:
    """Between two scenarios that have the same strata in the same order."""
    for key in Project.model_fields:
        if key in PROJECT_SOURCES.values():
            continue
        before, after = getattr(old.project, key), getattr(new.project, key)
        source = _source(old.project, key)
        if before != after or source != _source(new.project, key):
            yield Applied(by=by, key=key, before=before, after=after, source_before=source)
    keys = [key for key in Stratum.model_fields if key != "sources"]
    for was, now in zip(old.strata, new.strata, strict=True):
        if was is now:
            continue
        for key in keys:
            before, after, source = getattr(was, key), getattr(now, key), was.sources.get(key)
            if before != after or source != now.sources.get(key):
                yield Applied(
                    by=by,
                    stratum=identity(was),
                    key=key,
                    before=before,
                    after=after,
                    source_before=source,
                )


def _source(project: Project, key: str) -> str | None:
    return getattr(project, PROJECT_SOURCES[key]) if key in PROJECT_SOURCES else None


def project_without(project: Project, applied: Iterable[Applied]) -> Project:
    for each in applied:
        if each.stratum is None and getattr(project, each.key, None) == each.after:
            restored: dict[str, object] = {each.key: each.before}
            if each.key in PROJECT_SOURCES:
                restored[PROJECT_SOURCES[each.key]] = each.source_before
            project = project.changed(**restored)
    return project


def strata_without(strata: Sequence[Stratum], applied: Iterable[Applied]) -> list[Stratum]:
    by_stratum: dict[str | None, list[Applied]] = {}
    for each in applied:
        by_stratum.setdefault(each.stratum, []).append(each)
    return [_stratum_without(each, by_stratum.get(identity(each), [])) for each in strata]


def _stratum_without(stratum: Stratum, applied: Sequence[Applied]) -> Stratum:
    """A depth's date and error go back only with the depth itself."""
    depth_has_changed = any(
        each.key == "water_table_depth_m" and each.after != stratum.water_table_depth_m
        for each in applied
    )
    for each in applied:
        if depth_has_changed and each.key in OF_THE_DEPTH:
            continue
        if getattr(stratum, each.key, None) == each.after:
            sources = {key: text for key, text in stratum.sources.items() if key != each.key}
            if each.source_before is not None:
                sources[each.key] = each.source_before
            stratum = stratum.changed(sources=sources, **{each.key: each.before})
    return stratum


def after_edit(applied: Sequence[Applied], old: Scenario, new: Scenario) -> tuple[Applied, ...]:
    """The records follow a stratum that has been renamed, and go with one that is removed."""
    if not applied:
        return ()
    remaining = {identity(stratum) for stratum in new.strata}
    gone = {identity(stratum) for stratum in old.strata} - remaining
    renamed: dict[str | None, str] = {}
    if len(old.strata) == len(new.strata):
        for was, now in zip(old.strata, new.strata, strict=True):
            if identity(was) in gone and was.model_copy(update={"name": now.name}) == now:
                renamed[identity(was)] = identity(now)
    kept = []
    for each in applied:
        if each.stratum in renamed:
            kept.append(each.changed(stratum=renamed[each.stratum]))
        elif each.stratum not in gone:
            kept.append(each)
    return tuple(kept)
