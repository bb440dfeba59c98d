"""The base of every input table: frozen, strict about keys, and reporting all problems at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cache, partial
from typing import Annotated, Self, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    TypeAdapter,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from peatdash.caching import cached
from peatdash.messages import InputError, Message, nearest, problem_at

KeyPath = tuple[str | int, ...]
Finding = tuple[KeyPath, Message]

Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Whole = Annotated[int, Field(strict=True)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Text = Annotated[str, StringConstraints(max_length=2000)]

_PROBLEMS = {
    "missing": "missing",
    "greater_than": "more_than",
    "greater_than_equal": "at_least",
    "less_than": "less_than",
    "less_than_equal": "at_most",
    "float_type": "number",
    "finite_number": "number",
    "int_type": "whole",
    "bool_type": "boolean",
    "string_type": "text",
    "string_too_short": "empty",
    "too_short": "empty",
    "string_too_long": "too_long",
    "too_long": "too_long",
    "literal_error": "choice",
    "tuple_type": "list",
    "model_type": "table",
    "dict_type": "table",
}
_SHOWN = 60  # characters of a bad value that a message repeats
_ALIKE = 0.55  # how like a known key an unknown one must be to pass for its misspelling


class FindingsError(ValueError):
    """Problems by the path of keys that leads to each."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        super().__init__()
        self.findings = findings


class Checked(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, ignored_types=(cached,))

    def findings(self) -> Iterator[Finding]:
        """Problems that involve more than one key."""
        return iter(())

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if findings := list(self.findings()):
            raise FindingsError(findings)
        return self

    @classmethod
    def check(
        cls, data: Mapping[str, object], place: Callable[[KeyPath], str | Message] | None = None
    ) -> Self:
        """Build from plain data, or raise `InputError`. `place` words the path to a problem."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            findings = [found for each in _root_causes(error) for found in _explain(cls, each)]
        findings += _findings_in_valid_parts(cls, data, findings)
        if place is None:
            place = partial(_key_path, data)
        raise InputError(*(problem_at(place(path), problem) for path, problem in findings))

    def changed(self, **changes: object) -> Self:
        """A checked copy with some values replaced."""
        return self.check({key: getattr(self, key) for key in type(self).model_fields} | changes)


def choice(value: object, case: Callable[[str], str] = str.lower) -> object:
    """Let a keyword be written in any letter case, and with spaces for underscores."""
    return case("_".join(value.split())) if isinstance(value, str) else value


def _root_causes(error: ValidationError) -> list[ErrorDetails]:
    """Leave out "the list is empty" where it is only empty because its items were refused."""
    details = error.errors()
    return [each for each in details if each["type"] != "too_short" or not each["input"]]


def _explain(model: type[BaseModel], error: ErrorDetails) -> list[Finding]:
    path = error["loc"]
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, FindingsError):
        return [(path + inner, problem) for inner, problem in cause.findings]
    if error["type"] == "extra_forbidden":
        return [(path, _unknown_key(model, path))]
    return [(path, _bad_value(error))]


def _unknown_key(model: type[BaseModel], path: KeyPath) -> Message:
    key = str(path[-1])
    known = list(_model_at(model, path[:-1]).model_fields)
    near = nearest(key, known)
    if SequenceMatcher(None, key.casefold()[:_SHOWN], near).ratio() < _ALIKE:
        return Message("problem.unknown_key_among", nearest=near, known=known)
    return Message("problem.unknown_key", nearest=near)


def _bad_value(error: ErrorDetails) -> Message:
    context = error.get("ctx", {})
    if "max_length" in context:
        limit = context["max_length"]
    else:
        limit = next(iter(context.values()), "")
    if isinstance(limit, str):
        limit = limit.replace(" or ", ", ")
    value = error["input"]
    if isinstance(value, float):
        value = round(value, 9)
    kind = "empty" if value is None else _PROBLEMS.get(error["type"], "unusable")
    return Message(f"problem.{kind}", value=repr(value)[:_SHOWN], limit=limit)


def _findings_in_valid_parts(
    model: type[Checked], data: Mapping[str, object], known: list[Finding]
) -> list[Finding]:
    """One bad key stops pydantic's cross-key checks, so make them on the keys that are good."""
    found: list[Finding] = []
    spoilt = {path[:length] for path, _ in known for length in range(len(path) + 1)}

    def build(kind: type[Checked], table: object, path: KeyPath) -> Checked:
        if path not in spoilt:
            return kind.model_validate(table)
        values = {}
        for key, field in kind.model_fields.items():
            if not isinstance(table, Mapping) or key not in table:
                continue
            here = (*path, key)
            inner = next(_models_in(field.annotation), None)
            is_list = get_origin(field.annotation) is tuple
            if here not in spoilt:
                values[key] = _adapter(kind, key).validate_python(table[key])
            elif inner and is_list and isinstance(table[key], list):
                values[key] = [build(inner, item, (*here, n)) for n, item in enumerate(table[key])]
            elif inner and not is_list:
                values[key] = build(inner, table[key], here)
        incomplete = kind.model_construct(None, **values)
        with suppress(AttributeError):  # the next check needs a key that is missing or bad
            for inside, problem in incomplete.findings():
                found.append((path + inside, problem))
        return incomplete

    build(model, data, ())
    seen = set(known)
    return [finding for finding in found if finding not in seen]


@cache
def _adapter(model: type[Checked], key: str) -> TypeAdapter[object]:
    return TypeAdapter(model.model_fields[key].rebuild_annotation())


def _model_at(model: type[BaseModel], path: KeyPath) -> type[BaseModel]:
    for key in path:
        if isinstance(key, str):
            model = next(_models_in(model.model_fields[key].annotation))
    return model


def _models_in(annotation: object) -> Iterator[type[Checked]]:
    if isinstance(annotation, type) and issubclass(annotation, Checked):
        yield annotation
    for inner in get_args(annotation):
        yield from _models_in(inner)


def _key_path(data: object, path: KeyPath) -> str:
    """`entries[2] "Its name", key`: entries are counted from 1, and named if possible."""
    words = ""
    for step in path:
        data = _inside(data, step)
        if isinstance(step, str):
            if words:
                words += ", "
            words += step[:_SHOWN]
        else:
            words += f"[{step + 1}]"
            if name := _inside(data, "name"):
                words += f' "{str(name)[:_SHOWN]}"'
    return words


def _inside(data: object, step: str | int) -> object:
    """An entry of a table or a list, or an attribute of a model. None if there is no such thing."""
    if isinstance(data, Mapping):
        return data.get(step)
    if isinstance(data, Sequence) and isinstance(step, int) and step < len(data):
        return data[step]
    return getattr(data, str(step), None)
