"""What may be typed in an input cell."""

from collections.abc import Sequence
from dataclasses import dataclass

from pydantic import BaseModel, TypeAdapter
from pydantic.json_schema import JsonSchemaValue

from peatdash.reports.workbook.formula import (
    BLANK,
    COUNTIF,
    IF,
    INT,
    ISNUMBER,
    OR,
    DefinedName,
    Formula,
)

_SMALLEST = 1e-9  # stands for "more than zero"


@dataclass(frozen=True)
class Between:
    low: float
    high: float | Formula
    whole: bool = False


@dataclass(frozen=True)
class OneOf:
    """The options themselves, or the name of a range that lists them."""

    options: Sequence[str] | DefinedName


CellRule = Between | OneOf


def bounds(model: type[BaseModel], key: str) -> Between:
    """The rule that the scenario itself sets for a number."""
    low, high = number_range(model, key)
    return Between(low, high, whole=_schema(model, key)["type"] == "integer")


def number_range(model: type[BaseModel], key: str) -> tuple[float, float]:
    schema = _schema(model, key)
    low = schema["minimum"] if "minimum" in schema else schema.get("ge", _SMALLEST)
    high = schema["maximum"] if "maximum" in schema else schema["le"]
    return low, high


def _schema(model: type[BaseModel], key: str) -> JsonSchemaValue:
    schema = TypeAdapter(model.model_fields[key].rebuild_annotation()).json_schema()
    if "anyOf" in schema:  # the number, and then None
        schema = schema["anyOf"][0]
    return schema


def breaks(cell: Formula, rule: CellRule) -> Formula:
    """1 where a cell that is not blank breaks its rule, as a pasted value can."""
    blank = cell.equals(BLANK)
    if isinstance(rule, Between):
        wrong = [cell < rule.low, cell > rule.high]
        if rule.whole:
            wrong.append(cell.differs_from(INT(cell)))
        return IF(ISNUMBER(cell), IF(OR(*wrong), 1, 0), IF(blank, 0, 1))
    if isinstance(rule.options, DefinedName):
        return IF(blank, 0, 1 - COUNTIF(rule.options, cell))
    allowed = [cell.equals(option) for option in rule.options]
    return IF(OR(blank, *allowed), 0, 1)
