"""What the user has said about their layers: how to read them, and what the layers leave out."""

from typing import Annotated, Literal

from pydantic import Field

from peatdash.formats.checked import Checked, Number, Text, Whole
from peatdash.model.settings import Flag
from peatdash.model.values import Year
from peatdash.science.ipcc import CROPS

PREFIX = "landscape:"  # of `Scenario.unit`, for a unit of the user's own
WHOLE = f"{PREFIX}all"
ROLES = ("boundary", "land_cover", "canals", "peat", "depth", "dams", "burns", "terrain")
RASTERS = ("depth", "terrain")
NO_FACTOR, NOT_PEAT, UNKNOWN = "none", "not_peat", "unknown"
# "B/C" is B, but C near a large canal.
COVERS = ("A/C", "B/C", "A", "B", "C", "D", *(f"E:{crop}" for crop in CROPS), NO_FACTOR)
METRES_IN = {"m": 1.0, "cm": 0.01, "dm": 0.1, "mm": 0.001, "ft": 0.3048}
DEPTH_UNITS = ("m", "cm", "classes", "dm", "mm", "ft")
# For each purpose: its layer, and whether it must have a field.
PURPOSES = {
    "unit_name": ("boundary", False),
    "cover": ("land_cover", True),
    "depth": ("peat", False),
    "canal_name": ("canals", False),
    "width": ("canals", False),
    "burn_year": ("burns", True),
}

CoverChoice = Literal[COVERS]  # type: ignore[valid-type]
DepthUnit = Literal[DEPTH_UNITS]  # type: ignore[valid-type]
ClassDepth = Annotated[Number, Field(gt=0, le=30)] | Literal["not_peat", "unknown"]


def purposes(role: str) -> list[str]:
    return [purpose for purpose, (layer, _) in PURPOSES.items() if layer == role]


class Choices(Checked):
    """`fields` is by purpose, where "" means "use no field". `crs`, `layer`, `keep` and
    `no_data` are by role.
    """

    language: Literal["en", "id"] = "en"  # of the strata's names
    crs: dict[str, Text] = Field(default_factory=dict)
    layer: dict[str, Text] = Field(default_factory=dict)
    fields: dict[str, Text] = Field(default_factory=dict)
    keep: dict[str, dict[Text, bool]] = Field(default_factory=dict)  # then by FIELD:VALUE
    no_data: dict[str, tuple[Number, ...]] = Field(default_factory=dict)  # empty: "there is none"
    burn_year: Year | None = None  # of the scars that do not give their own
    burn_date_order: Literal["dmy", "mdy", "ymd"] | None = None
    depth_unit: DepthUnit | None = None
    depth_classes: dict[Text, ClassDepth] = Field(default_factory=dict)
    cell_m: Annotated[Number, Field(ge=5, le=5000)] | None = None
    wide_bands: Flag = False  # as work in formats 1 and 2 was surveyed, until it is built again
    canals_as_drawn: Flag = False  # up to format 3: no outlines read, and no twins joined
    read_plainly: Flag = False  # up to format 4: nothing inferred from fields or from coverage
    read_as_format_5: Flag = False  # without the rules that `has_latest_rules` guards
    # The rest can change with no new survey.
    classes: dict[Text, CoverChoice] = Field(default_factory=dict)
    land_cover: CoverChoice | None = None  # where there is no land-cover layer
    canal_spacing_m: Annotated[Number, Field(ge=10, le=100_000)] | None = None  # or no canal layer
    drained_year: Year | None = None
    # Format 1 split each stratum in two by the chosen canals, and its work opens as it was.
    split_by: tuple[Whole, ...] | None = None

    @property
    def has_latest_rules(self) -> bool:
        """Stored work must give the strata that it was saved with, so newer rules pass it by."""
        return not (self.read_plainly or self.read_as_format_5)

    def for_survey(self) -> str:
        """The choices that a survey depends on, as a key to keep it under."""
        return self.model_dump_json(
            include={
                "crs",
                "layer",
                "fields",
                "keep",
                "no_data",
                "burn_year",
                "burn_date_order",
                "depth_unit",
                "depth_classes",
                "cell_m",
                "wide_bands",
                "canals_as_drawn",
                "read_plainly",
                "read_as_format_5",
            }
        )
