"""What the numbers of a burn raster say: which cells burnt, and whether they date the fires."""

from datetime import date

from peatdash.formats.gis.raster_legends import CLASS_FIELD
from peatdash.formats.gis.values import Layer
from peatdash.formats.vocabulary import is_word
from peatdash.model.landscape import burn_dates, burn_fields, legend


def field_of(layer: Layer) -> str | None:
    """The field with the cells' own numbers. None unless the layer is a raster."""
    if not any(note.key == "gis.from_raster" for note in layer.notes):
        return None
    return "value" if "value" in layer.fields else CLASS_FIELD


def unburnt(layer: Layer, field: str) -> list[str]:
    """0, and the codes for water and unmapped land, unless a legend gives them a year."""
    labels = list(map(legend.label, layer.fields[field]))
    dated = {
        label
        for name in layer.fields
        if name != field
        for label, year in zip(labels, burn_fields.years(layer, name), strict=True)
        if year
    }
    return [label for label in dict.fromkeys(labels) if _is_no_fire(label) and label not in dated]


def date_fields(layer: Layer) -> list[str]:
    """The cells' field, if it holds years, dates or days of the year."""
    if (field := field_of(layer)) is None:
        return []
    burnt = _burnt(layer, field)
    are_dates = bool(burnt) and all(map(burn_dates.year_in, burnt))
    return [field] if are_dates or (len(layer.fields) == 1 and _are_days(burnt)) else []


def unexplained(layer: Layer) -> list[str]:
    """Several codes with no legend. They may be grades of burning, or one may be cloud."""
    if list(layer.fields) != [field_of(layer)] or date_fields(layer):
        return []
    burnt = _burnt(layer, CLASS_FIELD)
    return burnt if len(burnt) > 1 else []


def _is_no_fire(label: str) -> bool:
    return label == "0" or label.startswith("-") or is_word(label, "layers.no_burn_code")


def _burnt(layer: Layer, field: str) -> list[str]:
    labels, _ = legend.by_label(layer.fields[field])
    return [label for label in labels if not _is_no_fire(label)]


def _are_days(labels: list[str]) -> bool:
    """Not a mask, classes that are numbered from 1, or years without their century."""
    if len(labels) < 2 or "1" in labels or not all(map(burn_dates.is_day_of_year, labels)):
        return False
    return max(map(int, labels)) > date.today().year % 100
