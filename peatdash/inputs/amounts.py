"""An amount of money as people type it: 5000000000, Rp 5.000.000.000,- or 5 miliar."""

import re

from peatdash.messages import InputError, Message
from peatdash.text import numbers

MOST = 1e15
_CURRENCIES = {"rp": "IDR", "idr": "IDR", "rupiah": "IDR", "us$": "USD", "$": "USD", "usd": "USD"}
_SCALES = {
    **dict.fromkeys(("k", "rb", "ribu", "thousand"), 1e3),
    **dict.fromkeys(("jt", "juta", "million"), 1e6),
    **dict.fromkeys(("bn", "miliar", "milyar", "billion"), 1e9),
    **dict.fromkeys(("triliun", "trilyun", "trillion"), 1e12),
}
_CURRENCY = re.compile(r"(?<![a-z])(rupiah|rp|idr|usd|us\$|\$)(?![a-z])\.?")
_AMOUNT = re.compile(r"(?P<number>.*?\d)(?:[.,]-+)?\s*(?P<scale>[a-z]*)")
_SHOWN = 40


def read_amount(typed: str, currency: str) -> float:
    """Raises `InputError` rather than guess."""
    text, shown = typed.strip().casefold(), typed.strip()[:_SHOWN]
    if not text:
        raise InputError(Message("amount.empty"))
    for sign in _CURRENCY.findall(text):
        if _CURRENCIES[sign] != currency:
            raise InputError(Message("amount.currency", text=shown, currency=currency))
    found = _AMOUNT.fullmatch(re.sub(r"^([-−])\s+", r"\1", _CURRENCY.sub("", text[:200]).strip()))
    if found and found["scale"] == "m":  # miliar to one reader, and million to another
        raise InputError(Message("amount.scale", text=shown, number=found["number"]))
    if not found or (found["scale"] and found["scale"] not in _SCALES):
        raise InputError(Message("amount.not_a_number", text=shown))
    value = round(
        _number(found["number"], found["scale"], shown) * _SCALES.get(found["scale"], 1), 2
    )
    if value < 0:
        raise InputError(Message("amount.negative", text=shown))
    if value > MOST:
        raise InputError(Message("amount.too_large", text=shown, limit=MOST))
    return abs(value)


def _number(text: str, scale: str, shown: str) -> float:
    try:
        return numbers.parse(text)
    except numbers.AmbiguousNumberError:
        if text.startswith(("-", "−")):
            raise InputError(Message("amount.negative", text=shown)) from None
        whole, decimal = re.sub("[.,]", "", text), float(text.replace(",", "."))
        readings = {"whole": whole, "decimal": decimal, "scale": f" {scale}".rstrip()}
        problem = Message("amount.ambiguous", text=shown, **readings)
        raise InputError(problem) from None
    except ValueError:
        raise InputError(Message("amount.not_a_number", text=shown)) from None


def typable_amount(value: float, language: str) -> str:
    """For an input box: grouped wherever `read_amount` cannot misread that."""
    if value >= 1e6:
        return numbers.written(value, language, figures=16)
    return numbers.typable(value, language)
