"""One tab of the Field data page. Every kind of data works the same way."""

from dataclasses import replace
from functools import partial

import streamlit as st

from peatdash.field import planner, report
from peatdash.field.kind import Analysis, Context, FieldKind, Option, OptionValue, Spread, set_aside
from peatdash.formats import tables
from peatdash.messages import InputError, Question
from peatdash.present import left_out
from peatdash.present.exhibits import Table
from peatdash.present.headline import Headline
from peatdash.ui.field.offers import use_result
from peatdash.ui.kit import fields, markup, show
from peatdash.ui.kit.table_input import ANSWER_PX, refusal, table_input
from peatdash.ui.work.visit import Visit


def field_tab(visit: Visit, kind: FieldKind) -> None:
    say, key = visit.say, kind.name
    top = st.container()
    if key not in visit.work.tables:
        show.small(say(f"{key}.intro"), kind="body")
    typed = [column for column in kind.columns if column.key in kind.template or not kind.template]
    table = table_input(
        key,
        kind.columns,
        kind.rules,
        example=kind.example,
        typing=True,
        usual=typed,
        set_aside=partial(_set_aside, visit, kind),
        shows_doubts=False,
    )
    if table is None:
        return
    kept = visit.work.tables[key]

    result = _analysed(visit, kind, table)
    asked = result.option if isinstance(result, Question) else None
    if isinstance(result, InputError):
        with top:
            _ask(visit, kind, table, result)
    if others := [option for option in kind.options if option.key != asked]:
        show.on_demand(
            f"{key}_options", say("field.options"), partial(_options, visit, kind, others)
        )
    if isinstance(result, InputError):
        return

    answer = result.headline(say)
    visit.caveats, visit.subject = [], f"{say(f'{key}.title')}: {kept.file.name}"
    with top:
        caveats = [*(doubt.worded(say) for doubt in table.doubts), *answer.caveats]
        if kept.origin == "example":
            caveats.insert(0, say("field.invented"))
        show.answer(Headline(answer.sentence, answer.details, caveats))
    exhibits = result.exhibits(say)
    charts = [each for each in exhibits if not isinstance(each, Table)]
    for first in range(0, len(charts), 2):
        show.row(*charts[first : first + 2], height=320)
    use_result(visit, kind, result)
    if result.spread:
        _planner(visit, key, result.spread)
    for each in exhibits:
        if isinstance(each, Table):
            show.exhibit(each)
    _left_out(visit, key, table, result)


def _ask(visit: Visit, kind: FieldKind, table: tables.InputTable, error: InputError) -> None:
    """What stops the analysis, with the widget that answers it."""
    asked = error.option if isinstance(error, Question) else None
    wanted = [_likeliest_first(each, error) for each in kind.options if each.key == asked]
    if wanted:
        show.notice(error.lines(visit.say))
        _options(visit, kind, wanted, ANSWER_PX)
    else:
        refusal(kind.name, error)
    if table.doubts:
        show.notice(doubt.worded(visit.say) for doubt in table.doubts)


def _analysed(visit: Visit, kind: FieldKind, table: tables.InputTable) -> Analysis | InputError:
    """The last answer is kept until the table or what is asked of it changes."""
    scenario, given = visit.scenario, dict(visit.work.tables[kind.name].options)
    asked, key = (given, scenario.overrides, scenario.accounting.gwp), f"{kind.name}_analysis"
    last_table, last_asked, _ = st.session_state.get(key, (None, None, None))
    if last_table is not table or last_asked != asked:
        try:
            with st.spinner(visit.say("tab.working")):
                st.session_state[key] = (table, asked, kind.run(table, given, Context.of(scenario)))
        except InputError as error:
            st.session_state[key] = (table, asked, error.with_traceback(None))
    found: Analysis | InputError = st.session_state[key][2]
    return found


def _set_aside(visit: Visit, kind: FieldKind, table: tables.InputTable) -> tables.SetAside:
    result = _analysed(visit, kind, table)
    if not isinstance(result, InputError):
        return set_aside(result)
    return tables.SetAside(columns=list(table.leftovers) if table.is_long else ())


def _likeliest_first(option: Option, asked: InputError) -> Option:
    if not isinstance(asked, Question) or not option.choices:
        return option
    return replace(option, choices=tuple(dict.fromkeys([*asked.choices, *option.choices])))


def _choose(visit: Visit, kind: FieldKind, option: Option, value: OptionValue) -> None:
    option.checked(value)
    kept = visit.work.tables[kind.name]
    options = dict(kept.options) | {option.key: value}
    visit.do(visit.work.with_table(kind.name, replace(kept, options=frozenset(options.items()))))


def _options(visit: Visit, kind: FieldKind, options: list[Option], width: int = 290) -> None:
    say, given = visit.say, dict(visit.work.tables[kind.name].options)
    with st.container(horizontal=True):
        for option in options:
            key, label = f"{kind.name}_option_{option.key}", say(f"{kind.name}.option.{option.key}")
            value = option.checked(given.get(option.key))
            apply = partial(_choose, visit, kind, option)
            with st.container(width=width):
                if not option.choices:
                    fields.number(key, label, None if value is None else float(value), apply)
                    continue
                names: dict[str | None, str] = {}
                if option.default is None:
                    names[None] = say("word.not_given")
                for choice in option.choices:
                    names[choice] = say(f"{kind.name}.choice.{option.key}.{choice}")
                fields.choice(key, label, names, value, apply)


def _planner(visit: Visit, key: str, spread: Spread) -> None:
    say = visit.say
    wanted = st.session_state.setdefault("planner", {"precision": 0.1, "confidence": 0.95})
    show.heading(say("planner.title"))
    left, right = st.columns([1, 2], gap="medium")
    with left:
        for name, steps in (
            ("precision", (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5)),
            ("confidence", (0.8, 0.9, 0.95, 0.99)),
        ):
            apply = partial(wanted.__setitem__, name)
            fields.slider(
                f"{key}_{name}",
                say(f"planner.{name}"),
                steps,
                wanted[name],
                apply,
                partial(say.value, spec="pct"),
            )
    with right:
        kept = visit.caveats
        show.finding(planner.plan(spread, wanted["precision"], wanted["confidence"], say))
        visit.caveats = kept


def _left_out(visit: Visit, key: str, table: tables.InputTable, analysis: Analysis) -> None:
    say = visit.say
    count = report.count_left_out(table, analysis)
    if not count:
        show.small(say("field.none_left_out"))
        return
    listing = left_out.listing(table, analysis.left_out, say, markup.MAX_ROWS)
    st.html(markup.title(say("field.left_out", count=count)) + markup.table(listing, say))
    if count > markup.MAX_ROWS:
        show.small(say("app.more_rows", shown=markup.MAX_ROWS, count=count))
    everything = partial(left_out.csv, table, analysis.left_out, say)
    show.download_link(
        say("table_input.download_left_out"),
        f"download_{key}_all_left_out",
        f"peatdash_{key}_left_out.csv",
        everything,
    )
