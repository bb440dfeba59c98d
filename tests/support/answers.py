"""Following a question's own suggestion, on the command line and on the page."""

import re
import shlex

from peatdash.formats.decoding import Upload
from peatdash.inputs.shared_files import SharedFile
from peatdash.model import units
from peatdash.text import Say
from peatdash.work.tables import KeptTable
from tests.support.dashboard import Dashboard

_FLAG = re.compile(r"""(--[a-z][a-z0-9-]*) ("[^"]*"|'[^']*'|[^\s,]+)""")


def suggested(errors):
    """Each flag that a refusal's last line offers, as the words that a shell would make of it."""
    offers = []
    for flag, value in _FLAG.findall(errors.strip().splitlines()[-1]):
        [text] = shlex.split(value.removesuffix("."))
        offers += [[flag, choice] for choice in text.split("|")]
    return offers


def followed(command, *words, choice=0, number=None):
    """The question, and the output under its suggestion. `number` stands in for an N."""
    code, _, question = command(*words)
    assert code != 0
    flag, value = suggested(question)[choice]
    if number is not None:
        value = re.sub(r"\bN$", str(number), value)
    code, output, errors = command(*words, flag, value)
    assert code == 0, errors
    return question, output


def field_page(kind, content, name="mine.csv", language="en", **opened):
    """The Field data page, on a kind's tab, with a file in it."""
    opened[f"field_data_tab_{language}"] = Say(language)(f"{kind}.title")
    scenario = units.bundled()[units.OPENING].scenario(language)
    page = Dashboard("field_data", scenario, language, **opened)
    if isinstance(content, str):
        content = content.encode()
    table = KeptTable(SharedFile.of(Upload(name, content)))
    page.visit.do(page.visit.work.with_table(kind, table))
    return page.run()
