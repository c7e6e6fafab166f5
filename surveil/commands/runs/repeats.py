"""Repeats or resumes a stored run, and warns where the result is not what was stored."""

from surveil import __version__
from surveil.commands.runs.replay_job import ReplayJob, plans_of
from surveil.commands.shared.inputs import choose_deals
from surveil.core.errors import InputError
from surveil.core.folding import name_deals
from surveil.core.notes import Note
from surveil.core.phrases import Phrase, phrase
from surveil.core.remarks import unheard
from surveil.economy.simulated import Measure
from surveil.engine.replay.calendar import replay_plans
from surveil.engine.replay.processes import Outcome
from surveil.store.connection import Connection, Database
from surveil.store.deals import StoredDeal
from surveil.store.outcomes import first_difference, load_end_state
from surveil.store.runs import Run


def repeat_job(
    connection: Connection, run: Run, deals: list[str], path: int | str | None, measure: Measure | None
) -> ReplayJob:
    """Return the job that repeats a stored run, or one path of it, for all its deals or only for `deals`."""
    if run.scenario is None:
        raise InputError(
            f"run {run.id} is not a replay of a scenario; repeat it with the command that made it"
        )
    if "book" in run.settings:
        of_book = "run {run} is one path of a book, which only its holdings can give again: use {again}"
        raise InputError(phrase(of_book, run=run.id, again=Phrase.from_json(run.settings["book"])))
    members = run.deals
    if deals:
        names = [stored.deal.name for stored in choose_deals(connection, deals, all_deals=False)]
        members = [stored for stored in members if stored.deal.name in names]
        if len(members) < len(names):
            raise InputError(f"run {run.id} does not include all of {', '.join(names)}")
    settings = dict(run.settings)
    if run.replayed_classes:
        settings["replayed_classes"] = True
    if run.kind == "price":
        # Imported here, so that a plain replay does not load the Monte Carlo engine.
        from surveil.commands.runs.price_paths import choose_path

        settings["path"] = choose_path(connection, run._replace(deals=members), path, measure)
    elif path is not None or measure:
        no_paths = "run {run} is no Monte Carlo run, so it has no paths; leave out {@path} and {@measure}"
        raise InputError(phrase(no_paths, run=run.id))
    return ReplayJob(members, run.scenario, run.basis, settings)


def continued_job(connection: Connection, job: ReplayJob, run: int) -> ReplayJob:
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


def check_first_part(connection: Connection, run: Run, job: ReplayJob, db: Database) -> list[Note]:
    """Warn if the stored part of a run is not what would be made today, which is what a resumed run continues."""
    with unheard():
        job, plans, _ = plans_of(connection, job, db)
    outcomes = replay_plans(plans, stop_after=job.settings["stop_after"])
    subject = "This run starts from the stored balances, but the projection that it continues"
    return disagreement(connection, run, job.deals, outcomes, subject)


def disagreement(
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
