"""Kinds of value that several of the scenario's tables use, with their bounds."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from peatdash.formats.checked import Number, Whole, choice

Year = Annotated[Whole, Field(ge=1800, le=2300)]
Share = Annotated[Number, Field(ge=0, le=1)]
Distance = Annotated[Number, Field(ge=0, le=1_000_000)]
Crop = Annotated[
    Literal["plantation", "oil_palm", "acacia", "sago", "cropland", "rice", "grassland"],
    BeforeValidator(choice),
]


def upper_case(value: object) -> object:
    """As `choice`, for keywords that are written in capitals."""
    return choice(value, str.upper)
