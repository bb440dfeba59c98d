"""How the numbers fare outside the site that they came from, failures included."""

import tomllib

from peatdash.formats.csv_text import Cell
from peatdash.paths import DATA_DIR
from peatdash.present.exhibits import Table
from peatdash.text import Say

_WORDED = ("what", "against", "result", "meaning")  # the columns that a row has in each language


def table(say: Say) -> Table:
    data = tomllib.loads((DATA_DIR / "tables" / "outside_checks.toml").read_text("utf-8"))
    rows: list[list[Cell]] = []
    for check in data["check"]:
        origin = say(f"validation.origin.{check['origin']}")
        words = [check[column][say.language] for column in _WORDED]
        rows.append([*words, f"{say.source(check['source'])}. {origin}"])
    head = [
        say("validation.head.what"),
        say("validation.head.against"),
        say("validation.head.result"),
        say("validation.head.meaning"),
        say("word.source"),
    ]
    notes = [say("validation.own_runs"), say("validation.second_hand")]
    return Table("validation", say("validation.title"), head, rows, notes=notes)
