"""CSV that a spreadsheet opens as it was meant: numbers as numbers, and text as text."""

import csv
import io
from collections.abc import Iterable, Sequence

Cell = str | float | None
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_text(rows: Iterable[Sequence[Cell]], language: str = "en") -> str:
    """Indonesian spreadsheets expect semicolons and decimal commas, and misread points."""

    def cell(value: Cell) -> Cell:
        if isinstance(value, str):
            return f"'{value}" if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
        if isinstance(value, float):
            digits = "" if value != value else repr(float(value))
            return digits.replace(".", ",") if language == "id" else digits
        return value

    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if language == "id" else ",", lineterminator="\n")
    writer.writerows([cell(value) for value in row] for row in rows)
    return out.getvalue()
