"""One piece of work, as one immutable value. Every action returns a new one.

Undo, a saved file and a report each take it whole. Its fields hold only what the user entered;
whatever follows from those is a cached property.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, Self, TypeVar

from peatdash.caching import cached
from peatdash.inputs.map_layers import MapLayers
from peatdash.messages import InputError, Message
from peatdash.model.estate.inputs import Estate
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import MAX_ALTERNATIVES, Alternative, Scenario
from peatdash.work.overspending import refuse_overspending
from peatdash.work.tables import KeptTable, Typed
from peatdash.work.version import Version

if TYPE_CHECKING:
    from peatdash.model.landscape.mapped import MappedScenario

T = TypeVar("T")


class KeptVersion(NamedTuple):
    name: str
    version: Version


@dataclass(frozen=True)
class Work:
    version: Version
    alternatives: tuple[KeptVersion, ...] = ()
    estate: Estate | None = None
    draft: MapLayers | None = None  # layers being set up, where they differ from those built
    tables: Mapping[str, KeptTable] = field(default_factory=dict)  # by their input
    typed: Mapping[str, Typed] = field(default_factory=dict)  # by their grid

    def __post_init__(self) -> None:
        object.__setattr__(self, "tables", MappingProxyType(dict(self.tables)))
        object.__setattr__(self, "typed", MappingProxyType(dict(self.typed)))
        if self.draft == self._built:
            object.__setattr__(self, "draft", None)

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """From a scenario alone, with the estate and the alternatives that it holds."""
        entered = scenario.model_copy(update={"estate": None, "alternatives": ()})
        kept = (KeptVersion(each.name, Version.of(each.scenario)) for each in scenario.alternatives)
        return cls(Version.of(entered.without_stale_pathways()), tuple(kept), scenario.estate)

    @cached
    def scenario(self) -> Scenario:
        """All that is computed from, as a scenario file holds it."""
        alternatives = tuple(
            Alternative.model_construct(name=name, scenario=version.scenario)
            for name, version in self.alternatives
        )
        own = {"estate": self.estate, "alternatives": alternatives}
        return self.version.scenario.model_copy(update=own)

    @cached
    def drawn(self) -> Scenario:
        """The same with its shapes, which only a map, an export or a file with no layers needs."""
        if self.mapped is None:
            return self.scenario
        from peatdash.model.plan.drawing import with_shapes

        return with_shapes(self.scenario, self.mapped)

    @cached
    def characters(self) -> str:
        """Each that its names and remarks use, once."""
        return "".join(sorted(set(self.scenario.model_dump_json())))

    @cached
    def outcome(self) -> Outcome:
        return Outcome(self.scenario)

    @property
    def mapped(self) -> "MappedScenario | None":
        return self.version.mapped

    @property
    def _built(self) -> MapLayers:
        return self.version.site.layers if self.version.site else MapLayers()

    @property
    def layers(self) -> MapLayers:
        """As the Landscape page shows them."""
        return self.draft or self._built

    @property
    def is_invented(self) -> bool:
        return self._built.invented

    @property
    def exceeds_scenario(self) -> bool:
        """Whether it holds anything that a scenario file or a link would leave out."""
        versions = (self.version, *(each.version for each in self.alternatives))
        has_site = any(version.site for version in versions)
        return has_site or bool(self.draft or self.tables or self.typed)

    def uncached(self) -> Self:
        """An equal value that holds on to nothing that was computed."""
        return replace(self, version=replace(self.version))

    def with_version(self, version: Version) -> Self:
        return replace(self, version=version)

    def with_scenario(self, scenario: Scenario) -> Self:
        """`scenario` is a changed copy of this work's, with the same unit and alternatives.

        Raises `InputError`.
        """
        version = self.version.edited(scenario)
        refuse_overspending(self.version, version)
        return replace(self, version=version, estate=scenario.estate)

    def with_layers(self, layers: MapLayers) -> Self:
        """No figure changes until they are built."""
        return replace(self, draft=layers)

    def without_draft(self) -> Self:
        return replace(self, draft=None)

    def with_table(self, key: str, table: KeptTable | None) -> Self:
        return replace(self, tables=_setting(self.tables, key, table))

    def with_typed(self, key: str, typed: Typed | None) -> Self:
        if typed == Typed():
            typed = None
        return replace(self, typed=_setting(self.typed, key, typed))

    def in_language(self, language: str) -> Self:
        alternatives = tuple(
            KeptVersion(name, version.in_language(language)) for name, version in self.alternatives
        )
        return replace(self, version=self.version.in_language(language), alternatives=alternatives)

    def keeping_alternative(self, name: str) -> Self:
        """Raises `InputError`."""
        if len(self.alternatives) >= MAX_ALTERNATIVES:
            raise InputError(Message("alternatives.full", limit=MAX_ALTERNATIVES))
        new = Alternative.check({"name": name, "scenario": self.version.entered})
        if any(each.name == new.name for each in self.alternatives):
            raise InputError(Message("problem.repeated_name", name=new.name))
        kept = KeptVersion(new.name, replace(self.version))
        return replace(self, alternatives=(*self.alternatives, kept))

    def loading_alternative(self, name: str) -> Self:
        """Its scenario and its landscape replace the present ones, and all else stays."""
        version = dict(self.alternatives).get(name, self.version)
        if version.entered.estate is not None:  # format 1 kept a copy in each alternative
            version = replace(version, entered=version.entered.changed(estate=None))
        if version.site is None:
            return replace(self, version=version, draft=self.layers)
        return replace(self, version=version)

    def without_alternative(self, name: str) -> Self:
        kept = tuple(each for each in self.alternatives if each.name != name)
        return replace(self, alternatives=kept)


def _setting(values: Mapping[str, T], key: str, value: T | None) -> dict[str, T]:
    changed = dict(values)
    if value is None:
        changed.pop(key, None)
    else:
        changed[key] = value
    return changed
