"""What a replay is to run, and the plan of each of its deals."""

from typing import Any, NamedTuple

from surveil.commands.shared.starts import LeftOut, choose_starts, start_notes
from surveil.core.errors import InputError
from surveil.core.notes import Note, by_deal
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.engine.projection.plan import Plan, plan, resumed
from surveil.start import Start
from surveil.store.connection import Connection, Database
from surveil.store.deals import StoredDeal
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from surveil.waterfall.state import state_from_lists


class ReplayJob(NamedTuple):
    """A replay to be made. `settings` is stored with the run, and is all that a repeat needs beside the rest.

    Its keys are `as_of`, `estimate` and `known_at` (the last load of data that the run may see); `stop_after`;
    `replayed_classes`, for a repeat of a run of release 0.1.0; `factors`, a holder's by deal; `states`, by deal, for a
    resumed run; and `pricing` and `path` for a path of a Monte Carlo run.
    """

    deals: list[StoredDeal]
    scenario: Scenario
    basis: PriceBasis
    settings: dict[str, Any]


def seed_of(job: ReplayJob) -> int | None:
    if "path" in job.settings:
        return int(job.settings["pricing"]["seed"])
    return job.scenario.seed if job.scenario.reads("seed") else None


def plans_of(
    connection: Connection,
    job: ReplayJob,
    db: Database,
    skip_ended: bool = False,
    progress: Progress | None = None,
    late_default: float | None = None,
) -> tuple[ReplayJob, list[Plan], list[Note]]:
    """Return the job cut down to the deals that can be run, their plans, and what must be said about them all."""
    settings, left_out = job.settings, LeftOut()
    when = settings["as_of"], settings["estimate"], settings["known_at"]
    replayed = settings.get("replayed_classes", False)
    deals, starts, skipped = choose_starts(
        connection,
        job.deals,
        db,
        *when,
        skip_ended,
        left_out=left_out,
        replayed_classes=replayed,
        factors=settings.get("factors"),
    )
    plans: dict[str, Plan] = {}
    for start in reporting(starts, len(starts), progress):
        with left_out.on_fault(start.deal.name):
            plans[start.deal.name] = _plan(job, start)
    left_out.refuse_if_all(plans)
    starts = [start for start in starts if start.deal.name in plans]
    notes = [*left_out.notes, *start_notes(starts, settings["as_of"]), *skipped]
    notes += late_loan_notes(starts, job.scenario, was_given=late_default is not None)
    notes += by_deal({name: planned.notes for name, planned in plans.items()})
    deals = [stored for stored in deals if stored.deal.name in plans]
    return job._replace(deals=deals), list(plans.values()), notes


def _plan(job: ReplayJob, start: Start) -> Plan:
    """Plan one deal, along the job's scenario or its Monte Carlo path, from where the job takes it up."""
    settings = job.settings
    if "path" in settings:
        from surveil.analysis.pricing.monte_carlo import path_plan

        pricing = Pricing.model_validate(settings["pricing"])
        planned = path_plan(start, job.scenario, job.basis, pricing, settings["path"])
    else:
        assert job.basis != "optimal"  # Only a price run and its paths have that basis.
        planned = plan(start, job.scenario, job.basis)
    if state := settings.get("states", {}).get(start.deal.name):
        planned = resumed(planned, state_from_lists(state))
    first = planned.start.state.payments_made + 1
    if settings.get("stop_after") is not None and settings["stop_after"] < first:
        too_early = "{@stop_after}: {deal} starts with payment {first}; give that or a later one"
        raise InputError(phrase(too_early, deal=start.deal.name, first=first))
    return planned
