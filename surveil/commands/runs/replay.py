"""Replays deals under a scenario, and stores the run."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Unpack

import pandas as pd
from sqlalchemy import Connection

from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.class_totals import class_rows
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.shared.inputs import FilePath, choose_basis, choose_deals, listed
from surveil.commands.shared.notes import note_settings, noted, run_notes
from surveil.commands.shared.scenarios import Assumptions, assumed_in, choose_scenario
from surveil.commands.shared.starts import choose_starts
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.progress import Progress, stage
from surveil.engine.projection.plan import Plan, check_forced_tests, plan
from surveil.engine.projection.resume import resumed
from surveil.engine.replay.calendar import replay_plans
from surveil.store.connection import reading, writing
from surveil.store.deals import StoredDeal
from surveil.store.loads import last_load
from surveil.store.location import Database
from surveil.store.outcomes import load_end_state, save_outcome
from surveil.store.runs import ANY_KIND, Run, create_run, load_run
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.scenario import Scenario
from surveil.waterfall.state import state_from_lists


class _Job(NamedTuple):
    """What to replay. `settings` is stored with the run, and is all that a repeat needs beside the rest."""

    deals: list[StoredDeal]
    scenario: Scenario
    basis: Basis
    settings: dict[str, Any]


def replay(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    scenario: FilePath | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    stop_after: int | None = None,
    run: int | None = None,
    resume: int | None = None,
    path: int | str | None = None,
    measure: str | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Replay deals month by month, store the run, and return how each class fared, as `summary` does.

    `assumptions` change the scenario. Given alone they change 10 CPR, 0 CDR, 25% severity and no lag;
    with neither, the scenario is `base`. `run` repeats a stored run on the terms and data that it had, and
    `resume` continues one that `stop_after` stopped at a payment. Of a Monte Carlo `run`, `path` picks one
    by its number, as "worst", or as a percentile of the pool's loss such as "p95".
    """
    assumed = bool(assumed_in(assumptions))
    with reading(db) as connection:
        if run is not None or resume is not None:
            if scenario or assumed or to or as_of or estimate or all_deals or None not in (run, resume):
                raise InputError(
                    "--run and --resume each take the stored run's own scenario, basis and start"
                )
            job = _stored_job(connection, run, resume, deals, path, measure)
        elif path is not None or measure:
            raise InputError("--path and --measure go with --run, the number of a Monte Carlo run")
        else:
            chosen = choose_deals(connection, deals, all_deals)
            stress = choose_scenario(connection, scenario or (None if assumed else "base"), assumptions)
            check_forced_tests([stored.deal for stored in chosen], stress)
            start = {
                "as_of": as_of and str(as_of),
                "estimate": bool(estimate),
                "known_at": last_load(connection),
            }
            job = _Job(chosen, stress, choose_basis(to, stress), start)
        if stop_after is not None:
            job.settings["stop_after"] = int(stop_after)
        job, plans = _plans(connection, job, db, all_deals, stage(progress, 0, 15))

    outcomes = replay_plans(plans, stage(progress, 15, 70), job.settings.get("stop_after"))
    rows, seed = [], _seed(job)
    with writing(db) as connection:
        number = create_run(connection, "replay", job.scenario, job.basis, seed, job.settings)
        for done, (stored, outcome) in enumerate(zip(job.deals, outcomes, strict=True), 1):
            save_outcome(connection, number, stored.id, outcome)
            rows += class_rows(number, stored.deal, book_of(outcome.plan, outcome.ledger))
            stage(progress, 70, 100)(done, len(outcomes))
    made = Run(number, "replay", job.scenario, job.basis, seed, job.settings, job.deals)
    return noted(pd.DataFrame(rows), run_notes(made))


def _seed(job: _Job) -> int | None:
    if "path" in job.settings:
        return int(job.settings["pricing"]["seed"])
    return job.scenario.seed if job.scenario.reads("seed") else None


def _stored_job(
    connection: Connection,
    run: int | None,
    resume: int | None,
    deals: str | Sequence[str] | None,
    path: int | str | None,
    measure: str | None,
) -> _Job:
    found = load_run(connection, resume if run is None else run, kinds=ANY_KIND)
    if found.scenario is None:
        raise InputError(
            f"run {found.id} is not a replay of a scenario; repeat it with the command that made it"
        )
    names = [stored.deal.name for stored in choose_deals(connection, deals, False)] if listed(deals) else None
    members = [stored for stored in found.deals if names is None or stored.deal.name in names]
    if names and len(members) < len(names):
        raise InputError(f"run {found.id} does not include all of {', '.join(names)}")
    settings = dict(found.settings)
    if found.kind == "price":
        from surveil.commands.runs.price_paths import choose_path

        settings["path"] = choose_path(connection, found._replace(deals=members), path, measure)
    elif path is not None or measure:
        raise InputError(
            f"run {found.id} is no Monte Carlo run, so it has no paths; leave out --path and --measure"
        )
    if resume is not None:
        states = {stored.deal.name: load_end_state(connection, found.id, stored.id) for stored in members}
        settings |= {"stop_after": None, "states": {name: state for name, state in states.items() if state}}
        if not (members := [stored for stored in members if states[stored.deal.name]]):
            raise InputError(f"run {found.id} ran to the end, so there is nothing to resume")
    return _Job(members, found.scenario, found.basis, settings)


def _plans(
    connection: Connection, job: _Job, db: Database, skip_ended: bool, progress: Progress
) -> tuple[_Job, list[Plan]]:
    """Plan each deal that is still live, and add what must be said about them to the job's settings."""
    settings = job.settings
    deals, starts, notes = choose_starts(
        connection, job.deals, db, settings["as_of"], settings["estimate"], settings["known_at"], skip_ended
    )
    plans = []
    for start in starts:
        if "path" in settings:
            from surveil.commands.runs.price_paths import path_plan

            planned = path_plan(start, job.scenario, job.basis, settings["pricing"], settings["path"])
        else:
            planned = plan(start, job.scenario, job.basis)
        notes += planned.notes
        if start.deal.losses.tiers:
            notes.append(
                Note(
                    "fixed-severity",
                    "Fixed-severity deals take their losses from their tiers, whatever the scenario's severity.",
                )
            )
        if state := settings.get("states", {}).get(start.deal.name):
            planned = resumed(planned, state_from_lists(state))
        made, stop = planned.start.state.payments_made, settings.get("stop_after")
        if stop is not None and stop <= made:
            raise InputError(
                f"--stop-after: {start.deal.name} starts with payment {made + 1}; give that or a later one"
            )
        plans.append(planned)
        progress(len(plans), len(starts))
    return job._replace(deals=deals, settings=settings | note_settings(notes)), plans
