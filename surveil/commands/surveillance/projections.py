"""Projects many deals under several scenarios without storing a run, and gathers what must be said about them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from surveil.analysis.surveillance.history import AsOf, today_of
from surveil.analysis.surveillance.staleness import stale_start_notes
from surveil.commands.shared.inputs import choose_basis
from surveil.commands.shared.starts import LeftOut
from surveil.core.folding import fold_held
from surveil.core.notes import START, Note, by_deal
from surveil.core.phrases import Call, Parameter, call, phrase
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import Plan, plan
from surveil.start import Start
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.scenario import Scenario
from surveil.waterfall.ledger import Ledger


class Projection(NamedTuple):
    """A deal under one scenario, or why it could not be run."""

    scenario: str
    paid: tuple[Plan, Ledger] | None
    fault: str = ""


class _Run(NamedTuple):
    """One scenario, with the deals that it has run and those that it could not."""

    scenario: Scenario
    starts: list[Start]
    left_out: LeftOut


class Projections:
    """The scenarios of one command. A deal that one of them cannot run does not stop the other deals."""

    def __init__(self, scenarios: Sequence[Scenario], to: Basis | None, as_of: AsOf = None) -> None:
        self._as_of = as_of
        self._to, self._basis = to, choose_basis(to)
        self._runs = [_Run(scenario, [], LeftOut()) for scenario in scenarios]
        self._starts: list[Start] = []
        self._notes: dict[str, list[Note]] = {}

    def of(self, start: Start, as_met: Callable[[Scenario], Scenario] | None = None) -> list[Projection]:
        """Run one deal under each scenario, or under what `as_met` makes of it for this deal."""
        name, found = start.deal.name, []
        self._starts.append(start)
        self._notes[name] = [note for note in start.notes if note.kind != START]
        for run in self._runs:
            paid = None
            with run.left_out.on_fault(name):
                planned = plan(start, as_met(run.scenario) if as_met else run.scenario, self._basis)
                paid = planned, pay_plan(planned)
                run.starts.append(start)
                self._notes[name] += planned.notes
            found.append(Projection(run.scenario.name, paid, run.left_out.cause_of(name)))
        return found

    def refuse_if_none_ran(self) -> None:
        """Raise the faults of a scenario that ran no deal, since they are then likely to be its own."""
        for run in self._runs:
            run.left_out.refuse_if_all(run.starts)

    def notes(self, late_default_given: bool) -> list[Note]:
        """Return what must be said, with the like notes of the deals made one."""
        return fold_held(self.unfolded_notes(late_default_given), list(self._notes), self.call_for_one())

    def unfolded_notes(self, late_default_given: bool) -> list[Note]:
        notes = [note for run in self._runs for note in run.left_out.notes]
        notes += [*stale_start_notes(self._starts), *by_deal(self._notes)]
        for scenario, starts, _ in (run for run in self._runs if run.starts):
            notes += late_loan_notes(starts, scenario, late_default_given, names_scenario=True)
            if self._to is None and scenario.to not in (None, self._basis):
                differs = (
                    "Scenario {name} has a basis of its own, but all are watched on one; {to} chooses it."
                )
                notes.append(
                    Note("own-basis", phrase(differs, name=scenario.name, to=Parameter("to", scenario.to)))
                )
        return notes

    def call_for_one(self) -> Call:
        """Return the call that gives one deal's own notes, from the same start."""
        if today_of(self._as_of):
            return call("watch", "DEAL", as_of="today")
        given: dict[str, object] = {} if self._as_of is None else {"as_of": self._as_of}
        if any(start.estimated for start in self._starts):
            given["estimate"] = True
        return call("watch", "DEAL", **given)
