"""The base of every input table: frozen, strict about keys, and reporting all problems at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cache
from typing import Annotated, Any, Self, get_args, get_origin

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
        cls, data: Mapping[str, Any], place: Callable[[KeyPath], str | Message] | None = None
    ) -> Self:
        """Build from plain data, or raise `InputError`. `place` words the path to a problem."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            findings = [found for each in _root_causes(error) for found in _explain(cls, each)]
        findings += _findings_in_valid_parts(cls, data, findings)
        where = place or (lambda path: _key_path(data, path))
        raise InputError(*(problem_at(where(path), problem) for path, problem in findings))

    def changed(self, **changes: Any) -> Self:
        """A checked copy with some values replaced."""
        return self.check({key: getattr(self, key) for key in type(self).model_fields} | changes)


def choice(value: Any, case: Callable[[str], str] = str.lower) -> Any:
    """Let a keyword be written in any letter case, and with spaces for underscores."""
    return case("_".join(value.split())) if isinstance(value, str) else value


def _root_causes(error: ValidationError) -> list[ErrorDetails]:
    """Leave out "the list is empty" where it is only empty because its items were refused."""
    details = error.errors()
    return [each for each in details if each["type"] != "too_short" or not each["input"]]


def _explain(model: type[BaseModel], error: ErrorDetails) -> Iterator[Finding]:
    path, context = error["loc"], error.get("ctx", {})
    if isinstance(cause := context.get("error"), FindingsError):
        yield from ((path + inner, problem) for inner, problem in cause.findings)
    elif error["type"] == "extra_forbidden":
        known = list(_model_at(model, path[:-1]).model_fields)
        near = nearest(str(path[-1]), known)
        yield (
            path,
            Message("problem.unknown_key_among", nearest=near, known=known)
            if _unlike(str(path[-1]), near)
            else Message("problem.unknown_key", nearest=near),
        )
    else:
        value = error["input"]
        limit = next(iter(context.values()), "")
        limit = context.get("max_length", limit)
        if isinstance(limit, str):
            limit = limit.replace(" or ", ", ")
        kind = "empty" if value is None else _PROBLEMS.get(error["type"], "unusable")
        key = f"problem.{kind}"
        yield (
            path,
            Message(
                key,
                value=repr(round(value, 9) if isinstance(value, float) else value)[:_SHOWN],
                limit=limit,
            ),
        )


def _unlike(key: str, known: str) -> bool:
    return SequenceMatcher(None, key.casefold()[:_SHOWN], known).ratio() < 0.55


def _findings_in_valid_parts(
    model: type[Checked], data: Mapping[str, Any], known: list[Finding]
) -> list[Finding]:
    """One bad key stops pydantic's cross-key checks, so make them on the keys that are good."""
    found: list[Finding] = []
    spoilt = {path[:length] for path, _ in known for length in range(len(path) + 1)}

    def build(kind: type[Checked], table: Any, path: KeyPath) -> Checked:
        if path not in spoilt:
            return kind.model_validate(table)
        values = {}
        for key, field in kind.model_fields.items():
            if not isinstance(table, Mapping) or key not in table:
                continue
            inner, here = next(_models_in(field.annotation), None), (*path, key)
            if here not in spoilt:
                values[key] = _adapter(kind, key).validate_python(table[key])
            elif inner and get_origin(field.annotation) is tuple and isinstance(table[key], list):
                values[key] = [build(inner, item, (*here, n)) for n, item in enumerate(table[key])]
            elif inner and get_origin(field.annotation) is not tuple:
                values[key] = build(inner, table[key], here)
        partial = kind.model_construct(None, **values)
        with suppress(AttributeError):  # the next check needs a key that is missing or bad
            for inside, problem in partial.findings():
                found.append((path + inside, problem))
        return partial

    build(model, data, ())
    seen = set(known)
    return [finding for finding in found if finding not in seen]


@cache
def _adapter(model: type[Checked], key: str) -> TypeAdapter[Any]:
    return TypeAdapter(model.model_fields[key].rebuild_annotation())


def _model_at(model: type[BaseModel], path: KeyPath) -> type[BaseModel]:
    for key in path:
        if isinstance(key, str):
            model = next(_models_in(model.model_fields[key].annotation))
    return model


def _models_in(annotation: Any) -> Iterator[type[Checked]]:
    if isinstance(annotation, type) and issubclass(annotation, Checked):
        yield annotation
    for inner in get_args(annotation):
        yield from _models_in(inner)


def _key_path(data: Any, path: KeyPath) -> str:
    """`strata[2] "Forest", area_ha`: entries are counted from 1, and named if possible."""
    words = ""
    for step in path:
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = getattr(data, str(step), None)
        if isinstance(step, str):
            words += f", {step[:_SHOWN]}" if words else step[:_SHOWN]
            continue
        name = data.get("name") if isinstance(data, Mapping) else getattr(data, "name", None)
        words += f'[{step + 1}] "{str(name)[:_SHOWN]}"' if name else f"[{step + 1}]"
    return words
