"""Replays deals under a scenario, and stores the run."""

from collections.abc import Sequence
from typing import Unpack

import pandas as pd

from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.class_totals import class_rows
from surveil.analysis.surveillance.history import AsOf, pinned
from surveil.commands.runs.repeats import check_first_part, continued_job, disagreement, repeat_job
from surveil.commands.runs.replay_job import ReplayJob, plans_of, seed_of
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import choose_basis, choose_deals, is_given, listed
from surveil.commands.shared.notes import note_settings, noted, run_notes
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, assumed_in, choose_scenario
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting, stage
from surveil.economy.simulated import Measure
from surveil.engine.projection.plan import check_forced_tests
from surveil.engine.replay.calendar import replay_plans
from surveil.store.connection import Database, reading, writing
from surveil.store.loads import last_load
from surveil.store.outcomes import save_outcome
from surveil.store.runs import ANY_KIND, Run, create_run, load_run
from surveil.terms.deal.rules import Basis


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
        Start after this month's payment, such as "2026-09", at "closing", or "today", which rolls a deal through
        the months that it has not reported, as an estimate. Default: the latest reported.
    estimate
        Fill gaps in the reported months, or roll to an `as_of` month past them, and label the results as estimates.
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
        - `estimated`: whether the start rests on months that were filled in or modelled.
        - `first_material_writedown`: the date by which the net write-down reaches 0.01% of `opening`, whereas
          `first_writedown` is that of the first cent.
        - `interest_cut`: the dollars of modification losses taken from its interest, of which `interest` is net.
          A retained class's interest is only deemed.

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
            job = repeat_job(connection, found, listed(deals), path, measure)
            if resume is not None:
                job, first_part = continued_job(connection, job, resume), job
                warnings = check_first_part(connection, found, first_part._replace(deals=job.deals), db)
        elif path is not None or measure:
            raise InputError(phrase("{@path} and {@measure} go with {@run}, the number of a Monte Carlo run"))
        else:
            chosen = choose_deals(connection, deals, all_deals)
            stress = choose_scenario(connection, scenario, assumptions, default=None if assumed else "base")
            check_forced_tests([stored.deal for stored in chosen], stress)
            start = {"as_of": pinned(as_of), "estimate": estimate, "known_at": last_load(connection)}
            job = ReplayJob(chosen, stress, choose_basis(to, stress), start)
        if stop_after is not None:
            job.settings["stop_after"] = stop_after
        job, plans, notes = plans_of(
            connection, job, db, all_deals, stage(progress, 0, 15), assumptions.get("late_default")
        )

    outcomes = replay_plans(plans, stage(progress, 15, 70), job.settings.get("stop_after"))
    if found and found.kind == "replay" and resume is None:
        with reading(db) as connection:
            warnings = disagreement(connection, found, job.deals, outcomes, "This repeat")
    job = job._replace(settings=job.settings | note_settings([*warnings, *notes]))
    seed = seed_of(job)
    rows = []
    with writing(db) as connection:
        number = create_run(connection, "replay", job.scenario, job.basis, seed, job.settings)
        saving = reporting(outcomes, len(outcomes), stage(progress, 70, 100))
        for stored, outcome in zip(job.deals, saving, strict=True):
            save_outcome(connection, number, stored.id, outcome)
            rows += class_rows(number, stored.deal, book_of(outcome.plan, outcome.ledger))
    made = Run(number, "replay", job.scenario, job.basis, seed, job.settings, job.deals)
    return noted(pd.DataFrame(rows), run_notes(made))
