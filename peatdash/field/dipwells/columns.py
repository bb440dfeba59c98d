"""The columns and options that say where a well's readings start from."""

from peatdash.field import series
from peatdash.field.kind import Option, labelled
from peatdash.formats.tables import Column
from peatdash.formats.vocabulary import words

SURFACE, PIPE_TOP, SEA_LEVEL, SENSOR = ZEROS = ("surface", "pipe_top", "sea_level", "sensor")
MEASURED_FROM = Option("measured_from", ZEROS)
STICK_UP_M = Option("stick_up_m", bounds=(0, 5))
GROUND_LEVEL_M = Option("ground_level_m", bounds=(-100, 5000))
SENSOR_DEPTH_M = Option("sensor_depth_m", bounds=(0.01, 20))
OFFSET = Option("offset", ("subtract", "add", "ignore"))
FLOODED_READINGS = Option("flooded_readings", ("above_surface", "as_written"))
ODD_READINGS = Option("odd_readings", ("convert", "leave_out", "keep"))
LEVEL_WORDS = series.HeaderWords(
    needed=(("dipwells.water",), ("dipwells.from.pipe_top", "dipwells.from.surface")),
    others=("series.of_a_length", "dipwells.level"),
)


def _beside(label: str, vocabulary: str, vague: str = "") -> Column:
    key = label.rpartition(".")[2]
    vaguer = words(vague) if vague else ()
    return series.length_column(key, labelled(label), words(vocabulary), vaguer)


ZERO_COLUMNS = (
    _beside("dipwells.column.stick_up", "dipwells.stick_up"),
    _beside("dipwells.column.ground", "dipwells.ground", "dipwells.vague_ground"),
    _beside("dipwells.column.pipe_top", "dipwells.pipe_top"),
    _beside("dipwells.column.logger_depth", "dipwells.logger_depth"),
    _beside("dipwells.column.cable", "dipwells.cable"),
    _beside("dipwells.column.offset", "common.offset"),
    series.side_column("datum", labelled("dipwells.column.datum"), words("common.datum")),
    series.side_column(
        "air_pressure", labelled("dipwells.column.air_pressure"), words("dipwells.air_pressure")
    ),
)
