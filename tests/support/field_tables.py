"""A kind of field data, from the content of a CSV file to its analysis."""

from peatdash.formats.decoding import Upload
from peatdash.formats.tables import read_table


def analysed(kind, content, options, context=None):
    if isinstance(content, str):
        content = content.encode()
    table = read_table(Upload(f"{kind.name}.csv", content), kind.columns, rules=kind.rules)
    return kind.run(table, options, context)
