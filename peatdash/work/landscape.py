"""Actions on a piece of work's landscape. Each raises `InputError` if it is refused."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from peatdash.inputs.map_layers import MapLayers
from peatdash.messages import Message
from peatdash.model.landscape.choices import WHOLE
from peatdash.model.landscape.landscape import Landscape
from peatdash.model.landscape.mapped import MappedScenario
from peatdash.model.landscape.rebuilding import rebuild
from peatdash.model.plan.inputs import DamPlan
from peatdash.science.factors import PUBLISHED
from peatdash.work.actions import on_other_land
from peatdash.work.changed import Changed
from peatdash.work.plan import switch_canal, without_budget
from peatdash.work.version import Site
from peatdash.work.work import Work


def build(work: Work, layers: MapLayers) -> Changed:
    layers = layers.renewed()
    landscape = layers.landscape()
    if work.mapped and work.mapped.landscape.is_same_place(landscape):
        return _built_again(work.without_draft(), layers)
    fresh = landscape.scenario(WHOLE, work.scenario, pathways=(), plan=None, map=None)
    new = on_other_land(work, fresh)
    version = replace(new.version, site=Site(layers))
    notes = [Message("landscape.other_units")] if work.mapped else []
    new = replace(new, version=version, draft=None)
    _, *own_keys = landscape.units
    if len(own_keys) == 1:  # as with a whole country's units, and one district's land cover
        new = open_unit(new, own_keys[0])
    return Changed(new, notes, is_new_place=True)


def refine_bands(work: Work) -> Changed:
    """Build older work again from its own layers. Any that are being set up stay as they are."""
    site, _ = _on_site(work)
    return _built_again(work, site.layers.renewed())


def set_class(work: Work, label: str, cover: str) -> Changed:
    """Give an entry of the legend another class, in the layers being set up too."""
    site, _ = _on_site(work)
    layers = site.layers.choosing(split_by=None).answering("classes", label, cover)
    if work.draft is not None:
        work = work.with_layers(work.draft.answering("classes", label, cover))
    return _rebuilt(work, layers)


def choose_canals(work: Work, numbers: Iterable[int]) -> Changed:
    """By hand, in place of any budget. The strata stay as they are, unless format 1 split them."""
    work = without_budget(work)
    site, mapped = _on_site(work)
    notes: Sequence[Message] = ()
    if mapped.is_split:
        work, notes, _ = _rebuilt(work, site.layers.choosing(split_by=None))
        site, mapped = _on_site(work)
    known = mapped.landscape.canal_numbers
    chosen = mapped.landscape.known_canals(numbers)
    site = replace(site, chosen=None if chosen == known else chosen)
    return Changed(work.with_version(replace(work.version, site=site)), notes)


def click_canal(work: Work, number: int, *, whole: bool) -> Changed:
    """Under a budget it forces the canal in or out. Otherwise it blocks or opens it by hand."""
    _, mapped = _on_site(work)
    if work.scenario.budget is not None:
        return switch_canal(work, mapped.landscape.plan_canal(number))
    canal = mapped.landscape.whole_canal(number)
    features, blocked = set(canal.numbers if whole else [number]), mapped.blocked_numbers
    return choose_canals(work, blocked - features if number in blocked else blocked | features)


def open_unit(work: Work, key: str) -> Work:
    site, mapped = _on_site(work)
    return work.with_version(work.version.on(site.layers, mapped.opening(key)))


def _on_site(work: Work) -> tuple[Site, MappedScenario]:
    if work.version.site is None or work.mapped is None:
        raise ValueError("this work has no landscape")
    return work.version.site, work.mapped


def _built_again(work: Work, layers: MapLayers) -> Changed:
    """Older work gains what a new landscape has: fine bands, and a target for cropped land."""
    _, before = _on_site(work)
    work, rebuilding_notes, _ = _rebuilt(work, layers)
    notes = list(rebuilding_notes)
    if before.has_wide_bands and "canals" in layers.files:
        notes.append(Message("landscape.bands_refined"))
        kept = (each.version.mapped for each in work.alternatives)
        if any(mapped and mapped.has_wide_bands for mapped in kept):
            notes.append(Message("landscape.alternatives_wide"))
    if work.scenario.project.cropland_target_m is None:
        target = PUBLISHED["dams.cropland_target"]
        work = work.with_scenario(work.scenario.with_project(cropland_target_m=target))
        if any(stratum.land_cover == "E" for stratum in before.whole.entered.strata):
            notes.append(Message("landscape.cropland_target_set", target=target))
    return Changed(work, notes)


def _rebuilt(work: Work, layers: MapLayers) -> Changed:
    site, mapped = _on_site(work)
    landscape, chosen, notes = layers.landscape(), site.chosen, []
    if chosen is not None and not layers.has_canals_of(site.layers):
        chosen = None
        notes.append(Message("landscape.canals_reset"))
    elif chosen is not None:
        if gone := sorted(number for number in chosen if not landscape.known_canals([number])):
            notes.append(Message("landscape.canals_gone", numbers=gone))
        chosen = landscape.known_canals(chosen)
    if landscape.survey.canals is None:
        chosen = None
    if (plan := mapped.entered.plan) is not None:
        carried = _still_forced(plan, landscape, has_same_canals=layers.has_canals_of(site.layers))
        if len(carried.forced_in + carried.forced_out) < len(plan.forced_in + plan.forced_out):
            notes.append(Message("plan.forced_reset"))
        mapped = replace(mapped, entered=mapped.entered.model_copy(update={"plan": carried}))
    rebuilt = rebuild(mapped, landscape, chosen)
    version = work.version.on(layers, rebuilt.mapped)
    return Changed(work.with_version(version), [*rebuilt.notes, *notes])


def _still_forced(plan: DamPlan, landscape: Landscape, *, has_same_canals: bool) -> DamPlan:
    if not has_same_canals:
        return plan.changed(forced_in=(), forced_out=())
    forced_out = landscape.whole_numbers(plan.forced_out)
    forced_in = [n for n in landscape.whole_numbers(plan.forced_in) if n not in forced_out]
    return plan.changed(forced_in=forced_in, forced_out=forced_out)
