"""Labels such as "Total" and "Rata-rata", which mark a summary of the data and not more of it."""

from peatdash.formats.vocabulary import holds_word, is_word

SUMS_AND_MEANS = ("common.total", "tables.mean")
STATISTICS = (*SUMS_AND_MEANS, "tables.statistic")


def is_statistic(label: str) -> bool:
    """Whether the whole of it is one."""
    return any(is_word(label, key) for key in (*STATISTICS, "tables.vague_statistic"))


def is_summary(label: str) -> bool:
    """Whether a row's label is "Mean", "Total Blok A" or the like. "SE" and "SE 1" are wells."""
    if len(label) > 2 and is_statistic(label):
        return True
    first = label.partition(" ")[0]
    return any(is_word(first, key) for key in SUMS_AND_MEANS)


def names_summary(text: str) -> bool:
    """The same, or with a word for a sum or a mean anywhere in it."""
    return is_summary(text) or any(holds_word(text, key) for key in SUMS_AND_MEANS)
