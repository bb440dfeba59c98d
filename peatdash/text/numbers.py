"""Numbers as people write them, with a decimal point or a decimal comma."""

import math
import re

_MOST_PLACES = 9
_SWAP_MARKS = str.maketrans(",.", ".,")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_PLAIN = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)


class AmbiguousNumberError(ValueError):
    """Text such as 1.200, which is 1200 to one reader and 1.2 to another."""


def rounded(value: float, figures: int) -> float:
    return float(f"{value:.{figures}g}")


def _power_of_ten(value: float) -> int:
    """That of the first significant figure."""
    return math.floor(math.log10(abs(value)))


def rounded_down(value: float, figures: int) -> float:
    """For a figure that is quoted as a floor."""
    if value == 0:
        return 0.0
    step = 10.0 ** (_power_of_ten(value) + 1 - figures)
    return math.floor(value / step) * step


def written(value: float, language: str, *, figures: int = 3, decimals: int | None = None) -> str:
    """Round to significant figures, dropping trailing zeros, or else to a set count of decimals."""
    if decimals is None:
        text = _to_figures(abs(value), figures)
    else:
        text = f"{abs(value):,.{decimals}f}"
    if language == "id":
        text = text.translate(_SWAP_MARKS)
    reads_as_zero = text.strip("0.,") == ""
    if value < 0 and not reads_as_zero:
        return f"−{text}"
    return text


def _to_figures(size: float, figures: int) -> str:
    size = rounded(size, figures)
    if size == 0:
        return "0"
    places = figures - 1 - _power_of_ten(size)
    if places <= 0:
        return f"{size:,.0f}"
    return f"{size:,.{min(places, _MOST_PLACES)}f}".rstrip("0").rstrip(".")


def typable(value: float, language: str) -> str:
    """The form for an input box: no grouping, and never one that `parse` finds ambiguous."""
    text = f"{value:.10g}"
    if _EITHER_WAY.fullmatch(text):
        text += "0"
    return text.replace(".", ",") if language == "id" else text


def parse(text: str) -> float:
    """Read a number in either convention. Raises `ValueError` rather than guess."""
    text = " ".join(text.replace("−", "-").split())
    if _EITHER_WAY.fullmatch(text):
        raise AmbiguousNumberError(text)
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        raise ValueError(text)
    value = float(text.replace(",", "."))
    if math.isinf(value):
        raise ValueError(text)
    return value
