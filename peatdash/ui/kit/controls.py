"""Widgets for the scenario's keys, labelled and checked as the scenario declares them."""

from collections.abc import Iterable
from typing import Any

from peatdash.model.settings import Costs
from peatdash.present.inputs import shown
from peatdash.ui.kit import fields
from peatdash.ui.work.visit import Visit


class Controls:
    """Widgets for one part of the scenario: `stratum`, a table's name, or "" for the top.

    `place` tells apart two widgets for the same key on one page.
    """

    def __init__(self, visit: Visit, part: str, place: str = "") -> None:
        self.visit, self.say, self.part = visit, visit.say, part
        self._prefix = f"{place}.{part}" if place else part

    @property
    def values(self) -> Any:
        if self.part == "stratum":
            return self.visit.stratum
        if self.part == "costs":
            return self.visit.scenario.costs or Costs()
        return getattr(self.visit.scenario, self.part) if self.part else self.visit.scenario

    def set(self, key: str, value: Any) -> None:
        scenario = self.visit.scenario
        if self.part == "stratum":
            self.visit.update(scenario.with_stratum(self.visit.index, **{key: value}))
        else:
            edited = self.values.changed(**{key: value})
            self.visit.update(scenario.changed(**{self.part: edited}) if self.part else edited)

    def _common(self, key: str) -> dict[str, Any]:
        return {
            "key": f"{self._prefix}.{key}",
            "label": self.say(f"key.{key}"),
            "value": getattr(self.values, key),
            "apply": lambda value: self.set(key, value),
        }

    def slider(
        self, key: str, steps: Iterable[float | None], unset: str = "word.not_given", **more: Any
    ) -> None:
        def word(value: float | None) -> str:
            return self.say(unset) if value is None else shown(key, value, self.say)

        fields.slider(steps=steps, word=word, **self._common(key) | more)

    def choice(self, key: str, options: Iterable[Any], **more: Any) -> None:
        labels = {option: shown(key, option, self.say) for option in options}
        fields.choice(options=labels, **self._common(key) | more)

    def number(self, key: str, **more: Any) -> None:
        fields.number(**self._common(key) | more)

    def text(self, key: str, **more: Any) -> None:
        fields.text(**self._common(key) | more)

    def years(self, key: str, **more: Any) -> None:
        fields.years(**self._common(key) | more)

    def toggle(self, key: str, **more: Any) -> None:
        fields.toggle(**self._common(key) | more)
