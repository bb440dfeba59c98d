"""What a file's titles, footnotes and other sheets say of where its readings start from."""

from collections.abc import Iterator

from peatdash.field.series import Readings
from peatdash.field.series.sides import side, side_headers
from peatdash.formats.vocabulary import holds_word, made_of

_MOST_READ = 200  # distinct cells of a column
_OF_THE_READINGS = ("dipwells.of_the_readings", "dipwells.level", "series.of_a_length")


def headings(found: Readings) -> Iterator[str]:
    """The lines above the header, rows that are no readings, and remarks on the method."""
    table = found.table
    yield from table.layout.preamble
    for fault in table.faults:
        if fault.cells and fault.reason == "table.not_date":
            yield from map(str, fault.cells.values[:_MOST_READ])
    for header in (*side_headers(table, "remarks"), *table.spare):
        if header in table.spare:
            texts = [str(value) for value in table.spare[header].values[:_MOST_READ]]
        else:
            texts = list(side(table, header).texts[:_MOST_READ])
        yield from (text for text in texts if holds_word(text, "dipwells.measured_from"))


def asides(found: Readings) -> list[str]:
    """Footnotes and the lines of other sheets, which speak of much else besides."""
    return [*found.table.remarks, *found.table.layout.asides]


def names_the_top(line: str) -> bool:
    """As "from the pipe's lip" does, in words that no header would have."""
    is_of_the_pipe = holds_word(line, "dipwells.pipe") or holds_word(line, "dipwells.a_well")
    is_of_a_top = is_of_the_pipe and holds_word(line, "dipwells.top")
    return holds_word(line, "dipwells.from.pipe_top") or (
        is_of_a_top and holds_word(line, "dipwells.measured_from")
    )


def is_of_the_method(line: str) -> bool:
    keys = ("dipwells.measured_from", "dipwells.of_the_readings", "dipwells.says_depth")
    return any(holds_word(line, key) for key in keys)


def says_from_the_surface(line: str) -> bool:
    """That they were measured from it, or have been corrected to it."""
    if holds_word(line, "series.negation"):
        return False
    if holds_word(line, "dipwells.corrected"):
        return True
    is_measured = holds_word(line, "dipwells.measured_from") and not names_the_top(line)
    return is_measured and holds_word(line, "dipwells.from.surface")


def says_only_from_the_surface(line: str) -> bool:
    """As "Depths are in cm below ground" does, and "Peat depth is from the surface" does not."""
    keys = ("dipwells.from.surface", "dipwells.of_a_statement", *_OF_THE_READINGS)
    if holds_word(line, "series.no_place.anywhere"):
        return False
    is_of_readings = is_of_the_method(line) or holds_word(line, "dipwells.level")
    return is_of_readings and holds_word(line, "dipwells.from.surface") and made_of(line, *keys)


def surface_lines(found: Readings) -> list[str]:
    """Those that put the readings' zero at the surface. None, if another puts it at the top."""
    lines = [*found.table.layout.preamble, *asides(found)]
    others = [line for line in (*headings(found), *asides(found)) if not _is_corrected(line)]
    if any(names_the_top(line) and not holds_word(line, "dipwells.stick_up") for line in others):
        return []
    return [line for line in lines if says_only_from_the_surface(line) or _is_corrected(line)]


def _is_corrected(line: str) -> bool:
    is_of_the_pipe = holds_word(line, "dipwells.stick_up") or holds_word(line, "dipwells.pipe")
    return is_of_the_pipe and holds_word(line, "dipwells.corrected") and says_from_the_surface(line)
