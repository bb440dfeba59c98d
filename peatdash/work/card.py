"""What the list of a visitor's work knows of each piece, without opening it."""

import secrets
from typing import Annotated, Literal, Self

from pydantic import Field

from peatdash.formats.checked import Checked, Name, Number, Text, Whole
from peatdash.model.settings import Flag
from peatdash.work.manifest import FORMAT
from peatdash.work.work import Work

ID_PATTERN = "[0-9a-f]{12}"
Id = Annotated[str, Field(pattern=f"^{ID_PATTERN}$")]
Origin = Literal["unit", "exercise", "link", "file", "landscape", "table"]


def new_id() -> str:
    return secrets.token_hex(6)


class View(Checked):
    """Where the visitor was looking. It is no part of the work, and is not undone."""

    language: Literal["en", "id"] = "en"
    species: Literal["co2", "c"] = "co2"
    index: Annotated[Whole, Field(ge=0)] = 0  # the stratum that the levers act on
    tabs: dict[Text, Text] = Field(default_factory=dict)  # the open one, by page


class Card(Checked):
    """The label on one browser tab's copy of a piece of work. Times are seconds since 1970."""

    format: Whole = FORMAT
    piece: Id
    tab: Id
    origin: Origin
    own_name: Name | None = None  # given by the user, or the name of the file that was opened
    is_copy: Flag = False  # of a piece that went on in another tab
    turn: Whole = 0  # how often the piece has been changed, in any tab
    author: Id | None = None  # the tab that made the last change
    changed_at: Number
    seen_at: Number
    view: View = View()
    # These describe the work.
    title: Name = "peatdash"
    unit: Name | None = None
    area_ha: Number = 0.0
    target_m: Number | None = None
    has_map: Flag = False
    chosen_canals: Whole | None = None
    files: tuple[Text, ...] = ()  # by digest

    @property
    def name(self) -> str:
        return self.own_name or self.title

    @property
    def is_untouched(self) -> bool:
        """A bundled unit or an exercise that was only looked at, and so is not worth listing."""
        return self.origin in ("unit", "exercise") and self.turn == 0 and self.own_name is None

    def describing(self, work: Work) -> Self:
        scenario, site = work.version.entered, work.version.site
        chosen = site.chosen if site else None
        return self.changed(
            format=FORMAT,
            title=scenario.name,
            unit=scenario.unit,
            area_ha=scenario.area_ha,
            target_m=scenario.project.water_table_target_m,
            has_map=site is not None,
            chosen_canals=None if chosen is None else len(chosen),
        )
