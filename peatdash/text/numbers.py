"""Numbers as people write them, with a decimal point or a decimal comma."""

import math
import re

_SWAP_MARKS = str.maketrans(",.", ".,")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_PLAIN = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)


class AmbiguousNumberError(ValueError):
    """Text such as 1.200, which is 1200 to one reader and 1.2 to another."""


def rounded(value: float, figures: int) -> float:
    return float(f"{value:.{figures}g}")


def rounded_down(value: float, figures: int) -> float:
    """For a figure that is quoted as a floor."""
    step = 10.0 ** (math.floor(math.log10(abs(value))) + 1 - figures) if value else 1.0
    return math.floor(value / step) * step


def written(value: float, language: str, *, figures: int = 3, decimals: int | None = None) -> str:
    """Round to significant figures, dropping trailing zeros, or else to a set count of decimals."""
    if decimals is None:
        value = rounded(value, figures)
        places = figures - 1 - math.floor(math.log10(abs(value))) if value else 0
        text = f"{abs(value):,.{min(max(places, 0), 9)}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        text = f"{abs(value):,.{decimals}f}"
    sign = "−" if value < 0 and text.strip("0.,") else ""
    return sign + (text.translate(_SWAP_MARKS) if language == "id" else text)


def typable(value: float, language: str) -> str:
    """The form for an input box: no grouping, and never one that `parse` finds ambiguous."""
    text = f"{value:.10g}"
    text += "0" if _EITHER_WAY.fullmatch(text) else ""
    return text.replace(".", ",") if language == "id" else text


def parse(text: str) -> float:
    """Read a number in either convention. Raises `ValueError` rather than guess."""
    text = " ".join(text.replace("−", "-").split())
    if _EITHER_WAY.fullmatch(text):
        raise AmbiguousNumberError(text)
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text) or math.isinf(value := float(text.replace(",", "."))):
        raise ValueError(text)
    return value
