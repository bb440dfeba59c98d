"""The flags that settle a question about a layer, likeliest first."""

import shlex
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from peatdash.commands.layer_flags import NONE
from peatdash.inputs.map_layers import MapLayers
from peatdash.messages import Message, Question
from peatdash.model.landscape.choices import COVERS, PURPOSES

if TYPE_CHECKING:
    from peatdash.model.landscape.sorting import FieldValue

_MOST_FIELDS = 4
_MOST_VALUES = 8  # of one field, beyond which one flag stands for them all
_MOST_CLASSES = 40


def answers(question: Question, layers: MapLayers, role: str) -> list[Message]:
    """`role` is that of the file which was being opened. The last line holds the flags."""
    from peatdash.model.landscape.account import OWN_LETTERS

    option = question.option
    if option == "classes":
        return _classes(question.choices, are_own=question.problems[0].key == OWN_LETTERS)
    if option == "depth_classes":
        return [Message("map_layer.how_to_give_depths"), _either([_depth_flags(question.choices)])]
    if option == "depth_unit":
        return _depth_unit(question.choices, layers.depth_classes())
    if option == "crs":
        return _projections(question.choices, layers, role)
    offers = _offers(question, role)
    return [_either(offers)] if offers else []


def _projections(codes: Sequence[str], layers: MapLayers, role: str) -> list[Message]:
    """Metres fit every zone alike, so one is named only where something speaks for it."""
    from peatdash.inputs.fitting_crs import fitting_crs

    fitting = fitting_crs(layers, role, codes)
    named = fitting or (codes if len(codes) == 1 else ["EPSG:CODE"])
    lines = [Message("map_layer.fitting_crs", codes=fitting)] if fitting else []
    return [*lines, _either([f"--crs {role}={code}" for code in named[:_MOST_FIELDS]])]


def _offers(question: Question, role: str) -> list[str]:
    from peatdash.model.landscape.asking import LayerQuestion
    from peatdash.model.landscape.burn_fields import DateQuestion
    from peatdash.model.landscape.sorting import SortingQuestion

    option, choices = question.option, question.choices
    if isinstance(question, SortingQuestion):
        return [_sorted(question.role, question.asked, likely=each) for each in (True, False)]
    if isinstance(question, LayerQuestion):
        codes = _flags("--no-data", [f"{question.role}={code}" for code in choices if code])
        return [codes, *([f"--no-data {question.role}={NONE}"] if "" in choices else [])]
    if isinstance(question, DateQuestion):
        years = [f"--year-burnt {year} --field burn_year=" for year in question.years or ["YEAR"]]
        return [*years, *_fields(option, choices)]
    if option in PURPOSES:
        return _fields(option, choices)
    if option == "year_burnt":
        return [f"--year-burnt {year}" for year in choices or ["YEAR"]]
    if option == "burn_date_order":
        return [f"--burn-date-order {'|'.join(choices)}"]
    if option == "land_cover":
        return ["--cover D"]
    return [_flags(f"--{option}", [f"{role}={each}"]) for each in choices[:_MOST_FIELDS] or ["…"]]


def _flags(flag: str, values: Iterable[str]) -> str:
    return " ".join(f"{flag} {shlex.quote(value)}" for value in values)


def _either(offers: Sequence[str]) -> Message:
    *first, last = offers
    either: Message | str = last
    for offer in reversed(first):
        either = Message("map_layer.or", one=offer, other=either)
    return Message("landscape.use_flag", flag=either)


def _fields(purpose: str, names: Sequence[str]) -> list[str]:
    offers = [_flags("--field", [f"{purpose}={name}"]) for name in names[:_MOST_FIELDS]]
    if purpose == "burn_year" and not offers:
        return ["--year-burnt YEAR --field burn_year="]
    return offers


def _sorted(role: str, asked: Sequence["FieldValue"], *, likely: bool) -> str:
    """The likely answer for each value, or else its opposite."""
    from peatdash.model.landscape.sorting import EVERY

    flags = []
    for each in asked:
        alike = [other for other in asked[: 10 * _MOST_VALUES] if other.field == each.field]
        is_one_of_many = len(alike) > _MOST_VALUES
        key = f"{each.field}:{EVERY}" if is_one_of_many else each.key
        is_out = (alike[0] if is_one_of_many else each).is_likely_out == likely
        flags.append(_flags("--leave-out" if is_out else "--keep", [f"{role}={key}"]))
    return " ".join(dict.fromkeys(flags))


def _classes(entries: Sequence[str], *, are_own: bool) -> list[Message]:
    """`are_own` says that the layer gives its letters meanings of its own."""
    from peatdash.model.landscape import legend

    entries = sorted(entries, key=lambda entry: (len(entry), entry))[:_MOST_CLASSES]
    how = Message("map_layer.how_to_class", classes=list(COVERS))
    offers = {
        name: _flags("--class", [f"{entry}={cover}" for entry, cover in classes.items()])
        for name, classes in legend.readings(entries).items()
        if not are_own
    }
    if len(offers) == 2:
        return [how, Message("map_layer.klhk_or_kfcp", **offers)]
    if "klhk" in offers:
        return [how, Message("map_layer.if_klhk", flags=offers["klhk"])]
    if "kfcp" in offers:
        return [how, Message("map_layer.if_kfcp", flags=offers["kfcp"])]
    return [how, _either([_flags("--class", [f"{entry}=CLASS" for entry in entries])])]


def _depth_flags(labels: Sequence[str]) -> str:
    return _flags("--depth-class", [f"{label}=METRES" for label in labels[:_MOST_CLASSES]])


def _depth_unit(units: Sequence[str], classes: Sequence[str]) -> list[Message]:
    lines = [Message("landscape.maybe_classes", flags=_depth_flags(classes))] if classes else []
    return [*lines, _either([f"--depth-unit {'|'.join(units)}"])]
