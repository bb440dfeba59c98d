"""One tab of the Field data page. Every kind of data works the same way."""

from functools import partial
from typing import Any

import streamlit as st

from peatdash.field import applying, planner, report
from peatdash.field.kind import Analysis, Context, FieldKind, Option, Spread
from peatdash.formats import tables
from peatdash.messages import InputError, Question
from peatdash.model.scenario import Scenario
from peatdash.present import inputs
from peatdash.present.exhibits import Table
from peatdash.present.headline import Headline
from peatdash.ui.kit import fields, markup, show
from peatdash.ui.kit.table_input import refusal, table_input
from peatdash.ui.work.visit import Visit


def field_tab(visit: Visit, kind: FieldKind) -> None:
    say, key = visit.say, kind.name
    top = st.container()
    if key not in visit.tables:
        show.small(say(f"{key}.intro"), kind="body")
    typed = [column for column in kind.columns if column.key in kind.template or not kind.template]
    table = table_input(
        key, kind.columns, kind.rules, example=kind.example, typing=True, usual=typed
    )
    if table is None:
        return
    upload, _, origin = visit.tables[key]
    visit.field_options.setdefault(key, {})

    result = _analysed(visit, kind, table)
    asked = result.option if isinstance(result, Question) else None
    if isinstance(result, InputError):
        if any(option.key == asked for option in kind.options):
            show.problems(result.lines(say))
        else:
            refusal(key, result)
        _options(visit, kind, [option for option in kind.options if option.key == asked])
    if others := [option for option in kind.options if option.key != asked]:
        show.on_demand(
            f"{key}_options", say("field.options"), partial(_options, visit, kind, others)
        )
    if isinstance(result, InputError):
        return

    answer = result.headline(say)
    visit.caveats, visit.subject = [], f"{say(f'{key}.title')}: {upload.name}"
    with top:
        caveats = [say("field.invented")] * (origin == "example") + answer.caveats
        show.answer(Headline(answer.sentence, answer.details, caveats))
    exhibits = result.exhibits(say)
    charts = [each for each in exhibits if not isinstance(each, Table)]
    for first in range(0, len(charts), 2):
        show.row(*charts[first : first + 2], height=320)
    _use(visit, kind, result)
    if result.spread:
        _planner(visit, key, result.spread)
    for each in exhibits:
        if isinstance(each, Table):
            show.exhibit(each)
    _left_out(visit, key, table, result)


def _analysed(visit: Visit, kind: FieldKind, table: tables.InputTable) -> Analysis | InputError:
    scenario, given = visit.scenario, visit.field_options[kind.name]
    asked = (dict(given), scenario.overrides, scenario.accounting.gwp)
    last = st.session_state.get(f"{kind.name}_analysis")
    if not (last and last[0] is table and last[1] == asked):
        result: Analysis | InputError
        try:
            with st.spinner(visit.say("tab.working")):
                result = kind.run(table, given, Context.of(scenario))
        except InputError as error:
            result = error.with_traceback(None)
        last = st.session_state[f"{kind.name}_analysis"] = (table, asked, result)
    found: Analysis | InputError = last[2]
    return found


def _options(visit: Visit, kind: FieldKind, options: list[Option]) -> None:
    say, given = visit.say, visit.field_options[kind.name]

    def choose(option: Option, value: Any) -> None:
        option.checked(value)
        given[option.key] = value

    with st.container(horizontal=True):
        for option in options:
            key, label = f"{kind.name}_option_{option.key}", say(f"{kind.name}.option.{option.key}")
            value, apply = option.checked(given.get(option.key)), partial(choose, option)
            with st.container(width=290):
                if option.choices:
                    names: dict[Any, str] = (
                        {None: say("word.not_given")} if option.default is None else {}
                    )
                    names |= {
                        c: say(f"{kind.name}.choice.{option.key}.{c}") for c in option.choices
                    }
                    fields.choice(key, label, names, value, apply)
                else:
                    fields.number(key, label, value, apply)


def _use(visit: Visit, kind: FieldKind, analysis: Analysis) -> None:
    say, key, stratum = visit.say, kind.name, visit.stratum
    show.heading(say("field.use_heading"), visit.scenario.name)
    if not analysis.offers:
        show.small(say("field.nothing_to_use"), kind="body")
        return
    names = dict(enumerate(each.name for each in visit.scenario.strata))
    fields.choice(
        f"{key}_stratum",
        say("field.send_to"),
        names,
        visit.index,
        partial(setattr, visit, "index"),
        width=420,
    )
    offers = [offer for offer in analysis.offers if stratum.land_cover in offer.covers]
    upload, _, origin = visit.tables[key]
    sources = [
        applying.source(o, key, upload.name, say, invented=origin == "example") for o in offers
    ]
    in_use = bool(offers) and all(
        (getattr(stratum, o.key), stratum.sources.get(o.key)) == (applying.value(o), source)
        for o, source in zip(offers, sources, strict=True)
    )
    for offer in analysis.offers:
        label, values = (
            say(f"key.{offer.key}"),
            (applying.value(offer), getattr(stratum, offer.key)),
        )
        new, old = (inputs.shown(offer.key, value, say) for value in values)
        if offer not in offers:
            line = say("field.wrong_class", label=label, cover=stratum.land_cover)
        else:
            line = (
                f"{label}: {new}" if in_use else say("field.offer", label=label, new=new, old=old)
            )
        show.small(line, kind="line")
    earlier = st.session_state.setdefault("field_earlier", {})
    place = (key, visit.scenario.unit, stratum.name)

    def use() -> None:
        visit.update(applying.apply(visit.scenario, visit.index, offers, sources))
        earlier[place] = stratum

    def take_back() -> None:
        visit.update(_restored(visit, earlier.pop(place), [offer.key for offer in offers]))

    if in_use:
        show.small(
            say("field.in_use", name=stratum.name, source=say.source(sources[0])), kind="line"
        )
        if place in earlier:
            st.button(say("field.take_back"), key=f"{key}_take_back", on_click=take_back)
    elif offers:
        doubts = list(dict.fromkeys(offer.doubt.worded(say) for offer in offers if offer.doubt))
        show.small(*doubts, kind="caveat")
        agreed = not doubts or st.checkbox(say("field.say_so"), key=f"{key}_say_so_{hash(upload)}")
        action = fields.guarded(f"{key}_use", use)
        st.button(
            say("field.use"), key=f"{key}_use", on_click=action, type="primary", disabled=not agreed
        )
        fields.after(f"{key}_use")


def _restored(visit: Visit, before: Any, keys: list[str]) -> Scenario:
    """Only what this result changed goes back; later edits to the stratum stay."""
    sources = {key: text for key, text in visit.stratum.sources.items() if key not in keys}
    sources |= {key: text for key, text in before.sources.items() if key in keys}
    return visit.scenario.with_stratum(
        visit.index, sources=sources, **{key: getattr(before, key) for key in keys}
    )


def _planner(visit: Visit, key: str, spread: Spread) -> None:
    say, wanted = (
        visit.say,
        st.session_state.setdefault("planner", {"precision": 0.1, "confidence": 0.95}),
    )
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
    if not (count := report.count_left_out(table, analysis)):
        show.small(say("field.none_left_out"))
        return
    listing = report.left_out_table(table, analysis, say, markup.MAX_ROWS)
    st.html(markup.title(say("field.left_out", count=count)) + markup.table(listing, say))
    if count > markup.MAX_ROWS:
        show.small(say("app.more_rows", shown=markup.MAX_ROWS, count=count))
    everything = partial(report.left_out_csv, table, analysis, say)
    show.download(
        say("table_input.download_left_out"),
        f"download_{key}_all_left_out",
        f"peatdash_{key}_left_out.csv",
        everything,
        type="tertiary",
    )
