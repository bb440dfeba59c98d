"""A column of dates: settling their order, and checking them against the calendar."""

import numpy as np

from peatdash.arrays import Mask
from peatdash.formats.tables import calendar_checks as checks
from peatdash.formats.tables import dates
from peatdash.formats.tables.calendar_checks import Moments
from peatdash.formats.tables.columns import Column
from peatdash.formats.tables.result import ColumnRead
from peatdash.formats.tables.typed_column import RawTable, TypedColumn
from peatdash.messages import Message


class DateReader:
    def __init__(self, raw: RawTable) -> None:
        self._raw = raw
        self._dates: dict[str, dates.Dates] = {}

    def typed(self, header: str, column: Column) -> TypedColumn:
        found = self._dates_in(header)
        order = self._order(header, found)
        values = found.read(order or "dmy")
        notes = []
        doubts = []
        if found.months_only.any():
            notes.append(self._about("table.months_only", header, found.months_only))

        suspect = checks.maybe_swapped(found)
        if suspect.any():
            mended = checks.swapped(values, suspect)
            if checks.runs_straighter(mended, than=values):
                values = mended
                doubts.append(self._about("table.swapped_back", header, suspect))
            else:
                doubts.append(self._about("table.maybe_swapped", header, suspect))

        is_told = self._raw.reading.date_order or dates.hinted_order(header)
        if not is_told and checks.as_good_year_first(found, order or "dmy"):
            doubts.append(self._about("table.maybe_year_first", header, ~np.isnat(values)))

        future = checks.in_future(values)
        strays = checks.strays(values)
        mistyped = future & strays
        if (future & ~mistyped).any():
            doubts.append(self._about("table.future_dates", header, future & ~mistyped))
        if not column.sporadic:
            doubts += self._far_apart(header, values, strays & ~future)
        return TypedColumn(
            values,
            found.missing,
            bad=np.isnat(values) & ~found.missing,
            how=ColumnRead(header, date_order=order),
            refused={"table.future_date": mistyped},
            notes=notes,
            doubts=doubts,
        )

    def _dates_in(self, header: str) -> dates.Dates:
        if header not in self._dates:
            self._dates[header] = dates.read_dates(self._raw.body.cells[header])
        return self._dates[header]

    def _about(self, key: str, header: str, among: Mask) -> Message:
        row, text = self._raw.first(header, among)
        count = self._raw.count(header, among)
        return Message(key, header=header, count=count, row=row, text=text[:40])

    def _far_apart(self, header: str, values: Moments, strays: Mask) -> list[Message]:
        if strays.any():
            return [self._about("table.stray_dates", header, strays)]
        if checks.is_scattered(values):
            return [self._about("table.scattered_dates", header, ~np.isnat(values))]
        return []

    def _order(self, header: str, found: dates.Dates) -> str | None:
        """None where every date reads the same in either order."""
        if self._raw.reading.date_order:
            return self._raw.reading.date_order
        hint = dates.hinted_order(header)
        if hint == "ymd":
            return hint
        orders = found.orders
        if not orders and found.either_way.any():
            orders = {hint} if hint else self._orders_elsewhere()
            if len(orders) != 1:
                orders = {"dmy", "mdy"}
        order = min(orders, default="dmy")
        if not hint and checks.better_year_first(found, order):
            rivals = ["ymd", *checks.likeliest_first(found, sorted(orders) or [order])]
            differing = found.read(order) != found.read("ymd")
            raise self._raw.ask(
                header,
                differing & ~np.isnat(found.read("ymd")),
                "table.year_first",
                option="date_order",
                choices=rivals,
            )
        if len(orders) < 2:
            return min(orders, default=None)
        choices = checks.likeliest_first(found, ("dmy", "mdy"))
        if checks.fits_year_first(found, order):
            choices.append("ymd")
        doubtful = found.either_way
        if not doubtful.any():
            doubtful = found.seconds[:, 0] != found.seconds[:, 1]
        raise self._raw.ask(
            header, doubtful, "table.which_order", option="date_order", choices=choices
        )

    def _orders_elsewhere(self) -> set[str]:
        declared = self._raw.declared
        headers = [header for header, column in declared.items() if column.kind == "date"]
        return {order for header in headers for order in self._dates_in(header).orders}
