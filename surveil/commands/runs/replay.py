"""Replays deals under a scenario, and stores the run."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Unpack

import pandas as pd

from surveil import __version__
from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.class_totals import class_rows
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import choose_basis, choose_deals, is_given, listed
from surveil.commands.shared.notes import note_settings, noted, run_notes
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, assumed_in, choose_scenario
from surveil.commands.shared.starts import LeftOut, choose_starts, start_notes
from surveil.core.errors import InputError
from surveil.core.folding import name_deals
from surveil.core.notes import Note, by_deal
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting, stage
from surveil.core.remarks import unheard
from surveil.economy.simulated import Measure
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.engine.projection.plan import Plan, check_forced_tests, plan, resumed
from surveil.engine.replay.calendar import replay_plans
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.store.connection import Connection, Database, reading, writing
from surveil.store.deals import StoredDeal
from surveil.store.loads import last_load
from surveil.store.outcomes import first_difference, load_end_state, save_outcome
from surveil.store.runs import ANY_KIND, Run, create_run, load_run
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from surveil.waterfall.state import state_from_lists


class _Job(NamedTuple):
    """A replay to be made. `settings` is stored with the run, and is all that a repeat needs beside the rest.

    Its keys are `as_of`, `estimate` and `known_at` (the last load of data that the run may see); `stop_after`;
    `replayed_classes`, for a repeat of a run of release 0.1.0; `states`, by deal, for a resumed run; and
    `pricing` and `path` for a path of a Monte Carlo run.
    """

    deals: list[StoredDeal]
    scenario: Scenario
    basis: Basis
    settings: dict[str, Any]


@public
def replay(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    scenario: ScenarioInput | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    stop_after: int | None = None,
    run: int | None = None,
    resume: int | None = None,
    path: int | str | None = None,
    measure: Measure | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Step deals through one scenario, month by month, store the run, and return how each class fared.

    `ledger`, `payments`, `triggers`, `breaches`, `events`, `explain`, `plot` and `report` then read the run.
    Of several deals, one that cannot be run is left out, and the notes give the cause.

    Parameters
    ----------
    deals
        A name such as "STACR-2026-DNA1" or "2026-dna1", or several. With `run` or `resume`, some of that run's.
    all_deals
        Replay every real deal that has not ended.
    scenario
        A name, a file, a mapping with a file's keys, or a Federal Reserve scenario's table. Default: "base" or,
        if there are `assumptions`, 10 CPR with no defaults, 25% severity, no lag, and no default of
        loans for being late already.
    to
        Which calls end the deal: both, only the clean-up call (the default), or neither.
    as_of
        Start after this month's payment, such as "2026-09", or at "closing". Default: the latest reported.
    estimate
        Fill gaps in the reported months, and label the results as estimates.
    stop_after
        Stop after the payment of this number, and store each deal's state for `resume`.
    run
        Repeat this stored run, on the terms, scenario and data that it had.
    resume
        Continue this stored run from where it stopped.
    path
        The path to follow if `run` is a Monte Carlo run: its number, counted from 1, "worst", or a percentile of
        the pool's net loss such as "p95".
    measure
        Which set of paths `path` is from. Default: the physical ones, if the run has them.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the work advances.
    **assumptions
        Changes to the scenario; see `Assumptions`.

    Returns
    -------
    DataFrame
        A row for each class, from the top down, as `summary` gives it.

        - `run`, `deal`, `tranche`: the class, and the number of the stored run.
        - `retained`: True if the issuer keeps the class, and False if investors hold it.
        - `opening`: its balance at the start of the run, in dollars.
        - `interest`, `principal`, `writedown`: its totals, in dollars. The write-down is net of write-ups.
        - `writedown_pct`: the write-down in percent of `opening`.
        - `first_writedown`, `last_principal`: dates; blank if there is none.
        - `wal_years`: its average life, in which a write-down counts as a repayment. Blank if the run stops
          before the class is gone.
        - `estimated`: whether gaps in the reported months were filled.
        - `first_material_writedown`: the date by which the net write-down reaches 0.01% of `opening`, whereas
          `first_writedown` is that of the first cent.

    Examples
    --------
    With 1% of loans defaulting each year, the losses reach the sold classes.

    >>> stress = {"name": "slump", "cpr": 10, "cdr": 1, "severity_pct": 35}
    >>> fared = api.replay("2026-dna1", scenario=stress)
    >>> fared.query("not retained")[["tranche", "writedown_pct", "wal_years"]].round(1)
      tranche  writedown_pct  wal_years
    1     A-1            0.0        1.6
    3     M-1            9.8       13.9
    5    M-2A          100.0       12.3
    7    M-2B          100.0       10.1

    The scenario is stored with the run, so the run can be repeated.

    >>> api.replay(run=1)["writedown"].equals(fared["writedown"])
    True
    """
    assumed, found, warnings = bool(assumed_in(assumptions)), None, []
    with reading(db) as connection:
        if run is not None or resume is not None:
            has_own_settings = is_given(scenario) or assumed or to or as_of or estimate or all_deals
            if has_own_settings or (run is not None and resume is not None):
                own = "{@run} and {@resume} each take the stored run's own scenario, basis and start"
                raise InputError(phrase(own))
            found = load_run(connection, resume if run is None else run, kinds=ANY_KIND)
            job = _repeat(connection, found, listed(deals), path, measure)
            if resume is not None:
                job, first_part = _continued(connection, job, resume), job
                warnings = _check_first_part(connection, found, first_part._replace(deals=job.deals), db)
        elif path is not None or measure:
            raise InputError(phrase("{@path} and {@measure} go with {@run}, the number of a Monte Carlo run"))
        else:
            chosen = choose_deals(connection, deals, all_deals)
            stress = choose_scenario(connection, scenario, assumptions, default=None if assumed else "base")
            check_forced_tests([stored.deal for stored in chosen], stress)
            start = {"as_of": as_of and str(as_of), "estimate": estimate, "known_at": last_load(connection)}
            job = _Job(chosen, stress, choose_basis(to, stress), start)
        if stop_after is not None:
            job.settings["stop_after"] = stop_after
        job, plans, notes = _plans(
            connection, job, db, all_deals, stage(progress, 0, 15), assumptions.get("late_default")
        )

    outcomes = replay_plans(plans, stage(progress, 15, 70), job.settings.get("stop_after"))
    if found and found.kind == "replay" and resume is None:
        with reading(db) as connection:
            warnings = _disagreement(connection, found, job.deals, outcomes, "This repeat")
    job = job._replace(settings=job.settings | note_settings([*warnings, *notes]))
    seed = _seed(job)
    rows = []
    with writing(db) as connection:
        number = create_run(connection, "replay", job.scenario, job.basis, seed, job.settings)
        saving = reporting(outcomes, len(outcomes), stage(progress, 70, 100))
        for stored, outcome in zip(job.deals, saving, strict=True):
            save_outcome(connection, number, stored.id, outcome)
            rows += class_rows(number, stored.deal, book_of(outcome.plan, outcome.ledger))
    made = Run(number, "replay", job.scenario, job.basis, seed, job.settings, job.deals)
    return noted(pd.DataFrame(rows), run_notes(made))


def _seed(job: _Job) -> int | None:
    if "path" in job.settings:
        return int(job.settings["pricing"]["seed"])
    return job.scenario.seed if job.scenario.reads("seed") else None


def _repeat(
    connection: Connection, run: Run, deals: list[str], path: int | str | None, measure: Measure | None
) -> _Job:
    """Return the job that repeats a stored run, or one path of it, for all its deals or only for `deals`."""
    if run.scenario is None:
        raise InputError(
            f"run {run.id} is not a replay of a scenario; repeat it with the command that made it"
        )
    members = run.deals
    if deals:
        names = [stored.deal.name for stored in choose_deals(connection, deals, all_deals=False)]
        members = [stored for stored in members if stored.deal.name in names]
        if len(members) < len(names):
            raise InputError(f"run {run.id} does not include all of {', '.join(names)}")
    settings = dict(run.settings)
    # That release started from the replay's classes, and not the reported.
    if run.product_version == "0.1.0":
        settings["replayed_classes"] = True
    if run.kind == "price":
        # Imported here, so that a plain replay does not load the Monte Carlo engine.
        from surveil.commands.runs.price_paths import choose_path

        settings["path"] = choose_path(connection, run._replace(deals=members), path, measure)
    elif path is not None or measure:
        no_paths = "run {run} is no Monte Carlo run, so it has no paths; leave out {@path} and {@measure}"
        raise InputError(phrase(no_paths, run=run.id))
    return _Job(members, run.scenario, run.basis, settings)


def _continued(connection: Connection, job: _Job, run: int) -> _Job:
    """Make the job start where `run` stopped, leaving out the deals that had ended by then."""
    states = {}
    for stored in job.deals:
        if state := load_end_state(connection, run, stored.id):
            states[stored.deal.name] = state
    if not states:
        raise InputError(
            phrase("{@resume}: run {run} ran to the end, so there is nothing to resume", run=run)
        )
    stopped = [stored for stored in job.deals if stored.deal.name in states]
    return job._replace(deals=stopped, settings=job.settings | {"stop_after": None, "states": states})


def _check_first_part(connection: Connection, run: Run, job: _Job, db: Database) -> list[Note]:
    """Warn if a run that another release stopped is not what this one would have made, and now continues."""
    if run.product_version == __version__:
        return []
    with unheard():
        job, plans, _ = _plans(connection, job, db, False, stage(None, 0, 0), None)
    outcomes = replay_plans(plans, stop_after=job.settings["stop_after"])
    subject = "This run starts from the stored balances, but the projection that it continues"
    return _disagreement(connection, run, job.deals, outcomes, subject)


def _disagreement(
    connection: Connection, run: Run, deals: list[StoredDeal], outcomes: list[Outcome], subject: str
) -> list[Note]:
    """Warn of the deals whose outcomes are not what `run` stored, whatever the cause."""
    firsts = {
        stored.deal.name: first_difference(connection, run.id, stored.id, outcome)
        for stored, outcome in zip(deals, outcomes, strict=True)
    }
    differing = {name: payment for name, payment in firsts.items() if payment is not None}
    if not differing:
        return []
    text = (
        f"WARNING: {subject} does not agree with run {run.id} for {name_deals(list(differing), list(firsts))}, "
        f"from payment {min(differing.values())}."
    )
    if run.product_version != __version__:
        text += f" surveil {run.product_version} made that run, and {__version__} reads its inputs by other rules."
    return [Note("differs-from-stored", text)]


def _plans(
    connection: Connection,
    job: _Job,
    db: Database,
    skip_ended: bool,
    progress: Progress,
    late_default: float | None,
) -> tuple[_Job, list[Plan], list[Note]]:
    """Return the job cut down to the deals that can be run, their plans, and what must be said about them all."""
    settings, left_out = job.settings, LeftOut()
    when = settings["as_of"], settings["estimate"], settings["known_at"]
    replayed = settings.get("replayed_classes", False)
    deals, starts, skipped = choose_starts(
        connection, job.deals, db, *when, skip_ended, left_out=left_out, replayed_classes=replayed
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


def _plan(job: _Job, start: Start) -> Plan:
    """Plan one deal, along the job's scenario or its Monte Carlo path, from where the job takes it up."""
    settings = job.settings
    if "path" in settings:
        from surveil.analysis.pricing.monte_carlo import path_plan

        pricing = Pricing.model_validate(settings["pricing"])
        planned = path_plan(start, job.scenario, job.basis, pricing, settings["path"])
    else:
        planned = plan(start, job.scenario, job.basis)
    if state := settings.get("states", {}).get(start.deal.name):
        planned = resumed(planned, state_from_lists(state))
    first = planned.start.state.payments_made + 1
    if settings.get("stop_after") is not None and settings["stop_after"] < first:
        too_early = "{@stop_after}: {deal} starts with payment {first}; give that or a later one"
        raise InputError(phrase(too_early, deal=start.deal.name, first=first))
    return planned
