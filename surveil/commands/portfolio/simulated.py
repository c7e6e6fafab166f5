"""Puts a book's deals on the same simulated economies, for its tail risk or for the replay of one path."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from surveil.analysis.portfolio.one_economy import first_month
from surveil.analysis.portfolio.tail import BookLosses, deal_losses, origin_of
from surveil.analysis.pricing.passes import Passes, footings
from surveil.analysis.surveillance.history import today_of
from surveil.commands.portfolio.opening import OpenedBook
from surveil.commands.portfolio.sifting import sifted
from surveil.commands.pricing.price_notes import basis_to_price
from surveil.commands.pricing.price_terms import deal_terms
from surveil.commands.shared.starts import LeftOut
from surveil.core.errors import InputError
from surveil.core.notes import START, Note, by_deal
from surveil.core.phrases import call, phrase
from surveil.core.progress import Progress, reporting, staged
from surveil.core.sampling import PathSample, sample_of
from surveil.core.workers import Workers
from surveil.engine.projection.plan import check_forced_tests
from surveil.engine.projection.simulation import Simulation
from surveil.models.registry import every_model, model_named
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

SIMULATED_SCENARIO = "transition"
"""The shipped scenario around which the economies are drawn by default, as they are for a price."""


class SimulatedBook(NamedTuple):
    """A book whose deals are ready to be paid on any path. A deal that cannot be is among its unvalued lines."""

    opened: OpenedBook
    scenario: Scenario
    basis: PriceBasis
    pricing: Pricing
    simulations: Mapping[str, Simulation]

    @property
    def sample(self) -> PathSample:
        return sample_of(self.pricing.paths, self.pricing.seed)

    @property
    def notes(self) -> list[Note]:
        """What the deals' simulations assume, deal by deal."""
        notes = by_deal({name: simulation.notes for name, simulation in self.simulations.items()})
        month = first_month(self.opened.portfolio.starts.values())
        for name, simulation in self.simulations.items():
            if simulation.start.month != month:
                text = (
                    f"{name} starts in another month than the rest, and meets each economy on their calendar."
                )
                notes.append(Note("one-calendar", text, name))
        return notes

    def folded_notes(self) -> list[Note]:
        """Return those notes and the starts', with the like notes of the deals made one."""
        starts, as_of = self.opened.portfolio.starts, self.opened.settings["as_of"]
        notes = [note for start in starts.values() for note in start.notes if note.kind != START]
        when = {"as_of": "today"} if today_of(as_of) else {"as_of": as_of, "estimate": True}
        each = call("price", "DEAL", **when)
        return sifted([*notes, *self.notes], starts, each)


def check_shared(scenarios: Sequence[Scenario]) -> None:
    """Refuse all but one scenario around which to draw the economies, whose model can give all deals the same ones."""
    scenario, *others = scenarios
    if others:
        raise InputError(phrase("the economies are drawn around one {@scenario}; give only one"))
    if not model_named(scenario.pool_model).shares_economies:
        owners = " or ".join(name for name, entry in every_model().items() if entry.shares_economies)
        unshared = (
            "scenario {name} has the {model} model, which cannot put several deals on the same simulated economies; "
            "only the {owners} model can, as it does by default, or around a stress such as {@scenario:2007-again}"
        )
        raise InputError(phrase(unshared, name=scenario.name, model=scenario.pool_model, owners=owners))


def simulated_book(
    opened: OpenedBook,
    scenario: Scenario,
    to: PriceBasis | None,
    pricing: Pricing,
    run: Workers,
    progress: Progress | None = None,
) -> SimulatedBook:
    """Build each deal's physical simulation as `price` does, call and all, but from the book's first month."""
    book, basis = opened.portfolio, basis_to_price(to, scenario)
    starts = list(book.starts.values())
    if opened.is_at_closing and len({start.deal.closing_date for start in starts}) > 1:
        apart = (
            "the deals closed on different days, so from {@as_of:closing} they share no economy; give a month"
        )
        raise InputError(phrase(apart))
    check_forced_tests([start.deal for start in starts], scenario)
    origin, left_out, simulations = origin_of(starts), LeftOut(), {}
    _, physical = footings(scenario, pricing)
    assert physical is not None
    for start in reporting(starts, len(starts), progress):
        with left_out.on_fault(start.deal.name):
            # Only the issuer's call depends on the fitted risk premium.
            fitted = (
                deal_terms(start, scenario, basis, pricing, None, run).changes if basis == "optimal" else {}
            )
            passes = Passes(start, scenario, basis, pricing.replace(**fitted), run, origin=origin)
            simulations[start.deal.name] = passes.simulation(physical)
    left_out.refuse_if_all(simulations)
    for name in left_out.causes:
        book = book.without(name, left_out.cause_of(name))
    return SimulatedBook(opened._replace(portfolio=book), scenario, basis, pricing, simulations)


def book_losses(simulated: SimulatedBook, run: Workers, progress: Progress | None = None) -> BookLosses:
    """Run all the paths of every deal."""
    book, sample = simulated.opened.portfolio, simulated.sample
    losses = BookLosses(book, sample)
    for (name, simulation), advance in staged(list(simulated.simulations.items()), progress):
        losses.add(name, deal_losses(simulation, book.lines_of(name), sample, run, advance))
    return losses
