"""The user's corrections to how a table is read."""

from typing import Annotated, Literal, Self

from pydantic import Field

from peatdash.formats.checked import Checked

Mark = Literal["point", "comma"]
Order = Literal["dmy", "mdy", "ymd"]
RowsUse = Literal["leave_out", "use"]
EVERY_SHEET = "*"  # which no sheet can be named


class Reading(Checked):
    """Whatever is not set here is worked out from the file, or asked about."""

    sheet: str | None = None
    header_row: Annotated[int, Field(ge=1)] | None = None
    encoding: str | None = None
    decimal: Mark | None = None
    date_order: Order | None = None
    columns: dict[str, str] = Field(default_factory=dict)  # header by key; "" for no column
    units: dict[str, str] = Field(default_factory=dict)  # the file's unit, by key
    ignore: tuple[str, ...] = ()  # headers to leave unread
    hidden_rows: RowsUse | None = None  # of a workbook
    total_rows: RowsUse | None = None  # those that may be sums of others
    marked_rows: RowsUse | None = None  # those that the table says do not belong
    skip_rows: tuple[str, ...] = ()  # each as `HEADER=VALUE`

    def answered(self, option: str, choice: object) -> Self:
        """With a `Question`'s option set, such as `decimal` or `units.depth_m`. None unsets it."""
        field, _, key = option.partition(".")
        if field in ("ignore", "skip_rows") and isinstance(choice, str):
            return self.changed(**{field: (*getattr(self, field), choice)})
        if field == "skip_rows" and isinstance(choice, list):
            ruled = {rule.rpartition("=")[0] + "=" for rule in choice if not rule.endswith("=")}
            return self.changed(skip_rows=[rule for rule in choice if rule not in ruled])
        if not key:
            return self.changed(**{field: choice})
        entries = getattr(self, field) | {key: choice}
        return self.changed(**{field: {k: v for k, v in entries.items() if v is not None}})

    def __hash__(self) -> int:
        return hash((self.sheet, self.header_row, self.decimal, self.date_order))
