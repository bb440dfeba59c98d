"""The answer, as every page, the terminal, the brief and the workbook give it."""

from peatdash.model.outcome import Outcome
from peatdash.present.answer import beside, foremost, main
from peatdash.present.headline import Headline, counting
from peatdash.text import Say


def answer(outcome: Outcome, say: Say) -> Headline:
    """Its first caveat is the one that matters most."""
    say = counting(outcome, say)
    return Headline(
        sentence=main.sentence(outcome, say),
        figures=main.figures(outcome, say),
        details=beside.lines(outcome, say),
        caveats=foremost.caveats(outcome, say),
    )
