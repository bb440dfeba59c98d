"""The table in a workbook: on one sheet, or spread over several."""

from dataclasses import replace

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import loggers
from peatdash.formats.tables.cells import Rows
from peatdash.formats.tables.grid import Layout, check_found, laid_out, lines_of
from peatdash.formats.tables.headers import Fit, best_row, candidates, header_text
from peatdash.formats.tables.limits import HEADER_ROWS
from peatdash.formats.tables.reading import EVERY_SHEET, Reading
from peatdash.formats.tables.shapes import Wanted, builds, choosing, forms, shaped, stacking
from peatdash.formats.tables.shapes.wanted import listed
from peatdash.formats.tables.workbook import Workbook
from peatdash.messages import InputError, Message, Question

_MOST_GUESSES = 4  # at the answers to a sheet's questions, to see what it holds
_DEEPEST = 3  # repeats within repeats of a form


def from_workbook(upload: Upload, wanted: Wanted) -> Layout:
    return _Book(upload, wanted).layout()


class _Book:
    def __init__(self, upload: Upload, wanted: Wanted) -> None:
        self._file = upload.name
        self._book = Workbook(upload.content)
        self._wanted = wanted
        self._depth = max(HEADER_ROWS, wanted.reading.header_row or 0)

    def layout(self) -> Layout:
        names = self._chosen()
        if len(names) == 1:
            layout = replace(self._whole(names[0]), sheet=names[0])
        else:
            sheets = {name: self._placed(name) for name in names}
            layout = stacking.stacked(sheets, self._wanted)
            lines = (line for each in sheets.values() for line in (*each.preamble, *each.asides))
            layout = replace(layout, asides=list(dict.fromkeys(lines)))
        layout, joined = self._with_other_sheets(layout, names)
        every = self._book.names
        unread = [name for name in every if name not in (*names, *joined)]
        notes = []
        if unread and len(names) + len(joined) > 1:
            notes.append(Message("layout.sheets_unread", sheets=listed(unread)))
        elif unread and self._wanted.reading.sheet in (None, EVERY_SHEET):
            notes.append(Message("table.sheet_used", sheet=names[0], count=len(every)))
        return replace(layout, sheets=every, notes=[*notes, *layout.notes])

    def _with_other_sheets(self, layout: Layout, read: list[str]) -> tuple[Layout, list[str]]:
        """With how its wells are built, and the sheets that said so. Others give their lines."""
        joined = []
        for name in self._book.visible:
            if name in read or not builds.lacking(layout, self._wanted):
                continue
            head = self._book.rows(name, self._depth)
            if not head or self._holds_readings(head):
                continue
            rows = head if len(head) < self._depth else self._book.rows(name)
            if built := builds.from_sheet(layout, name, rows, self._wanted):
                layout = built
                joined.append(name)
            else:
                layout = replace(layout, asides=[*layout.asides, *lines_of(head)])
        return layout, joined

    def _holds_readings(self, head: Rows) -> bool:
        wanted = self._wanted
        row = best_row(head, wanted.columns, Reading()).row
        headers = [header_text(cell) for cell in head[row - 1]] if row else []
        date, value, place = (
            column and candidates(column, headers)
            for column in (wanted.date, wanted.value, wanted.places[0])
        )
        return bool(date and (value or not place))

    def _chosen(self) -> list[str]:
        columns, reading = self._wanted.columns, self._wanted.reading
        if reading.sheet in (None, EVERY_SHEET):
            if len(self._book.visible) > 1:
                glances = {name: self._glance(name) for name in self._book.visible}
                seen = {name: glance for name, glance in glances.items() if glance}
                if names := choosing.chosen(seen, self._wanted, self._placed):
                    return names
            reading = reading.changed(sheet=None)
        return [self._book.choose(columns, reading)[0]]

    def _glance(self, name: str) -> choosing.Glance | None:
        """What the first rows of a sheet would give, or None if they are no table."""
        rows = self._book.rows(name, self._depth)
        wanted = self._wanted
        fit = best_row(rows, wanted.columns, wanted.reading)
        for _ in range(_MOST_GUESSES if fit.row else 0):
            try:
                return choosing.Glance(self._laid_out(name, rows, fit, wanted), fit)
            except Question as question:
                reading = wanted.reading.answered(question.option, question.choices[0])
                wanted = replace(wanted, reading=reading)
            except InputError:
                break
        return None

    def _placed(self, name: str) -> Layout:
        try:
            return self._whole(name)
        except InputError as error:
            place = Message("sheet.named", sheet=name)
            is_placed = error.problems[0].values.get("place") == place
            raise error if is_placed else error.at(place) from None

    def _whole(self, name: str) -> Layout:
        columns, reading = self._wanted.columns, self._wanted.reading
        head = self._book.rows(name, self._depth)
        fit = best_row(head, columns, reading)
        check_found(fit.row, reading)
        export = loggers.export_of(head, reading)
        shown = self._book.shown(name, export.header_row if export else fit.row, columns, reading)
        layout = self._laid_out(name, shown.rows, fit, self._wanted)
        return replace(
            layout,
            percent_formats=shown.percent_formats,
            hidden_rows=shown.hidden_rows,
            notes=[*shown.notes, *layout.notes],
        )

    def _laid_out(self, name: str, rows: Rows, fit: Fit, wanted: Wanted) -> Layout:
        if export := loggers.export_of(rows[:HEADER_ROWS], wanted.reading):
            if not export.place and len(self._book.visible) > 1 and not choosing.is_unnamed(name):
                export = replace(export, place=name)
            layout = export.layout(self._file, iter(rows[export.first_row - 1 :]), wanted.reading)
            return replace(layout, preamble=lines_of(rows[: export.header_row - 1]))
        above, table = rows[: fit.row - 1], rows[fit.row - 1 :]
        if forms.is_repeat([header_text(cell) for cell in table[0]]):
            repeat = laid_out(self._file, fit.row, iter(table))
            return forms.tidied(self._with_parents(name, repeat, _DEEPEST), wanted)
        return shaped(self._file, above, iter(table), wanted, sheet=name)

    def _with_parents(self, name: str, repeat: Layout, depth: int) -> Layout:
        sheet = forms.parent_of(repeat, self._book.names)
        rows = self._book.rows(sheet)
        if sheet == name or not depth or len(rows) < 2:
            return repeat
        parent = laid_out(self._file, 1, iter(rows))
        if forms.is_repeat(parent.headers):
            parent = self._with_parents(sheet, parent, depth - 1)
        joined = forms.with_parent(repeat, parent)
        return replace(joined, notes=[Message("layout.form_parent", sheet=sheet)])
