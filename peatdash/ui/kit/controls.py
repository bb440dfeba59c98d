"""Widgets for the scenario's keys, labelled and checked as the scenario declares them."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Unpack

from peatdash.formats.checked import Checked
from peatdash.present.inputs import shown
from peatdash.ui.kit import fields
from peatdash.ui.kit.fields import Look
from peatdash.ui.work.visit import Visit


class Controls:
    """Widgets for one part of the scenario: `stratum`, a table's name, or "" for the top.

    `place` tells apart two widgets for the same key on one page. Where a key is not set, a widget
    shows its `usual` value.
    """

    def __init__(self, visit: Visit, part: str, place: str = "") -> None:
        self.visit, self.say, self.part = visit, visit.say, part
        self._prefix = f"{place}.{part}" if place else part

    @property
    def values(self) -> Checked:
        scenario = self.visit.scenario
        if self.part == "stratum":
            return self.visit.stratum
        if self.part == "costs":
            return scenario.dam_costs
        table: Checked = getattr(scenario, self.part) if self.part else scenario
        return table

    def set(self, key: str, value: object) -> None:
        scenario = self.visit.scenario
        if self.part == "stratum":
            scenario = scenario.with_stratum(self.visit.index, **{key: value})
        elif self.part:
            scenario = scenario.changed(**{self.part: self.values.changed(**{key: value})})
        else:
            scenario = scenario.changed(**{key: value})
        self.visit.update(scenario)

    def named(self, key: str) -> tuple[str, str]:
        """The widget's own key, and its label."""
        return f"{self._prefix}.{key}", self.say(f"key.{key}")

    def slider(
        self,
        key: str,
        steps: Sequence[float | None],
        unset: str = "",
        why: str = "",
        *,
        usual: float | None = None,
        **look: Unpack[Look],
    ) -> None:
        """`unset` words the step that stands for no value."""

        def word(value: float | None) -> str:
            if value is None and unset:
                return unset
            return shown(key, value, self.say)

        value = getattr(self.values, key)
        if value is None:
            value = usual
        fields.slider(*self.named(key), steps, value, partial(self.set, key), word, why, **look)

    def choice(
        self,
        key: str,
        options: Iterable[str | int | None],
        why: str = "",
        *,
        usual: str | None = None,
        **look: Unpack[Look],
    ) -> None:
        labels = {option: shown(key, option, self.say) for option in options}
        value = getattr(self.values, key) or usual
        fields.choice(*self.named(key), labels, value, partial(self.set, key), why, **look)

    def number(
        self, key: str, why: str = "", *, large: bool = False, placeholder: str | None = None
    ) -> None:
        value, apply = getattr(self.values, key), partial(self.set, key)
        fields.number(*self.named(key), value, apply, why, large=large, placeholder=placeholder)

    def text(self, key: str, max_chars: int) -> None:
        value = getattr(self.values, key)
        fields.text(*self.named(key), value, partial(self.set, key), max_chars=max_chars)

    def years(self, key: str) -> None:
        fields.years(*self.named(key), getattr(self.values, key), partial(self.set, key))

    def toggle(self, key: str, why: str = "") -> None:
        fields.toggle(*self.named(key), getattr(self.values, key), partial(self.set, key), why)
