"""What every kind of field data provides, so that one page and one command serve them all.

A kind named `cores` has these texts in `data/text`: `cores.title`, `cores.intro`, and for each
option `cores.option.KEY` and `cores.choice.KEY.CHOICE`. Its invented example is
`data/examples/field/cores.csv`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol, runtime_checkable

from peatdash.formats.tables import Column, InputTable, Rules, SetAside
from peatdash.formats.tables.account import unused_headers
from peatdash.formats.tables.result import Fault
from peatdash.formats.tables.ticks import ask_about_verdicts
from peatdash.messages import InputError, Message
from peatdash.model.scenario import Scenario
from peatdash.paths import DATA_DIR
from peatdash.present.exhibits import Exhibit
from peatdash.present.headline import Headline
from peatdash.science.factors import PUBLISHED, Factors
from peatdash.text import LANGUAGES, Say

OptionValue = str | float | None


@dataclass(frozen=True)
class Option:
    """Something that a table does not say: one of `choices`, or else a number within `bounds`.

    It is a widget on the page and `--its-key` on the command line. An analysis that cannot do
    without it raises `Question(problem, option=key, choices)`.
    """

    key: str
    choices: Sequence[str] = ()
    default: OptionValue = None
    bounds: tuple[float, float] = (0.0, 1e9)

    def checked(self, value: OptionValue) -> OptionValue:
        """The value, or the default for None: text if there are `choices`, and else a number."""
        if value is None:
            return self.default
        if self.choices:
            if value not in self.choices:
                raise InputError(Message("problem.choice", value=value, limit=list(self.choices)))
            return value
        low, high = self.bounds
        if not isinstance(value, int | float) or not low <= value <= high:
            raise InputError(Message("field.option_range", value=value, low=low, high=high))
        return value


@dataclass(frozen=True)
class Options:
    """The checked value, or the default, of each of a kind's options."""

    values: Mapping[str, OptionValue]

    def choice(self, key: str) -> str:
        """Empty where none was made."""
        value = self.values[key]
        return value if isinstance(value, str) else ""

    def number(self, key: str) -> float | None:
        value = self.values[key]
        return None if isinstance(value, str) else value


@dataclass(frozen=True)
class Offer:
    """A result for a key of a stratum or of the project, in that key's unit.

    `basis` says in a few words what it rests on, and is recorded with the file's name. An offer
    with a `doubt` is used only on the user's explicit say-so.
    """

    key: str
    value: float
    basis: Message
    doubt: Message | None = None
    covers: str = "ABCDE"  # the classes that it holds for


@dataclass(frozen=True)
class Spread:
    """How the sampled places differ, for planning how many more are needed."""

    mean: float
    sd: float
    count: int
    what: Message  # the places, in the plural: "cores"


class Analysis(Protocol):
    @property
    def left_out(self) -> Sequence[Fault]:
        """Rows that the analysis left out, beyond those that the reader did."""

    @property
    def offers(self) -> Sequence[Offer]: ...

    @property
    def spread(self) -> Spread | None: ...

    def as_dict(self) -> dict[str, object]:
        """For JSON: plain values, unrounded, with units in the keys and None for missing."""

    def headline(self, say: Say) -> Headline:
        """The result with its error. Its caveats are the validity checks and the inferences."""

    def exhibits(self, say: Say) -> list[Exhibit]:
        """The main plot first."""


@runtime_checkable
class PassesOver(Protocol):
    """An analysis that may find a column not to be what the reader took it for."""

    @property
    def unused_columns(self) -> Sequence[str]: ...


@runtime_checkable
class TakesUp(Protocol):
    """An analysis that may use a column that the reader had no key for."""

    @property
    def taken_up(self) -> Mapping[str, str]:
        """The key that each such header served as."""


@dataclass(frozen=True)
class Context:
    """What an analysis takes from the scenario."""

    factors: Factors = PUBLISHED
    gwp: str = "AR5"

    @classmethod
    def of(cls, scenario: Scenario) -> "Context":
        return cls(scenario.factors, scenario.accounting.gwp)


@dataclass(frozen=True)
class FieldKind:
    name: str
    columns: Sequence[Column]
    analyse: Callable[[InputTable, Options, Context], Analysis]
    options: Sequence[Option] = ()
    rules: Rules = field(default_factory=lambda: Rules(bad_cells="leave_out"))
    template: Sequence[str] = ()  # the keys of the columns for templates and typing; default: all

    def example(self) -> bytes:
        return (DATA_DIR / "examples" / "field" / f"{self.name}.csv").read_bytes()

    def run(
        self, table: InputTable, given: Mapping[str, OptionValue], context: Context | None = None
    ) -> Analysis:
        """Raises `InputError`, or `Question` for one of the options or the reader's own."""
        options = {option.key: option.checked(given.get(option.key)) for option in self.options}
        analysis = self.analyse(table, Options(options), context or Context())
        ask_about_verdicts(table, unused_headers(table, set_aside(analysis)))
        return analysis


def set_aside(analysis: Analysis) -> SetAside:
    unused = analysis.unused_columns if isinstance(analysis, PassesOver) else ()
    taken_up = analysis.taken_up if isinstance(analysis, TakesUp) else {}
    return SetAside(analysis.left_out, unused, taken_up)


def labelled(key: str) -> Mapping[str, str]:
    """A column's label in both languages, from the catalogue."""
    return {language: Say(language)(key) for language in LANGUAGES}


def with_labels(kind: str, *columns: Column) -> tuple[Column, ...]:
    """The columns, each labelled by the text `KIND.column.KEY`."""
    return tuple(replace(each, label=labelled(f"{kind}.column.{each.key}")) for each in columns)


def flag_of(key: str) -> str:
    """An option's name on the command line."""
    return f"--{key.replace('_', '-')}"
