"""Words and numbers in English and Bahasa Indonesia."""

from peatdash.text.say import LANGUAGES, SPECIES, Say

__all__ = ["LANGUAGES", "SPECIES", "Say"]
