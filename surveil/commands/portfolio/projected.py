"""Projects a book's deals under its scenarios, on one calendar and one level of the index."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from surveil.analysis.portfolio.one_economy import IndexLevel, common_index, first_month, on_calendar
from surveil.commands.portfolio.opening import OpenedBook
from surveil.commands.portfolio.sifting import sifted
from surveil.commands.shared.inputs import choose_basis
from surveil.commands.shared.scenarios import changed
from surveil.commands.surveillance.projections import Projection, Projections
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting
from surveil.start import Start
from surveil.terms.deal.rules import Basis, PriceBasis
from surveil.terms.scenario.curves import Curve
from surveil.terms.scenario.scenario import Scenario


class ProjectedBook(NamedTuple):
    """Each deal's projections, in the order of `scenarios`, and what must be said about them."""

    scenarios: list[str]
    by_deal: Mapping[str, Sequence[Projection]]
    notes: list[Note]
    basis: PriceBasis
    index_pct: Curve | None = None
    """The index's curve, if the user gave one."""


def project_book(
    opened: OpenedBook,
    scenarios: Sequence[Scenario],
    to: Basis | None,
    progress: Progress | None = None,
    *,
    index_given: bool = False,
) -> ProjectedBook:
    """Run every deal once under each scenario, however many lines hold it.

    `index_given` says that the scenarios' index is the user's own view of the market, and not part of a stress.
    """
    starts, as_of = opened.portfolio.starts, opened.settings["as_of"]
    month, level = None, None
    if not opened.is_at_closing:
        month = first_month(starts.values())
        level = common_index((start, opened.reported_month(name)) for name, start in starts.items())
    runs = Projections(scenarios, to, as_of)
    by_deal = {
        name: runs.of(start, partial(_as_met, start=start, month=month, level=level))
        for name, start in reporting(starts.items(), len(starts), progress)
    }
    runs.refuse_if_none_ran()
    notes = runs.unfolded_notes(late_default_given=False)
    if all(scenario.already_delinquent.default_pct for scenario in scenarios):
        # The fate of the late loans is part of a scenario, and is news only if none of them is made to default.
        notes = [note for note in notes if note.kind != "late-loans"]
    if level and any(scenario.index_pct is None for scenario in scenarios):
        one = (
            "The deals' last known levels of the index differ, so all take {deal}'s, {pct}%, unless a scenario or "
            "{@index} gives one."
        )
        notes.append(Note("one-index", phrase(one, deal=level.deal, pct=f"{level.pct:g}")))
    for name, start in starts.items():
        if month is not None and start.month != month:
            text = f"{name} starts in another month than the rest, and meets each scenario on their calendar."
            notes.append(Note("one-calendar", text, name))
    is_running = any(start.state.payments_made and not start.is_fixed for start in starts.values())
    if is_running and not index_given:
        for scenario in (each for each in scenarios if each.index_pct is not None):
            text = (
                f"Scenario {scenario.name} sets the index from the next payment on, since that payment's fixing is not "
                "loaded. Today's coupons and accrued interest are on the last known level."
            )
            notes.append(Note("scenario-index", text))
    notes = sifted(notes, starts, runs.call_for_one())
    shared = scenarios[0].index_pct if index_given else None
    return ProjectedBook([scenario.name for scenario in scenarios], by_deal, notes, choose_basis(to), shared)


def pricing_case(opened: OpenedBook, projected: ProjectedBook) -> ProjectedBook:
    """Project the book as the market quotes it: at the pricing speed with no defaults, and else as `projected` is."""
    calm = changed(None, {}).model_copy(update={"index_pct": projected.index_pct})
    return project_book(opened, [calm], None if projected.basis == "optimal" else projected.basis)


def _as_met(scenario: Scenario, start: Start, month: int | None, level: IndexLevel | None) -> Scenario:
    if level and scenario.index_pct is None:
        scenario = scenario.model_copy(update={"index_pct": level.pct})
    return scenario if month is None else on_calendar(scenario, start, month)
