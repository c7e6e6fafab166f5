"""One deal under a model of random futures, ready to be paid on any of its paths."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.pool import Collections, no_collections, to_flows
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.sampling import PathSample
from surveil.core.units import Ints
from surveil.economy.simulated import Measure
from surveil.economy.untested import untested_fall_notes
from surveil.engine.projection.alignment import aligned
from surveil.engine.projection.call_rule import CallRule
from surveil.engine.projection.plan import Plan, add_delinquent, bound_to_default, deal_index
from surveil.engine.projection.unreached import capped_lag_notes, latest_payment, unused_notes
from surveil.models.interface import Request, World
from surveil.models.registry import model_named
from surveil.start import Start, longest_delay
from surveil.terms.deal.rules import Basis
from surveil.terms.deal.schedule import Schedule, schedule_of
from surveil.terms.flows import PoolFlows
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from surveil.waterfall.contract import Contract, resolve


class Simulation(NamedTuple):
    """A deal in a world: all that a chunk of paths, or the replay of one, needs. It can be sent to a worker.

    The world draws the performing loans. Loans that are already delinquent fare the same on every path, and are
    added to its draws. `schedule` has the payments still to be made.
    """

    start: Start
    scenario: Scenario
    world: World
    contract: Contract
    schedule: Schedule
    notes: tuple[Note, ...]
    call_rule: CallRule | None = None
    """When the issuer calls, if that is left to it. The contract then runs to maturity."""

    @property
    def rate_months(self) -> Ints:
        """For each payment, the month whose opening rates it accrues on: the first of its collections."""
        return np.append(0, np.arange(self.start.first_months, self.start.months_left))

    def with_delinquent(self, collections: Collections) -> Collections:
        """Add the loans that are already delinquent, at the world's severity."""
        severity = np.full(longest_delay(self.start.deal) + 1, self.world.severity)
        return add_delinquent(collections, self.start, self.scenario, severity)

    def delinquent_flows(self) -> PoolFlows:
        """Return the monthly flows of the loans that are already delinquent, which every path shares."""
        return to_flows(self.with_delinquent(no_collections(self.start.months_left)), 1)

    def plan(self, sample: PathSample, path: int) -> Plan:
        """Return one path, counted from 0, for the SimPy replay. `batch.issuer.plan_of` adds the issuer's call."""
        collections, market = self.world.path(sample, path)
        index = deal_index(self.start.deal, self.schedule, market[self.rate_months], self.start.fixed_index)
        collections = self.with_delinquent(collections)
        return Plan(self.start, self.contract, self.schedule, collections, index, self.notes)


def simulation_of(
    start: Start,
    scenario: Scenario,
    to: Basis,
    pricing: Pricing,
    measure: Measure,
    parameters: ParameterSet,
    origin: Start | None = None,
) -> Simulation:
    """Resolve a deal, and have the scenario's model build its pool's world under one measure and set of parameters.

    A scenario whose model has no random paths is refused. `origin` is that of `Request`.
    """
    build_world = model_named(scenario.pool_model).world
    if build_world is None:
        refusal = phrase(
            "scenario {name} is one path at assumed speeds, with nothing to simulate; {@replay()} and "
            "{@value()} take it, and price takes a scenario with a model, such as transition",
            name=scenario.name,
        )
        raise InputError(refusal)
    given, clock = scenario, origin or start
    scenario, date_notes = aligned(given, clock, clock.schedule)
    delinquent = bound_to_default(start, scenario)
    request = Request(start.without(delinquent), scenario, pricing, measure, parameters, origin)
    world, notes = build_world(request)
    contract = resolve(start.deal, schedule_of(start.deal), to, scenario.force)
    notes += untested_fall_notes(scenario.economy, start.months_left, scenario.name)
    notes += [*date_notes, *capped_lag_notes(start, scenario)]
    if delinquent and not start.deal.losses.tiers:
        text = f"The late loans that default do so at {world.severity:.0%} severity on every path."
        notes.append(Note("late-severity", text))
    notes += unused_notes(start, given, contract, latest_payment(start, contract))
    # The stored series are of no more use, and hold a database's address, which must not travel to workers.
    return Simulation(start._replace(series={}), scenario, world, contract, start.schedule, tuple(notes))
