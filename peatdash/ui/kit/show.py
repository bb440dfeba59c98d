"""Putting sentences, charts and tables on the page."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal

import streamlit as st

from peatdash.paths import APP_DIR
from peatdash.present import inputs
from peatdash.present.exhibits import Bars, Chart, Exhibit, Table
from peatdash.present.headline import Headline
from peatdash.present.money import Sum
from peatdash.reports.csv_out import exhibit_csv
from peatdash.ui.kit import markup, plots
from peatdash.ui.work.visit import visit

MakeFile = Callable[[], bytes | str]


def plain(text: str) -> str:
    """A user's text for a widget's label, which Streamlit would otherwise read as Markdown."""
    return re.sub(r"([!-/:-@\[-`{-~])", "\\\\\\1\u2060", text)


def small(*lines: str, kind: str = "note") -> None:
    if lines:
        st.html(markup.paragraphs(lines, kind))


def heading(text: str, aside: str = "", level: str = "h2") -> None:
    side = markup.tag("span", aside, "aside") if aside else ""
    title = markup.tag("h1" if level == "h1" else "h2", text, level)  # `level` sets only the size
    st.html(f'<div class="pd-heading">{title}{side}</div>')


def problems(lines: Iterable[str]) -> None:
    st.html(f'<div class="pd-problem" role="alert">{markup.paragraphs(lines, "line")}</div>')


def notice(lines: Iterable[str]) -> None:
    st.html(f'<div class="pd-notice" role="status">{markup.paragraphs(lines, "line")}</div>')


def unit_heading(page: str = "") -> None:
    """The page's title, which always says what unit the numbers are for."""
    work, say = visit().work, visit().say
    scenario = work.scenario
    aside = inputs.subtitle(scenario, say)
    if scenario.budget is not None:
        budget = Sum(scenario.dam_costs.currency, scenario.budget)
        aside += f" · {say('plan.with_budget', budget=budget)}"
    elif work.mapped and work.mapped.chosen is not None:
        count, every = len(work.mapped.chosen), len(work.mapped.landscape.canal_numbers)
        aside += f" · {say('landscape.canals_blocked', count=count, all=every)}"
    heading(f"{say(f'page.{page}')}: {scenario.name}" if page else scenario.name, aside, "h1")
    if work.version.lacks_its_map and scenario.map is None and scenario.plan is None:
        small(say("work.lacks_its_map"))


def answer(headline: Headline, *, folded: bool = False) -> None:
    """The page's main sentence. Its caveats go into every download below it."""
    finding(headline, "answer", folded=folded)


def finding(headline: Headline, kind: str = "answer pd-finding", *, folded: bool = False) -> None:
    visit().caveats = [*visit().caveats, *headline.caveats]
    caveats = markup.caveats(headline.caveats, visit().say, folded or bool(headline.figures))
    if headline.figures:
        kind += " pd-with-figures"
    st.html(f'<div class="pd-{kind}" role="status">{markup.findings(headline)}{caveats}</div>')


def exhibit(item: Exhibit | str, *, height: int = 260, large: bool = False) -> None:
    """A chart or table with its notes and its download, or the sentence that stands in for it."""
    say, caveats = visit().say, visit().caveats
    if isinstance(item, str):
        small(item, kind="absent")
        return
    notes = markup.paragraphs(item.notes, "note")
    with st.container(key=f"exhibit_{item.key}", gap="xxsmall"):
        if isinstance(item, Chart):
            named = [each for each in item.series if each.style != "thin"]
            keys(item.title, [(each.name, each.colour, each.style) for each in named])
            plots.draw(item, say, height, large=large)
            small(*item.notes)
        elif isinstance(item, Bars):
            st.html(markup.title(item.title, item.unit) + markup.bars(item, say) + notes)
        elif isinstance(item, Table):
            st.html(markup.title(item.title) + markup.table(item, say) + notes)
        subject = visit().subject or inputs.summary(visit().scenario, say)
        data = partial(exhibit_csv, item, say, [subject, *caveats])
        name = f"peatdash_{item.key}.csv"
        download_link(say("app.download"), f"download_{item.key}", name, data)


def keys(title: str, entries: Iterable[tuple[str, str, str]]) -> None:
    st.html(markup.title(title) + markup.legend(entries))


def row(*items: Exhibit | str, height: int = 260) -> None:
    for column, item in zip(st.columns(len(items), gap="medium"), items, strict=True):
        with column:
            exhibit(item, height=height)


def terms(entries: Iterable[tuple[str, str]]) -> None:
    items = "".join(markup.tag("dt", term) + markup.tag("dd", text) for term, text in entries)
    st.html(f"<dl>{items}</dl>")


def open_tab(page: str, names: dict[str, str]) -> tuple[str, st.delta_generator.DeltaGenerator]:
    """Draw tabs, and return the open one's name and container, so that it alone is computed."""
    current, key = visit(), f"{page}_tab_{visit().say.language}"
    wanted = st.session_state.pop(f"{page}_next_tab", None)
    if wanted or key not in st.session_state:
        first = next(iter(names.values()))
        st.session_state[key] = names.get(wanted or current.tabs.get(page, ""), first)
    tabs = st.tabs(list(names.values()), key=key, on_change="rerun")
    pairs = list(zip(names, tabs, strict=True))
    name, tab = next((pair for pair in pairs if pair[1].open), pairs[0])
    current.tabs[page] = name
    return name, tab


def go_to_tab(page: str, name: str) -> None:
    st.session_state[f"{page}_next_tab"] = name
    st.rerun()


def go_to_page(page: str, *, tab: str) -> None:
    st.session_state[f"{page}_next_tab"] = tab
    st.switch_page(APP_DIR / "pages" / f"{page}.py")


def download(label: str, key: str, name: str, make: MakeFile, *, primary: bool = False) -> None:
    """A button whose file is made only when it is pressed."""
    _download(label, key, name, make, "primary" if primary else "secondary")


def download_link(label: str, key: str, name: str, make: MakeFile) -> None:
    """The same, with no frame."""
    _download(label, key, name, make, "tertiary")


def _download(
    label: str,
    key: str,
    name: str,
    make: MakeFile,
    look: Literal["primary", "secondary", "tertiary"],
) -> None:
    icon = ":material/download:"
    st.download_button(label, make, name, key=key, on_click="ignore", icon=icon, type=look)


def on_demand(key: str, label: str, draw: Callable[[], object]) -> None:
    """An expander whose contents cost nothing while it is closed."""
    expander = st.expander(label, key=key, on_change="rerun")
    if expander.open:
        with expander:
            draw()
